/* Selections of fields, subfields, elements, parts and positions. */
#include "map/select.h"

#include <limits.h>

#include "map/list.h"
#include "text/vector.h"

static inline mw_list fields_to_search(mw_step *step, const mw_op *op)
{
    return op->input ? mw_run_op(step, op->input) : mw_fields_in_reach(step, op);
}

mw_list mw_select_first_field(mw_step *step, const mw_op *op)
{
    mw_list fields = mw_fields_in_reach(step, op);
    for (size_t i = 0; i < fields.count; i++)
        if (mw_has_sought_tag(&fields.items[i], &op->search))
            return mw_one(&fields.items[i]);
    return MW_NOTHING;
}

MW_OUT_OF_LINE static mw_list collect_fields(mw_step *step, const mw_search *search, mw_list fields)
{
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count; i++)
        if (mw_has_sought_tag(&fields.items[i], search))
            mw_collect(step, &found, mw_one(&fields.items[i]));
    return found.list;
}

mw_list mw_select_fields(mw_step *step, const mw_op *op)
{
    mw_list fields = fields_to_search(step, op);
    for (size_t i = 0; i < fields.count; i++)
        if (!mw_has_sought_tag(&fields.items[i], &op->search))
            return fields.count == 1 ? MW_NOTHING : collect_fields(step, &op->search, fields);
    return fields;
}

/*
 * How a search gathers what it finds. It is a constant wherever it is passed, so the first two ways
 * compile to short loops that call nothing.
 */
typedef enum gathering {
    THE_FIRST,
    NEIGHBOURS, /* gives up at a value that would have to be copied */
    ALL
} gathering;

/* This and the next four give whether the search goes on. */
MW_IN_LINE static bool gather(mw_step *step, mw_collector *found, const mw_value *value,
                              gathering way)
{
    if (way == ALL) {
        mw_collect(step, found, mw_one(value));
        return true;
    }
    if (!found->list.count)
        found->list.items = value;
    return value == found->list.items + found->list.count++ && way == NEIGHBOURS;
}

MW_IN_LINE static bool search_subfield(mw_step *step, mw_collector *found, const mw_value *subfield,
                                       const mw_code_set *codes, gathering way)
{
    const mw_value *element = subfield->children;
    for (size_t left = subfield->count; left; left--, element++)
        if (mw_code_set_has(codes, element->code) && element->text.size &&
            !gather(step, found, element, way))
            return false;
    return true;
}

MW_IN_LINE static bool pick(mw_step *step, mw_collector *found, const mw_value *subfield,
                            const mw_search *search, gathering way)
{
    if (search->pick == MW_PICK_BY_SELECTOR) {
        const mw_selector *selector = search->selector;
        if (mw_code_set_has(&selector->whole, subfield->code))
            return gather(step, found, subfield, way);
        return !mw_code_set_has(&selector->partial, subfield->code) ||
               search_subfield(step, found, subfield, mw_chosen_elements(selector, subfield->code),
                               way);
    }
    const mw_value *element = subfield->children;
    for (size_t left = subfield->code == search->code ? subfield->count : 0; left;
         left--, element++)
        if ((element->presence & search->elements) && element->text.size &&
            !gather(step, found, element, way))
            return false;
    return true;
}

/* `how` is the search's own, and a constant where it is known. */
MW_IN_LINE static bool search_field(mw_step *step, mw_collector *found, const mw_value *field,
                                    const mw_search *search, mw_pick how, gathering way)
{
    const mw_value *subfield = field->children;
    for (size_t left = field->count; left; left--, subfield++) {
        if (!(subfield->presence & search->needs) || !subfield->text.size)
            continue;
        if (subfield->is_embedded != field->is_embedded &&
            (how != MW_PICK_BY_SELECTOR || !mw_belongs(subfield, field, search->selector)))
            continue;
        if (how == MW_PICK_WHOLE ? !gather(step, found, subfield, way)
                                 : !pick(step, found, subfield, search, way))
            return false;
    }
    return true;
}

MW_IN_LINE static bool search_fields(mw_step *step, mw_collector *found, mw_list fields,
                                     const mw_search *search, gathering way)
{
    for (const mw_value *field = fields.items; fields.count; fields.count--, field++)
        if ((field->presence & search->needs) && mw_has_sought_tag(field, search) &&
            !search_field(step, found, field, search, search->pick, way))
            return false;
    return true;
}

MW_OUT_OF_LINE mw_list mw_collect_subfields(mw_step *step, const mw_op *op)
{
    mw_collector found = {0};
    search_fields(step, &found, fields_to_search(step, op), &op->search, ALL);
    return found.list;
}

mw_list mw_select_subfields(mw_step *step, const mw_op *op)
{
    mw_collector found = {0};
    mw_list fields = mw_fields_in_reach(step, op);
    if (fields.count > 1 || !search_fields(step, &found, fields, &op->search, NEIGHBOURS))
        return mw_collect_subfields(step, op);
    return found.list;
}

mw_list mw_select_first_subfield(mw_step *step, const mw_op *op)
{
    mw_collector found = {0};
    search_fields(step, &found, mw_fields_in_reach(step, op), &op->search, THE_FIRST);
    return found.list;
}

mw_list mw_select_own_subfields(mw_step *step, const mw_op *op)
{
    mw_collector found = {0};
    const mw_value *field = step->variables[op->input_slot].list.items;
    if (!search_field(step, &found, field, &op->search, MW_PICK_WHOLE, NEIGHBOURS))
        return mw_collect_subfields(step, op);
    return found.list;
}

mw_list mw_select_first_own_subfield(mw_step *step, const mw_op *op)
{
    mw_collector found = {0};
    const mw_value *field = step->variables[op->input_slot].list.items;
    search_field(step, &found, field, &op->search, MW_PICK_WHOLE, THE_FIRST);
    return found.list;
}

/*
 * Most searches are for one code in one field, and find one value or none. These look at all the
 * field's codes at once, and leave whatever else they meet to the general search.
 */

MW_OUT_OF_LINE static mw_list search_generally(mw_step *step, const mw_op *op)
{
    return op->search.wants_first ? mw_select_first_subfield(step, op)
                                  : mw_collect_subfields(step, op);
}

/* A bit for each child with the code. Too many children count as several with it. */
static inline unsigned children_with(const mw_tree *tree, const mw_value *parent, char code)
{
    if (parent->count - 1 >= MW_LANES)
        return parent->count ? UINT_MAX : 0;
    mw_vector codes = mw_vector_at(tree->codes + (parent->children - tree->values));
    return mw_lane_bits(codes == (unsigned char)code) & ~(UINT_MAX << parent->count);
}

MW_IN_LINE static mw_list find_sole(mw_step *step, const mw_op *op, const mw_value *field)
{
    unsigned found = children_with(&step->tree, field, op->search.code);
    if (!found)
        return MW_NOTHING;
    const mw_value *value = field->children + __builtin_ctz(found);
    if ((found & (found - 1)) || value->is_embedded != field->is_embedded || !value->text.size)
        return search_generally(step, op);
    if (!op->search.element)
        return mw_one(value);
    if (!(found = children_with(&step->tree, value, op->search.element)))
        return MW_NOTHING;
    value = value->children + __builtin_ctz(found);
    return (found & (found - 1)) || !value->text.size ? search_generally(step, op) : mw_one(value);
}

mw_list mw_select_own_sole(mw_step *step, const mw_op *op)
{
    return find_sole(step, op, step->variables[op->input_slot].list.items);
}

mw_list mw_select_sole(mw_step *step, const mw_op *op)
{
    mw_list fields = mw_fields_in_reach(step, op);
    if (fields.count != 1)
        return fields.count ? search_generally(step, op) : fields;
    return mw_has_sought_tag(fields.items, &op->search) ? find_sole(step, op, fields.items)
                                                        : MW_NOTHING;
}

mw_list mw_select_elements(mw_step *step, const mw_op *op)
{
    mw_list subfields = mw_input_of(step, op);
    mw_collector found = {0};
    for (size_t i = 0; i < subfields.count; i++)
        search_subfield(step, &found, &subfields.items[i], &op->codes.singles, ALL);
    return found.list;
}

mw_list mw_select_members(mw_step *step, const mw_op *op)
{
    mw_list groups = mw_input_of(step, op);
    mw_collector found = {0};
    for (size_t i = 0; i < groups.count; i++)
        mw_collect(step, &found, (mw_list){groups.items[i].children, groups.items[i].count});
    return found.list;
}

static mw_list read_part(mw_step *step, const mw_op *op, const mw_value *value)
{
    return op->part.read(step, value, op->part.index);
}

mw_list mw_select_parts(mw_step *step, const mw_op *op)
{
    return mw_for_each(step, op, mw_input_of(step, op), read_part);
}

MW_OUT_OF_LINE static mw_text characters_at(mw_text text, mw_stretch span)
{
    text = mw_text_after(text, mw_text_characters(text, span.start).size);
    text = mw_text_characters(text, span.width);
    return mw_text_length(text) == span.width ? text : MW_NO_TEXT;
}

static inline mw_list read_positions(mw_step *step, const mw_op *op, const mw_value *value)
{
    mw_stretch span = op->span;
    mw_text text = value->text;
    if (span.start + span.width > text.size)
        return MW_NOTHING;
    text = mw_is_ascii(mw_text_head(text, span.start + span.width))
               ? (mw_text){text.data + span.start, span.width}
               : characters_at(text, span);
    return mw_list_of(step, text, value->origin);
}

mw_list mw_select_positions(mw_step *step, const mw_op *op)
{
    return mw_for_each(step, op, mw_input_of(step, op), read_positions);
}

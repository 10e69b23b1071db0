/* Selections of fields, subfields, elements, parts and positions. */
#include "map/exec/select.h"

static inline mw_list fields_to_search(mw_step *step, const mw_op *op)
{
    return op->input ? mw_run_op(step, op->input)
                     : mw_fields_in_reach(step, &op->search, op->input_slot);
}

MW_OUT_OF_LINE static mw_list collect_fields(mw_step *step, const mw_search *search, mw_list fields)
{
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count && !(search->wants_first && found.list.count); i++)
        if (mw_has_sought_tag(&fields.items[i], search))
            mw_collect(step, &found, mw_one(&fields.items[i]));
    return found.list;
}

mw_list mw_search_fields(mw_step *step, const mw_op *op, mw_list fields)
{
    fields.count =
        op->search.wants_first && mw_has_sought_tag(fields.items, &op->search) ? 1 : fields.count;
    for (size_t i = 0; i < fields.count; i++)
        if (!mw_has_sought_tag(&fields.items[i], &op->search))
            return collect_fields(step, &op->search, fields);
    return fields;
}

mw_list mw_select_fields(mw_step *step, const mw_op *op)
{
    return mw_fields_of_tags(step, op, &op->search, fields_to_search(step, op));
}

static inline void collect_elements(mw_step *step, mw_collector *found, const mw_value *subfield,
                                    const mw_code_set *codes)
{
    const mw_value *element = subfield->children;
    for (size_t left = subfield->count; left; left--, element++)
        if (mw_code_set_has(codes, element->code) && element->text.size)
            mw_collect(step, found, mw_one(element));
}

static inline void pick(mw_step *step, mw_collector *found, const mw_value *subfield,
                        const mw_selector *selector)
{
    if (mw_code_set_has(&selector->whole, subfield->code))
        mw_collect(step, found, mw_one(subfield));
    else if (mw_code_set_has(&selector->partial, subfield->code))
        collect_elements(step, found, subfield, mw_chosen_elements(selector, subfield->code));
}

MW_OUT_OF_LINE static void search_field(mw_step *step, mw_collector *found, const mw_value *field,
                                        const mw_search *search)
{
    const mw_value *subfield = field->children;
    for (size_t left = field->count; left; left--, subfield++) {
        if (!(subfield->presence & search->needs) || !subfield->text.size ||
            !mw_belongs(subfield, field, search->selector))
            continue;
        pick(step, found, subfield, search->selector);
        if (search->wants_first && found->list.count)
            return;
    }
}

/*
 * An exact search by the field's finder alone, if that can say where all its values are. Elements
 * stand after all subfields, so their places tell their order only among themselves.
 */
static inline bool find_by_places(mw_step *step, mw_collector *found, const mw_value *field,
                                  mw_presence bits)
{
    const mw_finder *finder = &step->tree.finders[field->finder];
    if ((bits & finder->unsure) || ((bits & MW_SUBFIELD_BITS) && (bits & ~MW_SUBFIELD_BITS)))
        return false;
    uint64_t places = 0;
    for (; bits; bits &= bits - 1)
        places |= UINT64_C(1) << finder->places[__builtin_ctzll(bits)];
    for (; places; places &= places - 1) {
        const mw_value *value = field->children + __builtin_ctzll(places);
        mw_collect(step, found, (mw_list){value, value->text.size > 0});
    }
    return true;
}

mw_list mw_search_subfields(mw_step *step, const mw_op *op, mw_list fields)
{
    const mw_search *search = &op->search;
    mw_collector found = {0};
    for (const mw_value *field = fields.items; fields.count; fields.count--, field++) {
        if (!(field->presence & search->needs) || !mw_has_sought_tag(field, search))
            continue;
        if (!search->is_exact ||
            !find_by_places(step, &found, field, field->presence & search->needs))
            search_field(step, &found, field, search);
        if (search->wants_first && found.list.count)
            return mw_one(found.list.items);
    }
    return found.list;
}

mw_list mw_select_subfields(mw_step *step, const mw_op *op)
{
    return mw_search_subfields(step, op, fields_to_search(step, op));
}

mw_list mw_select_own_exactly(mw_step *step, const mw_op *op)
{
    return mw_find_in_field(step, op, op->search.needs, mw_value_in(step, op->input_slot));
}

mw_list mw_select_exactly(mw_step *step, const mw_op *op)
{
    return mw_find_in_fields(step, op, &op->search,
                             mw_fields_in_reach(step, &op->search, op->input_slot));
}

mw_list mw_pick_elements(mw_step *step, mw_code_set codes, const mw_value *subfield)
{
    mw_collector found = {0};
    collect_elements(step, &found, subfield, &codes);
    return found.list;
}

mw_list mw_elements_of(mw_step *step, const mw_op *op, const mw_value *subfield)
{
    return mw_pick_elements(step, op->codes.singles, subfield);
}

mw_list mw_select_elements(mw_step *step, const mw_op *op)
{
    return mw_for_each(step, op, mw_input_of(step, op), mw_elements_of);
}

mw_list mw_members_of(mw_step *step, mw_list groups)
{
    mw_collector found = {0};
    for (size_t i = 0; i < groups.count; i++)
        mw_collect(step, &found, (mw_list){groups.items[i].children, groups.items[i].count});
    return found.list;
}

mw_list mw_select_members(mw_step *step, const mw_op *op)
{
    return mw_members_of(step, mw_input_of(step, op));
}

mw_list mw_part_of(mw_step *step, const mw_op *op, const mw_value *value)
{
    return op->part.read(step, value, op->part.index);
}

mw_list mw_select_parts(mw_step *step, const mw_op *op)
{
    return mw_for_each(step, op, mw_input_of(step, op), mw_part_of);
}

MW_OUT_OF_LINE static mw_text characters_at(mw_text text, mw_span span)
{
    text = mw_text_after(text, mw_text_characters(text, span.start).size);
    text = mw_text_characters(text, span.width);
    return mw_text_length(text) == span.width ? text : MW_NO_TEXT;
}

mw_list mw_read_positions(mw_step *step, mw_span span, const mw_value *value)
{
    mw_text text = value->text;
    if (span.start + span.width > text.size)
        return MW_NOTHING;
    text = mw_is_ascii(mw_text_head(text, span.start + span.width))
               ? (mw_text){text.data + span.start, span.width}
               : characters_at(text, span);
    return mw_list_of(step, text, value->origin);
}

mw_list mw_positions_of(mw_step *step, const mw_op *op, const mw_value *value)
{
    return mw_read_positions(step, op->span, value);
}

mw_list mw_select_positions(mw_step *step, const mw_op *op)
{
    return mw_for_each(step, op, mw_input_of(step, op), mw_positions_of);
}

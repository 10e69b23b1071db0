/* Selections of fields, subfields, elements, parts and positions. */
#include "map/select.h"

#include "map/function.h"

static inline mw_list fields_to_search(mw_step *step, const mw_expr *expr)
{
    return expr->search.reach == MW_BY_EVALUATING ? mw_evaluate(step, expr->left)
                                                  : mw_fields_in_reach(step, &expr->search);
}

mw_list mw_select_first_field(mw_step *step, const mw_expr *expr)
{
    mw_list fields = mw_fields_in_reach(step, &expr->search);
    for (size_t i = 0; i < fields.count; i++)
        if (mw_tag_set_has(expr->search.tags, fields.items[i].number))
            return mw_one(&fields.items[i]);
    return MW_NOTHING;
}

MW_OUT_OF_LINE static mw_list collect_fields(mw_step *step, const mw_tag_set *tags, mw_list fields)
{
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count; i++)
        if (mw_tag_set_has(tags, fields.items[i].number))
            mw_collect(step, &found, mw_one(&fields.items[i]));
    return found.list;
}

mw_list mw_select_fields(mw_step *step, const mw_expr *expr)
{
    mw_list fields = fields_to_search(step, expr);
    for (size_t i = 0; i < fields.count; i++)
        if (!mw_tag_set_has(expr->search.tags, fields.items[i].number))
            return fields.count == 1 ? MW_NOTHING : collect_fields(step, expr->search.tags, fields);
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

/* This and the next three give whether the search goes on. */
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

MW_IN_LINE static bool search_field(mw_step *step, mw_collector *found, const mw_value *field,
                                    const mw_search *search, gathering way)
{
    const mw_value *subfield = field->children;
    for (size_t left = field->count; left; left--, subfield++) {
        if (!(subfield->presence & search->needs))
            continue;
        const mw_selector *selector = search->selector;
        if (!subfield->text.size || !mw_belongs(subfield, field, selector))
            continue;
        if (mw_code_set_has(&selector->whole, subfield->code)) {
            if (!gather(step, found, subfield, way))
                return false;
        } else if (mw_code_set_has(&selector->partial, subfield->code) &&
                   !search_subfield(step, found, subfield,
                                    mw_chosen_elements(selector, subfield->code), way)) {
            return false;
        }
    }
    return true;
}

MW_IN_LINE static bool search_fields(mw_step *step, mw_collector *found, mw_list fields,
                                     const mw_search *search, gathering way)
{
    for (const mw_value *field = fields.items; fields.count; fields.count--, field++)
        if ((field->presence & search->needs) &&
            (!search->tags || mw_tag_set_has(search->tags, field->number)) &&
            !search_field(step, found, field, search, way))
            return false;
    return true;
}

MW_OUT_OF_LINE static mw_list collect_subfields(mw_step *step, const mw_expr *expr)
{
    mw_collector found = {0};
    search_fields(step, &found, fields_to_search(step, expr), &expr->search, ALL);
    return found.list;
}

mw_list mw_select_subfields(mw_step *step, const mw_expr *expr)
{
    mw_collector found = {0};
    if (expr->search.reach == MW_BY_EVALUATING)
        return collect_subfields(step, expr);
    mw_list fields = mw_fields_in_reach(step, &expr->search);
    if (fields.count > 1 || !search_fields(step, &found, fields, &expr->search, NEIGHBOURS))
        return collect_subfields(step, expr);
    return found.list;
}

mw_list mw_select_first_subfield(mw_step *step, const mw_expr *expr)
{
    mw_collector found = {0};
    search_fields(step, &found, mw_fields_in_reach(step, &expr->search), &expr->search, THE_FIRST);
    return found.list;
}

mw_list mw_select_own_subfields(mw_step *step, const mw_expr *expr)
{
    mw_collector found = {0};
    const mw_value *field = step->variables[expr->search.slot].list.items;
    if (!search_field(step, &found, field, &expr->search, NEIGHBOURS))
        return collect_subfields(step, expr);
    return found.list;
}

mw_list mw_select_first_own_subfield(mw_step *step, const mw_expr *expr)
{
    mw_collector found = {0};
    const mw_value *field = step->variables[expr->search.slot].list.items;
    search_field(step, &found, field, &expr->search, THE_FIRST);
    return found.list;
}

mw_list mw_select_elements(mw_step *step, const mw_expr *expr)
{
    mw_list subfields = mw_evaluate(step, expr->left);
    mw_collector found = {0};
    for (size_t i = 0; i < subfields.count; i++)
        search_subfield(step, &found, &subfields.items[i], &expr->selector->whole, ALL);
    return found.list;
}

mw_list mw_select_members(mw_step *step, const mw_expr *expr)
{
    mw_list groups = mw_evaluate(step, expr->left);
    mw_collector found = {0};
    for (size_t i = 0; i < groups.count; i++)
        mw_collect(step, &found, (mw_list){groups.items[i].children, groups.items[i].count});
    return found.list;
}

static mw_list read_part(mw_step *step, const mw_expr *expr, const mw_value *value)
{
    return ((const mw_decoded_shape *)expr->left->shape)->read(step, value, expr->part);
}

mw_list mw_select_parts(mw_step *step, const mw_expr *expr)
{
    return mw_for_each(step, expr, mw_evaluate(step, expr->left), read_part);
}

MW_OUT_OF_LINE static mw_text characters_at(mw_text text, mw_stretch span)
{
    text = mw_text_after(text, mw_text_characters(text, span.start).size);
    text = mw_text_characters(text, span.width);
    return mw_text_length(text) == span.width ? text : MW_NO_TEXT;
}

static inline mw_list read_positions(mw_step *step, const mw_expr *expr, const mw_value *value)
{
    mw_stretch span = expr->span;
    mw_text text = value->text;
    if (span.start + span.width > text.size)
        return MW_NOTHING;
    text = mw_is_ascii(mw_text_head(text, span.start + span.width))
               ? (mw_text){text.data + span.start, span.width}
               : characters_at(text, span);
    return mw_list_of(step, text, value->origin);
}

mw_list mw_select_positions(mw_step *step, const mw_expr *expr)
{
    return mw_for_each(step, expr, mw_evaluate(step, expr->left), read_positions);
}

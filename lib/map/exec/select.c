/* Selections of fields, subfields, elements, parts and positions. */
#include "map/exec/operations.h"

mw_list mw_fields_by_tag(const mw_tree *tree, const mw_search *search)
{
    size_t first = SIZE_MAX, last = 0;
    for (size_t tag = search->lowest_tag; tag <= search->highest_tag; tag++) {
        const mw_tag_range *range = &tree->tag_ranges[tag];
        if (range->serial != tree->serial)
            continue;
        first = range->first < first ? range->first : first;
        last = range->last > last ? range->last : last;
    }
    return last ? (mw_list){tree->values + first, last - first + 1} : MW_NOTHING;
}

static inline mw_list fields_to_search(mw_exec *exec, const mw_op *op)
{
    if (op->search.is_by_tag)
        return mw_fields_by_tag(&exec->tree, &op->search);
    return op->left ? mw_run_op(exec, op->left) : exec->variables[op->input_slot].list;
}

mw_list mw_select_fields(mw_exec *exec, const mw_op *op)
{
    mw_list fields = fields_to_search(exec, op);
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count && !(op->search.wants_first && found.list.count); i++)
        if (mw_tag_set_has(op->search.tags, fields.items[i].number))
            mw_collect(exec, &found, mw_one(&fields.items[i]));
    return found.list;
}

static inline void collect_elements(mw_exec *exec, mw_collector *found, const mw_value *subfield,
                                    const mw_code_set *codes)
{
    const mw_value *element = subfield->children;
    for (size_t left = subfield->count; left; left--, element++)
        if (mw_code_set_has(codes, element->code) && element->text.size)
            mw_collect(exec, found, mw_one(element));
}

mw_list mw_select_subfields(mw_exec *exec, const mw_op *op)
{
    const mw_search *search = &op->search;
    const mw_selector *selector = op->expr->selector;
    mw_list fields = fields_to_search(exec, op);
    mw_collector found = {0};
    for (const mw_value *field = fields.items; fields.count; fields.count--, field++) {
        if (!(field->presence & search->needs) ||
            (search->tags && !mw_tag_set_has(search->tags, field->number)))
            continue;
        const mw_value *subfield = field->children;
        for (size_t left = field->count; left; left--, subfield++) {
            if (!(subfield->presence & search->needs) || !subfield->text.size ||
                !mw_belongs(subfield, field, selector))
                continue;
            if (mw_code_set_has(&selector->whole, subfield->code))
                mw_collect(exec, &found, mw_one(subfield));
            else if (mw_code_set_has(&selector->partial, subfield->code))
                collect_elements(exec, &found, subfield,
                                 mw_chosen_elements(selector, subfield->code));
            if (search->wants_first && found.list.count)
                return mw_one(found.list.items);
        }
    }
    return found.list;
}

mw_list mw_select_elements(mw_exec *exec, const mw_op *op)
{
    mw_list subfields = mw_input_of(exec, op);
    mw_collector found = {0};
    for (size_t i = 0; i < subfields.count; i++)
        collect_elements(exec, &found, &subfields.items[i], &op->expr->selector->whole);
    return found.list;
}

mw_list mw_select_members(mw_exec *exec, const mw_op *op)
{
    mw_list groups = mw_input_of(exec, op);
    mw_collector found = {0};
    for (size_t i = 0; i < groups.count; i++)
        mw_collect(exec, &found, (mw_list){groups.items[i].children, groups.items[i].count});
    return found.list;
}

static mw_list part_of(mw_exec *exec, const mw_op *op, const mw_value *value)
{
    return op->read_part(exec, value, op->expr->part);
}

mw_list mw_select_parts(mw_exec *exec, const mw_op *op)
{
    return mw_for_each(exec, op, mw_input_of(exec, op), part_of);
}

static mw_list positions_of(mw_exec *exec, const mw_op *op, const mw_value *value)
{
    mw_position_range span = op->expr->span;
    mw_text text = value->text;
    if (span.start + span.width > text.size)
        return MW_NOTHING;
    if (mw_is_ascii(mw_text_head(text, span.start + span.width)))
        return mw_list_of(exec, (mw_text){text.data + span.start, span.width}, value->origin);
    text = mw_text_after(text, mw_text_characters(text, span.start).size);
    text = mw_text_characters(text, span.width);
    return mw_list_of(exec, mw_text_length(text) == span.width ? text : MW_NO_TEXT, value->origin);
}

mw_list mw_select_positions(mw_exec *exec, const mw_op *op)
{
    return mw_for_each(exec, op, mw_input_of(exec, op), positions_of);
}

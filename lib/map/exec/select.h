/* Selections of fields, subfields, elements, parts and positions. */
#ifndef MW_MAP_EXEC_SELECT_H
#define MW_MAP_EXEC_SELECT_H

#include "map/state/list.h"

mw_evaluator mw_select_fields, mw_select_subfields;
mw_evaluator mw_select_own_exactly, mw_select_exactly; /* with no input to evaluate */
mw_evaluator mw_select_elements, mw_select_members, mw_select_parts, mw_select_positions;

/* The stretch of the record in which all the fields with the search's few tags stand. */
MW_IN_LINE static mw_list mw_stretch_under_tags(const mw_tree *tree, const mw_search *search)
{
    size_t first = SIZE_MAX, last = 0;
    const mw_tag_range *range = &tree->tag_ranges[search->lowest_tag];
    if (!search->tag_span)
        return range->serial == tree->serial
                   ? (mw_list){tree->values + range->first, range->last - range->first + 1}
                   : MW_NOTHING;
    for (const mw_tag_range *highest = range + search->tag_span; range <= highest; range++) {
        if (range->serial != tree->serial)
            continue;
        first = range->first < first ? range->first : first;
        last = range->last > last ? range->last : last;
    }
    return last ? (mw_list){tree->values + first, last - first + 1} : MW_NOTHING;
}

/* Fields among which are all that a search wants, if it has no input to evaluate. */
MW_IN_LINE static mw_list mw_fields_in_reach(const mw_step *step, const mw_search *search,
                                             size_t slot)
{
    if (search->reach == MW_UNDER_TAGS)
        return mw_stretch_under_tags(&step->tree, search);
    mw_list list = step->variables[slot].list;
    return search->reach == MW_IN_GROUP ? (mw_list){list.items->children, list.items->count} : list;
}

MW_IN_LINE static bool mw_has_sought_tag(const mw_value *field, const mw_search *search)
{
    return (uint16_t)(field->number - search->lowest_tag) <= search->tag_span &&
           (!search->tags || mw_tag_set_has(search->tags, field->number));
}

/* What the op's search takes from these fields. If it wants the first, it gives no more. */
mw_list mw_search_fields(mw_step *step, const mw_op *op, mw_list fields);
mw_list mw_search_subfields(mw_step *step, const mw_op *op, mw_list fields);

/* The same two, and quick for one field. `search` is the op's, or a constant like it. */

MW_IN_LINE static mw_list mw_fields_of_tags(mw_step *step, const mw_op *op, const mw_search *search,
                                            mw_list fields)
{
    if (fields.count > 1)
        return mw_search_fields(step, op, fields);
    return (mw_list){fields.items, fields.count && mw_has_sought_tag(fields.items, search)};
}

/* The value that an exact search finds in a field that has what it needs; NULL if it may be more.
 */
MW_IN_LINE static const mw_value *mw_sole_value(const mw_tree *tree, const mw_value *field,
                                                mw_presence needs)
{
    const mw_finder *finder = &tree->finders[field->finder];
    mw_presence found = needs & (needs - 1) ? field->presence & needs : needs;
    if (found & ((found - 1) | finder->unsure))
        return NULL;
    return field->children + finder->places[__builtin_ctzll(found)];
}

MW_IN_LINE static mw_list mw_find_in_field(mw_step *step, const mw_op *op, mw_presence needs,
                                           const mw_value *field)
{
    if (!(field->presence & needs))
        return MW_NOTHING;
    const mw_value *value = mw_sole_value(&step->tree, field, needs);
    if (MW_SELDOM(!value || !value->text.size))
        return mw_search_subfields(step, op, mw_one(field));
    return mw_one(value);
}

MW_IN_LINE static mw_list mw_find_in_fields(mw_step *step, const mw_op *op, const mw_search *search,
                                            mw_list fields)
{
    if (fields.count > 1)
        return mw_search_subfields(step, op, fields);
    return fields.count && mw_has_sought_tag(fields.items, search)
               ? mw_find_in_field(step, op, search->needs, fields.items)
               : MW_NOTHING;
}

/* What the other ops give for their input, or for each value of it. */

mw_list mw_members_of(mw_step *step, mw_list groups);
mw_list mw_pick_elements(mw_step *step, mw_code_set codes, const mw_value *subfield);
mw_list mw_read_positions(mw_step *step, mw_span span, const mw_value *value);
mw_value_evaluator mw_elements_of, mw_part_of, mw_positions_of;

#endif

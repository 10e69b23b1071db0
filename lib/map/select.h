/* Selections of fields, subfields, elements, parts and positions. */
#ifndef MW_MAP_SELECT_H
#define MW_MAP_SELECT_H

#include "map/step.h"

/* Those named "first" may leave out every value after the first. */
mw_evaluator mw_select_fields, mw_select_first_field;
mw_evaluator mw_collect_subfields;
mw_evaluator mw_select_subfields, mw_select_first_subfield;         /* with no input to evaluate */
mw_evaluator mw_select_own_subfields, mw_select_first_own_subfield; /* whole, of one field */
mw_evaluator mw_select_sole, mw_select_own_sole;                    /* for one code */
mw_evaluator mw_select_elements, mw_select_members, mw_select_parts, mw_select_positions;

/* The stretch of the record in which all the fields with the search's few tags stand. */
static inline mw_list mw_stretch_under_tags(const mw_tree *tree, const mw_search *search)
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
static inline mw_list mw_fields_in_reach(const mw_step *step, const mw_op *op)
{
    if (op->search.reach == MW_UNDER_TAGS)
        return mw_stretch_under_tags(&step->tree, &op->search);
    mw_list list = step->variables[op->input_slot].list;
    return op->search.reach == MW_IN_GROUP ? (mw_list){list.items->children, list.items->count}
                                           : list;
}

static inline bool mw_has_sought_tag(const mw_value *field, const mw_search *search)
{
    return (uint16_t)(field->number - search->lowest_tag) <= search->tag_span &&
           (!search->tags || mw_tag_set_has(search->tags, field->number));
}

#endif

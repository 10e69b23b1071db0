/* Selections of fields, subfields, elements, parts and positions. */
#ifndef MW_MAP_SELECT_H
#define MW_MAP_SELECT_H

#include "map/step.h"

/* Those named "first" may leave out every value after the first. */
mw_evaluator mw_select_fields, mw_select_first_field;
mw_evaluator mw_select_subfields, mw_select_first_subfield;
mw_evaluator mw_select_own_subfields, mw_select_first_own_subfield; /* of a loop's one field */
mw_evaluator mw_select_elements, mw_select_members, mw_select_parts, mw_select_positions;

/* The stretch of the record in which all the fields with the search's few tags stand. */
static inline mw_list mw_stretch_under_tags(const mw_tree *tree, const mw_search *search)
{
    size_t first = SIZE_MAX, last = 0;
    for (size_t i = 0; i < search->few_tag_count; i++) {
        const mw_tag_range *range = &tree->tag_ranges[search->few_tags[i]];
        if (range->serial != tree->serial)
            continue;
        first = range->first < first ? range->first : first;
        last = range->last > last ? range->last : last;
    }
    return last ? (mw_list){tree->values + first, last - first + 1} : MW_NOTHING;
}

/* Fields among which are all that a search wants. Its reach is not MW_BY_EVALUATING. */
static inline mw_list mw_fields_in_reach(const mw_step *step, const mw_search *search)
{
    if (search->reach == MW_UNDER_TAGS)
        return mw_stretch_under_tags(&step->tree, search);
    mw_list list = step->variables[search->slot].list;
    return search->reach == MW_IN_GROUP ? (mw_list){list.items->children, list.items->count} : list;
}

#endif

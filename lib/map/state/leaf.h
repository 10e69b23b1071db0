/* What tree_build.c and elements.c share, as they put subfields and elements into a tree. */
#ifndef MW_MAP_STATE_LEAF_H
#define MW_MAP_STATE_LEAF_H

#include "map/state/tree.h"

static inline void mw_set_leaf(mw_tree *tree, size_t origin, mw_text text, char code,
                               mw_origin parent)
{
    tree->values[origin] = (mw_value){.text = text,
                                      .presence = mw_presence_of_subfield(code),
                                      .origin = (mw_origin)origin,
                                      .parent = parent,
                                      .code = code};
    tree->states[origin] = text.size ? MW_UNTOUCHED : MW_DROPPED;
    tree->dropped_by[origin] = NULL;
}

typedef struct mw_splitter {
    mw_tree *tree;
    mw_arena *text;
    mw_problems *problems;
} mw_splitter;

/* Which subfields of a tag have elements, and what each of their codes stands for. */
typedef struct mw_element_chart mw_element_chart;

const mw_element_chart *mw_chart_elements(mw_build *build, const mw_table *table,
                                          const mw_selector *declared);

/* Adds the elements of the field's subfields to the tree, which must have the capacity for them. */
void mw_split_field(const mw_splitter *splitter, const mw_element_chart *chart, mw_value *field);

#endif

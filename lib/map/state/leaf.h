/* What tree_build.c and elements.c share, as they put subfields and elements into a tree. */
#ifndef MW_MAP_STATE_LEAF_H
#define MW_MAP_STATE_LEAF_H

#include "map/state/tree.h"

/* The arrays of a tree, where the compiler can keep them in registers. */
typedef struct mw_leaves {
    mw_value *values;
    mw_state *states;
} mw_leaves;

static inline mw_leaves mw_leaves_of(const mw_tree *tree)
{
    return (mw_leaves){tree->values, tree->states};
}

MW_IN_LINE static void mw_set_leaf(mw_tree *tree, mw_leaves all, size_t origin, mw_text text,
                                   char code, mw_lineage parent)
{
    all.values[origin] = (mw_value){.text = text,
                                    .presence = mw_presence_of_subfield(code),
                                    .origin = (mw_lineage)origin,
                                    .parent = parent,
                                    .code = code};
    all.states[origin] = MW_UNTOUCHED;
    if (MW_SELDOM(!text.size)) {
        all.states[origin] = MW_DROPPED;
        tree->dropped_by[origin] = NULL;
    }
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

/* Adds the elements of the field's subfields to the tree, which must have room for them. */
void mw_split_field(const mw_splitter *splitter, const mw_element_chart *chart, mw_value *field);

#endif

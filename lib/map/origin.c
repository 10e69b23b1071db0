/* Origins: which source values a text was made from. */
#include "map/tree.h"

mw_lineage mw_origin_pair_up(mw_tree *tree, mw_lineage left, mw_lineage right)
{
    if (tree->count + tree->pair_count >= UINT32_MAX ||
        !MW_RESERVE(tree->pairs, tree->pair_capacity, tree->pair_count + 1)) {
        tree->failed = true;
        return left;
    }
    tree->pairs[tree->pair_count] = (mw_origin_pair){left, right, MW_UNTOUCHED};
    return (mw_lineage)(tree->count + tree->pair_count++);
}

mw_lineage mw_origin_first(const mw_tree *tree, mw_lineage origin)
{
    while (origin >= tree->count)
        origin = tree->pairs[origin - tree->count].left;
    return origin;
}

/* Pairs chain to the left as a list is joined, so only the right side recurses, and not deeply. */
void mw_origin_raise_all(mw_tree *tree, mw_lineage origin, mw_state state, const mw_rule *rule)
{
    while (origin >= tree->count) {
        mw_origin_pair *pair = &tree->pairs[origin - tree->count];
        if (pair->state >= state)
            return;
        pair->state = state;
        mw_origin_raise_all(tree, pair->right, state, rule);
        origin = pair->left;
    }
    const mw_value *value = &tree->values[origin];
    if (tree->states[origin] < state) {
        tree->states[origin] = state;
        tree->dropped_by[origin] = rule;
    }
    for (size_t i = 0; i < value->count && !value->is_field; i++)
        if (value->children[i].text.size)
            mw_origin_raise_all(tree, value->children[i].origin, state, rule);
}

void mw_value_raise(mw_tree *tree, const mw_value *value, mw_state state)
{
    mw_origin_raise(tree, value->origin, state);
    for (size_t i = 0; i < value->count; i++)
        mw_value_raise(tree, &value->children[i], state);
}

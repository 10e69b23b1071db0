/* Origins: which source values a text was made from. */
#include "map/state/tree.h"

bool mw_tree_grow_pairs(mw_tree *tree)
{
    enum {
        PAIR_LIMIT = 1 << 30 /* twice this, and the values, are still origins */
    };
    if (tree->pair_count < PAIR_LIMIT &&
        MW_RESERVE(tree->pairs, tree->pair_capacity, tree->pair_count + 1))
        return true;
    tree->failed = true;
    return false;
}

mw_origin mw_origin_first(const mw_tree *tree, mw_origin origin)
{
    while (origin >= tree->count)
        origin = tree->pairs[origin - tree->count].left;
    return origin;
}

static inline void raise_leaf(mw_tree *tree, mw_origin origin, mw_state state, const mw_rule *rule)
{
    if (tree->states[origin] < state) {
        tree->states[origin] = state;
        tree->dropped_by[origin] = rule;
    }
}

/* An element that has lost its text is no part of its subfield, unless it was used before that. */
static inline void raise_value(mw_tree *tree, mw_origin origin, mw_state state, const mw_rule *rule)
{
    const mw_value *value = &tree->values[origin];
    if (tree->states[origin] != MW_NOT_A_VALUE)
        raise_leaf(tree, origin, state, rule);
    else if (!value->is_field)
        for (size_t i = 0; i < value->count; i++)
            if (value->children[i].text.size ||
                tree->states[value->children[i].origin] == MW_SET_ASIDE)
                raise_leaf(tree, value->children[i].origin, state, rule);
}

/* Pairs grow to the left as a list is joined, so only the right side recurses, and not deeply. */
void mw_origin_raise_all(mw_tree *tree, mw_origin origin, mw_state state, const mw_rule *rule)
{
    while (origin >= tree->count) {
        mw_origin_pair *pair = &tree->pairs[origin - tree->count];
        if (pair->state >= state)
            return;
        pair->state = state;
        if (pair->right < tree->count)
            raise_value(tree, pair->right, state, rule);
        else
            mw_origin_raise_all(tree, pair->right, state, rule);
        origin = pair->left;
    }
    raise_value(tree, origin, state, rule);
}

void mw_value_raise(mw_tree *tree, const mw_value *value, mw_state state)
{
    mw_origin_raise(tree, value->origin, state);
    for (size_t i = 0; i < value->count; i++)
        mw_value_raise(tree, &value->children[i], state);
}

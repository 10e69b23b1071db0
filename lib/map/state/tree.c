/* Changes and drops the values of a tree, and tells where they stand. */
#include "map/state/tree.h"

size_t mw_tree_next_unused(const mw_tree *tree, size_t origin)
{
    while (origin < tree->count && tree->states[origin] >= MW_DROPPED)
        origin++;
    return origin;
}

/* A subfield's own text must never show an element that has been changed or dropped. */
static void respell(mw_value *subfield, mw_arena *arena)
{
    size_t size = 0;
    for (size_t i = 0; i < subfield->count; i++)
        size += subfield->children[i].text.size + 2;
    char *text = mw_arena_alloc(arena, size), *end = text;
    for (size_t i = 0; text && i < subfield->count; i++) {
        const mw_value *element = &subfield->children[i];
        if (!element->text.size)
            continue;
        if (end > text)
            *end++ = '\\';
        if (element->code)
            *end++ = element->code;
        memcpy(end, element->text.data, element->text.size);
        end += element->text.size;
    }
    subfield->text = text ? (mw_text){text, (size_t)(end - text)} : MW_NO_TEXT;
}

void mw_tree_rewrite(mw_tree *tree, mw_origin origin, mw_text text, const mw_rule *rule,
                     mw_arena *arena)
{
    mw_value *value = &tree->values[origin], *parent = &tree->values[value->parent];
    if (!text.size)
        mw_origin_raise_all(tree, origin, MW_DROPPED, rule);
    value->text = text;
    if (value->parent && !parent->is_field)
        respell(parent, arena);
}

static inline void hide_leaf(mw_tree *tree, mw_origin origin, const mw_rule *rule)
{
    if (tree->states[origin] < MW_DROPPED) {
        tree->states[origin] = MW_DROPPED;
        tree->dropped_by[origin] = rule;
    }
    tree->values[origin].text.size = 0;
}

static void hide(mw_tree *tree, const mw_value *value, const mw_rule *rule)
{
    const mw_value *child = value->children;
    for (size_t left = value->count; left; left--, child++) {
        if (child->is_field) {
            hide(tree, child, rule);
            continue;
        }
        hide_leaf(tree, child->origin, rule);
        for (size_t i = 0; i < child->count; i++)
            hide_leaf(tree, child->children[i].origin, rule);
    }
    if (!value->origin)
        return;
    mw_origin_raise_all(tree, value->origin, MW_DROPPED, rule);
    if (value->origin >= tree->count)
        return;
    mw_value *original = &tree->values[value->origin];
    original->text = MW_NO_TEXT;
    if (original->is_field)
        original->number = MW_HIDDEN_TAG;
}

void mw_tree_drop(mw_tree *tree, const mw_value *value, const mw_rule *rule, mw_arena *arena)
{
    hide(tree, value, rule);
    mw_origin parent = value->origin < tree->count ? tree->values[value->origin].parent : 0;
    if (parent && !tree->values[parent].is_field)
        respell(&tree->values[parent], arena);
}

mw_place mw_tree_place(const mw_tree *tree, mw_origin origin)
{
    mw_place place = MW_WHOLE_RECORD;
    for (; origin; origin = tree->values[origin].parent) {
        const mw_value *value = &tree->values[origin];
        if (value->is_field) {
            memcpy(place.tag, value->tag, sizeof value->tag);
            place.field = origin - 1;
        } else {
            place.element = place.subfield;
            place.subfield = value->code;
        }
    }
    return place;
}

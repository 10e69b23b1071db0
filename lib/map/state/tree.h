/* The source record as a tree of values, and what has become of each of them. */
#ifndef MW_MAP_STATE_TREE_H
#define MW_MAP_STATE_TREE_H

#include "table/compile/table.h"

/* A value's state only ever rises. */
typedef enum __attribute__((packed)) mw_state {
    MW_UNTOUCHED,
    MW_SET_ASIDE, /* a rule has seen it, and leaves it to the table's fallback */
    MW_DROPPED,
    MW_KEPT,
    MW_MAPPED,
    MW_NOT_A_VALUE /* a data field, a subfield that has elements, or a field that no rule reads */
} mw_state;

enum {
    MW_HIDDEN_TAG = MW_TAG_COUNT /* the number of a dropped field, which is in no set of tags */
};

typedef struct mw_origin_pair {
    mw_origin left;
    mw_origin right;
    mw_state state;
} mw_origin_pair;

/* The first and the last field with a tag, in the record with this serial number. */
typedef struct mw_tag_range {
    uint64_t serial;
    uint32_t first;
    uint32_t last;
} mw_tag_range;

/*
 * A value's origin is its index: 0 is unused, the fields come next, then the subfields in the
 * record's order, then the elements. Origins from `count` up name pairs of origins. A subfield or
 * an element that is dropped loses its text, and no selection takes a value without text.
 */
typedef struct mw_tree {
    mw_value *values;
    mw_state *states;
    const mw_rule **dropped_by; /* for a dropped value; NULL if it was empty in the source */
    size_t count;
    size_t capacity;
    size_t field_count;
    mw_presence presence;
    uint64_t serial;
    mw_origin_pair *pairs;
    size_t pair_count;
    size_t pair_capacity;
    bool failed;  /* out of memory */
    bool is_full; /* the record has more values than a tree may hold */
    mw_tag_range tag_ranges[MW_TAG_COUNT];
} mw_tree;

/* tree_build.c */

/* What building a tree needs to know of a table, by tag. */
typedef struct mw_tree_plan {
    const mw_table *table;
    const struct mw_element_chart *charts[MW_TAG_COUNT]; /* NULL if it has no elements */
} mw_tree_plan;

void mw_tree_plan_make(mw_tree_plan *plan, mw_build *build, const mw_table *table);

MW_MUST_USE bool mw_tree_build(mw_tree *tree, const mw_tree_plan *plan, const mw_record *record,
                               mw_arena *text, mw_problems *problems);
void mw_tree_free(mw_tree *tree);

/* tree.c */

static inline mw_list mw_tree_fields(const mw_tree *tree)
{
    return (mw_list){tree->values + 1, tree->field_count};
}

/* The field that a value of the tree is in, or is. */
static inline const mw_value *mw_tree_field_of(const mw_tree *tree, mw_origin origin)
{
    const mw_value *value = &tree->values[origin];
    while (value->parent)
        value = &tree->values[value->parent];
    return value;
}

/* Whether a subfield is one of the field's own, or else one that the selector takes anyway. */
static inline bool mw_belongs(const mw_value *subfield, const mw_value *field,
                              const mw_selector *selector)
{
    return subfield->is_embedded == field->is_embedded ||
           (subfield->is_embedded && selector->takes_embedded);
}

/* The elements that a selector takes from a subfield in selector->partial. */
static inline const mw_code_set *mw_chosen_elements(const mw_selector *selector, char subfield)
{
    const mw_element_choice *choice = selector->choices;
    while (choice->subfield != subfield)
        choice = choice->next;
    return &choice->elements;
}

/* Gives a subfield or an element new text. Empty text drops it, in the name of `rule`. */
void mw_tree_rewrite(mw_tree *tree, mw_origin origin, mw_text text, const mw_rule *rule,
                     mw_arena *arena);

/* Hides a value from later rules, with all that is in it, and counts what was unused as dropped. */
void mw_tree_drop(mw_tree *tree, const mw_value *value, const mw_rule *rule, mw_arena *arena);

/* The first value from `origin` on that has been neither written nor dropped, or tree->count. */
size_t mw_tree_next_unused(const mw_tree *tree, size_t origin);

/* The place of a value of the tree. */
mw_place mw_tree_place(const mw_tree *tree, mw_origin origin);

/* origin.c */

/* The slow half of mw_origin_join. */
MW_MUST_USE bool mw_tree_grow_pairs(mw_tree *tree);

static inline mw_origin mw_origin_join(mw_tree *tree, mw_origin left, mw_origin right)
{
    if (!left || !right || left == right)
        return left | right;
    if (MW_SELDOM(tree->pair_count == tree->pair_capacity) && !mw_tree_grow_pairs(tree))
        return left;
    tree->pairs[tree->pair_count] = (mw_origin_pair){left, right, MW_UNTOUCHED};
    return (mw_origin)(tree->count + tree->pair_count++);
}

/* The first value of the tree that an origin names. */
mw_origin mw_origin_first(const mw_tree *tree, mw_origin origin);

/* Raises the state of every value that an origin names. `rule` is noted for MW_DROPPED. */
void mw_origin_raise_all(mw_tree *tree, mw_origin origin, mw_state state, const mw_rule *rule);

/* The same for any state but MW_DROPPED, and quick for a single value. */
static inline void mw_origin_raise(mw_tree *tree, mw_origin origin, mw_state state)
{
    if (origin < tree->count && tree->states[origin] != MW_NOT_A_VALUE)
        tree->states[origin] = tree->states[origin] < state ? state : tree->states[origin];
    else if (origin)
        mw_origin_raise_all(tree, origin, state, NULL);
}

/* The same for a value and all that is in it. */
void mw_value_raise(mw_tree *tree, const mw_value *value, mw_state state);

#endif

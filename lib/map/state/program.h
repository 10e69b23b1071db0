/*
 * A table as the engine runs it: an op for each expression and an action for each rule. Each names
 * the function that does its work, and points to what it was made from in the constant table.
 */
#ifndef MW_MAP_STATE_PROGRAM_H
#define MW_MAP_STATE_PROGRAM_H

#include "map/state/tree.h"

struct mw_exec;
typedef struct mw_op mw_op;
typedef struct mw_action mw_action;
typedef mw_list mw_evaluator(struct mw_exec *exec, const mw_op *op);
typedef void mw_runner(struct mw_exec *exec, const mw_action *action);

/* The two kinds of built-in function, and what reads a part of a decoder's findings. */
typedef mw_list mw_list_function(struct mw_exec *exec, mw_list input, const mw_list *arguments);
typedef bool mw_value_function(struct mw_exec *exec, mw_value *value, const mw_list *arguments);
typedef mw_list mw_part_reader(struct mw_exec *exec, const mw_value *value, size_t part);

/* Which fields, and what in them, a selection or a `tidy` looks for. */
typedef struct mw_search {
    const mw_tag_set *tags; /* NULL takes every field */
    uint16_t lowest_tag;
    uint16_t highest_tag;
    bool is_by_tag;    /* in the record's index of tags, and not among the op's input */
    bool wants_first;  /* only the first value is looked at, as by a condition */
    mw_presence needs; /* the bits of the subfields and elements */
} mw_search;

struct mw_op {
    mw_evaluator *evaluate;
    mw_guard guard;
    const mw_expr *expr;
    const mw_op
        *left; /* the operands, as in the expression; NULL for an input that is a variable */
    size_t input_slot; /* of that variable */
    const mw_op *right;
    const mw_op *otherwise;
    const mw_op *items;
    size_t item_count;
    size_t slot; /* of the variable that it reads or binds */
    mw_search search;

    /* A call. */
    mw_list_function *of_list;
    mw_value_function *of_value;
    const mw_list *constants; /* its arguments, if all are constants */
    mw_part_reader *read_part;
};

/* A block is a list of actions. */
struct mw_action {
    mw_runner *run;
    mw_guard guard;
    const mw_rule *rule;
    const mw_action *next;
    const mw_op *value; /* the parts, as in the rule */
    const mw_op *condition;
    const mw_op *axes[2];
    const mw_action *body;
    const mw_action *otherwise;
    size_t slot;       /* of the variable that it binds */
    mw_state state;    /* that it gives to what it writes */
    mw_search search;  /* TIDY */
    mw_presence moved; /* MOVE: the subfields that it takes whole */
    mw_position_range
        live_slots; /* EMBED: the variables of the top-level field rule that it stands in */
};

typedef struct mw_action_list {
    const mw_action *action;
    const struct mw_action_list *next;
} mw_action_list;

/* Constant once it is assembled, so threads share it. */
typedef struct mw_program {
    const mw_table *table;
    const mw_action *body;
    const mw_action_list *field_rules[MW_TAG_COUNT]; /* the top-level ones, by tag */
    const mw_action *tabulations;
    mw_tree_plan tree_plan;
} mw_program;

#endif

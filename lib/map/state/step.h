/* One table at work on one record: the state that the parts of the engine share. */
#ifndef MW_MAP_STATE_STEP_H
#define MW_MAP_STATE_STEP_H

#include "map/state/draft.h"
#include "map/state/program.h"

/* A value that was written, and where. Kept only for a chain's first step, and for explaining. */
typedef struct mw_trace {
    mw_lineage origin;
    mw_state state;
    const mw_rule *rule;
    char tag[4];
    char code;
    bool is_embedded;
    uint32_t record; /* its index among those that the source becomes */
    mw_text text;
    size_t subfield;  /* its index in the draft, if `code` is set */
    const char *data; /* else the text of the control field; NULL in the leader or an indicator */
} mw_trace;

typedef struct mw_slot {
    mw_list list;
    mw_presence presence; /* of all the list's values */
} mw_slot;

typedef struct mw_step {
    const mw_table *table;
    const struct mw_step *previous; /* in a chain, the step whose record this one reads */
    const mw_record *source;
    mw_problems *problems;

    mw_tree tree;
    mw_slot *variables;
    mw_arena scratch; /* lists, which a loop gives back after each turn */
    mw_arena text;    /* text, which lasts as long as the record */

    mw_draft draft;
    char **layouts; /* the texts being filled by position */
    bool is_traced;
    mw_trace *traces;
    size_t trace_count;
    size_t trace_capacity;
    mw_buffer tallies; /* packed */

    size_t turns;    /* of all loops */
    bool is_stopped; /* by any of the next four */
    bool is_rejected;
    const mw_rule *skipped_by;
    bool is_past_limit;
    bool failed; /* out of memory */
} mw_step;

/* run.c */

MW_MUST_USE bool mw_step_init(mw_step *step, const mw_table *table);
void mw_step_release(mw_step *step);

/* MW_OK, MW_REJECTED or MW_NO_MEMORY. The records are then in step->draft. */
MW_MUST_USE mw_status mw_step_run(mw_step *step, const mw_record *source, mw_problems *problems);

/* Evaluating */

static inline bool mw_is_ruled_out(const mw_step *step, mw_presence needs, uint32_t slot)
{
    return needs && !(step->variables[slot].presence & needs);
}

static inline mw_list mw_run_op(mw_step *step, const mw_op *op)
{
    return mw_is_ruled_out(step, op->needs, op->guard_slot) ? MW_NOTHING : op->evaluate(step, op);
}

/* An op's guard is nearly always its input's too, so that is not tested again. */
static inline mw_list mw_input_of(mw_step *step, const mw_op *op)
{
    return op->input ? op->input->evaluate(step, op->input) : step->variables[op->input_slot].list;
}

/* The one value of a loop's variable. */
static inline const mw_value *mw_value_in(const mw_step *step, size_t slot)
{
    return step->variables[slot].list.items;
}

/* The fields that a write or a move works on, which is mostly the one in a slot. */
static inline mw_list mw_fields_of(mw_step *step, const mw_action *action, uint32_t slot)
{
    return slot ? (mw_list){mw_value_in(step, slot), 1} : mw_run_op(step, action->value);
}

/* For a rule's own expression, and not for a part of one. */
static inline mw_list mw_evaluate(mw_step *step, const mw_expr *expr)
{
    return mw_run_op(step, expr->op);
}

static inline void mw_bind_slot(mw_step *step, size_t slot, const mw_value *value)
{
    step->variables[slot] = (mw_slot){{value, 1}, value->presence};
}

static inline void mw_bind_value(mw_step *step, const mw_variable *variable, const mw_value *value)
{
    mw_bind_slot(step, variable->assembled_slot, value);
}

static inline mw_presence mw_presence_of(mw_list list)
{
    mw_presence presence = 0;
    for (size_t i = 0; i < list.count; i++)
        presence |= list.items[i].presence;
    return presence;
}

/* All that a field of the tree holds, as one text to search. Empty if there is no such text. */
static inline mw_text mw_source_bytes(const mw_step *step, const mw_value *field)
{
    return step->tree.values[field->origin].is_rewritten
               ? MW_NO_TEXT
               : step->source->fields[field->origin - 1].raw;
}

/* move.c */

mw_runner mw_move, mw_move_own; /* from any fields, and from the one in a slot */

/* tidy.c */

mw_runner mw_tidy;

/* write.c */

/* Accounts for a value that a rule has written. */
void mw_note_written(mw_step *step, const mw_rule *rule, mw_lineage origin, mw_trace where);

/* inspection.c */

void mw_run_tally(mw_step *step, const mw_rule *rule);

/* chain.c */

/* The value that the second step made of something that the first wrote, or 0. */
mw_lineage mw_chain_successor(const mw_step *second, const mw_trace *trace);

/* Where the user's own record has the first of the values that `origin` names. */
mw_place mw_source_place(const mw_step *step, mw_lineage origin);

/* Gives the source's values the fates that the second step gave to what the first made of them. */
void mw_chain_propagate(mw_step *first, const mw_step *second);

/* Warns of a value, and sets it aside for the table's fallback, should no rule write it. */
void mw_warn_plainly_about(mw_step *step, mw_lineage origin, mw_problem_code code, mw_text message);
void mw_warn_about(mw_step *step, mw_lineage origin, mw_problem_code code, const char *format, ...)
    MW_PRINTF(4, 5);

#endif

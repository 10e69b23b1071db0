/* One table at work on one record: the state that the parts of the engine share. */
#ifndef MW_MAP_STATE_EXEC_CONTEXT_H
#define MW_MAP_STATE_EXEC_CONTEXT_H

#include "map/state/draft.h"
#include "map/state/mend_note.h"
#include "map/state/program.h"
#include "store/claims.h"
#include "store/lookup.h"

/* A value that was written, and where. Kept only for a chain's first table, and for explaining. */
typedef struct mw_trace {
    mw_origin origin;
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

/* Stands before the text of each value that is tallied. One with no rule ends a record's values. */
typedef struct mw_tally_label {
    const mw_rule *rule;
    mw_place place;
    uint32_t size;
} mw_tally_label;

/* A value that a rule has given other text. */
typedef struct mw_change {
    mw_origin origin;
    mw_text before;
    mw_text after;
    const mw_rule *tidy; /* NULL if a mending rule wrote it anew */
} mw_change;

typedef struct mw_slot {
    mw_list list;
    mw_presence presence; /* of all the list's values */
    size_t turn;          /* of a `for each`, from 1 */
} mw_slot;

typedef struct mw_exec {
    const mw_program *program;
    const mw_table *table;          /* the program's */
    const struct mw_exec *previous; /* in a chain, the one whose record this one reads */
    const char *target_name;
    const mw_record *source;
    mw_problems *problems;
    mw_claims *claims;
    const mw_lookups *lookups; /* may be NULL */

    mw_tree tree;
    mw_slot *variables;
    mw_arena scratch; /* lists, which a loop gives back after each turn */
    mw_arena text;    /* text, which lasts as long as the record */

    mw_draft draft;
    char **layouts; /* the texts being filled by position */
    bool is_traced;
    bool traces_all; /* also what a rule supplies itself, which has no origin */
    mw_trace *traces;
    size_t trace_count;
    size_t trace_capacity;
    mw_buffer tallies; /* labels and texts in turn */

    mw_change *changes;
    size_t change_count;
    size_t change_capacity;

    mw_mend_note *mend_notes; /* by origin */
    size_t mend_serial;
    const mw_value *mended_field; /* the one that the open field changes in place */

    size_t turns;    /* of all loops */
    bool is_stopped; /* it is rejected or skipped, or has run out of memory */
    bool is_rejected;
    uint64_t pattern_work; /* what matching has cost so far */
    const mw_rule *skipped_by;
    bool is_past_limit;
    bool failed; /* out of memory */
} mw_exec;

static inline bool mw_is_ruled_out(const mw_exec *exec, mw_guard guard)
{
    return guard.needs && !(exec->variables[guard.slot].presence & guard.needs);
}

static inline mw_list mw_run_op(mw_exec *exec, const mw_op *op)
{
    return mw_is_ruled_out(exec, op->guard) ? MW_NOTHING : op->evaluate(exec, op);
}

/* An op's guard is nearly always its input's too, so that is not tested again. */
static inline mw_list mw_input_of(mw_exec *exec, const mw_op *op)
{
    return op->left ? op->left->evaluate(exec, op->left) : exec->variables[op->input_slot].list;
}

static inline void mw_bind_slot(mw_exec *exec, size_t slot, const mw_value *value)
{
    exec->variables[slot].list = (mw_list){value, 1};
    exec->variables[slot].presence = value->presence;
}

/* embedded.c */

mw_list mw_embedded_fields(mw_exec *exec, mw_list links);

/* chain.c */

/* The value that the second table made of something that the first wrote, or 0. */
mw_origin mw_chain_successor(const mw_exec *second, const mw_trace *trace);

/* Where the user's own record has the first of the values that `origin` names. */
mw_place mw_source_place(const mw_exec *exec, mw_origin origin);

/* Has the first table account only for the fields that fed those for which the second does. */
void mw_chain_narrow(mw_exec *first, const mw_exec *second);

/* Gives the source's values the fates that the second table gave to what the first made of them. */
void mw_chain_propagate(mw_exec *first, const mw_exec *second);

/* Warns of a value, and sets it aside for the table's fallback, should no rule write it. */
void mw_warn_plainly_about(mw_exec *exec, mw_origin origin, mw_problem_code code, mw_text message);
void mw_warn_about(mw_exec *exec, mw_origin origin, mw_problem_code code, const char *format, ...)
    MW_PRINTF(4, 5);

#endif

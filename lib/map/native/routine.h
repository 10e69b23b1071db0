/* A routine: one C function in the making, as a recipe and, for a listing, as text. */
#ifndef MW_MAP_NATIVE_ROUTINE_H
#define MW_MAP_NATIVE_ROUTINE_H

#include "map/native/native.h"

/* Each has `step`, its `links`, and a list `given` for what it has evaluated last. */
typedef enum mw_routine_kind {
    MW_FOR_ROUTINES, /* gives a list, to other routines */
    MW_FOR_OP,       /* an mw_evaluator, with its `op` */
    MW_FOR_ACTION    /* an mw_runner, with its `action` */
} mw_routine_kind;

/* Others may begin and end while it is in hand. */
typedef struct mw_routine {
    mw_translator *translator;
    mw_routine_kind kind;
    size_t first_word;
    size_t first_link;
    mw_buffer text;
} mw_routine;

mw_routine mw_routine_begin(mw_translator *translator, mw_routine_kind kind);

/*
 * Adds a line of C, with the next number in place of each #. The line's text and its numbers are
 * what goes into the recipe. A routine is called as f and its name.
 */
#define MW_LINE(routine, ...) MW_LINE_OF(routine, __VA_ARGS__, 0)
#define MW_LINE_OF(routine, text, ...)                                                             \
    mw_routine_add(routine, text, (const uint64_t[]){__VA_ARGS__},                                 \
                   sizeof((const uint64_t[]){__VA_ARGS__}) / sizeof(uint64_t) - 1)
void mw_routine_add(mw_routine *routine, const char *text, const uint64_t *numbers, size_t count);

/* Adds a link, and gives its index. */
#define MW_LINK(routine, member, value) mw_routine_link(routine, (mw_link){.member = (value)})
uint64_t mw_routine_link(mw_routine *routine, mw_link link);

/* Gives its name; or 0, which is no routine's, if it has not been compiled. */
uint64_t mw_routine_end(mw_routine *routine);

/* Ends an op's or an action's. Gives what was compiled for it, and a copy of its links; or NULL. */
const mw_native *mw_routine_end_entry(mw_routine *routine, const mw_link **links);

/* translate_op.c */

/* Adds a line that evaluates the op into `given`. */
void mw_routine_evaluate(mw_routine *routine, const mw_op *op);

/* Adds lines that evaluate the items of a short list into `lists` and `count`. */
void mw_routine_evaluate_items(mw_routine *routine, const mw_op *list);

#endif

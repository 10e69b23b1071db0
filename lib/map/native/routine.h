/* A routine: one C function in the making, as a recipe and, for a listing, as text. */
#ifndef MW_MAP_NATIVE_ROUTINE_H
#define MW_MAP_NATIVE_ROUTINE_H

#include "map/native/native.h"

typedef enum mw_routine_kind {
    MW_FOR_OP,       /* an mw_evaluator */
    MW_FOR_SMALL_OP, /* one that is always put in line */
    MW_FOR_VALUE,    /* an mw_value_evaluator */
    MW_FOR_ACTION    /* an mw_runner */
} mw_routine_kind;

/* Others may begin and end while it is in hand. */
typedef struct mw_routine {
    mw_translator *translator;
    mw_routine_kind kind;
    size_t start; /* of its recipe */
    mw_buffer text;
} mw_routine;

mw_routine mw_routine_begin(mw_translator *translator, mw_routine_kind kind);

/*
 * Adds a line of C, with the next number in place of each #. Whatever the line depends on must be
 * in its text or its numbers, since those are the recipe. A routine is called as f and its name.
 */
#define MW_LINE(routine, ...) MW_LINE_OF(routine, __VA_ARGS__, 0)
#define MW_LINE_OF(routine, text, ...)                                                             \
    mw_routine_add(routine, text, (const uint64_t[]){__VA_ARGS__},                                 \
                   MW_COUNT(((const uint64_t[]){__VA_ARGS__})) - 1)
void mw_routine_add(mw_routine *routine, const char *text, const uint64_t *numbers, size_t count);

/* Gives its name; or 0, which is in no recipe as a name, if it has not been compiled. */
uint64_t mw_routine_end(mw_routine *routine);

/* For the routine that the engine is to call. NULL if there is none, or it is only being listed. */
const mw_native *mw_routine_entry(mw_translator *translator, uint64_t name);

/* translate_op.c */

/* The name of the op's routine, which tests its guard. */
uint64_t mw_routine_of(mw_translator *translator, const mw_op *op);

/* Lines that evaluate the items of the short list `op` into `lists` and `count`. */
void mw_add_item_lines(mw_routine *routine, const mw_op *op);

#endif

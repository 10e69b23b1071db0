/* Turns a compiled table into the program that the engine runs. No choice here changes a result. */
#ifndef MW_MAP_ASSEMBLE_ASSEMBLE_H
#define MW_MAP_ASSEMBLE_ASSEMBLE_H

#include "map/state/step.h"

/* assemble.c */

void mw_assemble(mw_build *build, mw_table *table);

/* The rest is shared by the files that do it. */

typedef struct mw_room {
    char *next;
    size_t left;
} mw_room;

typedef struct mw_assembler {
    mw_build *build;
    const mw_table *table;
    mw_room lines; /* for ops, actions and values */
    mw_room small; /* for what shares lines */
    bool has_far_slots;
    uint32_t *slots; /* by a variable's own slot, the one that it is read from */
    uint32_t loops;  /* around the place that is being assembled */
    uint32_t lets;   /* whose values are needed there */
} mw_assembler;

/* Gives a loop's variable its slot. The caller counts the loop off again after its body. */
uint32_t mw_assembler_enter_loop(mw_assembler *assembler, const mw_variable *variable);

/* Zeroed memory that starts a line of the cache, next to the last that was given. */
void *mw_assembler_room(mw_assembler *assembler, size_t count, size_t size);

/* Zeroed memory that is packed with other small things. */
void *mw_assembler_small_room(mw_assembler *assembler, size_t size);

/* assemble_expr.c */

/* What is known where an expression is used. */
typedef struct mw_use {
    bool wants_first; /* only its first value is looked at, as by a condition */
    mw_guard passed;  /* a guard that has held, and need not be tested again */
} mw_use;

const mw_expr *mw_without_nots(const mw_expr *test, bool *is_negated);

/* The guard that is left to test, which `use` then counts as passed. */
mw_guard mw_assemble_guard(const mw_assembler *assembler, mw_guard guard, mw_use *use);
void mw_assemble_into(mw_assembler *assembler, mw_op *op, const mw_expr *expr, mw_use use);
const mw_op *mw_assemble_expr(mw_assembler *assembler, const mw_expr *expr, mw_use use);

/* An op that is only a search, for the record's fields with these tags. */
mw_op *mw_assemble_search(mw_assembler *assembler, const mw_tag_set *tags);

#endif

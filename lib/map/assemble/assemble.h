/* Turns a compiled table into the program that the engine runs. */
#ifndef MW_MAP_ASSEMBLE_ASSEMBLE_H
#define MW_MAP_ASSEMBLE_ASSEMBLE_H

#include "map/state/program.h"

/* The program is in `arena`, and points into the table. */
MW_MUST_USE mw_status mw_assemble(const mw_program **program, const mw_table *table,
                                  mw_arena *arena, mw_error *error);

/* The rest is shared by the files that do it. */

typedef struct mw_assembler {
    mw_build *build;
    const mw_table *table;
    mw_program *program;
    mw_hash_table field_rules;    /* the actions of the top-level ones, by their variable's slot */
    mw_position_range live_slots; /* of the one in hand, as far as it has been assembled */
} mw_assembler;

/* NULL for NULL. Of a condition, only the first value is wanted. */
const mw_op *mw_assemble_expr(mw_assembler *assembler, const mw_expr *expr, bool wants_first);

/* A search of the whole record. */
mw_search mw_search_for(const mw_tag_set *tags);

#endif

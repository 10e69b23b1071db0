/* Bounds the memory that one record may take in one table. */
#ifndef MW_MAP_STATE_MEMORY_LIMIT_H
#define MW_MAP_STATE_MEMORY_LIMIT_H

#include "map/state/exec_context.h"

enum {
    MW_EXEC_MEMORY_LIMIT = 480 * 1024 * 1024, /* bytes that the rules work with */
    MW_EXEC_ARENA_LIMIT = 192 * 1024 * 1024,  /* of those, in either arena */
    MW_EXEC_OUTPUT_LIMIT = 128 * 1024 * 1024  /* bytes of text in the records that they write */
};

/* Stops the rules, and gives false, if they have run out of memory or passed a limit. */
bool mw_exec_is_within_limit(mw_exec *exec);

/* Counts a turn of a loop, and now and then looks at what the record has taken. */
static inline void mw_exec_count_turn(mw_exec *exec)
{
    if (MW_SELDOM(++exec->turns % 256 == 0))
        mw_exec_is_within_limit(exec);
}

/* After the rules: MW_OK, MW_NO_MEMORY, or MW_REJECTED with a problem if it passed a limit. */
MW_MUST_USE mw_status mw_exec_check_memory(mw_exec *exec);

#endif

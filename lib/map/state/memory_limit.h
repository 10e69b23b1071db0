/* Bounds the memory that one record may take in one table. */
#ifndef MW_MAP_STATE_MEMORY_LIMIT_H
#define MW_MAP_STATE_MEMORY_LIMIT_H

#include "map/state/step.h"

enum {
    MW_STEP_MEMORY_LIMIT = 400 * 1024 * 1024, /* bytes that the rules work with */
    MW_STEP_ARENA_LIMIT = 192 * 1024 * 1024,  /* of those, in either arena */
    MW_STEP_OUTPUT_LIMIT = 128 * 1024 * 1024  /* bytes of text in the records that they write */
};

/* Stops the step, and gives false, if it has run out of memory or passed a limit. */
bool mw_step_is_within_limit(mw_step *step);

/* Counts a turn of a loop, and now and then looks at what the step has taken. */
static inline void mw_step_count_turn(mw_step *step)
{
    if (MW_SELDOM(++step->turns % 256 == 0))
        mw_step_is_within_limit(step);
}

/* After the rules: MW_OK, MW_NO_MEMORY, or MW_REJECTED with a problem if it passed a limit. */
MW_MUST_USE mw_status mw_step_check_memory(mw_step *step);

#endif

/* One arena for all the tests of a program. */
#ifndef MW_TESTS_ARENA_FIXTURE_H
#define MW_TESTS_ARENA_FIXTURE_H

#include "core/arena.h"

static mw_arena arena;

static int free_arena(void **state __attribute__((unused)))
{
    bool failed = arena.failed;
    mw_arena_free(&arena);
    return failed;
}

#endif

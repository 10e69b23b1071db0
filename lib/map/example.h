/* Runs the `example` blocks of a target's tables as tests. */
#ifndef MW_MAP_EXAMPLE_H
#define MW_MAP_EXAMPLE_H

#include "core/buffer.h"
#include "map/target.h"

typedef struct mw_example_results {
    size_t passed;
    size_t failed;
    mw_buffer failures; /* for each, where it stands, what was expected, and what came out */
} mw_example_results;

/*
 * Adds to `results`. A user's table or profile is tested by its own examples alone, since it may
 * well change what the stock ones expect. The run's date is always 2020-01-31.
 */
MW_MUST_USE mw_status mw_examples_run(const char *target, const mw_target_options *options,
                                      mw_example_results *results, mw_error *error);

#endif

/*
 * Trial conversions. `check` maps each record with some targets, and takes what they warn of in the
 * source for findings. So a conversion's code lists and indicators need no copy among the checks.
 */
#ifndef MW_COMMAND_INSPECT_TRIALS_H
#define MW_COMMAND_INSPECT_TRIALS_H

#include "job/output/output_set.h"
#include "map/mapper.h"

typedef struct mw_trial {
    const char *name;
    mw_target *target; /* NULL if a profile does not suit it */
} mw_trial;

/* Starts zeroed. */
typedef struct mw_trials {
    mw_trial *items;
    size_t count;
    size_t capacity;
} mw_trials;

/* Loads the targets that the parameter `trial-targets` of `checks` names. */
MW_MUST_USE mw_status mw_trials_load(mw_trials *trials, mw_job *job, const mw_target *checks);
MW_MUST_USE mw_status mw_trials_protect(const mw_trials *trials, const mw_output_set *outputs);

/* Appends a line of the summary for each target that could not be tried. */
void mw_trials_add_summary(const mw_trials *trials, mw_buffer *out);
void mw_trials_free(mw_trials *trials);

/* One thread's. Starts zeroed but for `trials`. */
typedef struct mw_trial_runner {
    const mw_trials *trials;
    mw_mapper **mappers; /* made when they are first needed */
    mw_problems warnings;
    mw_arena arena;
} mw_trial_runner;

/* Adds to a record's findings, at places that have none yet. False means out of memory. */
MW_MUST_USE bool mw_trials_run(mw_trial_runner *runner, const mw_record *record,
                               mw_problems *findings);
void mw_trial_runner_free(mw_trial_runner *runner);

#endif

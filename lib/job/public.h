/* What the public readers, converters and writers share. */
#ifndef MW_JOB_PUBLIC_H
#define MW_JOB_PUBLIC_H

#include "job/job.h"

/* One call's work on one record. Start with {.job = ...}. */
typedef struct mw_step {
    mw_job *job;
    mw_problems problems;
    mw_arena arena;
} mw_step;

/*
 * Weighs, tells and clears the step's problems, and gives the call's result. `origin` is NULL for
 * a record that was not being read.
 */
MW_MUST_USE mw_status mw_step_end(mw_step *step, mw_status status, const mw_record *record,
                                  const mw_origin *origin);
void mw_step_free(mw_step *step);

const mw_target *mw_converter_target(const mw_converter *converter);

#endif

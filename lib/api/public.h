/* What the public readers, converters and writers share. */
#ifndef MW_API_PUBLIC_H
#define MW_API_PUBLIC_H

#include "job/job.h"

/* What each has for its calls, which work on one record at a time. Start with {.job = ...}. */
typedef struct mw_handle {
    mw_job *job;
    mw_problems problems;
    mw_arena arena;
} mw_handle;

/*
 * Weighs, tells and clears the call's problems, and gives the call's result. `position` is NULL for
 * a record that was not being read.
 */
MW_MUST_USE mw_status mw_handle_end_call(mw_handle *handle, mw_status status,
                                         const mw_record *record,
                                         const mw_source_position *position);
void mw_handle_free(mw_handle *handle);

const mw_target *mw_converter_target(const mw_converter *converter);

#endif

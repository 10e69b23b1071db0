/* Gives problems their places, counts them, and tells the job's handler. */
#ifndef MW_JOB_LOCATED_PROBLEM_H
#define MW_JOB_LOCATED_PROBLEM_H

#include "job/job.h"

/* The slow half of mw_verdict. */
mw_status mw_verdict_of_problems(const mw_problems *problems, const mw_options *options);

/* What a step's status comes to once its problems are weighed. */
MW_MUST_USE static inline mw_status mw_verdict(mw_status status, const mw_problems *problems,
                                               const mw_options *options)
{
    if (status != MW_OK && status != MW_REJECTED)
        return status;
    if (problems->failed)
        return MW_NO_MEMORY;
    return status == MW_OK && problems->count ? mw_verdict_of_problems(problems, options) : status;
}

/*
 * What messages call a record, in the arena. Only one that was read whole has a digest to stand in
 * for an identifier.
 */
const char *mw_id_for_messages(const mw_record *record, bool is_whole, mw_arena *arena);

/* The result points to the problem's message. */
mw_located_problem mw_locate_problem(const mw_record_problem *problem, mw_source_position position,
                                     const mw_options *options);

/* Appends its place and its message, on one line that is safe for a terminal. */
void mw_located_problem_show(const mw_located_problem *located, mw_buffer *out);

/* Whether the code concerns the run and has been seen. From now on it has. */
bool mw_repeats_run_problem(mw_problem_set *seen, mw_problem_code code);

/* Counts a record's problem, and tells the job's handler. */
MW_MUST_USE mw_status mw_job_announce(mw_job *job, const mw_located_problem *located);

/* Warns of the run, its options or a profile. That rejects nothing, even under "strict". */
MW_MUST_USE mw_status mw_job_warn(mw_job *job, mw_problem_code code, const char *format, ...)
    MW_PRINTF(3, 4);

/* Warns of what the targets have found doubtful in the user's files, each thing once. */
MW_MUST_USE mw_status mw_job_warn_of_tables(mw_job *job, mw_target *const *targets, size_t count);

/* Warns of an input as a whole. Under "strict" the run fails instead, with MW_BAD_INPUT. */
MW_MUST_USE mw_status mw_job_warn_of_input(mw_job *job, mw_problem_code code, const char *file,
                                           const char *message);

#endif

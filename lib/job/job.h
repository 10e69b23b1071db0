/* A job from the inside: what the parts of a run share. */
#ifndef MW_JOB_JOB_H
#define MW_JOB_JOB_H

#include <stdatomic.h>

#include "job/results.h"
#include "job/work_list.h"

/* Workers read the options. All else is for the thread that runs the job. */
struct mw_job {
    mw_options options;
    mw_results results;
    mw_error error;
    atomic_bool cancelled;

    mw_problem_handler *on_problem;
    void *problem_context;
    mw_work_list work_list;
    mw_problem_set run_problems; /* those that have been told */

    mw_retry_handler *on_retry;
    void *retry_context;

    mw_progress_handler *on_progress;
    void *progress_context;
    bool writes_to_terminal; /* where progress would be drawn among the records */
    uint64_t input_size;     /* of all the inputs; 0 if unknown */
    uint64_t input_done;

    mw_buffer output;  /* of the last request to a service */
    mw_buffer answers; /* likewise */

    mw_buffer text;                         /* the last that was handed out */
    char shown_error[2 * sizeof(mw_error)]; /* apart, since it must not need memory */
};

void mw_job_forget_run(mw_job *job);

/* Forgets the last run, and the formats that its tables declared. */
void mw_job_begin_run(mw_job *job);

/* Frees all but the job itself. */
void mw_job_release(mw_job *job);

/* MW_CANCELLED, with the error worded, once the job has been cancelled. */
MW_MUST_USE mw_status mw_job_check_cancelled(mw_job *job);

/* Opens a file that exists, which for a named pipe means waiting, unless the job is cancelled. */
MW_MUST_USE mw_status mw_job_open(mw_job *job, const char *path, int flags, int *descriptor);

/* Waits until a pipe or a device is ready for poll's `events`, or the job is cancelled. */
MW_MUST_USE mw_status mw_job_wait(mw_job *job, int descriptor, short events);

#endif

/* What the parts of a run share: its beginning, and waiting that can be cancelled. */
#include "job/job.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>

#include "config.h"

const char *mw_version(void)
{
    return PACKAGE_VERSION;
}

void mw_job_on_problem(mw_job *job, mw_problem_handler *handler, void *context)
{
    job->on_problem = handler;
    job->problem_context = context;
}

void mw_job_forget_run(mw_job *job)
{
    mw_results_free(&job->results);
    mw_work_list_free(&job->work_list);
    job->results.options = &job->options;
    mw_buffer_clear(&job->output);
    mw_buffer_clear(&job->answers);
    job->error.message[0] = '\0';
    job->error.may_pass = false;
    job->run_problems = (mw_problem_set){0};
    job->writes_to_terminal = false;
    job->input_size = job->input_done = 0;
}

void mw_job_begin_run(mw_job *job)
{
    mw_job_forget_run(job);
    mw_formats_keep_stock(&job->options.formats);
}

void mw_job_release(mw_job *job)
{
    mw_results_free(&job->results);
    mw_options_free(&job->options);
    mw_buffer_free(&job->output);
    mw_buffer_free(&job->answers);
    mw_buffer_free(&job->text);
}

mw_status mw_job_check_cancelled(mw_job *job)
{
    return atomic_load(&job->cancelled)
               ? mw_may_pass(&job->error, mw_fail(&job->error, MW_CANCELLED, "interrupted"))
               : MW_OK;
}

mw_status mw_job_open(mw_job *job, const char *path, int flags, int *descriptor)
{
    for (;;) {
        mw_status status = mw_job_check_cancelled(job);
        if (status != MW_OK || (*descriptor = open(path, flags | O_CLOEXEC | O_NOCTTY)) >= 0)
            return status;
        if (errno != EINTR)
            return mw_fail_system(&job->error, "open", path);
    }
}

mw_status mw_job_wait(mw_job *job, int descriptor, short events)
{
    enum {
        LOOK_EVERY = 100 /* milliseconds: another thread's cancelling does not interrupt poll */
    };
    for (;;) {
        mw_status status = mw_job_check_cancelled(job);
        if (status != MW_OK)
            return status;
        int ready = poll(&(struct pollfd){.fd = descriptor, .events = events}, 1, LOOK_EVERY);
        if (ready > 0 || (ready < 0 && errno != EINTR))
            return MW_OK; /* if anything is wrong, the read or the write will say what */
    }
}

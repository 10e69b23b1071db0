/* A job: its life, its handlers and the texts that it hands out. */
#include "job/job.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>

#include "config.h"
#include "core/suggest.h"
#include "core/printable.h"
#include "report/report.h"

const char *mw_version(void)
{
    return PACKAGE_VERSION;
}

const char *mw_nearest_name(const char *typed, const char *const *names)
{
    mw_suggestion suggestion = {.typed = mw_text_of(typed)};
    for (; *names; names++)
        mw_suggest(&suggestion, mw_text_of(*names));
    return suggestion.best.size ? suggestion.best.data : NULL;
}

mw_job *mw_job_new(void)
{
    mw_job *job = calloc(1, sizeof *job);
    if (job)
        atomic_init(&job->cancelled, false);
    return job;
}

void mw_job_free(mw_job *job)
{
    if (!job)
        return;
    mw_results_free(&job->results);
    mw_options_free(&job->options);
    mw_buffer_free(&job->text);
    free(job);
}

mw_status mw_job_set(mw_job *job, const char *name, const char *value)
{
    return mw_options_set(&job->options, name, value, &job->error);
}

void mw_job_on_problem(mw_job *job, mw_problem_handler *handler, void *context)
{
    job->on_problem = handler;
    job->problem_context = context;
}

void mw_job_on_progress(mw_job *job, mw_progress_handler *handler, void *context)
{
    job->on_progress = handler;
    job->progress_context = context;
}

void mw_job_begin_run(mw_job *job)
{
    mw_results_free(&job->results);
    job->results.options = &job->options;
    job->told_of_no_library = job->writes_to_terminal = false;
    job->input_size = job->input_done = 0;
}

void mw_job_cancel(mw_job *job)
{
    atomic_store(&job->cancelled, true);
}

mw_status mw_job_check_cancelled(mw_job *job)
{
    return atomic_load(&job->cancelled) ? mw_fail(&job->error, MW_CANCELLED, "interrupted") : MW_OK;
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

const char *mw_job_error(mw_job *job)
{
    mw_printable_lines(job->shown_error, sizeof job->shown_error, mw_text_of(job->error.message));
    return job->shown_error;
}

const char *mw_job_text(mw_job *job, const char *name)
{
    mw_report_writer *write = strcmp(name, "summary") == 0  ? mw_write_summary
                              : strcmp(name, "report") == 0 ? mw_write_json_report
                                                            : NULL;
    if (!write || !job->results.finished)
        return NULL;
    mw_buffer_clear(&job->text);
    write(&job->results, &job->text);
    mw_buffer_add_byte(&job->text, '\0');
    return job->text.failed ? NULL : job->text.data;
}

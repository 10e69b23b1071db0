/* The public job: its life, its options and the texts that it hands out. */
#include <stdlib.h>

#include "command/convert/conversion.h"
#include "command/explain/explain.h"
#include "command/service/service.h"
#include "core/printable.h"
#include "core/suggest.h"
#include "report/report.h"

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
    mw_job_release(job);
    free(job);
}

mw_status mw_job_set(mw_job *job, const char *name, const char *value)
{
    return mw_options_set(&job->options, name, value, &job->error);
}

void mw_job_on_progress(mw_job *job, mw_progress_handler *handler, void *context)
{
    job->on_progress = handler;
    job->progress_context = context;
}

void mw_job_on_retry(mw_job *job, mw_retry_handler *handler, void *context)
{
    job->on_retry = handler;
    job->retry_context = context;
}

uint64_t mw_job_number(const mw_job *job, const char *name)
{
    const mw_results *results = &job->results;
    mw_ledger_row values = mw_results_totals(results);
    const struct {
        const char *name;
        uint64_t value;
    } numbers[] = {
        {"read", results->read},
        {"converted", results->read - results->rejected - results->skipped},
        {"rejected", results->rejected},
        {"skipped", results->skipped},
        {"mapped", values.counts[MW_FATE_MAPPED]},
        {"kept", values.counts[MW_FATE_KEPT]},
        {"dropped", values.counts[MW_FATE_DROPPED]},
        {"unmapped", values.counts[MW_FATE_UNMAPPED]},
        {"changed", values.changed},
        {"hits", results->hits},
        {"retryable", job->error.may_pass},
    };
    for (size_t i = 0; i < MW_COUNT(numbers); i++)
        if (strcmp(name, numbers[i].name) == 0)
            return numbers[i].value;
    return 0;
}

mw_status mw_job_convert(mw_job *job)
{
    if (job->options.is_stream)
        return mw_convert_stream(job);
    return job->options.explain ? mw_job_explain(job) : mw_convert_files(job);
}

void mw_job_cancel(mw_job *job)
{
    atomic_store(&job->cancelled, true);
}

const char *mw_job_error(mw_job *job)
{
    mw_printable_lines(job->shown_error, sizeof job->shown_error, mw_text_of(job->error.message));
    return job->shown_error;
}

const char *mw_job_text(mw_job *job, const char *name)
{
    if (strcmp(name, "answers") == 0) {
        char *end = mw_buffer_room(&job->answers, 1);
        if (end)
            *end = '\0';
        return end ? job->answers.data : NULL;
    }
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

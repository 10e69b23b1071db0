/* Loads a service's tables, keeps their date current, and lends responders to the threads. */
#include "command/service/service.h"

#include <pthread.h>
#include <stdlib.h>

#include "job/located_problem.h"

struct mw_service {
    mw_job loader; /* has its own copy of the options, and the targets among its results */
    mw_conversion conversion;
    mw_read_options read;
    bool is_stream;

    pthread_rwlock_t tables_lock; /* held to read while a responder is lent */
    bool is_loaded;

    pthread_mutex_t idle_lock;
    mw_responder *idle;
};

static const char *option_for_files(const mw_options *options, bool is_stream)
{
    const struct {
        const char *name;
        bool is_given;
    } whole_run[] = {
        {"state", options->feed.state},
        {"partial", options->feed.is_partial},
        {"resend", options->feed.resends},
        {"allow-deletions", options->feed.allows_deletions},
        {"split", options->part_size},
        {"report", options->reports.count},
        {"rejects", options->rejects},
        {"problems", options->problems},
        {"explain", options->explain},
        {"limit", options->fetch.limit},
        {"max-rejects", options->max_rejects.typed},
        {"output", options->output && !is_stream},
    };
    for (size_t i = 0; i < MW_COUNT(whole_run); i++)
        if (whole_run[i].is_given)
            return whole_run[i].name;
    for (size_t i = 0; i < options->target_files.count; i++)
        if (options->target_files.items[i])
            return "to TARGET=FILE";
    return NULL;
}

static mw_status check_options(mw_job *job, bool is_stream)
{
    const char *name = option_for_files(&job->options, is_stream);
    if (name)
        return mw_fail(&job->error, MW_BAD_OPTION, "--%s is for a whole run, and not for %s", name,
                       is_stream ? "--stream" : "records on request");
    if (!is_stream && job->options.targets.count > 1)
        return mw_fail(&job->error, MW_BAD_OPTION, "a service has one target; open one for each");
    return MW_OK;
}

static bool keep_table_files(mw_service *service)
{
    mw_job *loader = &service->loader;
    const mw_target *conditions = service->conversion.selection.conditions;
    bool is_kept = !conditions || mw_keep_table_files(conditions, &loader->options.pipes);
    for (size_t i = 0; is_kept && i < loader->results.target_count; i++)
        is_kept = mw_keep_table_files(loader->results.targets[i].target, &loader->options.pipes);
    return is_kept;
}

static mw_status load(mw_service *service, const mw_options *options)
{
    mw_job *loader = &service->loader;
    mw_conversion *conversion = &service->conversion;
    mw_status status = mw_options_copy(&loader->options, options, &loader->error);
    if (status == MW_OK)
        status = mw_conversion_load(conversion, loader);
    if (status == MW_OK)
        status = mw_selection_read_ids(&conversion->selection, &conversion->outputs);
    if (status == MW_OK)
        status = mw_links_read(&conversion->links, NULL);
    if (status == MW_OK && !keep_table_files(service))
        status = mw_fail_memory(&loader->error);
    service->read = loader->options.read;
    service->is_loaded = true;
    /* The first responder finds any fault in the options for writing. */
    return status == MW_OK
               ? mw_responder_new(&service->idle, conversion, service->is_stream, &loader->error)
               : status;
}

mw_status mw_service_load(mw_job *job, bool is_stream, mw_service **result)
{
    *result = NULL;
    mw_status status = check_options(job, is_stream);
    if (status != MW_OK)
        return status;
    mw_service *service = malloc(sizeof *service);
    if (!service)
        return mw_fail_memory(&job->error);
    *service = (mw_service){.is_stream = is_stream,
                            .tables_lock = PTHREAD_RWLOCK_INITIALIZER,
                            .idle_lock = PTHREAD_MUTEX_INITIALIZER};
    mw_job_on_problem(&service->loader, job->on_problem, job->problem_context);
    status = load(service, &job->options);
    mw_job_on_problem(&service->loader, NULL, NULL);
    if (status == MW_OK) {
        *result = service;
        return MW_OK;
    }
    job->error = service->loader.error;
    mw_service_close(service);
    return status;
}

mw_status mw_service_open(mw_job *job, mw_service **service)
{
    return mw_service_load(job, false, service);
}

static void free_idle(mw_service *service)
{
    for (mw_responder *next; service->idle; service->idle = next) {
        next = service->idle->next;
        mw_responder_free(service->idle);
    }
}

void mw_service_close(mw_service *service)
{
    if (!service)
        return;
    free_idle(service);
    mw_conversion_free(&service->conversion);
    mw_job_release(&service->loader);
    pthread_mutex_destroy(&service->idle_lock);
    pthread_rwlock_destroy(&service->tables_lock);
    free(service);
}

mw_read_options mw_service_read_options(const mw_service *service)
{
    return service->read;
}

mw_status mw_service_protect(const mw_service *service, const mw_output_set *outputs)
{
    const mw_job *loader = &service->loader;
    const mw_strings *lookups = &loader->options.lookup_files;
    mw_status status = mw_output_set_protect_path(outputs, loader->options.ids);
    for (size_t i = 0; status == MW_OK && i < lookups->count; i++)
        status = mw_output_set_protect_path(outputs, lookups->items[i]);
    for (size_t i = 0; status == MW_OK && i < loader->results.target_count; i++)
        status = mw_output_set_protect_tables(outputs, loader->results.targets[i].target);
    return status;
}

static bool is_current(const mw_service *service, const mw_run_date *date)
{
    return service->is_loaded && strcmp(service->loader.results.date.text, date->text) == 0;
}

/* The date is compiled into the tables, so a new day compiles them again, from the same text. */
static mw_status reload(mw_service *service, const mw_run_date *date, mw_error *error)
{
    mw_results *results = &service->loader.results;
    free_idle(service);
    while (results->target_count)
        mw_target_free(results->targets[--results->target_count].target);
    mw_target_free(service->conversion.selection.conditions);
    service->conversion.selection.conditions = NULL;
    results->date = *date;
    mw_status status = mw_conversion_load_targets(&service->conversion);
    if (!(service->is_loaded = status == MW_OK))
        *error = service->loader.error;
    return status;
}

/* On success the tables stay locked for reading. */
static mw_status lock_current_tables(mw_service *service, mw_error *error)
{
    for (;;) {
        mw_run_date date;
        mw_status status = mw_run_date_find(&date, error);
        if (status != MW_OK)
            return status;
        pthread_rwlock_rdlock(&service->tables_lock);
        if (is_current(service, &date))
            return MW_OK;
        pthread_rwlock_unlock(&service->tables_lock);

        pthread_rwlock_wrlock(&service->tables_lock);
        status = mw_run_date_find(&date, error);
        if (status == MW_OK && !is_current(service, &date))
            status = reload(service, &date, error);
        pthread_rwlock_unlock(&service->tables_lock);
        if (status != MW_OK)
            return status;
    }
}

mw_status mw_service_borrow(mw_service *service, mw_job *job, mw_responder **responder)
{
    mw_status status = lock_current_tables(service, &job->error);
    if (status != MW_OK)
        return status;
    pthread_mutex_lock(&service->idle_lock);
    if ((*responder = service->idle))
        service->idle = (*responder)->next;
    pthread_mutex_unlock(&service->idle_lock);
    if (!*responder)
        status = mw_responder_new(responder, &service->conversion, service->is_stream, &job->error);
    if (status != MW_OK)
        pthread_rwlock_unlock(&service->tables_lock);
    return status;
}

void mw_service_give_back(mw_service *service, mw_responder *responder, mw_status status)
{
    if (status == MW_OK) {
        pthread_mutex_lock(&service->idle_lock);
        responder->next = service->idle;
        service->idle = responder;
        pthread_mutex_unlock(&service->idle_lock);
    } else {
        mw_responder_free(responder);
    }
    pthread_rwlock_unlock(&service->tables_lock);
}

/* One request */

static mw_status answer_all(mw_responder *responder, mw_job *job, mw_record_reader *reader)
{
    mw_frame frame;
    mw_status status;
    while ((status = mw_record_reader_next(reader, &frame, &job->error)) == MW_OK)
        if ((status = mw_respond(responder, job, reader, &frame, "memory")) != MW_OK)
            return status;
    mw_problem_code code;
    mw_error doubt;
    if (status != MW_END)
        return status;
    return mw_record_reader_doubt(reader, &code, &doubt)
               ? mw_job_warn_of_input(job, code, "memory", doubt.message)
               : MW_OK;
}

static mw_status answer_reader(mw_service *service, mw_job *job, mw_record_reader *reader)
{
    mw_responder *responder;
    mw_status status = mw_service_borrow(service, job, &responder);
    if (status != MW_OK)
        return status;
    /* The job weighs and tells the problems, but by the service's options. */
    mw_options own = job->options;
    job->options = responder->job.options;
    status = answer_all(responder, job, reader);
    job->options = own;
    if (status == MW_OK)
        status = mw_responder_end(responder, job);
    mw_service_give_back(service, responder, status);
    return status;
}

mw_status mw_service_convert(mw_service *service, mw_job *job, const void *bytes, size_t size,
                             const char **output, size_t *output_size)
{
    mw_job_forget_run(job);
    mw_input *input;
    mw_record_reader *reader = NULL;
    mw_status status = mw_input_open_memory(&input, "memory", (mw_text){bytes, size}, &job->error);
    if (status == MW_OK)
        status = mw_record_reader_open(&reader, input, &service->read, &job->error);
    if (status == MW_OK)
        status = answer_reader(service, job, reader);
    mw_record_reader_close(reader);
    mw_input_close(input);
    if (status != MW_OK)
        job->output.size = job->answers.size = 0;
    *output = job->output.size ? job->output.data : "";
    *output_size = job->output.size;
    return status == MW_OK && job->results.rejected ? MW_REJECTED : status;
}

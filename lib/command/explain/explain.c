/* The stage that passes over every record but the one to be explained. */
#include "command/explain/explain.h"

#include <inttypes.h>
#include <stdlib.h>

#include "command/convert/conversion.h"
#include "job/located_problem.h"
#include "job/pipeline/input_files.h"

typedef struct inquiry {
    mw_conversion conversion;
    mw_text id;
    mw_output *output;
    mw_buffer unreadable; /* the errors of records with the identifier that could not be read */
    bool is_found;
    bool is_rejected;
} inquiry;

typedef struct trial {
    mw_mapper *mapper;
    mw_mapped mapped;
    mw_status status;
} trial;

typedef struct worker_state {
    const inquiry *inquiry;
    const mw_job *job;
    mw_arena own;
    trial *trials;        /* one for each target */
    mw_framing *framings; /* one for each sink, since a writer too can reject a record */
    mw_arena arena;
    mw_buffer discarded;
} worker_state;

static mw_status start(void *context, void **state)
{
    const mw_conversion *conversion = &((inquiry *)context)->conversion;
    mw_job *job = conversion->job;
    worker_state *worker = *state = calloc(1, sizeof *worker);
    if (!worker)
        return mw_fail_memory(&job->error);
    *worker = (worker_state){.inquiry = context, .job = job};
    worker->trials = MW_NEW(&worker->own, trial, job->results.target_count);
    worker->framings = MW_NEW(&worker->own, mw_framing, conversion->sink_count);
    if (worker->own.failed)
        return mw_fail_memory(&job->error);
    for (size_t i = 0; i < job->results.target_count; i++) {
        if (!(worker->trials[i].mapper = mw_mapper_new(job->results.targets[i].target)))
            return mw_fail_memory(&job->error);
        mw_mapper_trace(worker->trials[i].mapper);
    }
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < conversion->sink_count; i++) {
        const char *file = job->options.targets.count ? job->options.target_files.items[i] : NULL;
        mw_destination named = {.name = file ? file : job->options.output, .descriptor = -1};
        status = mw_framing_init(&worker->framings[i], job,
                                 job->results.targets[conversion->sinks[i].target].target,
                                 named.name ? &named : NULL);
    }
    return status;
}

static void stop(void *state)
{
    worker_state *worker = state;
    for (size_t i = 0; worker->trials && i < worker->job->results.target_count; i++)
        mw_mapper_free(worker->trials[i].mapper);
    for (size_t i = 0; worker->framings && i < worker->inquiry->conversion.sink_count; i++)
        mw_framing_free(&worker->framings[i]);
    mw_buffer_free(&worker->discarded);
    mw_arena_free(&worker->arena);
    mw_arena_free(&worker->own);
    free(worker);
}

/* Unlike a conversion, this goes on after a refusal, so that every target is explained. */
static mw_status try_record(worker_state *worker, const mw_record *record, mw_problems *problems)
{
    const mw_conversion *conversion = &worker->inquiry->conversion;
    for (size_t i = 0; i < worker->job->results.target_count; i++) {
        trial *t = &worker->trials[i];
        t->status = mw_mapper_run(t->mapper, record, problems, &t->mapped);
        if (t->status == MW_NO_MEMORY)
            return t->status;
    }
    for (size_t i = 0; i < conversion->sink_count; i++) {
        mw_mapped mapped = worker->trials[conversion->sinks[i].target].mapped;
        for (size_t k = 0; k < mapped.count; k++) {
            mw_buffer_clear(&worker->discarded);
            if (mw_record_write(worker->framings[i].writer, &mapped.records[k], &worker->discarded,
                                problems) == MW_NO_MEMORY)
                return MW_NO_MEMORY;
        }
    }
    return mw_verdict(MW_OK, problems, &worker->job->options);
}

static mw_status explain(worker_state *worker, const mw_record *record, mw_problems *problems,
                         mw_yield *yield)
{
    mw_buffer *out = yield->buffers;
    bool *has_rejected = yield->counts;
    const mw_job *job = worker->job;
    mw_status verdict = try_record(worker, record, problems);
    if (verdict == MW_NO_MEMORY)
        return verdict;
    *has_rejected |= verdict == MW_REJECTED;
    mw_explain_heading(worker->inquiry->id, record, verdict == MW_REJECTED, out);
    for (size_t i = 0; i < problems->count; i++) {
        mw_located_problem located = mw_locate_problem(
            &problems->items[i], (mw_source_position){.file = "", .id = ""}, &job->options);
        mw_explain_problem(&located, out);
    }
    for (size_t i = 0; i < job->results.target_count; i++) {
        const trial *t = &worker->trials[i];
        if (t->status == MW_OK)
            mw_explain_target(&job->results.targets[i], record, t->mapped,
                              mw_mapper_provenances(t->mapper, &worker->arena), out);
    }
    mw_buffer_add_byte(out, '\n');
    return out->failed ? MW_NO_MEMORY : MW_OK;
}

static mw_status process(void *state, mw_task *task, mw_yield *yield, mw_error *error)
{
    (void)error;
    worker_state *worker = state;
    mw_arena_reset(&worker->arena);
    mw_status status = MW_OK;
    if (mw_text_equal(mw_record_id(&task->record, &worker->arena), worker->inquiry->id))
        status = explain(worker, &task->record, &task->problems, yield);
    mw_problems_clear(&task->problems);
    return worker->arena.failed ? MW_NO_MEMORY : status;
}

static mw_status deliver(void *context, size_t buffer_number, mw_text bytes)
{
    (void)buffer_number;
    inquiry *asked = context;
    asked->is_found = true;
    asked->conversion.job->writes_to_terminal = true; /* progress would be drawn into the text */
    return mw_output_write_text(asked->output, bytes);
}

static mw_status gather(void *context, void *has_rejected)
{
    ((inquiry *)context)->is_rejected |= *(const bool *)has_rejected;
    return MW_OK;
}

/* Only the problems of records that could not be read come here. */
static void note_unreadable(void *context, const mw_problem *problem)
{
    inquiry *asked = context;
    if (mw_text_is(mw_excerpt(asked->id), mw_problem_text(problem, "id")) &&
        strcmp(mw_problem_text(problem, "severity"), "error") == 0)
        mw_buffer_format(&asked->unreadable, "The record cannot be read: %s\n  %s\n",
                         mw_problem_text(problem, "display"), mw_problem_text(problem, "remedy"));
}

static mw_status search(inquiry *asked, mw_job *job)
{
    mw_stage stage = {.context = asked,
                      .buffer_count = 1,
                      .linker = asked->conversion.links.linker,
                      .takes_filled = true,
                      .counts_size = sizeof(bool),
                      .start = start,
                      .gather = gather,
                      .stop = stop,
                      .deliver = deliver,
                      .process = process};
    mw_problem_handler *handler = job->on_problem;
    void *context = job->problem_context;
    mw_job_on_problem(job, note_unreadable, asked);
    mw_status status = mw_pipeline_run(job, mw_input_files(job), &stage);
    mw_job_on_problem(job, handler, context);
    if (status == MW_OK)
        status = mw_output_write(asked->output, &asked->unreadable);
    if (status != MW_OK || asked->is_found || asked->unreadable.size)
        return status;
    const mw_results *results = &job->results;
    return mw_fail(&job->error, MW_BAD_OPTION,
                   "no record has the identifier \"%.*s\", of the %" PRIu64 " read%s; "
                   "an identifier is 000$x, else 001$e, else a control field 001",
                   MW_SHOW(mw_excerpt(asked->id)), results->read,
                   results->rejected ? ", though some of them are unreadable" : "");
}

mw_status mw_job_explain(mw_job *job)
{
    if (!job->options.targets.count && !job->options.profiles.count)
        return mw_fail(&job->error, MW_BAD_OPTION,
                       "--explain needs a target; add --to, or a --profile to mend with");
    inquiry asked = {.id = mw_text_trim(mw_text_of(job->options.explain))};
    mw_output_set *outputs = &asked.conversion.outputs;
    const char *name =
        job->options.explain_output ? job->options.explain_output : job->options.output;
    mw_status status = mw_conversion_load(&asked.conversion, job);
    if (status == MW_OK)
        status = mw_output_set_add(outputs, name ? name : "-", &asked.output);
    if (status == MW_OK)
        status = mw_input_files_check(job, outputs);
    for (size_t i = 0; status == MW_OK && i < job->results.target_count; i++)
        status = mw_output_set_protect_tables(outputs, job->results.targets[i].target);
    if (status == MW_OK)
        status = mw_links_read(&asked.conversion.links, outputs);
    if (status == MW_OK)
        status = mw_output_set_open(outputs);
    if (status == MW_OK)
        status = search(&asked, job);
    if (status == MW_OK)
        status = mw_output_set_publish(outputs);
    bool is_rejected = asked.is_rejected || asked.unreadable.size;
    mw_buffer_free(&asked.unreadable);
    mw_conversion_free(&asked.conversion);
    return status == MW_OK && is_rejected ? MW_REJECTED : status;
}

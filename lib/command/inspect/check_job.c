/* `marcwalk check`: runs the checks over each record, and the uniqueness index over all. */
#include <stdlib.h>

#include "command/inspect/inspection.h"
#include "command/inspect/trials.h"
#include "command/inspect/uniqueness_index.h"
#include "command/links/links.h"
#include "core/printable.h"
#include "job/located_problem.h"
#include "report/report.h"

typedef struct check {
    mw_inspection inspection;
    mw_links links;
    mw_trials trials;
    mw_uniqueness_index known;
    mw_report_file *reports;
    mw_problem_handler *on_problem; /* the job's own, while each finding is being listed */
    void *problem_context;
    mw_status listing_status;
} check;

typedef struct worker {
    const mw_inspection *inspection;
    mw_mapper **mappers;
    mw_trial_runner trials;
    mw_source_position position;
    mw_arena arena;
} worker;

static mw_status start(void *context, void **state)
{
    const mw_inspection *inspection = &((check *)context)->inspection;
    worker *self = *state = calloc(1, sizeof *self);
    if (!self || !(self->mappers = mw_inspection_mappers_new(inspection)))
        return mw_fail_memory(&inspection->job->error);
    self->inspection = inspection;
    self->trials.trials = &((check *)context)->trials;
    return MW_OK;
}

static void stop(void *state)
{
    worker *self = state;
    mw_inspection_mappers_free(self->inspection, self->mappers);
    mw_trial_runner_free(&self->trials);
    mw_arena_free(&self->arena);
    free(self);
}

static mw_status process(void *state, mw_task *task, mw_yield *yield, mw_error *error)
{
    (void)yield, (void)error;
    worker *self = state;
    const mw_record *record = &task->record;
    mw_mapper *mapper = self->mappers[record->format->number];
    if (!mapper)
        return mw_reject(&task->problems, MW_PROBLEM_WRONG_FORMAT, MW_WHOLE_RECORD,
                         "the record seems to be in %s, which has no checks; "
                         "--from FORMAT checks it as another",
                         record->format->name);
    mw_arena_reset(&self->arena);
    self->position = task->position;
    self->position.id = mw_id_for_messages(record, true, &self->arena);
    const char *title = mw_work_list_title(&self->inspection->job->options, record, &self->arena);
    self->position.title = title ? title : "";
    if (self->arena.failed)
        return MW_NO_MEMORY;
    mw_mapped mapped;
    mw_status status = mw_mapper_run(mapper, record, &task->problems, &mapped);
    task->is_skipped = mapped.skipped;
    if (status != MW_OK || task->is_skipped)
        return status;
    return mw_trials_run(&self->trials, record, &task->problems) ? MW_OK : MW_NO_MEMORY;
}

/* The buffer holds, for each record, its position, its identifier, its title and its tallies. */
static mw_status finish(void *state, const mw_task *task, bool is_accepted, mw_yield *yield,
                        mw_error *error)
{
    (void)error;
    worker *self = state;
    if (!is_accepted || task->is_skipped)
        return MW_OK;
    mw_buffer *out = yield->buffers;
    mw_buffer_add(out, (mw_text){(const char *)&self->position, sizeof self->position});
    mw_buffer_add(out, (mw_text){self->position.id, strlen(self->position.id) + 1});
    mw_buffer_add(out, (mw_text){self->position.title, strlen(self->position.title) + 1});
    mw_tallies_pack(self->mappers[task->record.format->number], out);
    return out->failed ? MW_NO_MEMORY : MW_OK;
}

static mw_status deliver(void *context, size_t buffer_number, mw_text bytes)
{
    (void)buffer_number;
    check *run = context;
    mw_status status = run->listing_status;
    for (mw_text rest = bytes; status == MW_OK && rest.size;) {
        mw_source_position position;
        memcpy(&position, rest.data, sizeof position);
        position.id = rest.data + sizeof position;
        rest = mw_text_after(rest, sizeof position + strlen(position.id) + 1);
        position.title = rest.data;
        rest = mw_text_after(rest, strlen(position.title) + 1);
        status = mw_uniqueness_index_add(&run->known, position, &rest);
    }
    return status;
}

/* With "all", findings are listed as they come, so that none need be kept. */
static void list_finding(void *context, const mw_problem *problem)
{
    check *run = context;
    mw_inspection *inspection = &run->inspection;
    if (run->listing_status == MW_OK) {
        mw_buffer_format(&inspection->text, "%s\n", mw_problem_text(problem, "display"));
        run->listing_status = mw_inspection_write(inspection, inspection->listing);
    }
    if (run->on_problem)
        run->on_problem(run->problem_context, problem);
}

static void add_group(const mw_problem_group *group, mw_buffer *out)
{
    const mw_problem_kind *kind = mw_problem_kind_of(group->code);
    mw_buffer_format(out, "%s%s: %s finding%s%s\n  %s\n  %s\n\n", out->size ? "\n" : "", kind->code,
                     mw_figure_of(group->count).text, mw_plural(group->count),
                     group->severity == MW_SEVERITY_ERROR ? ", which stopped a record's check" : "",
                     kind->cause, kind->remedy);
    for (size_t i = 0; i < group->example_count; i++) {
        mw_buffer_add_string(out, "    ");
        mw_located_problem_show(&group->examples[i], out);
        mw_buffer_add_byte(out, '\n');
    }
    if (group->count > group->example_count)
        mw_buffer_format(out, "    and %s more, which --all lists\n",
                         mw_figure_of(group->count - group->example_count).text);
}

/* A warning about the run itself is no fault of a record. */
static uint64_t count_findings(const mw_results *results)
{
    uint64_t findings = 0;
    for (size_t i = 0; i < results->group_count; i++) {
        mw_problem_code code = results->groups[i].code;
        if (!mw_problem_kind_of(code)->concerns_run && code != MW_PROBLEM_EMPTY_INPUT)
            findings += results->groups[i].count;
    }
    return findings;
}

static void add_summary(const mw_results *results, mw_buffer *out)
{
    uint64_t findings = count_findings(results);
    mw_summary_add_inputs(results, out);
    mw_buffer_format(out, ": %s checked", mw_figure_of(results->converted).text);
    if (results->skipped)
        mw_buffer_format(out, ", %s skipped", mw_figure_of(results->skipped).text);
    if (results->rejected)
        mw_buffer_format(out, ", %s not checked", mw_figure_of(results->rejected).text);
    mw_buffer_format(out, ", %s finding%s.\n", findings ? mw_figure_of(findings).text : "no",
                     mw_plural(findings));
    if (results->group_count)
        mw_summary_add_problems(results, out);
}

static mw_status examine(check *run)
{
    mw_job *job = run->inspection.job;
    mw_stage stage = {.context = run,
                      .buffer_count = 1,
                      .linker = run->links.linker,
                      .start = start,
                      .stop = stop,
                      .deliver = deliver,
                      .process = process,
                      .finish = finish};
    if (job->options.lists_all)
        mw_job_on_problem(job, list_finding, run);
    mw_status status = mw_pipeline_run(job, mw_input_files(job), &stage);
    if (status == MW_OK)
        status = mw_uniqueness_index_check(&run->known);
    mw_job_on_problem(job, run->on_problem, run->problem_context);
    return status == MW_OK ? run->listing_status : status;
}

static mw_status conclude(check *run)
{
    mw_inspection *inspection = &run->inspection;
    mw_job *job = inspection->job;
    mw_results *results = &job->results;
    results->converted = results->read - results->rejected - results->skipped;
    for (size_t i = 0; !job->options.lists_all && i < results->group_count; i++)
        add_group(&results->groups[i], &inspection->text);
    mw_status status = mw_inspection_write(inspection, inspection->listing);
    if (status == MW_OK)
        status = mw_report_files_write(run->reports, &inspection->outputs);
    add_summary(results, &inspection->text);
    mw_trials_add_summary(&run->trials, &inspection->text);
    return status == MW_OK ? mw_inspection_finish(inspection) : status;
}

mw_status mw_job_check(mw_job *job)
{
    check run = {
        .known.job = job, .on_problem = job->on_problem, .problem_context = job->problem_context};
    mw_status status = mw_inspection_begin(&run.inspection, job);
    if (status == MW_OK)
        status = mw_links_plan(&run.links, job);
    if (status == MW_OK)
        status = mw_inspection_load(&run.inspection, true);
    if (status == MW_OK)
        status = mw_trials_load(&run.trials, job, run.inspection.tables[0]);
    if (status == MW_OK)
        status = mw_report_files_plan(&run.reports, &run.inspection.outputs);
    if (status == MW_OK)
        status = mw_trials_protect(&run.trials, &run.inspection.outputs);
    if (status == MW_OK)
        status = mw_links_read(&run.links, &run.inspection.outputs);
    if (status == MW_OK)
        status = mw_inspection_open(&run.inspection);
    if (status == MW_OK)
        status = examine(&run);
    if (status == MW_OK)
        status = conclude(&run);
    mw_uniqueness_index_free(&run.known);
    mw_trials_free(&run.trials);
    mw_links_free(&run.links);
    mw_inspection_free(&run.inspection);
    return status == MW_OK && count_findings(&job->results) ? MW_REJECTED : status;
}

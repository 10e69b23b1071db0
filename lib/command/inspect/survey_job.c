/* `marcwalk survey`: counts the places and the tallied values of every record. */
#include "command/inspect/survey_job.h"

#include <stdlib.h>

#include "command/inspect/inspection.h"
#include "core/printable.h"
#include "report/report.h"

typedef struct surveying {
    mw_inspection inspection;
    mw_survey survey;
    mw_output *profile;
} surveying;

/* What a batch holds of one format. */
typedef struct format_counts {
    uint64_t records;
    mw_ledger census;
} format_counts;

typedef struct worker {
    const mw_inspection *inspection;
    mw_mapper **mappers;
    mw_problems problems; /* those of its values, which are for `check` to tell */
} worker;

static mw_status start(void *context, void **state)
{
    const mw_inspection *inspection = &((surveying *)context)->inspection;
    worker *self = *state = calloc(1, sizeof *self);
    if (!self || !(self->mappers = mw_inspection_mappers_new(inspection)))
        return mw_fail_memory(&inspection->job->error);
    self->inspection = inspection;
    return MW_OK;
}

static void stop(void *state)
{
    worker *self = state;
    mw_inspection_mappers_free(self->inspection, self->mappers);
    mw_problems_free(&self->problems);
    free(self);
}

static mw_status process(void *state, mw_task *task, mw_yield *yield, mw_error *error)
{
    (void)yield, (void)error;
    worker *self = state;
    const mw_format *format = task->record.format;
    if (!self->mappers[format->number])
        return mw_reject(&task->problems, MW_PROBLEM_WRONG_FORMAT, MW_WHOLE_RECORD,
                         "the record is in %s, which names no table for a survey", format->name);
    mw_mapped mapped;
    mw_problems_clear(&self->problems);
    mw_status status =
        mw_mapper_run(self->mappers[format->number], &task->record, &self->problems, &mapped);
    for (size_t i = 0; status == MW_REJECTED && i < self->problems.count; i++) {
        const mw_record_problem *reason = &self->problems.items[i];
        if (reason->rejects)
            status = mw_reject(&task->problems, reason->code, reason->place, "%.*s",
                               MW_SHOW(reason->message));
    }
    return status;
}

/* Values are counted in the input's order, so a full list holds the same for any "jobs". */
static mw_status finish(void *state, const mw_task *task, bool is_accepted, mw_yield *yield,
                        mw_error *error)
{
    (void)error;
    worker *self = state;
    size_t format = task->record.format->number;
    if (!is_accepted)
        return MW_OK;
    format_counts *counts = (format_counts *)yield->counts + format;
    mw_tallies_pack(self->mappers[format], &yield->buffers[format]);
    bool counted = mw_census_add(&counts->census, self->mappers[format], ++counts->records);
    return counted && !yield->buffers[format].failed ? MW_OK : MW_NO_MEMORY;
}

static bool count_value(mw_survey_part *part, const mw_tallied *tallied)
{
    size_t i = 0;
    while (i < part->tally_count && part->tallies[i].rule != tallied->rule)
        i++;
    if (i == part->tally_count) {
        if (!MW_RESERVE(part->tallies, part->tally_capacity, i + 1))
            return false;
        part->tallies[part->tally_count++] =
            (mw_tally){.rule = tallied->rule, .subject = mw_subject_of(tallied->rule)};
    }
    mw_tally *tally = &part->tallies[i];
    mw_place place = tallied->place;
    return mw_value_counts_add(&tally->values, tallied->text) &&
           (!place.subfield ||
            mw_ledger_row_of(&tally->places,
                             mw_ledger_key_of(place.tag, place.subfield, place.element)));
}

static mw_status deliver(void *context, size_t format, mw_text bytes)
{
    surveying *run = context;
    mw_tallied tallied;
    for (mw_text rest = bytes; rest.size;)
        if (mw_tallies_unpack(&rest, &tallied) &&
            !count_value(&run->survey.parts[format], &tallied))
            return mw_fail_memory(&run->inspection.job->error);
    return MW_OK;
}

static void free_counts(void *context, void *freed)
{
    const surveying *run = context;
    format_counts *counts = freed;
    for (size_t format = 0; format < run->inspection.format_count; format++) {
        mw_ledger_free(&counts[format].census);
        counts[format].records = 0;
    }
}

static mw_status gather(void *context, void *gathered)
{
    surveying *run = context;
    const format_counts *counts = gathered;
    for (size_t format = 0; format < run->inspection.format_count; format++) {
        mw_survey_part *part = &run->survey.parts[format];
        part->records += counts[format].records;
        if (!mw_ledger_merge(&part->census, &counts[format].census))
            return mw_fail_memory(&run->inspection.job->error);
    }
    free_counts(context, gathered);
    return MW_OK;
}

static int compare_tallies(const void *left, const void *right)
{
    size_t a = ((const mw_tally *)left)->subject.order,
           b = ((const mw_tally *)right)->subject.order;
    return (a > b) - (a < b);
}

static void sort_parts(mw_survey *survey, size_t format_count)
{
    for (size_t format = 0; format < format_count; format++) {
        mw_survey_part part = survey->parts[format];
        if (!part.records)
            continue;
        mw_ledger_sort(&part.census);
        if (part.tally_count)
            qsort(part.tallies, part.tally_count, sizeof *part.tallies, compare_tallies);
        for (size_t i = 0; i < part.tally_count; i++) {
            mw_ledger_sort(&part.tallies[i].places);
            mw_value_counts_sort(&part.tallies[i].values);
        }
        survey->parts[format] = (mw_survey_part){.records = 0};
        survey->parts[survey->part_count++] = part;
    }
}

static void free_parts(mw_survey *survey, size_t format_count)
{
    for (size_t format = 0; survey->parts && format < format_count; format++) {
        mw_survey_part *part = &survey->parts[format];
        for (size_t i = 0; i < part->tally_count; i++) {
            mw_ledger_free(&part->tallies[i].places);
            mw_value_counts_free(&part->tallies[i].values);
        }
        free(part->tallies);
        mw_ledger_free(&part->census);
    }
}

static mw_status plan(surveying *run)
{
    mw_inspection *inspection = &run->inspection;
    mw_job *job = inspection->job;
    mw_status status = mw_inspection_load(inspection, false);
    if (status != MW_OK)
        return status;
    if (!(run->survey.parts =
              MW_NEW(&job->results.arena, mw_survey_part, inspection->format_count)))
        return mw_fail_memory(&job->error);
    for (const mw_format *format = job->options.formats.first; format; format = format->next)
        run->survey.parts[format->number] =
            (mw_survey_part){.format = format, .table = inspection->tables[format->number]};
    if (!job->options.profile_draft)
        return MW_OK;
    return mw_output_set_add(&inspection->outputs, job->options.profile_draft, &run->profile);
}

static void add_summary(const mw_job *job, mw_buffer *out)
{
    const mw_results *results = &job->results;
    mw_summary_add_inputs(results, out);
    if (results->rejected)
        mw_buffer_format(out, ", of which %s could not be surveyed",
                         mw_figure_of(results->rejected).text);
    mw_buffer_add_string(out, ".\n");
    if (job->options.profile_draft && strcmp(job->options.profile_draft, "-") != 0) {
        mw_buffer_add_string(out, "The drafted profile is ");
        mw_printable_add(out, mw_text_of(job->options.profile_draft));
        mw_buffer_add_string(out, ". Fill it in, and pass it to --profile.\n");
    }
    if (results->group_count)
        mw_summary_add_problems(results, out);
}

static mw_status conclude(surveying *run)
{
    mw_inspection *inspection = &run->inspection;
    mw_job *job = inspection->job;
    job->results.converted = job->results.read - job->results.rejected;
    sort_parts(&run->survey, inspection->format_count);
    (job->options.as_json ? mw_write_survey_json : mw_write_survey_text)(&run->survey,
                                                                         &inspection->text);
    mw_status status = mw_inspection_write(inspection, inspection->listing);
    if (status == MW_OK && run->profile) {
        mw_write_profile_draft(&run->survey, &inspection->text);
        status = mw_inspection_write(inspection, run->profile);
    }
    add_summary(job, &inspection->text);
    return status == MW_OK ? mw_inspection_finish(inspection) : status;
}

mw_status mw_job_survey(mw_job *job)
{
    surveying run = {.survey.results = &job->results};
    mw_status status = mw_inspection_begin(&run.inspection, job);
    if (status == MW_OK)
        status = plan(&run);
    mw_stage stage = {.context = &run,
                      .buffer_count = run.inspection.format_count,
                      .counts_size = run.inspection.format_count * sizeof(format_counts),
                      .start = start,
                      .gather = gather,
                      .free_counts = free_counts,
                      .stop = stop,
                      .deliver = deliver,
                      .process = process,
                      .finish = finish};
    if (status == MW_OK)
        status = mw_inspection_open(&run.inspection);
    const mw_destination *draft = run.profile ? mw_output_destination(run.profile) : NULL;
    if (status == MW_OK && draft && draft->kind == MW_DESTINATION_OLD_FILE)
        status = mw_profile_draft_may_replace(draft->name, &job->error);
    if (status == MW_OK)
        status = mw_pipeline_run(job, mw_input_files(job), &stage);
    if (status == MW_OK)
        status = conclude(&run);
    free_parts(&run.survey, run.inspection.format_count);
    mw_inspection_free(&run.inspection);
    return status == MW_OK && job->results.rejected ? MW_REJECTED : status;
}

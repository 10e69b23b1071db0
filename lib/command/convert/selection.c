/* --where, --ids and --limit: choose the records that a conversion is given. */
#include "command/convert/selection.h"

#include <stdlib.h>

#include "command/convert/conversion.h"
#include "job/located_problem.h"
#include "job/pipeline/input_files.h"
#include "map/mapper.h"

/* The options */

typedef struct id_file {
    mw_id_list *list;
    mw_error *error;
} id_file;

static mw_status read_ids(void *context, mw_input *input)
{
    const id_file *file = context;
    return mw_id_list_read(file->list, input, file->error);
}

mw_status mw_selection_read_ids(mw_selection *selection, const mw_output_set *outputs)
{
    mw_job *job = outputs->job;
    const char *path = job->options.ids;
    if (!path)
        return MW_OK;
    struct stat about;
    if (stat(path, &about) != 0)
        return mw_fail_system(&job->error, "read", path);
    mw_status status = mw_output_set_protect(outputs, &about, path);
    mw_run_file file = {MW_FILE_OTHER, .path = path};
    if (status == MW_OK)
        status = mw_input_file_digest(job, path, read_ids, &(id_file){&selection->ids, &job->error},
                                      &file.digest);
    if (status == MW_OK && !mw_results_add_file(&job->results, file))
        status = mw_fail_memory(&job->error);
    job->input_done = 0;
    if (status == MW_OK && !selection->ids.count)
        status =
            mw_job_warn_of_input(job, MW_PROBLEM_EMPTY_INPUT, path, "the list has no identifiers");
    return status;
}

mw_status mw_selection_set_limit(mw_selection *selection, mw_job *job)
{
    const char *limit = job->options.fetch.limit;
    if (limit && (!mw_text_number(mw_text_of(limit), &selection->limit) || !selection->limit))
        return mw_fail(&job->error, MW_BAD_OPTION, "--limit takes a number from 1, not \"%s\"",
                       limit);
    return MW_OK;
}

/* The stage. Its context is the conversion's, and its counts follow the conversion's. */

typedef struct selection_counts {
    uint64_t chosen;
    uint64_t passed_over;
    mw_buffer found; /* the numbers of the listed identifiers that were seen */
} selection_counts;

typedef struct chooser {
    const mw_selection *selection;
    bool has_ids;
    void *inner;
    mw_mapper *conditions;
    mw_problems problems; /* of the conditions */
    mw_arena arena;
    bool is_feed;
    bool is_chosen;
    bool is_passed_on; /* to the conversion */
} chooser;

static mw_selection *selection_of(void *context)
{
    return &((mw_conversion *)context)->selection;
}

static size_t counts_offset(const mw_selection *selection)
{
    size_t alignment = _Alignof(selection_counts);
    return (selection->inner.counts_size + alignment - 1) / alignment * alignment;
}

static selection_counts *own_counts(const mw_selection *selection, void *counts)
{
    return (void *)((char *)counts + counts_offset(selection));
}

static mw_status start(void *context, void **state)
{
    const mw_selection *selection = selection_of(context);
    mw_job *job = ((mw_conversion *)context)->job;
    chooser *self = *state = calloc(1, sizeof *self);
    if (!self)
        return mw_fail_memory(&job->error);
    self->selection = selection;
    self->has_ids = job->options.ids != NULL;
    self->is_feed = ((mw_conversion *)context)->job->results.is_feed;
    if (selection->conditions && !(self->conditions = mw_mapper_new(selection->conditions)))
        return mw_fail_memory(&job->error);
    return selection->inner.start(context, &self->inner);
}

static void stop(void *state)
{
    chooser *self = state;
    if (self->inner)
        self->selection->inner.stop(self->inner);
    mw_mapper_free(self->conditions);
    mw_problems_free(&self->problems);
    mw_arena_free(&self->arena);
    free(self);
}

static mw_status test_id(chooser *self, const mw_record *record, selection_counts *counts)
{
    mw_arena_reset(&self->arena);
    size_t number = mw_id_list_find(&self->selection->ids, mw_record_id(record, &self->arena));
    if ((self->is_chosen = number != 0))
        mw_buffer_add(&counts->found, (mw_text){(const char *)&number, sizeof number});
    return self->arena.failed || counts->found.failed ? MW_NO_MEMORY : MW_OK;
}

/* A condition only looks, so of its problems only those count that leave it without an answer. */
static mw_status test_conditions(chooser *self, mw_task *task)
{
    mw_mapped mapped;
    mw_problems_clear(&self->problems);
    mw_status status = mw_mapper_run(self->conditions, &task->record, &self->problems, &mapped);
    self->is_chosen = status == MW_OK && !mapped.skipped;
    for (size_t i = 0; status == MW_REJECTED && i < self->problems.count; i++) {
        const mw_record_problem *problem = &self->problems.items[i];
        if (problem->rejects)
            status = mw_reject(&task->problems, problem->code, problem->place, "%.*s",
                               MW_SHOW(problem->message));
    }
    return status;
}

static mw_status process(void *state, mw_task *task, mw_yield *yield, mw_error *error)
{
    chooser *self = state;
    const mw_selection *selection = self->selection;
    selection_counts *counts = own_counts(selection, yield->counts);
    self->is_chosen = true;
    self->is_passed_on = false;
    mw_status status = self->has_ids ? test_id(self, &task->record, counts) : MW_OK;
    bool is_listed = self->is_chosen;
    /* A deletion has no fields to test, and to hold it back would leave its record standing. */
    if (status == MW_OK && self->is_chosen && self->conditions && !task->oai.is_deleted)
        status = test_conditions(self, task);
    if (status != MW_OK)
        return status;
    if (!self->is_chosen) {
        mw_problems_clear(&task->problems);
        task->is_skipped = true;
        counts->passed_over++;
        /* To a feed, a record that fails the conditions is gone; an unlisted one is absent. */
        self->is_passed_on = self->is_feed && is_listed;
        return self->is_passed_on ? selection->inner.process(self->inner, task, yield, error)
                                  : MW_OK;
    }
    self->is_passed_on = true;
    status = selection->inner.process(self->inner, task, yield, error);
    counts->chosen += status != MW_OK || !task->is_skipped;
    task->is_last = selection->limit && task->is_in_turn &&
                    selection->chosen + counts->chosen == selection->limit;
    return status;
}

static mw_status finish(void *state, const mw_task *task, bool is_accepted, mw_yield *yield,
                        mw_error *error)
{
    const chooser *self = state;
    return self->is_passed_on
               ? self->selection->inner.finish(self->inner, task, is_accepted, yield, error)
               : MW_OK;
}

/* Ahead of its turn, a worker assumes that the limit is still far off. */
static mw_status confirm(void *context, const mw_yield *yield, bool *holds)
{
    const mw_selection *selection = selection_of(context);
    *holds = !selection->limit ||
             selection->chosen + own_counts(selection, yield->counts)->chosen < selection->limit;
    return *holds && selection->inner.confirm ? selection->inner.confirm(context, yield, holds)
                                              : MW_OK;
}

static mw_status gather(void *context, void *gathered)
{
    mw_selection *selection = selection_of(context);
    mw_results *results = &((mw_conversion *)context)->job->results;
    selection_counts *counts = own_counts(selection, gathered);
    for (size_t at = 0, number; at < counts->found.size; at += sizeof number) {
        memcpy(&number, counts->found.data + at, sizeof number);
        selection->ids.items[number - 1].is_found = true;
    }
    for (size_t i = 0; i < results->target_count; i++)
        results->targets[i].skipped += counts->passed_over;
    selection->chosen += counts->chosen;
    counts->chosen = counts->passed_over = 0;
    mw_buffer_clear(&counts->found);
    return selection->inner.gather(context, gathered);
}

static void free_counts(void *context, void *freed)
{
    const mw_selection *selection = selection_of(context);
    mw_buffer_free(&own_counts(selection, freed)->found);
    selection->inner.free_counts(context, freed);
}

mw_stage mw_selection_stage(mw_stage conversion_stage)
{
    const mw_conversion *conversion = conversion_stage.context;
    mw_selection *selection = selection_of(conversion_stage.context);
    mw_stage stage = selection->inner = conversion_stage;
    if (!selection->conditions && !selection->limit && !conversion->job->options.ids)
        return stage;
    stage.counts_size = counts_offset(selection) + sizeof(selection_counts);
    stage.start = start;
    stage.stop = stop;
    stage.confirm = confirm;
    stage.gather = gather;
    stage.free_counts = free_counts;
    stage.process = process;
    stage.finish = finish;
    return stage;
}

mw_status mw_selection_end(const mw_selection *selection, mw_job *job)
{
    if (selection->limit && selection->chosen == selection->limit)
        return MW_OK; /* they may be among the records that were not read */
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < selection->ids.count; i++)
        if (!selection->ids.items[i].is_found)
            status = mw_job_announce(
                job, &(mw_located_problem){
                         MW_PROBLEM_ID_NOT_FOUND,
                         MW_SEVERITY_WARNING,
                         {.file = job->options.ids, .id = selection->ids.items[i].text.data},
                         .message = "no record that was read has this identifier"});
    return status;
}

void mw_selection_free(mw_selection *selection)
{
    mw_target_free(selection->conditions);
    mw_id_list_free(&selection->ids);
}

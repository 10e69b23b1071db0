/* Works on the records of a batch, and delivers what they became. */
#include "job/pipeline/batch.h"

#include <stdlib.h>

#include "job/located_problem.h"

enum {
    OUTPUT_LIMIT = 512 * 1024,    /* bytes at which a batch must be delivered */
    KEEP_LIMIT = 2 * OUTPUT_LIMIT /* a buffer that a huge record swelled past this is given back */
};

mw_status mw_worker_init(mw_worker *worker, mw_job *job, const mw_stage *stage)
{
    *worker =
        (mw_worker){.options = &job->options, .stage = stage, .parser = mw_record_parser_new()};
    if (!worker->parser || (stage->linker && !(worker->linker = mw_mapper_new(stage->linker))))
        return mw_fail_memory(&job->error);
    return stage->start(stage->context, &worker->state);
}

void mw_worker_free(mw_worker *worker)
{
    if (worker->state)
        worker->stage->stop(worker->state);
    if (worker->parser)
        mw_record_parser_free(worker->parser);
    mw_mapper_free(worker->linker);
    mw_record_free(&worker->task.record);
    mw_problems_free(&worker->task.problems);
    mw_arena_free(&worker->arena);
}

bool mw_batch_init(mw_batch *batch, const mw_stage *stage)
{
    batch->stage = stage;
    batch->yield.buffers = calloc(stage->buffer_count + 1, sizeof *batch->yield.buffers);
    batch->sizes_before = calloc(stage->buffer_count + 1, sizeof *batch->sizes_before);
    batch->yield.counts = calloc(1, stage->counts_size + 1);
    return batch->yield.buffers && batch->sizes_before && batch->yield.counts;
}

static void clear_counts(mw_batch *batch)
{
    const mw_stage *stage = batch->stage;
    if (stage->free_counts)
        stage->free_counts(stage->context, batch->yield.counts);
    memset(batch->yield.counts, 0, stage->counts_size);
}

void mw_batch_free(mw_batch *batch)
{
    for (size_t i = 0; batch->yield.buffers && i < batch->stage->buffer_count; i++)
        mw_buffer_free(&batch->yield.buffers[i]);
    if (batch->yield.counts)
        clear_counts(batch);
    free(batch->yield.buffers);
    free(batch->yield.counts);
    free(batch->sizes_before);
    free(batch->frames);
    free(batch->problems);
    free(batch->rejects);
    mw_buffer_free(&batch->bytes);
    mw_arena_free(&batch->arena);
}

static void empty(mw_buffer *buffer)
{
    if (buffer->capacity > KEEP_LIMIT)
        mw_buffer_free(buffer);
    mw_buffer_clear(buffer);
}

void mw_batch_start(mw_batch *batch, const mw_record_reader *reader, mw_source_position first)
{
    batch->reader = reader;
    batch->next = first;
    batch->frame_count = batch->frames_done = batch->frames_delivered = 0;
    empty(&batch->bytes);
}

bool mw_batch_add(mw_batch *batch, const mw_frame *frame)
{
    mw_buffer_add(&batch->bytes, frame->bytes);
    mw_buffer_add(&batch->bytes, frame->oai.identifier);
    mw_buffer_add(&batch->bytes, frame->oai.datestamp);
    if (batch->bytes.failed ||
        !MW_RESERVE(batch->frames, batch->frame_capacity, batch->frame_count + 1))
        return false;
    /* The bytes may yet move, so mw_batch_work points the frame at them. */
    batch->frames[batch->frame_count++] = *frame;
    return true;
}

/* Working */

static bool keep_problems(mw_batch *batch, const mw_task *task, bool is_whole,
                          const mw_options *options)
{
    mw_source_position position = task->position;
    for (size_t i = 0; i < task->problems.count; i++) {
        const mw_record_problem *problem = &task->problems.items[i];
        if (mw_repeats_run_problem(&batch->run_problems, problem->code))
            continue;
        if (!MW_RESERVE(batch->problems, batch->problem_capacity, batch->problem_count + 1))
            return false;
        if (!position.id && task->oai.identifier.size && !mw_record_own_id(&task->record).size)
            position.id = mw_arena_copy(&batch->arena, mw_excerpt(task->oai.identifier)).data;
        if (!position.id)
            position.id = mw_id_for_messages(&task->record, is_whole, &batch->arena);
        if (!position.title)
            position.title = mw_work_list_title(options, &task->record, &batch->arena);
        mw_located_problem located = mw_locate_problem(problem, position, options);
        located.message = mw_arena_copy(&batch->arena, problem->message).data;
        batch->problems[batch->problem_count++] = located;
        batch->side_size += sizeof located + problem->message.size;
    }
    return !batch->arena.failed;
}

static bool keep_reject(mw_batch *batch, const mw_frame *frame)
{
    if (!MW_RESERVE(batch->rejects, batch->reject_capacity, batch->reject_count + 1))
        return false;
    mw_kept_reject *copy = &batch->rejects[batch->reject_count];
    *copy = (mw_kept_reject){*frame, batch->next.record, batch->problem_count};
    copy->frame.bytes = mw_arena_copy(&batch->arena, frame->bytes);
    if (batch->arena.failed)
        return false;
    batch->reject_count++;
    batch->side_size += sizeof *copy + frame->bytes.size;
    return true;
}

static mw_status parse(mw_batch *batch, mw_worker *worker, const mw_frame *frame)
{
    mw_task *task = &worker->task;
    task->position = batch->next;
    task->position.offset = frame->offset;
    task->position.line = frame->line;
    task->oai = frame->oai;
    task->is_in_turn = !batch->is_ahead;
    task->is_skipped = task->is_last = false;
    mw_parse_target target = {&task->record, &worker->arena, &task->problems};
    return mw_record_parse(worker->parser, batch->reader, frame, &target, &batch->error);
}

static mw_status run_stage(mw_batch *batch, mw_worker *worker)
{
    const mw_stage *stage = batch->stage;
    mw_task *task = &worker->task;
    mw_yield *yield = &batch->yield;
    if (task->oai.is_deleted && !stage->takes_stubs) {
        task->is_skipped = true;
        return MW_OK;
    }
    for (size_t i = 0; i < stage->buffer_count; i++)
        batch->sizes_before[i] = yield->buffers[i].size;
    mw_status verdict = stage->process(worker->state, task, yield, &batch->error);
    verdict = mw_verdict(verdict, &task->problems, worker->options);
    for (size_t i = 0; verdict != MW_OK && i < stage->buffer_count; i++)
        yield->buffers[i].size = batch->sizes_before[i];
    if (!stage->finish || (verdict != MW_OK && verdict != MW_REJECTED))
        return verdict;
    mw_status status = stage->finish(worker->state, task, verdict == MW_OK, yield, &batch->error);
    return status == MW_OK ? verdict : status;
}

static mw_status fill_and_run_stage(mw_batch *batch, mw_worker *worker)
{
    mw_task *task = &worker->task;
    if (!worker->linker || task->oai.is_deleted)
        return run_stage(batch, worker);
    mw_mapped filled;
    mw_status status = mw_mapper_run(worker->linker, &task->record, &task->problems, &filled);
    if (status != MW_OK)
        return status;
    mw_record parsed = task->record;
    if (batch->stage->takes_filled && filled.count) {
        task->record = *filled.records;
        task->record.format = parsed.format;
    }
    status = run_stage(batch, worker);
    task->record = parsed;
    return status;
}

static mw_status take_record(mw_batch *batch, mw_worker *worker, const mw_frame *frame)
{
    mw_task *task = &worker->task;
    const mw_options *options = worker->options;
    mw_status status = parse(batch, worker, frame);
    bool is_whole = status == MW_OK;
    status =
        is_whole ? fill_and_run_stage(batch, worker) : mw_verdict(status, &task->problems, options);
    if (status != MW_OK && status != MW_REJECTED)
        return status;
    if (!keep_problems(batch, task, is_whole, options) ||
        (status == MW_REJECTED && batch->stage->reject && !keep_reject(batch, frame)))
        return MW_NO_MEMORY;
    if (!frame->is_continuation) {
        batch->rejected += status == MW_REJECTED;
        batch->skipped += status == MW_OK && task->is_skipped;
        batch->read++;
        batch->next.record++;
    }
    return task->is_last ? MW_END : MW_OK;
}

static bool is_full(const mw_batch *batch)
{
    size_t size = batch->side_size + batch->read * sizeof(mw_frame); /* each weighs a little */
    for (size_t i = 0; i < batch->stage->buffer_count; i++)
        size += batch->yield.buffers[i].size;
    return size >= OUTPUT_LIMIT;
}

bool mw_batch_work_on(mw_batch *batch, mw_worker *worker, const mw_frame *frame)
{
    batch->status = take_record(batch, worker, frame);
    mw_problems *problems = &worker->task.problems;
    if (problems->count || problems->failed)
        mw_problems_clear(problems);
    mw_arena_reset(&worker->arena);
    return batch->status == MW_OK && !is_full(batch);
}

static void work_on_frames(mw_batch *batch, mw_worker *worker)
{
    bool has_space = true;
    while (has_space && batch->frames_done < batch->frame_count)
        has_space = mw_batch_work_on(batch, worker, &batch->frames[batch->frames_done++]);
}

static void point_at(mw_text *text, mw_text *rest)
{
    text->data = rest->data;
    *rest = mw_text_after(*rest, text->size);
}

void mw_batch_work(mw_batch *batch, mw_worker *worker)
{
    mw_text rest = mw_buffer_text(&batch->bytes);
    for (size_t i = 0; i < batch->frame_count; i++) {
        point_at(&batch->frames[i].bytes, &rest);
        point_at(&batch->frames[i].oai.identifier, &rest);
        point_at(&batch->frames[i].oai.datestamp, &rest);
    }
    batch->is_ahead = true;
    work_on_frames(batch, worker);
}

/* Delivering */

static void forget_results(mw_batch *batch)
{
    for (size_t i = 0; i < batch->stage->buffer_count; i++)
        empty(&batch->yield.buffers[i]);
    batch->is_ahead = false;
    batch->read = batch->rejected = batch->skipped = 0;
    batch->problem_count = batch->reject_count = batch->side_size = 0;
    batch->run_problems = (mw_problem_set){0};
    mw_arena_reset(&batch->arena);
}

static mw_status confirm_or_redo(mw_batch *batch, mw_worker *worker)
{
    const mw_stage *stage = batch->stage;
    if (!batch->is_ahead || !stage->confirm || batch->status == MW_NO_MEMORY)
        return MW_OK;
    bool holds;
    mw_status status = stage->confirm(stage->context, &batch->yield, &holds);
    if (status != MW_OK || holds)
        return status;
    batch->next.record -= batch->read;
    batch->frames_done = batch->frames_delivered;
    forget_results(batch);
    clear_counts(batch);
    work_on_frames(batch, worker);
    return MW_OK;
}

/* Problems and rejects go in the order of their records, wherever the batch happens to end. */
static mw_status deliver_problems(const mw_batch *batch, mw_job *job)
{
    const mw_stage *stage = batch->stage;
    mw_status status = MW_OK;
    size_t told = 0, kept = 0;
    while (status == MW_OK && (told < batch->problem_count || kept < batch->reject_count)) {
        if (kept < batch->reject_count && batch->rejects[kept].problems_before == told) {
            const mw_kept_reject *reject = &batch->rejects[kept++];
            status = stage->reject(stage->context, mw_record_reader_carrier(batch->reader),
                                   &reject->frame, reject->record);
        } else {
            status = mw_job_announce(job, &batch->problems[told++]);
        }
    }
    return status;
}

static mw_status deliver_yield(const mw_batch *batch)
{
    const mw_stage *stage = batch->stage;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < stage->buffer_count; i++)
        if (batch->yield.buffers[i].size)
            status = stage->deliver(stage->context, i, mw_buffer_text(&batch->yield.buffers[i]));
    return status == MW_OK && stage->gather ? stage->gather(stage->context, batch->yield.counts)
                                            : status;
}

mw_status mw_batch_deliver(mw_batch *batch, mw_job *job, mw_worker *worker)
{
    mw_status status = confirm_or_redo(batch, worker);
    if (status == MW_OK)
        status = batch->status == MW_NO_MEMORY ? mw_fail_memory(&job->error)
                                               : mw_job_check_cancelled(job);
    if (status == MW_OK)
        status = deliver_yield(batch);
    if (status == MW_OK)
        status = deliver_problems(batch, job);
    if (status != MW_OK)
        return status;

    job->results.read += batch->read;
    job->results.rejected += batch->rejected;
    job->results.skipped += batch->skipped;
    batch->frames_delivered = batch->frames_done;
    forget_results(batch);
    if (job->on_progress && !job->writes_to_terminal)
        job->on_progress(job->progress_context, job->results.read, job->input_done,
                         job->input_size);
    if (batch->status != MW_OK && batch->status != MW_END)
        job->error = batch->error;
    return batch->status;
}

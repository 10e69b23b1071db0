/* Works on the records of a batch, and delivers what they became. */
#include "job/batch.h"

#include <stdlib.h>

#include "job/finding.h"

enum {
    OUTPUT_LIMIT = 512 * 1024,    /* bytes at which a batch must be delivered */
    KEEP_LIMIT = 2 * OUTPUT_LIMIT /* a buffer that a huge record swelled past this is given back */
};

mw_status mw_worker_init(mw_worker *worker, mw_job *job, const mw_stage *stage)
{
    *worker =
        (mw_worker){.options = &job->options, .stage = stage, .parser = mw_record_parser_new()};
    if (!worker->parser)
        return mw_fail_memory(&job->error);
    return stage->start(stage->context, &worker->state);
}

void mw_worker_free(mw_worker *worker)
{
    if (worker->state)
        worker->stage->stop(worker->state);
    if (worker->parser)
        mw_record_parser_free(worker->parser);
    mw_record_free(&worker->record);
    mw_arena_free(&worker->arena);
    mw_problems_free(&worker->problems);
}

bool mw_batch_init(mw_batch *batch, size_t lane_count)
{
    batch->lanes = lane_count ? calloc(lane_count, sizeof *batch->lanes) : NULL;
    batch->lane_count = batch->lanes ? lane_count : 0;
    return batch->lane_count == lane_count;
}

void mw_batch_free(mw_batch *batch)
{
    for (size_t i = 0; i < batch->lane_count; i++)
        mw_buffer_free(&batch->lanes[i].bytes);
    free(batch->lanes);
    free(batch->frames);
    free(batch->findings);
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

void mw_batch_start(mw_batch *batch, const mw_record_reader *reader, mw_origin first)
{
    batch->reader = reader;
    batch->next = first;
    batch->frame_count = batch->frames_done = 0;
    empty(&batch->bytes);
}

bool mw_batch_add(mw_batch *batch, const mw_frame *frame)
{
    mw_buffer_add(&batch->bytes, frame->bytes);
    if (batch->bytes.failed ||
        !MW_RESERVE(batch->frames, batch->frame_capacity, batch->frame_count + 1))
        return false;
    /* The bytes may yet move, so mw_batch_work points the frame at them. */
    batch->frames[batch->frame_count++] = *frame;
    return true;
}

static mw_origin origin_of(const mw_batch *batch, const mw_frame *frame)
{
    return (mw_origin){batch->next.file, batch->next.record, frame->offset, frame->line, NULL};
}

static bool keep_findings(mw_batch *batch, const mw_worker *worker, const mw_frame *frame,
                          bool is_whole)
{
    mw_origin origin = origin_of(batch, frame);
    for (size_t i = 0; i < worker->problems.count; i++) {
        const mw_record_problem *problem = &worker->problems.items[i];
        if (problem->code == MW_PROBLEM_NO_LIBRARY) {
            if (batch->has_no_library)
                continue;
            batch->has_no_library = true;
        }
        if (!MW_RESERVE(batch->findings, batch->finding_capacity, batch->finding_count + 1))
            return false;
        if (!origin.id)
            origin.id = mw_finding_id(&worker->record, is_whole, &batch->arena);
        mw_finding finding = mw_finding_of(problem, origin, worker->options->strict);
        finding.message = mw_arena_copy(&batch->arena, problem->message).data;
        batch->findings[batch->finding_count++] = finding;
        batch->side_size += sizeof finding + problem->message.size;
    }
    return !batch->arena.failed;
}

static bool keep_reject(mw_batch *batch, const mw_frame *frame)
{
    if (!MW_RESERVE(batch->rejects, batch->reject_capacity, batch->reject_count + 1))
        return false;
    mw_kept_reject *copy = &batch->rejects[batch->reject_count];
    *copy = (mw_kept_reject){*frame, batch->next.record, batch->finding_count};
    copy->frame.bytes = mw_arena_copy(&batch->arena, frame->bytes);
    if (batch->arena.failed)
        return false;
    batch->reject_count++;
    batch->side_size += sizeof *copy + frame->bytes.size;
    return true;
}

static mw_status run_stage(mw_worker *worker, mw_lane *lanes)
{
    const mw_stage *stage = worker->stage;
    worker->record.format = mw_options_format_of(worker->options, &worker->record);
    mw_status status = stage->process(worker->state, &worker->record, lanes, &worker->problems);
    status = mw_verdict(status, &worker->problems, worker->options->strict);
    mw_status settled = stage->settle(worker->state, status == MW_OK, lanes);
    return settled == MW_OK ? status : settled;
}

static mw_status work_on(mw_batch *batch, mw_worker *worker, const mw_frame *frame)
{
    mw_parse_target target = {&worker->record, &worker->arena, &worker->problems};
    mw_status parsed =
        mw_record_parse(worker->parser, batch->reader, frame, &target, &batch->error);
    if (parsed != MW_OK && parsed != MW_REJECTED)
        return parsed;
    if (worker->stage->locate)
        worker->stage->locate(worker->state, origin_of(batch, frame));
    mw_status status = parsed == MW_OK ? run_stage(worker, batch->lanes) : parsed;
    if ((status != MW_OK && status != MW_REJECTED) || worker->problems.failed)
        return MW_NO_MEMORY;
    if (worker->problems.count) {
        size_t earlier = batch->finding_count;
        if (!keep_findings(batch, worker, frame, parsed == MW_OK)) {
            batch->finding_count = earlier;
            return MW_NO_MEMORY;
        }
        mw_problems_clear(&worker->problems);
    }
    if (status == MW_REJECTED && worker->stage->reject && !keep_reject(batch, frame))
        return MW_NO_MEMORY;
    if (frame->is_sequel)
        return MW_OK;
    batch->rejected += status == MW_REJECTED;
    batch->read++;
    batch->next.record++;
    return MW_OK;
}

bool mw_batch_work_on(mw_batch *batch, mw_worker *worker, const mw_frame *frame)
{
    batch->status = work_on(batch, worker, frame);
    mw_arena_reset(&worker->arena);
    if (batch->status != MW_OK) {
        mw_problems_clear(&worker->problems);
        return false;
    }
    size_t size = batch->side_size + batch->read * sizeof *frame; /* every record weighs a little */
    for (size_t i = 0; i < batch->lane_count; i++)
        size += batch->lanes[i].bytes.size;
    return size < OUTPUT_LIMIT;
}

void mw_batch_work(mw_batch *batch, mw_worker *worker)
{
    mw_text rest = mw_buffer_text(&batch->bytes);
    for (size_t i = 0; i < batch->frame_count; i++) {
        batch->frames[i].bytes.data = rest.data;
        rest = mw_text_after(rest, batch->frames[i].bytes.size);
    }
    while (batch->frames_done < batch->frame_count)
        if (!mw_batch_work_on(batch, worker, &batch->frames[batch->frames_done++]))
            return;
}

/* Findings and rejects go in the order of their records, wherever the batch happens to end. */
static mw_status deliver_findings(const mw_batch *batch, mw_job *job, const mw_stage *stage)
{
    mw_status status = MW_OK;
    size_t told = 0, kept = 0;
    while (status == MW_OK && (told < batch->finding_count || kept < batch->reject_count)) {
        if (kept < batch->reject_count && batch->rejects[kept].findings_before == told) {
            const mw_kept_reject *reject = &batch->rejects[kept++];
            status = stage->reject(stage->context, mw_record_reader_carrier(batch->reader),
                                   &reject->frame, reject->record);
        } else {
            status = mw_job_announce(job, &batch->findings[told++]);
        }
    }
    return status;
}

mw_status mw_batch_deliver(mw_batch *batch, mw_job *job, const mw_stage *stage)
{
    if (batch->status == MW_NO_MEMORY)
        return mw_fail_memory(&job->error);
    mw_status status = mw_job_check_cancelled(job);
    for (size_t i = 0; status == MW_OK && i < batch->lane_count; i++) {
        if (batch->lanes[i].bytes.size)
            status = stage->deliver(stage->context, i, &batch->lanes[i]);
        empty(&batch->lanes[i].bytes);
    }
    if (status == MW_OK)
        status = deliver_findings(batch, job, stage);
    if (status != MW_OK)
        return status;

    job->results.read += batch->read;
    job->results.rejected += batch->rejected;
    batch->read = batch->rejected = 0;
    batch->finding_count = batch->reject_count = batch->side_size = 0;
    batch->has_no_library = false;
    mw_arena_reset(&batch->arena);
    if (job->on_progress && !job->writes_to_terminal)
        job->on_progress(job->progress_context, job->results.read, job->input_done,
                         job->input_size);
    if (batch->status != MW_OK)
        job->error = batch->error;
    return batch->status;
}

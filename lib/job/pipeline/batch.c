/* Works on the records of a batch, and delivers what they became. */
#include "job/pipeline/batch.h"

#include <stdlib.h>

#include "job/located_problem.h"

enum {
    HAND_LIMIT = 48 * 1024,       /* bytes of input; a larger record is worked on alone */
    OUTPUT_LIMIT = 512 * 1024,    /* bytes at which a batch must be delivered */
    CUT_LIMIT = 2 * OUTPUT_LIMIT, /* and at which the rest of a hand is put back */
    KEEP_LIMIT = CUT_LIMIT        /* a buffer that a huge record swelled past this is given back */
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
    for (size_t i = 0; i < MW_HAND_SIZE; i++) {
        mw_record_free(&worker->hand[i].task.record);
        mw_problems_free(&worker->hand[i].task.problems);
    }
    mw_arena_free(&worker->arena);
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

void mw_batch_start(mw_batch *batch, const mw_record_reader *reader, mw_source_position first)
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

static bool keep_findings(mw_batch *batch, const mw_card *card, bool is_strict)
{
    const mw_task *task = &card->task;
    mw_source_position origin = task->origin;
    for (size_t i = 0; i < task->problems.count; i++) {
        const mw_record_problem *problem = &task->problems.items[i];
        if (problem->code == MW_PROBLEM_NO_LIBRARY) {
            if (batch->has_no_library)
                continue;
            batch->has_no_library = true;
        }
        if (!MW_RESERVE(batch->findings, batch->finding_capacity, batch->finding_count + 1))
            return false;
        if (!origin.id)
            origin.id = mw_id_for_messages(&task->record, card->is_read, &batch->arena);
        mw_located_problem finding = mw_locate_problem(problem, origin, is_strict);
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

/* Reads the first of the frames and as many more as fit into the hand, and gives how many. */
static size_t take_up(mw_batch *batch, mw_worker *worker, const mw_frame *frames, size_t count)
{
    mw_source_position origin = batch->next;
    size_t size = frames->bytes.size, taken = 0;
    do {
        const mw_frame *frame = &frames[taken];
        mw_card *card = &worker->hand[taken];
        mw_task *task = &card->task;
        origin.offset = frame->offset;
        origin.line = frame->line;
        task->origin = origin;
        origin.record += !frame->is_continuation;
        task->place = taken;
        task->passes = 0;
        mw_parse_target target = {&task->record, &worker->arena, &task->problems};
        card->status =
            mw_record_parse(worker->parser, batch->reader, frame, &target, &batch->error);
        if ((card->is_read = card->status == MW_OK))
            task->record.format = mw_options_format_of(worker->options, &task->record);
        else if (card->status != MW_REJECTED)
            batch->status = card->status;
    } while (++taken < count && batch->status == MW_OK &&
             (size += frames[taken].bytes.size) <= HAND_LIMIT);
    return taken;
}

static size_t output_size(const mw_batch *batch)
{
    size_t size = batch->side_size + batch->read * sizeof(mw_frame); /* each weighs a little */
    for (size_t i = 0; i < batch->lane_count; i++)
        size += batch->lanes[i].bytes.size;
    return size;
}

/* A small record can give much. Past a limit, `*count` is cut so that the rest wait their turn. */
static bool make_passes(mw_batch *batch, mw_worker *worker, size_t *count)
{
    const mw_stage *stage = worker->stage;
    for (size_t pass = 0; pass <= stage->later_passes; pass++)
        for (size_t i = 0; i < *count; i++) {
            mw_card *card = &worker->hand[i];
            if (card->status != MW_OK)
                continue;
            card->status = stage->process(worker->state, &card->task, batch->lanes);
            card->task.passes += card->status == MW_OK;
            if (card->status != MW_OK && card->status != MW_REJECTED)
                return false;
            if (i + 1 < *count && output_size(batch) > CUT_LIMIT)
                *count = i + 1;
        }
    return true;
}

static bool keep_outcome(mw_batch *batch, const mw_worker *worker, const mw_card *card,
                         const mw_frame *frame)
{
    bool is_rejected = card->status == MW_REJECTED;
    if ((card->task.problems.count && !keep_findings(batch, card, worker->options->strict)) ||
        (is_rejected && worker->stage->reject && !keep_reject(batch, frame)))
        return false;
    if (frame->is_continuation)
        return true;
    batch->rejected += is_rejected;
    batch->read++;
    batch->next.record++;
    return true;
}

/* Without its frame, the record is only taken back. */
static bool lay_down(mw_batch *batch, mw_worker *worker, mw_card *card, const mw_frame *frame)
{
    mw_task *task = &card->task;
    card->status = mw_verdict(card->status, &task->problems, worker->options->strict);
    bool is_accepted = frame && card->status == MW_OK;
    bool is_settled = !card->is_read || worker->stage->settle(worker->state, task, is_accepted,
                                                              batch->lanes) == MW_OK;
    bool is_done = is_settled && card->status != MW_NO_MEMORY &&
                   (!frame || keep_outcome(batch, worker, card, frame));
    if (task->problems.count || task->problems.failed)
        mw_problems_clear(&task->problems);
    return is_done;
}

/* Works on the first of `*count` frames and as many more as it can, and sets it to those done. */
static bool work_on(mw_batch *batch, mw_worker *worker, const mw_frame *frames, size_t *count)
{
    size_t taken = *count = take_up(batch, worker, frames, *count);
    bool is_sound = batch->status == MW_OK && make_passes(batch, worker, count);
    for (size_t i = 0; i < taken; i++)
        is_sound &=
            lay_down(batch, worker, &worker->hand[i], is_sound && i < *count ? &frames[i] : NULL);
    mw_arena_reset(&worker->arena);
    if (!is_sound && batch->status == MW_OK)
        batch->status = MW_NO_MEMORY;
    return is_sound && output_size(batch) < OUTPUT_LIMIT;
}

bool mw_batch_work_on(mw_batch *batch, mw_worker *worker, const mw_frame *frame)
{
    return work_on(batch, worker, frame, &(size_t){1});
}

void mw_batch_work(mw_batch *batch, mw_worker *worker)
{
    mw_text rest = mw_buffer_text(&batch->bytes);
    for (size_t i = 0; i < batch->frame_count; i++) {
        batch->frames[i].bytes.data = rest.data;
        rest = mw_text_after(rest, batch->frames[i].bytes.size);
    }
    size_t most = worker->stage->takes_several ? MW_HAND_SIZE : 1;
    for (bool has_room = true; has_room && batch->frames_done < batch->frame_count;) {
        size_t left = batch->frame_count - batch->frames_done, count = left < most ? left : most;
        has_room = work_on(batch, worker, &batch->frames[batch->frames_done], &count);
        batch->frames_done += count;
    }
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

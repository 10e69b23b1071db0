/* Takes single records through a conversion's stage, and into memory instead of files. */
#include "command/service/responder.h"

#include <stdlib.h>

#include "command/service/reply.h"

/* The stage, which is the conversion's but for noting each record's identifier */

static mw_status start(void *context, void **state)
{
    mw_responder *self = *state = context;
    return self->inner.start(context, &self->inner_state);
}

static void stop(void *state)
{
    mw_responder *self = state;
    if (self->inner_state)
        self->inner.stop(self->inner_state);
}

static mw_status process(void *state, mw_task *task, mw_yield *yield, mw_error *error)
{
    mw_responder *self = state;
    mw_buffer_add(&self->id, mw_record_id(&task->record, &self->worker.arena));
    if (self->id.failed || self->worker.arena.failed)
        return MW_NO_MEMORY;
    if (self->is_misencoded) {
        mw_problems_clear(&task->problems);
        return mw_reject(&task->problems, MW_PROBLEM_OTHER_CHARSET, MW_WHOLE_RECORD,
                         "the record is not in the stream's charset, which -f names");
    }
    return self->inner.process(self->inner_state, task, yield, error);
}

static mw_status finish(void *state, const mw_task *task, bool is_accepted, mw_yield *yield,
                        mw_error *error)
{
    mw_responder *self = state;
    return self->inner.finish(self->inner_state, task, is_accepted, yield, error);
}

/* mw_respond has taken the bytes by now. */
static mw_status deliver(void *context, size_t buffer_number, mw_text bytes)
{
    (void)context, (void)buffer_number, (void)bytes;
    return MW_OK;
}

static const mw_target *target_at(const mw_responder *self, size_t index)
{
    const mw_results *results = &self->job.results;
    return results->target_count ? results->targets[index].target : NULL;
}

static mw_sink *byte_sink(const mw_responder *self)
{
    return self->conversion.sink_count > self->answer_sink_count
               ? &self->conversion.sinks[self->answer_sink_count]
               : NULL;
}

static mw_status plan_sinks(mw_responder *self)
{
    mw_sink *bytes = byte_sink(self);
    mw_status status =
        bytes ? mw_framing_init(&bytes->framing, &self->job, target_at(self, 0), NULL) : MW_OK;
    for (size_t i = 0; status == MW_OK && i < self->answer_sink_count; i++)
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a null `bytes` is no null array */
        self->conversion.sinks[i] = (mw_sink){
            .framing.options = mw_reply_write_options(target_at(self, i), &self->job.options),
            .target = i,
            .follows = bytes};
    return status;
}

static mw_status prepare(mw_responder *self, const mw_conversion *shared, bool is_stream)
{
    const mw_results *loaded = &shared->job->results;
    mw_job *job = &self->job;
    mw_conversion *conversion = &self->conversion;
    mw_arena *arena = &job->results.arena;
    size_t count = self->answer_sink_count = loaded->target_count ? loaded->target_count : 1;
    job->options = shared->job->options;
    job->results.options = &job->options;
    job->results.targets = MW_NEW(arena, mw_target_result, count);
    *conversion = (mw_conversion){
        .job = job, .sinks = MW_NEW(arena, mw_sink, count + 1), .selection = shared->selection};
    /* The stage marks here those that it has met. */
    conversion->selection.ids.items = calloc(shared->selection.ids.count + 1, sizeof(mw_listed_id));
    if (arena->failed || !conversion->selection.ids.items)
        return mw_fail_memory(&job->error);
    conversion->sink_count = count + !is_stream;
    job->results.target_count = loaded->target_count;
    for (size_t i = 0; i < loaded->target_count; i++)
        job->results.targets[i] = loaded->targets[i];

    self->stage = self->inner = mw_selection_stage(mw_conversion_stage(conversion));
    self->stage.linker = shared->links.linker;
    self->stage.takes_filled = true;
    self->stage.start = start;
    self->stage.stop = stop;
    self->stage.process = process;
    self->stage.finish = finish;
    self->stage.deliver = deliver;
    mw_status status = plan_sinks(self);
    if (status == MW_OK && !mw_batch_init(&self->batch, &self->stage))
        status = mw_fail_memory(&job->error);
    return status == MW_OK ? mw_worker_init(&self->worker, job, &self->stage) : status;
}

mw_status mw_responder_new(mw_responder **responder, const mw_conversion *shared, bool is_stream,
                           mw_error *error)
{
    if (!(*responder = calloc(1, sizeof **responder)))
        return mw_fail_memory(error);
    mw_status status = prepare(*responder, shared, is_stream);
    if (status != MW_OK) {
        *error = (*responder)->job.error;
        mw_responder_free(*responder);
        *responder = NULL;
    }
    return status;
}

void mw_responder_free(mw_responder *self)
{
    mw_worker_free(&self->worker);
    mw_batch_free(&self->batch);
    for (size_t i = 0; i < self->conversion.sink_count; i++)
        mw_sink_free(&self->conversion.sinks[i]);
    for (size_t i = 0; i < self->job.results.target_count; i++)
        self->job.results.targets[i].target = NULL; /* they are the service's */
    mw_results_free(&self->job.results);
    free(self->conversion.selection.ids.items);
    mw_buffer_free(&self->id);
    free(self);
}

static void add_bytes(mw_responder *self, mw_buffer *out)
{
    mw_sink *sink = byte_sink(self);
    mw_text encoded = mw_buffer_text(&self->batch.yield.buffers[self->answer_sink_count]);
    const mw_format *format;
    for (mw_text record; mw_sink_decode(&encoded, &format, &record);) {
        mw_framing_begin(&sink->framing, format, out);
        mw_buffer_add(out, record);
    }
}

static void note_first_error(const mw_batch *batch, mw_job *job)
{
    for (size_t i = 0; !job->results.rejected && i < batch->problem_count; i++)
        if (batch->problems[i].severity == MW_SEVERITY_ERROR) {
            (void)mw_fail(&job->error, MW_REJECTED, "%s", batch->problems[i].message);
            return;
        }
}

static void move_values(mw_results *from, mw_results *to)
{
    mw_ledger_row values = mw_results_totals(from);
    mw_ledger_row_add(&to->values, &values);
    for (size_t i = 0; i < from->target_count; i++) {
        mw_ledger_free(&from->targets[i].ledger);
        from->targets[i].ledger = (mw_ledger){0};
    }
}

mw_status mw_respond(mw_responder *self, mw_job *job, const mw_record_reader *reader,
                     const mw_frame *frame, const char *file)
{
    mw_batch *batch = &self->batch;
    mw_batch_start(batch, reader, (mw_source_position){file, .record = job->results.read + 1});
    mw_buffer_clear(&self->id);
    self->is_misencoded = !byte_sink(self) && frame->expected && frame->charset;
    if (mw_batch_work_on(batch, &self->worker, frame) || batch->status == MW_OK) {
        if (byte_sink(self))
            add_bytes(self, &job->output);
        if (!frame->is_continuation)
            mw_reply_add(&(mw_reply){mw_buffer_text(&self->id), batch, &self->job.results,
                                     .names_format = byte_sink(self) != NULL},
                         job);
        note_first_error(batch, job);
    }
    if (job->output.failed || job->answers.failed)
        return mw_fail_memory(&job->error);
    mw_status status = mw_batch_deliver(batch, job, &self->worker);
    move_values(&self->job.results, &job->results);
    return status == MW_NO_MEMORY ? mw_fail_memory(&job->error) : status;
}

mw_status mw_responder_end(mw_responder *self, mw_job *job)
{
    mw_framing *framing = &byte_sink(self)->framing;
    mw_framing_end(framing, &job->output);
    framing->has_begun = false;
    return job->output.failed ? mw_fail_memory(&job->error) : MW_OK;
}

/*
 * The stage of a conversion: each record goes through every target to every sink, or to none.
 *
 * Each target is a pass. Two targets' rules do not fit a processor's caches together, so it is
 * faster to take several records through one before turning to the next.
 */
#include <stdlib.h>

#include "command/convert/conversion.h"
#include "report/sampler.h"

/* What a target made of a record that is not yet settled. */
typedef struct receipt {
    mw_day_entry entry;
    size_t written;
    bool is_skipped;
} receipt;

typedef struct target_state {
    uint64_t written;
    uint64_t skipped;
    receipt receipts[MW_HAND_SIZE];
} target_state;

typedef struct sink_state {
    mw_record_writer *writer;
    size_t target;
    size_t unsettled;           /* bytes at the lane's end */
    size_t sizes[MW_HAND_SIZE]; /* each record's share of those */
} sink_state;

typedef struct worker_state {
    mw_arena arena;
    const mw_results *results; /* of which only the plan is read */
    target_state *targets;
    mw_outcome *outcomes; /* one for each target */
    size_t target_count;
    sink_state *sinks;
    size_t sink_count;
    uint64_t skipped;
    mw_sampler sampler;
} worker_state;

static mw_status start(void *context, void **state)
{
    const mw_conversion *conversion = context;
    const mw_results *results = &conversion->job->results;
    mw_error *error = &conversion->job->error;
    worker_state *worker = *state = calloc(1, sizeof *worker);
    if (!worker)
        return mw_fail_memory(error);
    worker->targets = MW_NEW(&worker->arena, target_state, results->target_count);
    worker->outcomes = MW_NEW(&worker->arena, mw_outcome, results->target_count);
    worker->results = results;
    worker->sinks = MW_NEW(&worker->arena, sink_state, conversion->sink_count);
    if (worker->arena.failed)
        return mw_fail_memory(error);
    for (size_t i = 0; i < results->target_count; i++) {
        if (!(worker->outcomes[i].mapper = mw_mapper_new(results->targets[i].target)))
            return mw_fail_memory(error);
        worker->target_count++;
    }
    for (size_t i = 0; i < conversion->sink_count; i++) {
        const mw_sink *sink = &conversion->sinks[i];
        mw_status status =
            mw_record_writer_new(&worker->sinks[i].writer, &sink->framing.options, error);
        if (status != MW_OK)
            return status;
        worker->sinks[i].target = sink->target;
        worker->sink_count++;
    }
    return MW_OK;
}

static void stop(void *state)
{
    worker_state *worker = state;
    for (size_t i = 0; i < worker->target_count; i++)
        mw_mapper_free(worker->outcomes[i].mapper);
    for (size_t i = 0; i < worker->sink_count; i++)
        mw_record_writer_free(worker->sinks[i].writer);
    mw_sampler_free(&worker->sampler);
    mw_arena_free(&worker->arena);
    free(worker);
}

static mw_status write_records(sink_state *sink, mw_mapped mapped, mw_lane *lane, mw_task *task)
{
    size_t start = lane->bytes.size;
    if (!start && mapped.count)
        lane->format = mapped.records[0].format;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < mapped.count; i++)
        status = mw_record_write(sink->writer, &mapped.records[i], &lane->bytes, &task->problems);
    sink->unsettled += sink->sizes[task->place] = lane->bytes.size - start;
    return lane->bytes.failed ? MW_NO_MEMORY : status;
}

static mw_status write_to_sinks(worker_state *worker, mw_mapped mapped, mw_task *task,
                                mw_lane *lanes)
{
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < worker->sink_count; i++)
        if (worker->sinks[i].target == task->passes)
            status = write_records(&worker->sinks[i], mapped, &lanes[i], task);
    return status;
}

static mw_status process(void *state, mw_task *task, mw_lane *lanes)
{
    worker_state *worker = state;
    if (!worker->target_count)
        return write_to_sinks(worker, (mw_mapped){&task->record, .count = 1}, task, lanes);
    mw_outcome *outcome = &worker->outcomes[task->passes];
    mw_status status =
        mw_mapper_run(outcome->mapper, &task->record, &task->problems, &outcome->mapped);
    if (status != MW_OK || (status = write_to_sinks(worker, outcome->mapped, task, lanes)) != MW_OK)
        return status;
    receipt *own = &worker->targets[task->passes].receipts[task->place];
    own->written = outcome->mapped.count;
    own->is_skipped = outcome->mapped.skipped;
    return mw_mapper_account(outcome->mapper, &own->entry);
}

/* The bytes of the records after it close the gap that a refused record leaves. */
static void settle_bytes(sink_state *sink, size_t place, bool is_accepted, mw_buffer *bytes)
{
    size_t size = sink->sizes[place];
    sink->sizes[place] = 0;
    sink->unsettled -= size;
    if (is_accepted || !size)
        return;
    bytes->size -= size;
    char *gap = bytes->data + bytes->size - sink->unsettled;
    memmove(gap, gap + size, sink->unsettled);
}

static mw_status settle(void *state, const mw_task *task, bool is_accepted, mw_lane *lanes)
{
    worker_state *worker = state;
    for (size_t i = 0; i < worker->sink_count; i++)
        settle_bytes(&worker->sinks[i], task->place, is_accepted, &lanes[i].bytes);
    bool is_skipped_by_all = is_accepted && worker->target_count > 0;
    for (size_t i = 0; i < worker->target_count && i < task->passes; i++) {
        target_state *target = &worker->targets[i];
        const receipt *own = &target->receipts[task->place];
        mw_status status = mw_mapper_settle(worker->outcomes[i].mapper, own->entry, is_accepted);
        if (status != MW_OK)
            return status;
        target->written += is_accepted ? own->written : 0;
        target->skipped += is_accepted && own->is_skipped;
        is_skipped_by_all = is_skipped_by_all && own->is_skipped;
    }
    worker->skipped += is_skipped_by_all;
    if (is_accepted && worker->results->is_sampled &&
        !mw_sampler_add(&worker->sampler, worker->results, &task->record, task->problems.count > 0,
                        worker->outcomes))
        return MW_NO_MEMORY;
    return MW_OK;
}

static mw_status deliver(void *context, size_t lane_number, const mw_lane *lane)
{
    mw_conversion *conversion = context;
    mw_sink *sink = &conversion->sinks[lane_number];
    mw_buffer_clear(&conversion->scratch);
    mw_framing_begin(&sink->framing, lane->format, &conversion->scratch);
    mw_status status = mw_output_write(sink->output, &conversion->scratch);
    return status == MW_OK ? mw_output_write(sink->output, &lane->bytes) : status;
}

static mw_status reject(void *context, const mw_carrier_reader *carrier, const mw_frame *frame,
                        uint64_t record)
{
    mw_conversion *conversion = context;
    return mw_rejects_add(&conversion->rejects, carrier, frame, record);
}

static mw_status gather(void *context, void *state)
{
    mw_job *job = ((mw_conversion *)context)->job;
    worker_state *worker = state;
    job->results.skipped += worker->skipped;
    if (!mw_sampler_merge(&job->results.sampler, &worker->sampler))
        return mw_fail_memory(&job->error);
    for (size_t i = 0; i < worker->target_count; i++) {
        mw_target_result *result = &job->results.targets[i];
        result->written += worker->targets[i].written;
        result->skipped += worker->targets[i].skipped;
        if (mw_mapper_post(worker->outcomes[i].mapper, &result->ledger) != MW_OK)
            return mw_fail_memory(&job->error);
    }
    return MW_OK;
}

mw_stage mw_conversion_stage(mw_conversion *conversion)
{
    const mw_results *results = &conversion->job->results;
    /* A sample shows what every target's mapper has just made of one record. */
    return (mw_stage){.context = conversion,
                      .lane_count = conversion->sink_count,
                      .later_passes = results->target_count ? results->target_count - 1 : 0,
                      .takes_several = results->target_count > 1 && !results->is_sampled,
                      .start = start,
                      .gather = gather,
                      .stop = stop,
                      .deliver = deliver,
                      .reject = conversion->rejects.output ? reject : NULL,
                      .process = process,
                      .settle = settle};
}

/* The stage of a conversion: each record goes through every target to every outlet, or to none. */
#include <stdlib.h>

#include "job/conversion.h"
#include "job/sampler.h"

typedef struct target_state {
    uint64_t written;
    uint64_t skipped;
} target_state;

typedef struct outlet_state {
    mw_record_writer *writer;
    size_t target;
    size_t mark; /* the lane's size before the record in hand */
} outlet_state;

typedef struct worker_state {
    mw_arena arena;
    const mw_results *results; /* of which only the plan is read */
    target_state *targets;
    mw_outcome *outcomes; /* one for each target */
    size_t target_count;
    outlet_state *outlets;
    size_t outlet_count;
    uint64_t skipped;
    const mw_record *record; /* in hand, with its problems */
    const mw_problems *problems;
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
    worker->outlets = MW_NEW(&worker->arena, outlet_state, conversion->outlet_count);
    if (worker->arena.failed)
        return mw_fail_memory(error);
    for (size_t i = 0; i < results->target_count; i++) {
        if (!(worker->outcomes[i].mapper = mw_mapper_new(results->targets[i].target)))
            return mw_fail_memory(error);
        worker->target_count++;
    }
    for (size_t i = 0; i < conversion->outlet_count; i++) {
        const mw_outlet *outlet = &conversion->outlets[i];
        mw_status status =
            mw_record_writer_new(&worker->outlets[i].writer, &outlet->envelope.options, error);
        if (status != MW_OK)
            return status;
        worker->outlets[i].target = outlet->target;
        worker->outlet_count++;
    }
    return MW_OK;
}

static void stop(void *state)
{
    worker_state *worker = state;
    for (size_t i = 0; i < worker->target_count; i++)
        mw_mapper_free(worker->outcomes[i].mapper);
    for (size_t i = 0; i < worker->outlet_count; i++)
        mw_record_writer_free(worker->outlets[i].writer);
    mw_sampler_free(&worker->sampler);
    mw_arena_free(&worker->arena);
    free(worker);
}

static mw_status write_records(const outlet_state *outlet, mw_mapped mapped, mw_lane *lane,
                               mw_problems *problems)
{
    if (lane->bytes.size == 0 && mapped.count)
        lane->format = mapped.records[0].format;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < mapped.count; i++)
        status = mw_record_write(outlet->writer, &mapped.records[i], &lane->bytes, problems);
    return lane->bytes.failed ? MW_NO_MEMORY : status;
}

static mw_status process(void *state, const mw_record *record, mw_lane *lanes,
                         mw_problems *problems)
{
    worker_state *worker = state;
    worker->record = record;
    worker->problems = problems;
    for (size_t i = 0; i < worker->outlet_count; i++)
        worker->outlets[i].mark = lanes[i].bytes.size;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < worker->target_count; i++) {
        mw_outcome *outcome = &worker->outcomes[i];
        status = mw_mapper_run(outcome->mapper, record, problems, &outcome->mapped);
    }
    for (size_t i = 0; status == MW_OK && i < worker->outlet_count; i++) {
        const outlet_state *outlet = &worker->outlets[i];
        mw_mapped mapped = worker->target_count ? worker->outcomes[outlet->target].mapped
                                                : (mw_mapped){.records = record, .count = 1};
        status = write_records(outlet, mapped, &lanes[i], problems);
    }
    return status;
}

static mw_status settle(void *state, bool is_accepted, mw_lane *lanes)
{
    worker_state *worker = state;
    if (!is_accepted) {
        for (size_t i = 0; i < worker->outlet_count; i++)
            lanes[i].bytes.size = worker->outlets[i].mark;
        return MW_OK;
    }
    bool is_skipped_by_all = worker->target_count > 0;
    for (size_t i = 0; i < worker->target_count; i++) {
        target_state *target = &worker->targets[i];
        const mw_outcome *outcome = &worker->outcomes[i];
        mw_status status = mw_mapper_account(outcome->mapper);
        if (status != MW_OK)
            return status;
        target->written += outcome->mapped.count;
        target->skipped += outcome->mapped.skipped;
        is_skipped_by_all = is_skipped_by_all && outcome->mapped.skipped;
    }
    worker->skipped += is_skipped_by_all;
    if (worker->results->is_sampled &&
        !mw_sampler_add(&worker->sampler, worker->results, worker->record,
                        worker->problems->count > 0, worker->outcomes))
        return MW_NO_MEMORY;
    return MW_OK;
}

static mw_status deliver(void *context, size_t lane_number, const mw_lane *lane)
{
    mw_conversion *conversion = context;
    mw_outlet *outlet = &conversion->outlets[lane_number];
    mw_buffer_clear(&conversion->scratch);
    mw_envelope_begin(&outlet->envelope, lane->format, &conversion->scratch);
    mw_status status = mw_output_write(outlet->output, &conversion->scratch);
    return status == MW_OK ? mw_output_write(outlet->output, &lane->bytes) : status;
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
    return (mw_stage){.context = conversion,
                      .lane_count = conversion->outlet_count,
                      .start = start,
                      .gather = gather,
                      .stop = stop,
                      .deliver = deliver,
                      .reject = conversion->rejects.output ? reject : NULL,
                      .process = process,
                      .settle = settle};
}

/* The stage of a conversion: each record goes through every target to every sink, or to none. */
#include <inttypes.h>
#include <stdlib.h>

#include "command/convert/conversion.h"
#include "command/convert/stub.h"
#include "feed/changes.h"
#include "feed/stamp.h"
#include "report/sampler.h"

typedef struct target_counts {
    uint64_t written;
    uint64_t skipped;
    mw_ledger ledger;
} target_counts;

typedef struct batch_counts {
    mw_buffer claims; /* the log of those made ahead of their turn */
    mw_sampler sampler;
    target_counts targets[];
} batch_counts;

typedef struct worker_state {
    mw_arena arena;
    const mw_conversion *conversion;
    const mw_results *results;  /* of which only the plan is read */
    mw_outcome *outcomes;       /* one for each target */
    const mw_mapper **mappers;  /* those of them that have mapped the record */
    size_t *sent_counts;        /* likewise */
    mw_record_writer **writers; /* one for each sink */
    mw_claims claims;           /* a scope for each target, then one for ids and one for items */
    mw_change_finder *finder;   /* NULL unless the run is a feed */
    bool is_mapped;             /* the record has been through the targets */
    bool is_followed;           /* by the finder */
} worker_state;

static mw_status start(void *context, void **state)
{
    const mw_conversion *conversion = context;
    const mw_results *results = &conversion->job->results;
    mw_error *error = &conversion->job->error;
    worker_state *worker = *state = calloc(1, sizeof *worker);
    if (!worker)
        return mw_fail_memory(error);
    worker->conversion = conversion;
    worker->results = results;
    worker->claims.table = conversion->claims;
    worker->outcomes = MW_NEW(&worker->arena, mw_outcome, results->target_count);
    worker->mappers = mw_arena_array(&worker->arena, results->target_count, sizeof(void *));
    worker->sent_counts = MW_NEW(&worker->arena, size_t, results->target_count);
    worker->writers = MW_NEW(&worker->arena, mw_record_writer *, conversion->sink_count);
    if (results->is_feed &&
        !(worker->finder = mw_change_finder_new(&conversion->feed, &worker->claims)))
        return mw_fail_memory(error);
    if (worker->arena.failed)
        return mw_fail_memory(error);
    for (size_t i = 0; i < results->target_count; i++) {
        if (!(worker->outcomes[i].mapper = mw_mapper_new(results->targets[i].target)))
            return mw_fail_memory(error);
        mw_mapper_use_claims(worker->outcomes[i].mapper, &worker->claims);
    }
    for (size_t i = 0; i < conversion->sink_count; i++) {
        mw_record_writer *writer;
        mw_status status =
            mw_record_writer_new(&writer, &conversion->sinks[i].framing.options, error);
        if (status != MW_OK)
            return status;
        worker->writers[i] = writer;
    }
    return MW_OK;
}

static void stop(void *state)
{
    worker_state *worker = state;
    for (size_t i = 0; worker->outcomes && i < worker->results->target_count; i++)
        mw_mapper_free(worker->outcomes[i].mapper);
    for (size_t i = 0; worker->writers && i < worker->conversion->sink_count; i++)
        if (worker->writers[i])
            mw_record_writer_free(worker->writers[i]);
    mw_change_finder_free(worker->finder);
    mw_claims_free(&worker->claims);
    mw_arena_free(&worker->arena);
    free(worker);
}

static mw_status write_records(mw_record_writer *writer, mw_mapped mapped, mw_buffer *out,
                               mw_problems *problems)
{
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < mapped.count; i++)
        status = mw_sink_encode(writer, &mapped.records[i], out, problems);
    return status;
}

static mw_mapped uncut(mw_mapped mapped)
{
    return mapped.uncut ? (mw_mapped){mapped.uncut, .count = mapped.uncut_count} : mapped;
}

static bool limits_length(const mw_sink *sink)
{
    return strcmp((sink->follows ? sink->follows : sink)->framing.options.carrier->name, "marc") ==
           0;
}

/* What the target's sinks get. Where none limits a record's length, that is its uncut records. */
static mw_mapped for_sinks(const mw_conversion *conversion, size_t target, mw_mapped mapped,
                           mw_problems *problems)
{
    if (mapped.count <= mapped.uncut_count || !mapped.uncut)
        return mapped;
    for (size_t i = 0; i < conversion->sink_count; i++)
        if (conversion->sinks[i].target == target && limits_length(&conversion->sinks[i])) {
            mw_warn(problems, MW_PROBLEM_RECORD_CUT, MW_WHOLE_RECORD,
                    "the record is too long for ISO 2709, and was cut into %zu", mapped.count);
            return mapped;
        }
    return uncut(mapped);
}

static mw_status write_to_sinks(worker_state *worker, size_t target, mw_mapped mapped,
                                mw_task *task, mw_yield *yield)
{
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < worker->conversion->sink_count; i++) {
        const mw_sink *sink = &worker->conversion->sinks[i];
        if (sink->target == target)
            status = write_records(worker->writers[i], limits_length(sink) ? mapped : uncut(mapped),
                                   &yield->buffers[i], &task->problems);
    }
    return status;
}

/* Deletions that OAI-PMH announces */

/* A target's complaints of all that a stub lacks go unheard, and one that refuses it is passed. */
static mw_status map_stub(worker_state *worker, mw_task *task, mw_yield *yield)
{
    mw_problems unheard = {0};
    mw_status status = MW_OK;
    bool is_taken = false;
    worker->is_mapped = true;
    for (size_t i = 0; status == MW_OK && i < worker->results->target_count; i++) {
        mw_outcome *outcome = &worker->outcomes[i];
        status = mw_target_output_of(worker->results->targets[i].target)->kind == MW_OUTPUT_RECORDS
                     ? mw_mapper_run(outcome->mapper, &task->record, &unheard, &outcome->mapped)
                     : MW_REJECTED;
        if (status == MW_REJECTED)
            outcome->mapped = (mw_mapped){.skipped = true};
        if (status == MW_OK || status == MW_REJECTED)
            status = write_to_sinks(worker, i, outcome->mapped, task, yield);
        worker->sent_counts[i] = outcome->mapped.count;
        is_taken |= outcome->mapped.count > 0;
    }
    mw_problems_free(&unheard);
    if (status != MW_OK || is_taken)
        return status;
    return mw_reject(&task->problems, MW_PROBLEM_DELETED_RECORD, MW_WHOLE_RECORD,
                     "the server has deleted this record, and no target can pass that on");
}

static mw_status process_stub(worker_state *worker, mw_task *task, mw_yield *yield)
{
    mw_stub_choose_format(task, worker->results->options);
    mw_status status =
        worker->results->target_count
            ? map_stub(worker, task, yield)
            : write_to_sinks(worker, 0, (mw_mapped){&task->record, .count = 1}, task, yield);
    if (status == MW_OK && !worker->conversion->expects_stubs)
        mw_warn(&task->problems, MW_PROBLEM_DELETED_RECORD, MW_WHOLE_RECORD,
                "the server has deleted this record, so it is a stub with the status d");
    return status;
}

/* The stage */

/* A feed could not tell the two records apart, so there the second is rejected. */
static mw_status claim_identifier(worker_state *worker, mw_task *task)
{
    struct {
        uint64_t record;
        const char *file;
    } owner = {task->position.record, task->position.file};
    mw_text id = mw_record_own_id(&task->record);
    if (!id.size)
        return MW_OK;
    mw_claims_enter(&worker->claims, worker->results->target_count);
    mw_text earlier = mw_claim(&worker->claims, mw_text_of(task->record.format->series), id,
                               (mw_text){(const char *)&owner, sizeof owner});
    if (earlier.size != sizeof owner)
        return MW_OK;
    memcpy(&owner, earlier.data, sizeof owner);
    if (worker->finder)
        return mw_reject(&task->problems, MW_PROBLEM_REPEATED_ID, MW_WHOLE_RECORD,
                         "record %" PRIu64
                         " of %s has this identifier too, and the feed follows that one",
                         owner.record, owner.file);
    mw_warn(&task->problems, MW_PROBLEM_REPEATED_ID, MW_WHOLE_RECORD,
            "record %" PRIu64 " of %s has this identifier too", owner.record, owner.file);
    return MW_OK;
}

/* A feed's log follows the sinks' buffers. */
static mw_buffer *feed_log(const worker_state *worker, mw_yield *yield)
{
    return &yield->buffers[worker->conversion->sink_count];
}

/* Sends what the record has become in a target; in a feed, only what the receiver lacks of that. */
static mw_status send_mapped(worker_state *worker, size_t target, mw_mapped *mapped, mw_task *task,
                             mw_yield *yield, mw_error *error)
{
    mw_status status =
        worker->finder ? mw_changes_find(worker->finder, target, mapped, error) : MW_OK;
    return status == MW_OK ? write_to_sinks(worker, target, *mapped, task, yield) : status;
}

static mw_status convert(worker_state *worker, mw_task *task, mw_yield *yield, mw_error *error)
{
    if (!worker->results->target_count)
        return send_mapped(worker, 0, &(mw_mapped){&task->record, .count = 1}, task, yield, error);
    mw_status status = MW_OK;
    task->is_skipped = worker->is_mapped = true;
    for (size_t i = 0; status == MW_OK && i < worker->results->target_count; i++) {
        mw_outcome *outcome = &worker->outcomes[i];
        mw_claims_enter(&worker->claims, i);
        if (worker->finder)
            status = mw_changes_map_reference(worker->finder, i, &task->record);
        if (status == MW_OK)
            status =
                mw_mapper_run(outcome->mapper, &task->record, &task->problems, &outcome->mapped);
        if (status != MW_OK)
            return status;
        outcome->mapped = for_sinks(worker->conversion, i, outcome->mapped, &task->problems);
        mw_mapped sent = outcome->mapped;
        status = send_mapped(worker, i, &sent, task, yield, error);
        worker->sent_counts[i] = sent.count;
        task->is_skipped &= outcome->mapped.skipped;
    }
    return status;
}

/* A fetch passes on only the newer of two, but saved pages may have both. */
static mw_status claim_item(worker_state *worker, mw_task *task)
{
    if (!task->oai.identifier.size)
        return MW_OK;
    mw_claims_enter(&worker->claims, worker->results->target_count + 1);
    if (!mw_claim(&worker->claims, MW_NO_TEXT, task->oai.identifier, MW_TEXT("an item")).size)
        return MW_OK;
    return mw_reject(
        &task->problems, MW_PROBLEM_REPEATED_ID, MW_WHOLE_RECORD,
        "an earlier record has the OAI identifier %.*s too, and the feed follows that one",
        MW_SHOW(mw_excerpt(task->oai.identifier)));
}

/* Which record a deleted header means is settled at the end, when all that are live are known. */
static mw_status withdraw_item(worker_state *worker, mw_task *task, mw_yield *yield)
{
    mw_buffer *log = feed_log(worker, yield);
    task->is_skipped = true;
    mw_feed_log(log, MW_FEED_ITEM, 0, task->oai.identifier, MW_NO_TEXT);
    return log->failed ? MW_NO_MEMORY : claim_item(worker, task);
}

/* A record is gone if it is marked deleted, or if the selection has skipped it. */
static mw_status convert_for_feed(worker_state *worker, mw_task *task, mw_yield *yield,
                                  mw_error *error)
{
    mw_text id = mw_record_own_id(&task->record);
    task->is_skipped |= id.size && mw_is_marked_deleted(&task->record);
    if (!id.size && task->is_skipped)
        return MW_OK;
    if (!id.size)
        return mw_reject(&task->problems, MW_PROBLEM_NO_IDENTIFIER, MW_WHOLE_RECORD,
                         "a feed cannot follow a record that has no identifier");
    mw_changes_begin(worker->finder, task->record.format->series, id, feed_log(worker, yield));
    worker->is_followed = true;
    mw_changes_name_item(worker->finder, task->oai.identifier);
    mw_status status = claim_item(worker, task);
    if (status == MW_OK)
        status = claim_identifier(worker, task);
    if (status == MW_OK && !task->is_skipped)
        return convert(worker, task, yield, error);
    for (size_t i = 0; status == MW_OK && i < worker->conversion->feed.target_count; i++)
        status = mw_changes_find(worker->finder, i, &(mw_mapped){0}, error);
    return status;
}

static void doubt_format(const mw_options *options, mw_task *task)
{
    const mw_format *other =
        options->read.format ? mw_format_belying(&options->formats, &task->record) : NULL;
    if (other)
        mw_warn(&task->problems, MW_PROBLEM_OTHER_FORMAT, MW_WHOLE_RECORD,
                "this record, and perhaps others, looks like %s but is taken for %s", other->title,
                options->read.format->title);
}

static mw_status process(void *state, mw_task *task, mw_yield *yield, mw_error *error)
{
    worker_state *worker = state;
    mw_claims_begin(&worker->claims, task->is_in_turn);
    worker->is_mapped = worker->is_followed = false;
    if (task->oai.is_deleted)
        return (worker->finder ? withdraw_item : process_stub)(worker, task, yield);
    if (worker->results->target_count)
        doubt_format(worker->results->options, task);
    if (worker->finder)
        return convert_for_feed(worker, task, yield, error);
    mw_status status = convert(worker, task, yield, error);
    return status == MW_OK && worker->is_mapped && !task->is_skipped
               ? claim_identifier(worker, task)
               : status;
}

/* A sample of a change would show the public what a tidy took out. */
static mw_counting counting_for(worker_state *worker)
{
    const mw_results *results = worker->results;
    mw_counting how = {worker->mappers,
                       .takes_samples = results->is_sampled && !results->is_public};
    for (size_t i = 0; i < results->target_count; i++)
        if (worker->outcomes[i].mapped.count && !worker->outcomes[i].mapped.skipped)
            worker->mappers[how.mapper_count++] = worker->outcomes[i].mapper;
    return how;
}

static mw_status finish(void *state, const mw_task *task, bool is_accepted, mw_yield *yield,
                        mw_error *error)
{
    worker_state *worker = state;
    batch_counts *counts = yield->counts;
    mw_status status = mw_claims_end(&worker->claims, is_accepted, &counts->claims, error);
    if (status == MW_OK && worker->is_followed)
        status = mw_changes_end(worker->finder, is_accepted);
    if (status != MW_OK || !is_accepted || !worker->is_mapped)
        return status;
    for (size_t i = 0; i < worker->results->target_count; i++) {
        const mw_outcome *outcome = &worker->outcomes[i];
        counts->targets[i].written += worker->sent_counts[i];
        counts->targets[i].skipped += outcome->mapped.skipped;
        bool was_mapped = !task->oai.is_deleted || outcome->mapped.count;
        if (was_mapped &&
            !mw_mapper_count(outcome->mapper, counting_for(worker), &counts->targets[i].ledger))
            return MW_NO_MEMORY;
    }
    if (worker->results->is_sampled && !task->oai.is_deleted &&
        !mw_sampler_add(&counts->sampler, worker->results, &task->record, task->problems.count > 0,
                        worker->outcomes))
        return MW_NO_MEMORY;
    return MW_OK;
}

static mw_status confirm(void *context, const mw_yield *yield, bool *holds)
{
    mw_conversion *conversion = context;
    const batch_counts *counts = yield->counts;
    return mw_claims_confirm(conversion->claims, mw_buffer_text(&counts->claims), holds,
                             &conversion->job->error);
}

static mw_status deliver(void *context, size_t buffer_number, mw_text bytes)
{
    mw_conversion *conversion = context;
    if (!conversion->job->results.is_feed)
        return mw_sink_write(&conversion->sinks[buffer_number], bytes);
    return buffer_number < conversion->sink_count
               ? mw_feed_hold_records(&conversion->feed, buffer_number, bytes)
               : mw_feed_take_log(&conversion->feed, bytes);
}

static mw_status reject(void *context, const mw_carrier_reader *carrier, const mw_frame *frame,
                        uint64_t record)
{
    mw_conversion *conversion = context;
    return mw_rejects_add(&conversion->rejects, carrier, frame, record);
}

static mw_status gather(void *context, void *gathered)
{
    mw_job *job = ((mw_conversion *)context)->job;
    batch_counts *counts = gathered;
    mw_buffer_clear(&counts->claims);
    if (!mw_sampler_merge(&job->results.sampler, &counts->sampler))
        return mw_fail_memory(&job->error);
    for (size_t i = 0; i < job->results.target_count; i++) {
        mw_target_result *result = &job->results.targets[i];
        target_counts *own = &counts->targets[i];
        result->written += own->written;
        result->skipped += own->skipped;
        if (!mw_ledger_merge(&result->ledger, &own->ledger))
            return mw_fail_memory(&job->error);
        mw_ledger_free(&own->ledger);
        *own = (target_counts){0};
    }
    return MW_OK;
}

static void free_counts(void *context, void *freed)
{
    batch_counts *counts = freed;
    mw_buffer_free(&counts->claims);
    mw_sampler_free(&counts->sampler);
    for (size_t i = 0; i < ((mw_conversion *)context)->job->results.target_count; i++)
        mw_ledger_free(&counts->targets[i].ledger);
}

mw_stage mw_conversion_stage(mw_conversion *conversion)
{
    size_t target_count = conversion->job->results.target_count;
    return (mw_stage){.context = conversion,
                      .buffer_count = conversion->sink_count + conversion->job->results.is_feed,
                      .takes_stubs = true,
                      .counts_size = sizeof(batch_counts) + target_count * sizeof(target_counts),
                      .start = start,
                      .stop = stop,
                      .confirm = confirm,
                      .deliver = deliver,
                      .gather = gather,
                      .free_counts = free_counts,
                      .reject = conversion->rejects.output ? reject : NULL,
                      .process = process,
                      .finish = finish};
}

/* Opens a feed, holds what its workers find, and writes and commits that at the end. */
#include "feed/feed.h"

#include <stdlib.h>

#include "feed/stamp.h"
#include "job/located_problem.h"
#include "store/packing.h"

/* Opening */

static mw_status plan_target(mw_feed *feed, mw_feed_target *target, mw_target_result *result)
{
    mw_job *job = feed->job;
    *target = (mw_feed_target){result->name, *mw_target_output_of(result->target),
                               .changes = &result->changes};
    if (strcmp(feed->state.first_day, job->results.date.text) == 0)
        return MW_OK;
    mw_target_options options = mw_options_for_targets(&job->options, &job->results.date);
    options.today = mw_text_of(feed->state.first_day);
    return mw_target_load(&target->reference, result->name, &options, &job->error);
}

static mw_status plan_targets(mw_feed *feed)
{
    mw_results *results = &feed->job->results;
    size_t count = results->target_count ? results->target_count : 1;
    if (!(feed->targets = calloc(count, sizeof *feed->targets)))
        return mw_fail_memory(&feed->job->error);
    feed->target_count = count;
    *feed->targets = (mw_feed_target){"", .changes = &results->changes};
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < results->target_count; i++)
        status = plan_target(feed, &feed->targets[i], &results->targets[i]);
    return status;
}

mw_status mw_feed_open(mw_feed *feed, mw_job *job, mw_store *temporary)
{
    const struct {
        mw_store_table **table;
        const char *name;
        mw_value_size size;
    } tables[] = {{&feed->present, "present", MW_SHORT_VALUES},
                  {&feed->updates, "updates", MW_LONG_VALUES},
                  {&feed->deletions, "deletions", MW_LONG_VALUES},
                  {&feed->records, "records", MW_LONG_VALUES}};
    feed->job = job;
    feed->is_partial |= job->options.feed.is_partial;
    job->results.is_feed = true;
    mw_status status = mw_state_file_open(&feed->state, job->options.feed.state,
                                          mw_text_of(job->results.date.text), &job->error);
    for (size_t i = 0; status == MW_OK && i < MW_COUNT(tables); i++)
        status = mw_store_table_open(tables[i].table, temporary, tables[i].name, tables[i].size,
                                     &job->error);
    if (status == MW_OK)
        status = mw_harvest_open(&feed->harvest, feed->state.store, temporary, &job->error);
    return status == MW_OK ? plan_targets(feed) : status;
}

void mw_feed_free(mw_feed *feed)
{
    for (size_t i = 0; i < feed->target_count; i++)
        mw_target_free(feed->targets[i].reference);
    free(feed->targets);
    mw_state_file_close(&feed->state);
    mw_harvest_free(&feed->harvest);
    mw_buffer_free(&feed->key);
    mw_buffer_free(&feed->value);
}

static bool is_not_empty(const struct stat *file, const void *context)
{
    (void)context;
    return file->st_size > 0;
}

mw_status mw_feed_check_outputs(mw_feed *feed, const mw_output_set *outputs, const mw_sink *sinks,
                                size_t sink_count)
{
    mw_error *error = &feed->job->error;
    struct stat about;
    mw_status status = stat(feed->state.path, &about) == 0
                           ? mw_output_set_protect(outputs, &about, feed->state.path)
                           : mw_fail_system(error, "use", feed->state.path);
    for (size_t i = 0; status == MW_OK && i < sink_count; i++) {
        const char *waiting = mw_output_find_replaced(sinks[i].output, is_not_empty, NULL);
        if (waiting)
            return mw_fail(error, MW_BAD_OPTION,
                           "%s has not been collected, and replacing it would lose its changes; "
                           "deliver it and move it away, or write to another name",
                           waiting);
    }
    return status;
}

/* Holding */

void mw_feed_log(mw_buffer *log, mw_feed_event event, size_t target, mw_text key, mw_text value)
{
    mw_pack_number(log, event);
    mw_pack_number(log, target);
    mw_pack_text(log, key);
    mw_pack_text(log, value);
}

/* The keys of a queue sort by its number, and then in the order of their making. */
static mw_status enqueue(mw_feed *feed, mw_store_table *table, size_t queue, mw_text value)
{
    mw_buffer_clear(&feed->key);
    mw_pack_number(&feed->key, queue);
    feed->sequence++;
    for (int shift = 56; shift >= 0; shift -= 8)
        mw_buffer_add_byte(&feed->key, (char)(feed->sequence >> shift));
    if (feed->key.failed || feed->value.failed)
        return mw_fail_memory(&feed->job->error);
    return mw_store_put(table, mw_buffer_text(&feed->key), value, &feed->job->error);
}

static mw_status walk_queue(mw_feed *feed, mw_store_table *table, size_t queue,
                            mw_store_visitor *visit, void *context)
{
    mw_buffer_clear(&feed->key);
    mw_pack_number(&feed->key, queue);
    if (feed->key.failed)
        return mw_fail_memory(&feed->job->error);
    return mw_store_walk(table, mw_buffer_text(&feed->key), visit, context, &feed->job->error);
}

static mw_status hold_deletion(mw_feed *feed, size_t target, mw_text format, mw_text deletion)
{
    feed->targets[target].changes->deleted++;
    mw_buffer_clear(&feed->value);
    mw_pack_text(&feed->value, format);
    mw_buffer_add(&feed->value, deletion);
    return enqueue(feed, feed->deletions, target, mw_buffer_text(&feed->value));
}

static mw_status take_event(mw_feed *feed, mw_unpacker *log)
{
    mw_feed_event event = (mw_feed_event)mw_unpack_number(log);
    size_t target = (size_t)mw_unpack_number(log);
    mw_text key = mw_unpack_text(log), value = mw_unpack_text(log);
    mw_changes *changes = feed->targets[target].changes;
    switch (event) {
    case MW_FEED_PRESENT:
    case MW_FEED_REJECTED:
        feed->named_rejects += event == MW_FEED_REJECTED;
        return mw_store_put(feed->present, key, MW_NO_TEXT, &feed->job->error);
    case MW_FEED_ITEM:
        return mw_harvest_take(&feed->harvest, key, value, &feed->job->error);
    case MW_FEED_UPDATE:
        return mw_store_put(feed->updates, key, value, &feed->job->error);
    case MW_FEED_SENT:
        ++*(*key.data == MW_STATUS_NEW ? &changes->added : &changes->changed);
        return MW_OK;
    default:
        feed->targets[target].going += event == MW_FEED_GOING;
        return hold_deletion(feed, target, key, value);
    }
}

mw_status mw_feed_take_log(mw_feed *feed, mw_text log)
{
    mw_status status = MW_OK;
    for (mw_unpacker events = {log, false}; status == MW_OK && events.rest.size;)
        status = take_event(feed, &events);
    return status;
}

mw_status mw_feed_hold_records(mw_feed *feed, size_t sink_number, mw_text encoded)
{
    return enqueue(feed, feed->records, sink_number, encoded);
}

/* Writing */

typedef struct writing {
    mw_feed *feed;
    mw_sink *sink;
    mw_record record;
    mw_problems problems; /* were told when the record was sent */
    mw_arena arena;
    mw_buffer encoded;
} writing;

static mw_status write_deletion(void *context, mw_text key, mw_text value)
{
    (void)key;
    writing *to = context;
    mw_job *job = to->feed->job;
    mw_unpacker packed = {value, false};
    const mw_format *format = mw_format_named(&job->options.formats, mw_unpack_text(&packed));
    if (!mw_unpack_record(&packed, &to->record))
        return mw_fail_memory(&job->error);
    to->record.format = format;
    mw_arena_reset(&to->arena);
    mw_buffer_clear(&to->encoded);
    mw_problems_clear(&to->problems);
    mw_sent sent = {.status = MW_STATUS_DELETED, .changed = mw_text_of(job->results.date.time)};
    mw_record stamped =
        mw_stamped(&to->record, &to->feed->targets[to->sink->target].output, &sent, &to->arena);
    mw_status status = to->arena.failed ? MW_NO_MEMORY
                                        : mw_sink_encode(to->sink->framing.writer, &stamped,
                                                         &to->encoded, &to->problems);
    if (status == MW_OK)
        return mw_sink_write(to->sink, mw_buffer_text(&to->encoded));
    if (status == MW_NO_MEMORY || !to->problems.count)
        return mw_fail_memory(&job->error);
    return mw_fail(&job->error, MW_BAD_OPTION,
                   "cannot write the deletion of %.*s: %s; use the carrier that it was sent in",
                   MW_SHOW(mw_excerpt(mw_record_own_id(&stamped))),
                   to->problems.items[to->problems.count - 1].message.data);
}

static mw_status write_held(void *sink, mw_text key, mw_text encoded)
{
    (void)key;
    return mw_sink_write(sink, encoded);
}

mw_status mw_feed_write(mw_feed *feed, mw_sink *sinks, size_t sink_count)
{
    mw_results *results = &feed->job->results;
    writing to = {.feed = feed};
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < sink_count; i++) {
        to.sink = &sinks[i];
        if (feed->targets[to.sink->target].output.kind != MW_OUTPUT_TEXT)
            status = walk_queue(feed, feed->deletions, to.sink->target, write_deletion, &to);
        if (status == MW_OK)
            status = walk_queue(feed, feed->records, i, write_held, to.sink);
    }
    for (size_t i = 0; i < results->target_count; i++)
        if (feed->targets[i].output.kind != MW_OUTPUT_TEXT)
            results->targets[i].written += feed->targets[i].changes->deleted;
    mw_record_free(&to.record);
    mw_problems_free(&to.problems);
    mw_arena_free(&to.arena);
    mw_buffer_free(&to.encoded);
    return status;
}

/* Committing */

static mw_status apply_update(void *context, mw_text key, mw_text value)
{
    mw_feed *feed = context;
    mw_status status = mw_job_check_cancelled(feed->job);
    if (status != MW_OK)
        return status;
    return value.size ? mw_store_put(feed->state.sent, key, value, &feed->job->error)
                      : mw_store_remove(feed->state.sent, key, &feed->job->error);
}

mw_status mw_feed_commit(mw_feed *feed)
{
    mw_error *error = &feed->job->error;
    mw_status status = mw_store_walk(feed->updates, MW_NO_TEXT, apply_update, feed, error);
    for (size_t i = 0; status == MW_OK && i < feed->target_count; i++)
        status = mw_harvest_doubt_day(&feed->harvest, feed->targets[i].name, error);
    return status == MW_OK ? mw_state_file_commit_in_doubt(&feed->state, error) : status;
}

mw_status mw_feed_confirm(mw_feed *feed)
{
    mw_error error;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < feed->target_count; i++)
        status = mw_harvest_note_day(&feed->harvest, feed->targets[i].name, &error);
    if (status == MW_OK && mw_state_file_confirm(&feed->state, &error) == MW_OK)
        return MW_OK;
    return mw_job_warn(feed->job, MW_PROBLEM_FEED_IN_DOUBT, "%s", error.message);
}

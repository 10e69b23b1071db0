/* Compares what a source record has become with what its targets were sent for it. */
#include "feed/changes.h"

#include <inttypes.h>
#include <stdlib.h>

#include "feed/stamp.h"
#include "store/packing.h"

struct mw_change_finder {
    const mw_feed *feed;
    mw_claims *claims;
    mw_buffer *log;
    mw_buffer source_key;
    mw_buffer key;   /* in the state file */
    mw_buffer value; /* that it has there */
    mw_buffer scratch;
    mw_arena arena;
    mw_problems unheard; /* of the reference, which the target's own run raises too */
    mw_mapped reference;
    mw_mapper *references[]; /* for each target that has one */
};

mw_change_finder *mw_change_finder_new(const mw_feed *feed, mw_claims *claims)
{
    mw_change_finder *finder = calloc(1, sizeof *finder + feed->target_count * sizeof(void *));
    if (!finder)
        return NULL;
    finder->feed = feed;
    finder->claims = claims;
    for (size_t i = 0; i < feed->target_count; i++) {
        if (!feed->targets[i].reference)
            continue;
        if (!(finder->references[i] = mw_mapper_new(feed->targets[i].reference))) {
            mw_change_finder_free(finder);
            return NULL;
        }
        mw_mapper_use_claims(finder->references[i], claims);
    }
    return finder;
}

void mw_change_finder_free(mw_change_finder *finder)
{
    if (!finder)
        return;
    for (size_t i = 0; i < finder->feed->target_count; i++)
        mw_mapper_free(finder->references[i]);
    mw_buffer_free(&finder->source_key);
    mw_buffer_free(&finder->key);
    mw_buffer_free(&finder->value);
    mw_buffer_free(&finder->scratch);
    mw_arena_free(&finder->arena);
    mw_problems_free(&finder->unheard);
    free(finder);
}

void mw_changes_begin(mw_change_finder *finder, const char *series, mw_text id, mw_buffer *log)
{
    finder->log = log;
    finder->reference = (mw_mapped){0};
    mw_arena_reset(&finder->arena);
    mw_buffer_clear(&finder->source_key);
    mw_add_source_key(&finder->source_key, series, id);
}

void mw_changes_name_item(mw_change_finder *finder, mw_text identifier)
{
    if (identifier.size)
        mw_feed_log(finder->log, MW_FEED_ITEM, 0, identifier, mw_buffer_text(&finder->source_key));
}

mw_status mw_changes_end(mw_change_finder *finder, bool is_accepted)
{
    mw_feed_log(finder->log, is_accepted ? MW_FEED_PRESENT : MW_FEED_REJECTED, 0,
                mw_buffer_text(&finder->source_key), MW_NO_TEXT);
    return finder->log->failed || finder->source_key.failed ? MW_NO_MEMORY : MW_OK;
}

mw_status mw_changes_map_reference(mw_change_finder *finder, size_t target, const mw_record *source)
{
    finder->reference = (mw_mapped){0};
    if (!finder->references[target])
        return MW_OK;
    mw_problems_clear(&finder->unheard);
    mw_status status =
        mw_mapper_run(finder->references[target], source, &finder->unheard, &finder->reference);
    mw_claims_withdraw(finder->claims);
    return status == MW_REJECTED ? MW_OK : status;
}

/* What the receiver knows a record by */

static mw_text own_id(const mw_record *record, const mw_target_output *output, mw_arena *arena)
{
    if (output->kind == MW_OUTPUT_RECORDS)
        return mw_record_own_id(record);
    mw_text id = MW_NO_TEXT;
    for (size_t i = 0; i < output->column_count && i < record->field_count; i++)
        if (output->is_key[i] && record->fields[i].data.size)
            id = mw_arena_format(arena, "%.*s%.*s=%.*s\x1F", MW_SHOW(id),
                                 MW_SHOW(output->columns[i]), MW_SHOW(record->fields[i].data));
    return id;
}

/* Counts an identifier, and gives how often it has come. */
static size_t count_id(mw_hash_table *counts, mw_text id)
{
    mw_hash_entry *entry = mw_hash_add(counts, mw_text_key(id));
    return entry ? ++entry->number : 0;
}

/* Those that cannot be told apart are known by their content, so a change replaces them. */
static void tell_apart(mw_sent_list list, mw_arena *arena)
{
    mw_hash_table ids = {.arena = arena}, contents = {.arena = arena};
    for (size_t i = 0; i < list.count; i++)
        count_id(&ids, list.items[i].id);
    for (size_t i = 0; !arena->failed && i < list.count; i++) {
        mw_sent *sent = &list.items[i];
        if (sent->id.size && mw_hash_find(&ids, mw_text_key(sent->id))->number == 1)
            continue;
        mw_text content = mw_arena_format(arena, "\x1E%" PRIx64, sent->digest);
        sent->id =
            mw_arena_format(arena, "%.*s-%zu", MW_SHOW(content), count_id(&contents, content));
    }
}

/* The same records, but for the date. A skip or a branch that goes by the date can leave none. */
static const mw_record *reference_for(mw_mapped reference, mw_mapped mapped)
{
    if (reference.count == mapped.count)
        return reference.records;
    return reference.uncut && reference.uncut_count == mapped.count ? reference.uncut
                                                                    : mapped.records;
}

/* With space for `spare` more. */
static mw_sent_list describe(mw_change_finder *finder, const mw_target_output *output,
                             mw_mapped mapped, size_t spare)
{
    mw_arena *arena = &finder->arena;
    const mw_record *undated = reference_for(finder->reference, mapped);
    mw_sent_list list = {MW_NEW(arena, mw_sent, mapped.count + spare), mapped.count};
    for (size_t i = 0; !arena->failed && i < list.count; i++)
        list.items[i] = (mw_sent){own_id(&mapped.records[i], output, arena),
                                  mw_record_digest(&undated[i]), .status = MW_STATUS_NEW};
    if (!arena->failed && list.count > 1)
        tell_apart(list, arena);
    return list;
}

/* Deciding */

/* Completes `now` from what was sent before, if anything was. False if it need not be sent. */
static bool decide(const mw_feed *feed, mw_sent *now, const mw_sent *old, const mw_record *record)
{
    const mw_run_date *date = &feed->job->results.date;
    now->entered = mw_date_entered(record);
    if (!old || old->status == MW_STATUS_DELETED)
        return true;
    bool is_in_doubt = mw_is_in_doubt(&feed->state, old);
    if (now->digest == old->digest) {
        *now = *old;
        return is_in_doubt || feed->job->options.feed.resends;
    }
    if (now->entered.size && mw_text_ends(mw_text_of(date->text), now->entered))
        now->entered = old->entered;
    now->changed = mw_text_of(date->time);
    now->status = (char)(is_in_doubt ? old->status : MW_STATUS_CHANGED);
    return true;
}

static mw_record record_to_send(mw_change_finder *finder, size_t target, const mw_record *record,
                                mw_sent *sent)
{
    const mw_target_output *output = &finder->feed->targets[target].output;
    mw_record stamped = mw_stamped(record, output, sent, &finder->arena);
    bool is_marc = output->kind == MW_OUTPUT_RECORDS && record->format;
    mw_buffer_clear(&finder->scratch);
    if (output->kind != MW_OUTPUT_TEXT)
        mw_pack_record(&finder->scratch, is_marc ? &stamped : record,
                       is_marc ? record->format->feed.deletion : NULL);
    finder->log->failed |= finder->scratch.failed;
    sent->deletion = mw_arena_copy(&finder->arena, mw_buffer_text(&finder->scratch));
    sent->format = is_marc ? mw_text_of(record->format->name) : MW_NO_TEXT;
    sent->run = finder->feed->state.run;
    mw_feed_log(finder->log, MW_FEED_SENT, target, (mw_text){&sent->status, 1}, MW_NO_TEXT);
    return stamped;
}

/* Logs its deletion, unless that has arrived. It stays on the list until then. */
static void retire(const mw_feed *feed, size_t target, mw_sent old, mw_sent_list *list,
                   mw_buffer *log)
{
    bool was_deleted = old.status == MW_STATUS_DELETED;
    if (was_deleted && !mw_is_in_doubt(&feed->state, &old))
        return;
    mw_feed_log(log, was_deleted ? MW_FEED_GONE : MW_FEED_GOING, target, old.format, old.deletion);
    old.status = MW_STATUS_DELETED;
    old.run = feed->state.run;
    list->items[list->count++] = old;
}

static mw_status log_update(mw_buffer *log, size_t target, mw_text key, mw_sent_list list,
                            mw_buffer *scratch)
{
    mw_buffer_clear(scratch);
    if (list.count)
        mw_sent_list_pack(scratch, key, list);
    mw_feed_log(log, MW_FEED_UPDATE, target, key, mw_buffer_text(scratch));
    return log->failed || scratch->failed ? MW_NO_MEMORY : MW_OK;
}

mw_status mw_log_absent(const mw_feed *feed, size_t target, mw_text key, mw_sent_list old,
                        bool are_gone, mw_buffer *log, mw_buffer *scratch)
{
    mw_sent_list list = {old.items, 0};
    bool is_altered = false;
    for (size_t i = 0; i < old.count; i++) {
        bool stays = !are_gone && old.items[i].status != MW_STATUS_DELETED;
        is_altered |= !stays;
        if (stays)
            list.items[list.count++] = old.items[i];
        else
            retire(feed, target, old.items[i], &list, log);
    }
    return is_altered ? log_update(log, target, key, list, scratch) : MW_OK;
}

static mw_status read_old(mw_change_finder *finder, size_t target, mw_sent_list *old,
                          mw_error *error)
{
    const mw_state_file *state = &finder->feed->state;
    mw_buffer_clear(&finder->key);
    mw_add_target_prefix(&finder->key, finder->feed->targets[target].name);
    mw_buffer_add(&finder->key, mw_buffer_text(&finder->source_key));
    if (finder->key.failed || finder->source_key.failed)
        return MW_NO_MEMORY;
    mw_text key = mw_buffer_text(&finder->key);
    *old = (mw_sent_list){0};
    mw_status status = mw_store_get(state->sent, key, &finder->value, error);
    if (status != MW_OK)
        return status == MW_END ? MW_OK : status;
    mw_text value = mw_arena_copy(&finder->arena, mw_buffer_text(&finder->value));
    if (finder->arena.failed)
        return MW_NO_MEMORY;
    return mw_sent_list_unpack(state, key, value, &finder->arena, old, error);
}

static mw_hash_table index_by_id(mw_sent_list list, mw_arena *arena)
{
    mw_hash_table index = {.arena = arena};
    for (size_t i = 0; i < list.count; i++) {
        mw_hash_entry *entry = mw_hash_add(&index, mw_text_key(list.items[i].id));
        if (entry)
            entry->number = i;
    }
    return index;
}

mw_status mw_changes_find(mw_change_finder *finder, size_t target, mw_mapped *mapped,
                          mw_error *error)
{
    const mw_feed *feed = finder->feed;
    mw_arena *arena = &finder->arena;
    mw_sent_list old;
    mw_status status = read_old(finder, target, &old, error);
    if (status != MW_OK)
        return status;
    mw_sent_list list = describe(finder, &feed->targets[target].output, *mapped, old.count);
    mw_hash_table old_ids = index_by_id(old, arena);
    bool *is_matched = MW_NEW(arena, bool, old.count);
    mw_record *records = MW_NEW(arena, mw_record, mapped->count);
    size_t count = 0, matched = 0;
    for (size_t i = 0; !arena->failed && i < list.count; i++) {
        const mw_hash_entry *match = mw_hash_find(&old_ids, mw_text_key(list.items[i].id));
        if (match)
            is_matched[match->number] = true;
        matched += match != NULL;
        const mw_record *record = &mapped->records[i];
        if (decide(feed, &list.items[i], match ? &old.items[match->number] : NULL, record))
            records[count++] = record_to_send(finder, target, record, &list.items[i]);
    }
    if (arena->failed)
        return MW_NO_MEMORY;
    for (size_t i = 0; i < old.count; i++)
        if (!is_matched[i])
            retire(feed, target, old.items[i], &list, finder->log);
    *mapped = (mw_mapped){records, .count = count, .skipped = mapped->skipped};
    if (!count && matched == old.count)
        return MW_OK;
    return log_update(finder->log, target, mw_buffer_text(&finder->key), list, &finder->scratch);
}

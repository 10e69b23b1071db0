/* Reads and writes the state file. Every later release must open what this one has written. */
#include "feed/state_file.h"

#include <stdlib.h>

#include "store/packing.h"

static const mw_store_kind state_kind = {"state file", .application_id = 0x4D57414C /* MWAL */,
                                         .version = 1};

static mw_status fail_damaged(const mw_state_file *state, mw_error *error)
{
    return mw_fail(error, MW_BAD_INPUT, "the state file %s is damaged; restore it from a backup",
                   state->path);
}

/* Runs */

typedef struct reading {
    mw_state_file *state;
    mw_error *error;
} reading;

static mw_status take_doubt(void *context, mw_text key, mw_text value)
{
    (void)value;
    const reading *from = context;
    mw_state_file *state = from->state;
    mw_unpacker packed = {key, false};
    uint64_t run = mw_unpack_number(&packed);
    if (packed.failed)
        return fail_damaged(state, from->error);
    if (!MW_RESERVE(state->runs_in_doubt, state->doubt_capacity, state->doubt_count + 1))
        return mw_fail_memory(from->error);
    state->runs_in_doubt[state->doubt_count++] = run;
    return MW_OK;
}

static mw_status read_runs(mw_state_file *state, mw_text today, mw_error *error)
{
    mw_buffer value = {0};
    mw_status status = mw_store_get(state->facts, MW_TEXT("runs"), &value, error);
    mw_unpacker packed = {mw_buffer_text(&value), false};
    mw_text first_day = status == MW_OK ? mw_unpack_text(&packed) : today;
    state->run = (status == MW_OK ? mw_unpack_number(&packed) : 0) + 1;
    uint64_t digits;
    bool is_whole = !packed.failed && first_day.size == sizeof state->first_day - 1 &&
                    mw_text_number(first_day, &digits);
    if (is_whole)
        memcpy(state->first_day, first_day.data, first_day.size);
    mw_buffer_free(&value);
    if (status != MW_OK && status != MW_END)
        return status;
    if (!is_whole)
        return fail_damaged(state, error);
    return mw_store_walk(state->doubts, MW_NO_TEXT, take_doubt, &(reading){state, error}, error);
}

mw_status mw_state_file_open(mw_state_file *state, const char *path, mw_text today, mw_error *error)
{
    state->path = path;
    mw_status status = mw_store_open_file(&state->store, path, state_kind, error);
    if (status == MW_OK)
        status = mw_store_table_open(&state->facts, state->store, "facts", MW_SHORT_VALUES, error);
    if (status == MW_OK)
        status =
            mw_store_table_open(&state->doubts, state->store, "doubts", MW_SHORT_VALUES, error);
    if (status == MW_OK)
        status = mw_store_table_open(&state->sent, state->store, "sent", MW_SHORT_VALUES, error);
    return status == MW_OK ? read_runs(state, today, error) : status;
}

void mw_state_file_close(mw_state_file *state)
{
    mw_store_close(state->store);
    free(state->runs_in_doubt);
}

bool mw_is_in_doubt(const mw_state_file *state, const mw_sent *sent)
{
    for (size_t i = 0; i < state->doubt_count; i++)
        if (state->runs_in_doubt[i] == sent->run)
            return true;
    return false;
}

static mw_status commit(mw_state_file *state, bool is_in_doubt, mw_error *error)
{
    mw_buffer runs = {0};
    mw_pack_text(&runs, mw_text_of(state->first_day));
    size_t start = runs.size;
    mw_pack_number(&runs, state->run);
    mw_text value = mw_buffer_text(&runs), run = mw_text_after(value, start);
    mw_status status = runs.failed ? mw_fail_memory(error)
                                   : mw_store_put(state->facts, MW_TEXT("runs"), value, error);
    if (status == MW_OK)
        status = is_in_doubt ? mw_store_put(state->doubts, run, MW_NO_TEXT, error)
                             : mw_store_remove(state->doubts, run, error);
    mw_buffer_free(&runs);
    return status == MW_OK ? mw_store_commit(state->store, error) : status;
}

mw_status mw_state_file_commit_in_doubt(mw_state_file *state, mw_error *error)
{
    return commit(state, true, error);
}

mw_status mw_state_file_confirm(mw_state_file *state, mw_error *error)
{
    return commit(state, false, error);
}

/* What was sent */

void mw_add_target_prefix(mw_buffer *key, const char *target)
{
    mw_pack_text(key, mw_text_of(target));
}

void mw_add_source_key(mw_buffer *key, const char *series, mw_text id)
{
    mw_pack_text(key, mw_text_of(series));
    mw_buffer_add(key, id);
}

/* SQLite checks its own structure, but not the bytes that it holds. */
static uint64_t checksum(mw_text key, mw_text packed)
{
    return mw_text_hash(mw_text_hash(MW_HASH_START, key), packed) >> 36;
}

void mw_sent_list_pack(mw_buffer *out, mw_text key, mw_sent_list list)
{
    size_t start = out->size;
    mw_pack_number(out, list.count);
    for (size_t i = 0; i < list.count; i++) {
        const mw_sent *sent = &list.items[i];
        mw_pack_text(out, sent->id);
        mw_pack_number(out, sent->digest);
        mw_pack_number(out, sent->run);
        mw_pack_number(out, (unsigned char)sent->status);
        mw_pack_text(out, sent->entered);
        mw_pack_text(out, sent->changed);
        mw_pack_text(out, sent->format);
        mw_pack_text(out, sent->deletion);
    }
    mw_pack_number(out, checksum(key, mw_text_after(mw_buffer_text(out), start)));
}

mw_status mw_sent_list_unpack(const mw_state_file *state, mw_text key, mw_text value,
                              mw_arena *arena, mw_sent_list *list, mw_error *error)
{
    mw_unpacker from = {value, false};
    uint64_t count = mw_unpack_number(&from);
    if (count > value.size)
        return fail_damaged(state, error);
    *list = (mw_sent_list){MW_NEW(arena, mw_sent, (size_t)count), (size_t)count};
    if (arena->failed)
        return mw_fail_memory(error);
    for (size_t i = 0; i < list->count; i++) {
        mw_sent *sent = &list->items[i];
        sent->id = mw_unpack_text(&from);
        sent->digest = mw_unpack_number(&from);
        sent->run = mw_unpack_number(&from);
        sent->status = (char)mw_unpack_number(&from);
        sent->entered = mw_unpack_text(&from);
        sent->changed = mw_unpack_text(&from);
        sent->format = mw_unpack_text(&from);
        sent->deletion = mw_unpack_text(&from);
    }
    uint64_t expected = checksum(key, mw_text_head(value, value.size - from.rest.size));
    bool is_whole = mw_unpack_number(&from) == expected && !from.failed && !from.rest.size;
    return is_whole ? MW_OK : fail_damaged(state, error);
}

/*
 * Pairs the records of two files by their identifiers. The old file goes into a temporary store,
 * in which each record of the new one is looked up. Memory holds one bit for each old record.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "command/diff/comparison.h"
#include "core/printable.h"
#include "job/located_problem.h"
#include "store/store.h"

typedef struct pairing {
    mw_comparison *run;
    mw_side side; /* that is being read */
    mw_store *store;
    mw_store_table *old_records; /* by key: its number in the file, and the record */
    mw_store_table *added_keys;
    mw_store_table *repeats[MW_SIDE_COUNT]; /* by key: how often it has come again */
    uint64_t old_count;
    unsigned char *is_paired; /* a bit for each old record */
    uint64_t paired_count;
    mw_buffer key;
    mw_buffer value;
} pairing;

typedef struct worker {
    mw_comparable_packer packer;
    mw_buffer record;
} worker;

static mw_status start(void *context, void **state)
{
    const pairing *files = context;
    worker *self = *state = calloc(1, sizeof *self);
    if (!self)
        return mw_fail_memory(&files->run->job->error);
    self->packer = (mw_comparable_packer){.ignored = &files->run->ignored};
    return MW_OK;
}

static void stop(void *state)
{
    worker *self = state;
    mw_comparable_packer_free(&self->packer);
    mw_buffer_free(&self->record);
    free(self);
}

/* The leader is left out, since the other file may have none. */
static uint64_t digest_of(mw_text record)
{
    mw_unpacker fields = {record, false};
    bool has_leader = mw_text_is(mw_comparable_next(&fields).name, "LDR");
    return mw_text_hash(MW_HASH_START, has_leader ? fields.rest : record);
}

/* The buffer gets each record's position, its identifier, and the record. */
static mw_status process(void *state, mw_task *task, mw_yield *yield, mw_error *error)
{
    (void)error;
    worker *self = state;
    mw_buffer *out = yield->buffers;
    mw_buffer_clear(&self->record);
    mw_comparable_pack(&self->packer, &task->record, &self->record);
    mw_text record = mw_buffer_text(&self->record), id = mw_record_own_id(&task->record);
    char digest[sizeof "content 0123456789abcdef"];
    if (!id.size) {
        (void)snprintf(digest, sizeof digest, "content %016" PRIx64, digest_of(record));
        id = mw_text_of(digest);
        mw_warn(&task->problems, MW_PROBLEM_NO_IDENTIFIER, MW_WHOLE_RECORD,
                "the record has no identifier, so it is known by its %s", digest);
    }
    mw_buffer_add(out, (mw_text){(const char *)&task->position, sizeof task->position});
    mw_pack_text(out, id);
    mw_pack_text(out, record);
    return out->failed || self->record.failed ? MW_NO_MEMORY : MW_OK;
}

/* The records that share an identifier are paired in their order, so a key has both. */
static mw_text key_of(pairing *files, mw_text id, uint64_t repeat)
{
    files->key.size = 0;
    mw_pack_text(&files->key, id);
    mw_pack_number(&files->key, repeat);
    return mw_buffer_text(&files->key);
}

static mw_status weigh_buffers(pairing *files, mw_status status)
{
    return files->key.failed || files->value.failed ? mw_fail_memory(&files->run->job->error)
                                                    : status;
}

/* Each of these two gives MW_REJECTED if the key has come before on its side. */

static mw_status take_old(pairing *files, mw_text id, uint64_t repeat, mw_text record)
{
    files->value.size = 0;
    mw_pack_number(&files->value, files->old_count++);
    mw_buffer_add(&files->value, record);
    mw_status status = mw_store_add(files->old_records, key_of(files, id, repeat),
                                    mw_buffer_text(&files->value), &files->run->job->error);
    files->old_count -= status == MW_REJECTED;
    return weigh_buffers(files, status);
}

static bool is_paired(const pairing *files, uint64_t number)
{
    return number >= files->old_count ||
           files->is_paired[number / CHAR_BIT] >> number % CHAR_BIT & 1;
}

static mw_status take_new(pairing *files, mw_text id, uint64_t repeat, mw_text record)
{
    mw_error *error = &files->run->job->error;
    mw_text key = key_of(files, id, repeat);
    mw_status status =
        weigh_buffers(files, mw_store_get(files->old_records, key, &files->value, error));
    if (status == MW_END) {
        status = mw_store_add(files->added_keys, key, MW_NO_TEXT, error);
        return status == MW_OK ? mw_comparison_add_single(files->run, id, MW_SIDE_NEW) : status;
    }
    if (status != MW_OK)
        return status;
    mw_unpacker old = {mw_buffer_text(&files->value), false};
    uint64_t number = mw_unpack_number(&old);
    if (is_paired(files, number))
        return MW_REJECTED;
    files->is_paired[number / CHAR_BIT] |= (unsigned char)(1U << number % CHAR_BIT);
    files->paired_count++;
    return mw_comparison_add_pair(files->run, id, (mw_text[]){old.rest, record});
}

static mw_status count_repeat(pairing *files, mw_text id, mw_source_position position,
                              uint64_t *repeat)
{
    mw_job *job = files->run->job;
    mw_store_table *repeats = files->repeats[files->side];
    mw_status status = mw_store_get(repeats, id, &files->value, &job->error);
    if (status != MW_OK && status != MW_END)
        return status;
    mw_unpacker before = {status == MW_OK ? mw_buffer_text(&files->value) : MW_NO_TEXT, false};
    *repeat = mw_unpack_number(&before) + 1;
    files->value.size = 0;
    mw_pack_number(&files->value, *repeat);
    status =
        weigh_buffers(files, mw_store_put(repeats, id, mw_buffer_text(&files->value), &job->error));
    char shown[256];
    mw_printable_lines(shown, sizeof shown, id);
    position.id = shown;
    mw_located_problem problem = {
        MW_PROBLEM_REPEATED_ID, MW_SEVERITY_WARNING, position,
        .message =
            "an earlier record has this identifier, so such records are paired in their order"};
    return status == MW_OK ? mw_job_announce(job, &problem) : status;
}

static mw_status deliver(void *context, size_t buffer_number, mw_text bytes)
{
    (void)buffer_number;
    pairing *files = context;
    mw_status (*take)(pairing *, mw_text, uint64_t, mw_text) =
        files->side == MW_SIDE_OLD ? take_old : take_new;
    mw_status status = MW_OK;
    for (mw_unpacker all = {bytes, false}; status == MW_OK && all.rest.size;) {
        mw_source_position position;
        memcpy(&position, all.rest.data, sizeof position);
        all.rest = mw_text_after(all.rest, sizeof position);
        mw_text id = mw_unpack_text(&all), record = mw_unpack_text(&all);
        uint64_t repeat = 0;
        while ((status = take(files, id, repeat, record)) == MW_REJECTED)
            if ((status = count_repeat(files, id, position, &repeat)) != MW_OK)
                break;
    }
    return status;
}

static mw_status read_input(void *pipeline, mw_input *input)
{
    return mw_pipeline_read(pipeline, input);
}

static mw_status read_side(pairing *files, mw_side side, mw_pipeline *pipeline)
{
    mw_job *job = files->run->job;
    const char *path = job->options.inputs.items[files->side = side];
    return mw_input_file_use(job, strcmp(path, "-") == 0 ? NULL : path, read_input, pipeline);
}

static mw_status supply(void *context, mw_pipeline *pipeline)
{
    pairing *files = context;
    mw_status status = read_side(files, MW_SIDE_OLD, pipeline);
    if (status == MW_OK && !(files->is_paired = calloc(files->old_count / CHAR_BIT + 1, 1)))
        return mw_fail_memory(&files->run->job->error);
    return status == MW_OK ? read_side(files, MW_SIDE_NEW, pipeline) : status;
}

static mw_status add_if_removed(void *context, mw_text key, mw_text value)
{
    pairing *files = context;
    if (is_paired(files, mw_unpack_number(&(mw_unpacker){value, false})))
        return mw_job_check_cancelled(files->run->job);
    return mw_comparison_add_single(files->run, mw_unpack_text(&(mw_unpacker){key, false}),
                                    MW_SIDE_OLD);
}

static mw_status open_store(pairing *files, mw_error *error)
{
    const struct {
        mw_store_table **table;
        const char *name;
        mw_value_size size;
    } tables[] = {{&files->old_records, "old_records", MW_LONG_VALUES},
                  {&files->added_keys, "added_keys", MW_SHORT_VALUES},
                  {&files->repeats[MW_SIDE_OLD], "old_repeats", MW_SHORT_VALUES},
                  {&files->repeats[MW_SIDE_NEW], "new_repeats", MW_SHORT_VALUES}};
    mw_status status = mw_store_open_temporary(&files->store, error);
    for (size_t i = 0; status == MW_OK && i < MW_COUNT(tables); i++)
        status = mw_store_table_open(tables[i].table, files->store, tables[i].name, tables[i].size,
                                     error);
    return status;
}

mw_status mw_compare_files(mw_comparison *run)
{
    mw_job *job = run->job;
    pairing files = {.run = run};
    mw_stage stage = {.context = &files,
                      .buffer_count = 1,
                      .start = start,
                      .stop = stop,
                      .deliver = deliver,
                      .process = process};
    mw_status status = open_store(&files, &job->error);
    if (status == MW_OK)
        status = mw_pipeline_run(job, (mw_supplier){supply, .context = &files}, &stage);
    if (status == MW_OK && files.paired_count < files.old_count)
        status = mw_store_walk(files.old_records, MW_NO_TEXT, add_if_removed, &files, &job->error);
    mw_store_close(files.store);
    free(files.is_paired);
    mw_buffer_free(&files.key);
    mw_buffer_free(&files.value);
    return status;
}

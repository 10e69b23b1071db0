/* Writes an output aside, compressed if its name says so, and renames it. */
#include "job/output/output.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>

#include "job/output/access.h"
#include "job/output/parts.h"

enum {
    BLOCK_SIZE = 64 * 1024,
    NAME_TRIES = 10000,
    GZIP_WINDOW = 15 + 16, /* zlib's largest, with a gzip header that has no name and no time */
    GZIP_MEMORY = 8
};

/* A part that has ended, and waits for its name. */
typedef struct ended_part {
    const char *aside;
    const char *path;
} ended_part;

struct mw_output {
    mw_job *job;
    char *name;
    mw_destination destination;
    char aside[PATH_MAX + 64]; /* the file's path until it is published, or empty */
    int next_aside;            /* the number to try in that path */
    int descriptor;
    bool is_compressed;
    z_stream zlib;
    mw_digester digester;
    char held[BLOCK_SIZE];
    size_t held_size;

    bool is_split;
    mw_part_names part_names;
    ended_part *ended;
    size_t ended_count;
    size_t ended_capacity;
    size_t published_count; /* of those */
    uint64_t *old_parts;    /* the numbers of those that existed before the run */
    size_t old_count;
    mw_arena arena;
};

mw_status mw_output_new(mw_output **output, mw_job *job, const char *name)
{
    mw_output *made = *output = calloc(1, sizeof *made);
    if (!made)
        return mw_fail_memory(&job->error);
    made->job = job;
    made->descriptor = -1;
    made->is_compressed = mw_text_ends(mw_text_of(name), MW_TEXT(".gz"));
    made->name = strdup(name);
    mw_status status = made->name ? mw_destination_find(&made->destination, made->name, &job->error)
                                  : mw_fail_memory(&job->error);
    if (status != MW_OK) {
        mw_output_free(made);
        *output = NULL;
    }
    return status;
}

static mw_status find_part(mw_output *output)
{
    mw_error *error = &output->job->error;
    const char *path = mw_part_path(&output->part_names, output->ended_count + 1, &output->arena);
    return output->arena.failed ? mw_fail_memory(error)
                                : mw_destination_find(&output->destination, path, error);
}

mw_status mw_output_split(mw_output *output, bool *is_split)
{
    if (!(*is_split = output->is_split = mw_part_names_read(&output->part_names, output->name)))
        return MW_OK;
    mw_status status = find_part(output);
    if (status != MW_OK)
        return status;
    return mw_parts_find(&output->part_names, &output->old_parts, &output->old_count,
                         &output->job->error);
}

static bool stat_folder(const char *path, size_t folder_size, struct stat *about)
{
    char folder[PATH_MAX + 1];
    (void)snprintf(folder, sizeof folder, "%.*s.", (int)folder_size, path);
    return stat(folder, about) == 0;
}

bool mw_output_has_part_at(const mw_output *output, const mw_destination *other)
{
    const mw_part_names *names = &output->part_names;
    struct stat own, others;
    return output->is_split && mw_part_number(names, other->path + other->folder_size) &&
           stat_folder(names->folder.data, names->folder.size, &own) &&
           stat_folder(other->path, other->folder_size, &others) && mw_is_same_file(&own, &others);
}

const char *mw_output_find_replaced(mw_output *output, mw_file_test *test, const void *context)
{
    const mw_destination *destination = &output->destination;
    if (destination->kind == MW_DESTINATION_OLD_FILE && test(&destination->about, context))
        return destination->name;
    for (size_t i = 0; i < output->old_count; i++) {
        const char *path = mw_part_path(&output->part_names, output->old_parts[i], &output->arena);
        struct stat about;
        if (!output->arena.failed && stat(path, &about) == 0 && test(&about, context))
            return path;
    }
    return NULL;
}

const mw_destination *mw_output_destination(const mw_output *output)
{
    return &output->destination;
}

static mw_status fail(const mw_output *output)
{
    return mw_fail_system(&output->job->error, "write", output->destination.name);
}

static mw_status open_aside(mw_output *output)
{
    const mw_destination *destination = &output->destination;
    bool replaces = destination->kind == MW_DESTINATION_OLD_FILE;
    for (int attempt = 0; attempt < NAME_TRIES; attempt++) {
        (void)snprintf(output->aside, sizeof output->aside, "%.*s.marcwalk-%ld-%d.tmp",
                       (int)destination->folder_size, destination->path, (long)getpid(),
                       output->next_aside++);
        output->descriptor =
            open(output->aside, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : 0666);
        if (output->descriptor >= 0 || errno != EEXIST)
            break;
    }
    if (output->descriptor < 0) {
        output->aside[0] = '\0';
        return mw_fail_system(&output->job->error, replaces ? "create a file beside" : "create",
                              destination->name);
    }
    if (replaces)
        mw_inherit_access(output->descriptor, destination->path, &destination->about);
    return MW_OK;
}

mw_status mw_output_open(mw_output *output)
{
    const mw_destination *destination = &output->destination;
    if (output->arena.failed)
        return mw_fail_memory(&output->job->error);
    if (output->zlib.state)
        (void)deflateEnd(&output->zlib);
    output->digester = mw_results_digester(&output->job->results);
    if (output->is_compressed && deflateInit2(&output->zlib, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                                              GZIP_WINDOW, GZIP_MEMORY, Z_DEFAULT_STRATEGY) != Z_OK)
        return mw_fail_memory(&output->job->error);
    if (mw_destination_is_file(destination))
        return open_aside(output);
    if (destination->kind == MW_DESTINATION_DEVICE)
        return mw_job_open(output->job, destination->name, O_WRONLY, &output->descriptor);
    output->descriptor = fcntl(destination->descriptor, F_DUPFD_CLOEXEC, 0);
    if (output->descriptor < 0)
        return fail(output);
    if (isatty(output->descriptor))
        output->job->writes_to_terminal = true;
    return MW_OK;
}

static mw_status write_all(mw_output *output, mw_text bytes)
{
    mw_digester_add(&output->digester, bytes);
    mw_status status = MW_OK;
    while (bytes.size && (status = mw_job_check_cancelled(output->job)) == MW_OK) {
        ssize_t count = write(output->descriptor, bytes.data, bytes.size);
        if (count >= 0)
            bytes = mw_text_after(bytes, (size_t)count);
        else if (errno != EINTR && errno != EAGAIN)
            return fail(output);
        else if ((status = mw_job_wait(output->job, output->descriptor, POLLOUT)) != MW_OK)
            break;
    }
    return status;
}

static mw_status write_held(mw_output *output, bool is_last)
{
    mw_text held = {output->held, output->held_size};
    output->held_size = 0;
    if (!output->is_compressed)
        return write_all(output, held);
    z_stream *zlib = &output->zlib;
    zlib->next_in = (const Bytef *)held.data;
    zlib->avail_in = (uInt)held.size;
    mw_status status;
    do {
        char packed[BLOCK_SIZE / 2];
        zlib->next_out = (Bytef *)packed;
        zlib->avail_out = sizeof packed;
        if (deflate(zlib, is_last ? Z_FINISH : Z_NO_FLUSH) == Z_STREAM_ERROR)
            return mw_fail(&output->job->error, MW_IO_ERROR, "cannot compress %s", output->name);
        status = write_all(output, (mw_text){packed, sizeof packed - zlib->avail_out});
    } while (status == MW_OK && zlib->avail_out == 0);
    return status;
}

/*
 * Small pieces are held back to make large writes. What is to be compressed always is: zlib then
 * sees the same blocks, and so gives the same bytes, however the records were batched.
 */
mw_status mw_output_write_text(mw_output *output, mw_text bytes)
{
    mw_text rest = bytes;
    mw_status status = MW_OK;
    if (!output->is_compressed && rest.size >= BLOCK_SIZE / 2) {
        status = write_held(output, false);
        return status == MW_OK ? write_all(output, rest) : status;
    }
    while (status == MW_OK && rest.size) {
        mw_text part = mw_text_head(rest, BLOCK_SIZE - output->held_size);
        memcpy(output->held + output->held_size, part.data, part.size);
        output->held_size += part.size;
        rest = mw_text_after(rest, part.size);
        if (output->held_size == BLOCK_SIZE)
            status = write_held(output, false);
    }
    return status;
}

mw_status mw_output_write(mw_output *output, const mw_buffer *bytes)
{
    return bytes->failed ? mw_fail_memory(&output->job->error)
                         : mw_output_write_text(output, mw_buffer_text(bytes));
}

mw_status mw_output_flush(mw_output *output)
{
    return write_held(output, false);
}

/* Some file systems cannot sync, which is no fault of the file's. */
static bool is_synced(int descriptor)
{
    while (fsync(descriptor) != 0)
        if (errno != EINTR)
            return errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
    return true;
}

bool mw_output_is_open(const mw_output *output)
{
    return output->descriptor >= 0;
}

mw_status mw_output_end_for_report(mw_output *output)
{
    mw_status status = mw_output_end(output);
    mw_run_file file = {MW_FILE_OUTPUT, output->destination.name, mw_digest_of(output->digester)};
    if (status == MW_OK && !mw_results_add_file(&output->job->results, file))
        return mw_fail_memory(&output->job->error);
    return status;
}

mw_status mw_output_end(mw_output *output)
{
    if (!mw_output_is_open(output))
        return MW_OK;
    mw_status status = write_held(output, true);
    if (status != MW_OK)
        return status;
    /* Or a power cut could leave the name on a file of zeros, with the old one gone. */
    if (output->aside[0] && !is_synced(output->descriptor))
        return fail(output);
    int descriptor = output->descriptor;
    output->descriptor = -1;
    return close(descriptor) == 0 ? MW_OK : fail(output);
}

/* The file is whole under either name, so a folder that cannot be synced is no failure. */
static void sync_folder(const mw_destination *destination)
{
    char path[PATH_MAX + 2];
    (void)snprintf(path, sizeof path, "%.*s.", (int)destination->folder_size, destination->path);
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return;
    (void)is_synced(folder);
    (void)close(folder);
}

mw_status mw_output_next_part(mw_output *output)
{
    mw_status status = mw_output_end_for_report(output);
    if (status != MW_OK)
        return status;
    ended_part part = {mw_arena_copy(&output->arena, mw_text_of(output->aside)).data,
                       mw_arena_copy(&output->arena, mw_text_of(output->destination.path)).data};
    if (output->arena.failed ||
        !MW_RESERVE(output->ended, output->ended_capacity, output->ended_count + 1))
        return mw_fail_memory(&output->job->error);
    output->ended[output->ended_count++] = part;
    output->aside[0] = '\0';
    status = find_part(output);
    return status == MW_OK ? mw_output_open(output) : status;
}

static mw_status publish_other_parts(mw_output *output)
{
    mw_error *error = &output->job->error;
    for (size_t i = 0; i < output->old_count; i++) {
        if (output->old_parts[i] <= output->ended_count + 1)
            continue;
        const char *path = mw_part_path(&output->part_names, output->old_parts[i], &output->arena);
        if (output->arena.failed)
            return mw_fail_memory(error);
        if (unlink(path) != 0 && errno != ENOENT)
            return mw_fail_system(error, "remove an earlier run's part", path);
    }
    for (; output->published_count < output->ended_count; output->published_count++) {
        const ended_part *part = &output->ended[output->published_count];
        if (*part->aside && rename(part->aside, part->path) != 0)
            return mw_fail_system(error, "write", part->path);
    }
    return MW_OK;
}

mw_status mw_output_publish(mw_output *output)
{
    mw_status status = publish_other_parts(output);
    if (status != MW_OK || !output->aside[0])
        return status;
    if (rename(output->aside, output->destination.path) != 0)
        return fail(output);
    output->aside[0] = '\0';
    sync_folder(&output->destination);
    return MW_OK;
}

void mw_output_free(mw_output *output)
{
    if (!output)
        return;
    if (output->descriptor >= 0)
        (void)close(output->descriptor);
    if (output->aside[0])
        (void)unlink(output->aside);
    if (output->zlib.state)
        (void)deflateEnd(&output->zlib);
    for (size_t i = output->published_count; i < output->ended_count; i++)
        (void)unlink(output->ended[i].aside);
    free(output->ended);
    free(output->old_parts);
    mw_arena_free(&output->arena);
    free(output->name);
    free(output);
}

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

enum {
    BLOCK_SIZE = 64 * 1024,
    NAME_TRIES = 10000,
    GZIP_WINDOW = 15 + 16, /* zlib's largest, with a gzip header that has no name and no time */
    GZIP_MEMORY = 8
};

struct mw_output {
    mw_job *job;
    char *name;
    mw_destination destination;
    char aside[PATH_MAX + 64]; /* the file's path until it is published, or empty */
    int descriptor;
    bool is_compressed;
    z_stream zlib;
    char held[BLOCK_SIZE];
    size_t held_size;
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
                       (int)destination->folder_size, destination->path, (long)getpid(), attempt);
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
mw_status mw_output_write(mw_output *output, const mw_buffer *bytes)
{
    if (bytes->failed)
        return mw_fail_memory(&output->job->error);
    mw_text rest = mw_buffer_text(bytes);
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

/* Some file systems cannot sync, which is no fault of the file's. */
static bool is_synced(int descriptor)
{
    while (fsync(descriptor) != 0)
        if (errno != EINTR)
            return errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
    return true;
}

mw_status mw_output_end(mw_output *output)
{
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

mw_status mw_output_publish(mw_output *output)
{
    if (!output->aside[0])
        return MW_OK;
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
    free(output->name);
    free(output);
}

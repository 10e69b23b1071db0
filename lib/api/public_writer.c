/* The public writer. */
#include <stdlib.h>

#include "api/public.h"
#include "job/output/framing.h"
#include "job/output/output.h"

struct mw_writer {
    mw_handle handle;
    mw_framing framing;
    mw_output *output; /* NULL for memory */
    mw_buffer bytes;
    bool is_over; /* finished, or failed in a way that leaves a gap */
};

static mw_status prepare(mw_writer *writer, const mw_converter *converter, const char *path)
{
    mw_job *job = writer->handle.job;
    mw_status status = mw_options_find_formats(&job->options, &job->error);
    if (status == MW_OK && path)
        status = mw_output_new(&writer->output, job, path);
    if (status == MW_OK)
        status = mw_framing_init(&writer->framing, job, mw_converter_target(converter),
                                 path ? mw_output_destination(writer->output) : NULL);
    return status == MW_OK && path ? mw_output_open(writer->output) : status;
}

static mw_status open_writer(mw_job *job, const mw_converter *converter, const char *path,
                             mw_writer **writer)
{
    if (!(*writer = calloc(1, sizeof **writer)))
        return mw_fail_memory(&job->error);
    (*writer)->handle.job = job;
    mw_status status = prepare(*writer, converter, path);
    if (status != MW_OK) {
        mw_writer_close(*writer);
        *writer = NULL;
    }
    return status;
}

mw_status mw_writer_open_file(mw_job *job, const mw_converter *converter, const char *path,
                              mw_writer **writer)
{
    return open_writer(job, converter, path, writer);
}

mw_status mw_writer_open_memory(mw_job *job, const mw_converter *converter, mw_writer **writer)
{
    return open_writer(job, converter, NULL, writer);
}

static mw_status pass_on(mw_writer *writer)
{
    if (!writer->output)
        return writer->bytes.failed ? mw_fail_memory(&writer->handle.job->error) : MW_OK;
    mw_status status = mw_output_write(writer->output, &writer->bytes);
    mw_buffer_clear(&writer->bytes);
    return status;
}

static mw_status refuse(const mw_writer *writer)
{
    return mw_fail(&writer->handle.job->error, MW_IO_ERROR, "the writer has finished or failed");
}

mw_status mw_writer_add(mw_writer *writer, const mw_record *record)
{
    if (writer->is_over)
        return refuse(writer);
    size_t mark = writer->bytes.size;
    bool had_begun = writer->framing.has_begun;
    mw_framing_begin(&writer->framing, record->format, &writer->bytes);
    mw_status status = writer->bytes.failed
                           ? MW_NO_MEMORY
                           : mw_record_write(writer->framing.writer, record, &writer->bytes,
                                             &writer->handle.problems);
    status = mw_handle_end_call(&writer->handle, status, record, NULL);
    if (status == MW_OK) {
        status = pass_on(writer);
    } else {
        writer->bytes.size = mark;
        writer->framing.has_begun = had_begun;
    }
    writer->is_over = status != MW_OK && status != MW_REJECTED;
    return status;
}

mw_status mw_writer_finish(mw_writer *writer)
{
    if (writer->is_over)
        return refuse(writer);
    writer->is_over = true;
    mw_framing_end(&writer->framing, &writer->bytes);
    mw_status status = pass_on(writer);
    if (status != MW_OK || !writer->output)
        return status;
    status = mw_output_end(writer->output);
    return status == MW_OK ? mw_output_publish(writer->output) : status;
}

const char *mw_writer_bytes(const mw_writer *writer, size_t *size)
{
    mw_text bytes = writer->output ? MW_NO_TEXT : mw_buffer_text(&writer->bytes);
    *size = bytes.size;
    return bytes.data;
}

void mw_writer_close(mw_writer *writer)
{
    if (!writer)
        return;
    mw_output_free(writer->output);
    mw_framing_free(&writer->framing);
    mw_buffer_free(&writer->bytes);
    mw_handle_free(&writer->handle);
    free(writer);
}

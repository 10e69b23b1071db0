/* The public reader. */
#include <stdlib.h>

#include "api/public.h"
#include "job/located_problem.h"

struct mw_reader {
    mw_handle handle;
    mw_input *input;
    mw_record_reader *framer;
    mw_record_parser *parser;
    mw_record record;
    mw_arena arena;
    uint64_t count;
    bool has_ended;
};

/* Takes over the input. */
static mw_status open_reader(mw_job *job, mw_input *input, mw_reader **result)
{
    mw_reader *reader = malloc(sizeof *reader);
    if (!reader) {
        mw_input_close(input);
        return mw_fail_memory(&job->error);
    }
    *reader = (mw_reader){.handle.job = job, .input = input, .parser = mw_record_parser_new()};
    mw_status status = reader->parser ? mw_options_find_formats(&job->options, &job->error)
                                      : mw_fail_memory(&job->error);
    if (status == MW_OK)
        status = mw_record_reader_open(&reader->framer, input, &job->options.read, &job->error);
    if (status != MW_OK) {
        mw_reader_close(reader);
        return status;
    }
    *result = reader;
    return MW_OK;
}

mw_status mw_reader_open_file(mw_job *job, const char *path, mw_reader **reader)
{
    *reader = NULL;
    mw_input *input;
    mw_status status = mw_input_open_file(&input, path, &job->error);
    return status == MW_OK ? open_reader(job, input, reader) : status;
}

mw_status mw_reader_open_memory(mw_job *job, const void *bytes, size_t size, mw_reader **reader)
{
    *reader = NULL;
    mw_input *input;
    mw_status status = mw_input_open_memory(&input, "memory", (mw_text){bytes, size}, &job->error);
    return status == MW_OK ? open_reader(job, input, reader) : status;
}

static mw_status parse(mw_reader *reader, const mw_frame *frame)
{
    mw_arena_reset(&reader->arena);
    mw_parse_target target = {&reader->record, &reader->arena, &reader->handle.problems};
    mw_status status =
        mw_record_parse(reader->parser, reader->framer, frame, &target, &reader->handle.job->error);
    mw_source_position origin = {mw_input_name(reader->input), ++reader->count, frame->offset,
                                 .line = frame->line};
    return mw_handle_end_call(&reader->handle, status, &reader->record, &origin);
}

static mw_status tell_doubt(const mw_reader *reader)
{
    mw_problem_code code;
    mw_error doubt;
    if (!mw_record_reader_doubt(reader->framer, &code, &doubt))
        return MW_END;
    mw_status status =
        mw_job_warn_of_input(reader->handle.job, code, mw_input_name(reader->input), doubt.message);
    return status == MW_OK ? MW_END : status;
}

mw_status mw_reader_next(mw_reader *reader, const mw_record **record)
{
    *record = NULL;
    if (reader->has_ended)
        return MW_END;
    mw_frame frame;
    mw_status status;
    do
        status = mw_record_reader_next(reader->framer, &frame, &reader->handle.job->error);
    while (status == MW_OK && frame.is_continuation);
    if (status == MW_OK)
        status = parse(reader, &frame);
    if (status == MW_OK)
        *record = &reader->record;
    if (status == MW_END)
        status = tell_doubt(reader);
    reader->has_ended = status != MW_OK && status != MW_REJECTED;
    return status;
}

void mw_reader_close(mw_reader *reader)
{
    if (!reader)
        return;
    mw_record_parser_free(reader->parser);
    mw_record_reader_close(reader->framer);
    mw_input_close(reader->input);
    mw_record_free(&reader->record);
    mw_arena_free(&reader->arena);
    mw_handle_free(&reader->handle);
    free(reader);
}

/* Reads and writes records in memory, and shows what came of it as text. */
#ifndef MW_TESTS_TEXT_CARRIERS_H
#define MW_TESTS_TEXT_CARRIERS_H

#include "carrier/reader.h"
#include "carrier/writer.h"
#include "harness.h"

/* An input that comes a few bytes at a time, as from a slow pipe. */
static inline mw_status trickle(void *context, char *into, size_t size, size_t *got,
                                mw_error *error)
{
    (void)error;
    mw_text *rest = context;
    mw_text part = mw_text_head(*rest, size < 7 ? size : 7);
    memcpy(into, part.data, part.size);
    *got = part.size;
    *rest = mw_text_after(*rest, part.size);
    return MW_OK;
}

typedef struct reading {
    mw_text rest;
    mw_input *input;
    mw_record_reader *reader;
    mw_record_parser *parser;
    mw_frame frame;
    mw_record record;
    mw_arena arena;
    mw_problems problems;
} reading;

/* A `carrier` of NULL is detected. */
static inline void reading_open_as(reading *in, const char *carrier, mw_text text)
{
    mw_error error;
    mw_read_options options = {.carrier = carrier, .charset = "utf-8"};
    *in = (reading){.rest = text, .parser = mw_record_parser_new()};
    assert_int_equal(mw_input_open_source(&in->input, "test", trickle, &in->rest, &error), MW_OK);
    if (mw_record_reader_open(&in->reader, in->input, &options, &error) != MW_OK)
        fail_msg("%s: %.*s", error.message, MW_SHOW(text));
}

/* The carrier is detected, and must be the one named. */
static inline void reading_open(reading *in, const char *carrier, mw_text text)
{
    reading_open_as(in, NULL, text);
    assert_string_equal(mw_record_reader_carrier(in->reader)->name, carrier);
}

static inline mw_status reading_next(reading *in)
{
    mw_error error;
    mw_problems_clear(&in->problems);
    mw_arena_reset(&in->arena);
    mw_status status = mw_record_reader_next(in->reader, &in->frame, &error);
    if (status != MW_OK)
        return status;
    return mw_record_parse(in->parser, in->reader, &in->frame,
                           &(mw_parse_target){&in->record, &in->arena, &in->problems}, &error);
}

static inline void reading_close(reading *in)
{
    mw_record_parser_free(in->parser);
    mw_record_reader_close(in->reader);
    mw_input_close(in->input);
    mw_record_free(&in->record);
    mw_arena_free(&in->arena);
    mw_problems_free(&in->problems);
}

/* Fields as "001=data;" and "200 1 <a>Title<f>Author;", which no carrier spells so. */
static inline void show_fields(const mw_record *record, mw_buffer *out)
{
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        mw_buffer_format(out, field->is_control ? "%s=" : "%s ", field->tag);
        mw_buffer_add(out, field->is_control ? field->data : (mw_text){field->indicators, 2});
        for (size_t k = 0; k < field->count; k++) {
            mw_buffer_format(out, "<%c>", mw_field_subfield(record, field, k)->code);
            mw_buffer_add(out, mw_field_subfield(record, field, k)->value);
        }
        mw_buffer_add_byte(out, ';');
    }
}

static inline mw_status write_record(const char *carrier, const mw_record *record, mw_buffer *out,
                                     mw_problems *problems)
{
    const mw_carrier_writer *writer;
    mw_error error;
    assert_int_equal(mw_carrier_writer_named(carrier, &writer, &error), MW_OK);
    return writer->write(&(mw_write_context){.charset = "UTF-8"}, record, out, problems);
}

#endif

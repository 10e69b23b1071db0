/* Reads XML through the reader's facade, and shows what came of it as text. */
#ifndef MW_TESTS_XML_HARNESS_H
#define MW_TESTS_XML_HARNESS_H

#include "carrier/reader.h"
#include "harness.h"

typedef struct reading {
    /* A line a frame: its fields with " | " between them, or "rejected". */
    mw_buffer records;
    mw_buffer problems; /* a line each: "code place: message" */
    mw_buffer rejects;
    mw_status status; /* MW_END if all went well */
    mw_error error;
} reading;

typedef struct trickle {
    mw_text rest;
    size_t step;
} trickle;

static inline mw_status read_trickle(void *context, char *into, size_t size, size_t *got,
                                     mw_error *error)
{
    (void)error;
    trickle *source = context;
    mw_text part = mw_text_head(source->rest, size < source->step ? size : source->step);
    memcpy(into, part.data, part.size);
    source->rest = mw_text_after(source->rest, part.size);
    *got = part.size;
    return MW_OK;
}

static inline void show_record(const mw_record *record, mw_buffer *out)
{
    if (record->has_leader)
        mw_buffer_format(out, "LDR %.24s", record->leader);
    for (size_t i = 0; i < record->field_count; i++) {
        mw_buffer_add_string(out, i || record->has_leader ? " | " : "");
        mw_field_show(record, &record->fields[i], out);
    }
    mw_buffer_add_byte(out, '\n');
}

static inline void show_problems(const mw_problems *problems, mw_buffer *out)
{
    for (size_t i = 0; i < problems->count; i++)
        mw_buffer_format(out, "%s %s: %s\n", mw_problem_kind_of(problems->items[i].code)->code,
                         mw_place_show(problems->items[i].place).text,
                         problems->items[i].message.data);
}

static inline void read_frames(mw_record_reader *reader, reading *result)
{
    const mw_carrier_reader *carrier = mw_record_reader_carrier(reader);
    mw_record_parser *parser = mw_record_parser_new();
    mw_record record = {0};
    mw_arena arena = {0};
    mw_problems problems = {0};
    mw_frame frame;
    while ((result->status = mw_record_reader_next(reader, &frame, &result->error)) == MW_OK) {
        mw_status status = mw_record_parse(
            parser, reader, &frame, &(mw_parse_target){&record, &arena, &problems}, &result->error);
        show_problems(&problems, &result->problems);
        if (status == MW_OK) {
            show_record(&record, &result->records);
        } else {
            assert_int_equal(status, MW_REJECTED);
            assert_true(problems.count > 0);
            mw_buffer_add_string(&result->records, "rejected\n");
            carrier->rejects_add(&frame, !result->rejects.size, &result->rejects);
        }
        mw_arena_reset(&arena);
        mw_problems_clear(&problems);
    }
    if (result->rejects.size)
        mw_buffer_add_string(&result->rejects, carrier->rejects_end);
    mw_problems_free(&problems);
    mw_arena_free(&arena);
    mw_record_free(&record);
    mw_record_parser_free(parser);
}

/* The input arrives `step` bytes at a time. */
static inline reading read_xml(mw_text xml, size_t step)
{
    reading result = {0};
    trickle source = {xml, step};
    mw_input *input;
    mw_record_reader *reader;
    assert_int_equal(mw_input_open_source(&input, "in", read_trickle, &source, &result.error),
                     MW_OK);
    result.status = mw_record_reader_open(
        &reader, input, &(mw_read_options){.carrier = "marcxml", .charset = "utf-8"},
        &result.error);
    if (result.status == MW_OK) {
        read_frames(reader, &result);
        mw_record_reader_close(reader);
    }
    mw_input_close(input);
    return result;
}

static inline void reading_free(reading *result)
{
    mw_buffer_free(&result->records);
    mw_buffer_free(&result->problems);
    mw_buffer_free(&result->rejects);
}

#define assert_holds(text, part)                                                                   \
    do {                                                                                           \
        mw_text text_ = (text);                                                                    \
        if (mw_text_find(text_, mw_text_of(part)) == text_.size)                                   \
            fail_msg("\"%.*s\" lacks \"%s\"", MW_SHOW(text_), part);                               \
    } while (0)

#endif

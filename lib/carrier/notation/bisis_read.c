/*
 * Reads BISIS's raw form: a record on each line, with ISO 2709's separators between its fields and
 * before its subfields, and neither leader nor directory.
 */
#include <inttypes.h>

#include "carrier/notation/notation.h"

enum {
    FIELD_SEPARATOR = 0x1E,
    SUBFIELD_MARK = 0x1F,
    HEAD_SIZE = 5 /* a tag and two indicators */
};

static bool opens_field(mw_text text)
{
    return text.size >= HEAD_SIZE && mw_count_digits(text) >= 3 &&
           mw_text_is_printable(mw_text_head(text, HEAD_SIZE)) &&
           (text.size == HEAD_SIZE || text.data[HEAD_SIZE] == SUBFIELD_MARK ||
            text.data[HEAD_SIZE] == FIELD_SEPARATOR);
}

/* To the framer, a line that is a whole record is a heading with no fields after it. */
static mw_notation_line classify(mw_text text)
{
    bool is_record = opens_field(text) && mw_find_byte(text, 0, SUBFIELD_MARK) < text.size;
    return (mw_notation_line){.kind = is_record ? MW_LINE_HEADING : MW_LINE_UNKNOWN,
                              .content = text};
}

/* `text` follows a subfield's mark, and `is_last` says that no other mark comes after it. */
static mw_status read_subfield(const mw_line_reading *reading, mw_text text, bool is_last)
{
    mw_problems *problems = reading->target->problems;
    if (!text.size || !mw_is_graphic(text.data[0]))
        return mw_reject(problems, MW_PROBLEM_BAD_LINE, mw_line_place(reading, 0),
                         "line %" PRIu64 " has a subfield with no code: \"%.*s\"", reading->number,
                         MW_SHOW(mw_excerpt(text)));
    if (!is_last && mw_text_ends(text, MW_TEXT("001  ")) && !mw_text_is(text, "1001  "))
        return mw_reject(problems, MW_PROBLEM_TRUNCATED, mw_line_place(reading, text.data[0]),
                         "the next record starts within line %" PRIu64, reading->number);
    return mw_record_add_subfield(reading->target->record, text.data[0], mw_text_after(text, 1))
               ? MW_OK
               : MW_NO_MEMORY;
}

static mw_status read_field(const mw_line_reading *reading, mw_text field)
{
    if (!opens_field(field))
        return mw_reject(reading->target->problems, MW_PROBLEM_BAD_LINE, MW_WHOLE_RECORD,
                         "line %" PRIu64 " has a field that is not a tag, two indicators and "
                         "subfields: \"%.*s\"",
                         reading->number, MW_SHOW(mw_excerpt(field)));
    mw_status status = mw_line_add_field(reading, field.data, (mw_text){field.data + 3, 2}, true);
    for (size_t at = HEAD_SIZE, end; status == MW_OK && at < field.size; at = end) {
        end = mw_find_byte(field, at + 1, SUBFIELD_MARK);
        status = read_subfield(reading, mw_text_after(mw_text_head(field, end), at + 1),
                               end == field.size);
    }
    return status;
}

static mw_status read_record(const mw_line_reading *reading, const mw_notation_line *line)
{
    mw_status status = MW_OK;
    for (size_t at = 0, end; status == MW_OK && at < line->content.size; at = end + 1) {
        end = mw_find_byte(line->content, at, FIELD_SEPARATOR);
        if (end > at)
            status = read_field(reading, (mw_text){line->content.data + at, end - at});
    }
    return status;
}

static const mw_notation bisis_notation = {
    .example = "2001 {1F}aTitle{1F}fAuthor",
    .classify = classify,
    .read = read_record,
};

static int bid(mw_text head)
{
    return mw_notation_bid(&bisis_notation, head);
}

static mw_status frame_record(void *framer, mw_input *input, mw_frame *frame, mw_error *error)
{
    return mw_notation_frame(&bisis_notation, framer, input, frame, error);
}

static mw_status parse_record(void *parser, const mw_frame *frame, const mw_parse_target *target)
{
    (void)parser;
    return mw_notation_parse(&bisis_notation, NULL, frame, target);
}

const mw_carrier_reader mw_bisis_reader = {
    .name = "bisis",
    .bid = bid,
    .framer_size = sizeof(mw_line_framer),
    .frame = frame_record,
    .parse = parse_record,
    .rejects_add = mw_notation_rejects_add,
};

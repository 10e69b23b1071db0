/*
 * Reads yaz-marcdump's line notation: "200 1  $a Title $f Author". What yaz wrote is read to the
 * byte. A field that yaz cannot have written was typed, and is read as its typist meant it.
 */
#include <inttypes.h>

#include "carrier/notation/notation.h"

static size_t find_dollar(mw_text text, size_t from)
{
    return mw_find_byte(text, from, '$');
}

static size_t first_mark(mw_text content)
{
    size_t at = find_dollar(content, 0);
    return at + 1 < content.size && mw_is_graphic(content.data[at + 1]) ? at : content.size;
}

/* yaz puts its complaints in parentheses, and with -p each record's offset in a comment. */
static bool is_remark(mw_text text)
{
    return (text.data[0] == '(' && mw_text_ends(text, MW_TEXT(")"))) ||
           (mw_text_starts(text, MW_TEXT("<!-- ")) && mw_text_ends(text, MW_TEXT(" -->")));
}

static mw_notation_line classify(mw_text text)
{
    if (is_remark(text))
        return (mw_notation_line){.kind = MW_LINE_REMARK};
    mw_notation_line line = mw_line_classify_tagged(text, first_mark);
    if (!mw_is_space(text.data[0]) || line.is_marked || line.kind == MW_LINE_LEADER)
        return line;
    if (line.kind != MW_LINE_FIELD || !mw_text_starts(mw_text_trim(text), MW_TEXT("00")))
        line.kind = MW_LINE_CONTINUATION;
    return line;
}

size_t mw_line_find_mark(mw_text text)
{
    for (size_t at = find_dollar(text, 1); at + 2 < text.size; at = find_dollar(text, at + 1))
        if (text.data[at - 1] == ' ' && mw_is_graphic(text.data[at + 1]) &&
            text.data[at + 2] == ' ')
            return at - 1;
    return text.size;
}

static void warn_of_close_mark(const mw_line_reading *reading, char code, mw_text value)
{
    for (size_t at = find_dollar(value, 0); at + 1 < value.size; at = find_dollar(value, at + 1))
        if ((!at || value.data[at - 1] == ' ') && mw_is_small_letter(value.data[at + 1]))
            mw_warn(reading->target->problems, MW_PROBLEM_BAD_LINE, mw_line_place(reading, code),
                    "\"$%c\" on line %" PRIu64 " was kept as text, since the field's subfield "
                    "marks have a blank on each side",
                    value.data[at + 1], reading->number);
}

/* `marks` starts at the first "$a ". */
static mw_status read_exact(const mw_line_reading *reading, mw_text marks)
{
    while (marks.size) {
        char code = marks.data[1];
        mw_text rest = mw_text_after(marks, 3);
        mw_text value = mw_text_head(rest, mw_line_find_mark(rest));
        if (!mw_record_add_subfield(reading->target->record, code, value))
            return MW_NO_MEMORY;
        marks = mw_text_after(rest, value.size + 1);

        warn_of_close_mark(reading, code, value);
    }
    return MW_OK;
}

/*
 * Whether the "$" at `at` in a typed value is a mark. "$25" is a price where it opens the value, or
 * where the field's marks stand apart.
 */
static bool is_typed_mark(mw_text text, size_t at, bool stands_apart)
{
    char code = text.data[at + 1];
    bool blank_before = !at || text.data[at - 1] == ' ';
    bool blank_after = at + 2 < text.size && text.data[at + 2] == ' ';
    if (!mw_is_digit(code) && !mw_is_letter(code))
        return false;
    if (blank_before && blank_after)
        return true;
    if (stands_apart)
        return mw_is_small_letter(code) && (blank_before || blank_after);
    return at || !mw_is_digit(code);
}

/* `marks` starts at the first "$a". The blanks beside a mark only set it off. */
static mw_status read_typed(const mw_line_reading *reading, mw_text marks, bool stands_apart)
{
    while (marks.size) {
        char code = marks.data[1];
        mw_text rest = mw_text_after(marks, 2);
        if (mw_text_starts(rest, MW_TEXT(" ")) && (stands_apart || marks.data[-1] == ' '))
            rest = mw_text_after(rest, 1);
        size_t end = find_dollar(rest, 0);
        while (end < rest.size && (end + 1 == rest.size || !is_typed_mark(rest, end, stands_apart)))
            end = find_dollar(rest, end + 1);
        marks = mw_text_after(rest, end);

        mw_text value = mw_text_head(rest, end);
        if (marks.size && mw_text_ends(value, MW_TEXT(" ")))
            value.size--;
        if (mw_line_add_typed_subfield(reading, code, value) != MW_OK)
            return MW_NO_MEMORY;
    }
    return MW_OK;
}

static mw_status read_field(const mw_line_reading *reading, const mw_notation_line *line)
{
    mw_record *record = reading->target->record;
    if (!line->is_marked)
        return mw_line_add_unmarked(reading, line->tag, mw_text_after(line->content, 1));

    mw_text signs = mw_text_head(line->content, first_mark(line->content));
    mw_text marks = mw_text_after(line->content, signs.size);
    if (mw_line_add_field(reading, line->tag, signs, !mw_is_space(line->content.data[0])) != MW_OK)
        return MW_NO_MEMORY;
    const char *indicators = record->fields[record->field_count - 1].indicators;

    bool stands_apart = marks.size == 2 || marks.data[2] == ' ';
    bool is_from_yaz = record->has_leader && stands_apart && signs.size == 4 &&
                       signs.data[0] == ' ' && signs.data[3] == ' ' &&
                       memcmp(signs.data + 1, indicators, 2) == 0;
    return is_from_yaz ? read_exact(reading, marks) : read_typed(reading, marks, stands_apart);
}

const mw_notation mw_line_notation = {
    .example = "200 1# $a Title $f Author",
    .classify = classify,
    .read = read_field,
};

/* Wins a tie with the bracket notation, which spells leaders and control fields alike. */
static int bid(mw_text head)
{
    int sureness = mw_notation_bid(&mw_line_notation, head);
    return sureness ? sureness + 1 : 0;
}

static mw_status frame_record(void *framer, mw_input *input, mw_frame *frame, mw_error *error)
{
    return mw_notation_frame(&mw_line_notation, framer, input, frame, error);
}

static mw_status parse_record(void *parser, const mw_frame *frame, const mw_parse_target *target)
{
    (void)parser;
    return mw_notation_parse(&mw_line_notation, NULL, frame, target);
}

const mw_carrier_reader mw_line_reader = {
    .name = "line",
    .bid = bid,
    .framer_size = sizeof(mw_line_framer),
    .frame = frame_record,
    .parse = parse_record,
    .rejects_add = mw_notation_rejects_add,
};

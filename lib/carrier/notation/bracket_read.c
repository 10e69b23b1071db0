/*
 * Reads bracket notation, in BISIS's spelling, "200 0# [a]Title  [f]Author", and in that of COBISS
 * dumps, where "ID=123" opens a record and a field runs "2000 [a]Title [f]Author".
 */
#include <inttypes.h>

#include "carrier/notation/notation.h"

static bool is_mark_at(mw_text text, size_t at)
{
    return at + 2 < text.size && text.data[at] == '[' && text.data[at + 2] == ']' &&
           mw_is_graphic(text.data[at + 1]);
}

static size_t first_mark(mw_text content)
{
    size_t at = mw_find_byte(content, 0, '[');
    while (at < content.size && !is_mark_at(content, at))
        at = mw_find_byte(content, at + 1, '[');
    return at;
}

static bool is_apart_at(mw_text text, size_t at)
{
    return at >= 2 && text.data[at - 1] == ' ' && text.data[at - 2] == ' ';
}

/* Cataloguers put what they supply in brackets, so the "[4]" of "XII, [4] str." is no mark. */
static bool is_likely_at(mw_text text, size_t at)
{
    char code = text.data[at + 1];
    if (!mw_is_digit(code))
        return mw_is_small_letter(code);
    mw_text rest = mw_text_after(text, at + 3);
    if (mw_text_starts(mw_text_trim_start(rest), MW_TEXT("{{")))
        return true;
    return rest.size && !strchr(" ,.;:)-", rest.data[0]);
}

/* In "[a] Title [4] 070" every mark has a blank after it, and only a number shows a code. */
static bool is_padded_at(mw_text text, size_t at)
{
    return mw_text_starts(text, MW_TEXT(" ")) && mw_is_digit(text.data[at + 1]) &&
           at + 4 < text.size && text.data[at + 3] == ' ' && mw_is_digit(text.data[at + 4]);
}

size_t mw_bracket_find_mark(mw_text text, mw_bracket_style style)
{
    size_t at = mw_find_byte(text, 0, '[');
    for (; at < text.size; at = mw_find_byte(text, at + 1, '['))
        if (is_mark_at(text, at) &&
            (is_apart_at(text, at) ||
             (!style.marks_stand_apart && (is_likely_at(text, at) || is_padded_at(text, at)))))
            break;
    return at;
}

static bool is_heading(mw_text text, bool is_indented)
{
    size_t at = mw_text_find(text, MW_TEXT("ID="));
    for (size_t i = 0; is_indented && i < at; i++)
        if (!mw_is_digit(text.data[i]) && !mw_is_space(text.data[i]) && text.data[i] != '.')
            return false;
    return mw_heading_from_id(text).size && first_mark(text) == text.size;
}

static mw_notation_line classify(mw_text text)
{
    mw_notation_line line = mw_line_classify_tagged(text, first_mark);
    bool is_indented = mw_is_space(text.data[0]);
    /* An indented "123 [b]" is the end of one value and the next mark, not a field. */
    bool is_spelled_out =
        line.is_marked && first_mark(line.content) == 4 && mw_is_graphic(line.content.data[1]) &&
        mw_is_graphic(line.content.data[2]) && mw_tag_number(line.tag) != MW_OTHER_TAG &&
        !mw_is_letter(line.content.data[1]);
    if (is_indented && !is_spelled_out)
        line = (mw_notation_line){.kind = MW_LINE_CONTINUATION};
    bool is_labelled_leader = line.kind == MW_LINE_LEADER && mw_text_starts(text, MW_TEXT("LDR"));
    if (line.kind != MW_LINE_FIELD && !is_labelled_leader && is_heading(text, is_indented))
        return (mw_notation_line){.kind = MW_LINE_HEADING, .content = text};
    if (line.kind == MW_LINE_UNKNOWN && mw_is_rest_of_heading(text))
        line.kind = MW_LINE_REST_OF_HEADING;
    return line;
}

mw_bracket_style mw_bracket_style_of(mw_text lines)
{
    mw_bracket_style style = {.are_run_together = false};
    char line_end = mw_line_end_of(lines);
    bool has_heading = false;
    bool is_wrapped = false;
    size_t spelled_out = 0;
    size_t apart = 0;
    size_t close = 0;
    while (lines.size) {
        mw_notation_line line =
            mw_line_classify(&mw_bracket_notation, mw_line_take(&lines, line_end));
        has_heading |= line.kind == MW_LINE_HEADING;
        is_wrapped |= line.kind == MW_LINE_CONTINUATION;
        if (!line.is_marked)
            continue;
        size_t at = first_mark(line.content);
        style.are_run_together |= at && !mw_is_space(line.content.data[0]);
        spelled_out += at >= 3 && !mw_is_space(line.content.data[2]);
        mw_text rest = mw_text_after(line.content, at + 3);
        while ((at = mw_bracket_find_mark(rest, (mw_bracket_style){0})) < rest.size) {
            apart += is_apart_at(rest, at);
            close += !is_apart_at(rest, at);
            rest = mw_text_after(rest, at + 3);
        }
    }
    style.are_run_together |= has_heading && !spelled_out;
    style.marks_stand_apart = apart > close && !is_wrapped;
    return style;
}

/*
 * The offset of the next code in "Deretić b Jovan 4 070", or the size. Some letters are also words
 * in the languages of COBISS, and a digit may be part of a title; these set `*is_doubtful`.
 */
static size_t find_bare_code(mw_text text, bool *is_doubtful)
{
    for (size_t at = 1; at + 2 < text.size; at++) {
        char code = text.data[at];
        char next = text.data[at + 2];
        if (text.data[at - 1] != ' ' || text.data[at + 1] != ' ')
            continue;
        if (mw_is_digit(code) ? mw_is_digit(next)
                              : mw_is_small_letter(code) && !strchr("aikosuvz", code))
            return at;
        *is_doubtful |= mw_is_digit(code) || mw_is_small_letter(code);
    }
    return text.size;
}

bool mw_bracket_is_embedded(mw_text value)
{
    value = mw_text_trim(value);
    return mw_text_starts(value, MW_TEXT("{{")) && mw_text_ends(value, MW_TEXT("}}"));
}

/* BISIS shows an embedded field as "{{700 #1  a Deretić b Jovan }}". */
static mw_status read_embedded(const mw_line_reading *reading, mw_text value)
{
    const mw_parse_target *target = reading->target;
    value = mw_text_trim(value);
    mw_text inside = mw_text_trim((mw_text){value.data + 2, value.size - 4});
    mw_text rest = mw_text_trim(mw_text_after(inside, 6));
    char head[MW_EMBEDDED_HEAD_SIZE];
    if (!mw_line_embedded_head(mw_text_head(inside, 6), head) ||
        (rest.size && (!mw_is_graphic(rest.data[0]) || (rest.size > 1 && rest.data[1] != ' ')))) {
        mw_warn(target->problems, MW_PROBLEM_BAD_LINE, mw_line_place(reading, '1'),
                "line %" PRIu64 " has no embedded field such as \"{{700 #1  a Name }}\" "
                "in \"%.*s\", which was kept as text",
                reading->number, MW_SHOW(mw_excerpt(value)));
        return mw_line_add_typed_subfield(reading, '1', value);
    }
    if (!mw_record_add_subfield(target->record, '1',
                                mw_arena_copy(target->arena, (mw_text){head, sizeof head})))
        return MW_NO_MEMORY;

    bool is_doubtful = false;
    while (rest.size) {
        char code = rest.data[0];
        rest = mw_text_after(rest, 2);
        size_t size = find_bare_code(rest, &is_doubtful);
        if (!mw_record_add_subfield(target->record, code, mw_text_trim(mw_text_head(rest, size))))
            return MW_NO_MEMORY;
        rest = mw_text_after(rest, size);
    }
    if (is_doubtful)
        mw_warn(target->problems, MW_PROBLEM_BAD_LINE, mw_line_place(reading, '1'),
                "a word of one character on line %" PRIu64 " may be a subfield code, but was kept "
                "as text: \"%.*s\"",
                reading->number, MW_SHOW(mw_excerpt(value)));
    return MW_OK;
}

static void warn_of_close_mark(const mw_line_reading *reading, char code, mw_text value)
{
    size_t at = mw_bracket_find_mark(value, (mw_bracket_style){0});
    if (at < value.size && mw_is_letter(value.data[at + 1]))
        mw_warn(reading->target->problems, MW_PROBLEM_BAD_LINE, mw_line_place(reading, code),
                "\"%.3s\" on line %" PRIu64 " was kept as text, since the record's subfield marks "
                "follow two blanks",
                value.data + at, reading->number);
}

/*
 * BISIS ends a line with one blank or two. Where a leader shows that it did not write the record,
 * or the second blank is an indicator, as in "[1]2001  ", only one is no part of the value.
 */
static size_t blanks_at_line_end(const mw_line_reading *reading, char code, mw_text text)
{
    bool is_head = code == '1' && text.size == MW_EMBEDDED_HEAD_SIZE + 1 &&
                   mw_count_digits(text) >= 3 && text.data[3] != ' ';
    return is_head || reading->target->record->has_leader ? 1 : 2;
}

/* `text` runs from the end of one mark to the next, or to the end of the line. */
static mw_status read_subfield(const mw_line_reading *reading, char code, mw_text text,
                               bool is_last)
{
    const mw_bracket_style *style = reading->state;
    if (code == '1' && mw_bracket_is_embedded(text))
        return read_embedded(reading, text);
    mw_text value = mw_text_trim(text);
    /* The blanks of "2001 " are indicators. */
    if (style->marks_stand_apart || (code == '1' && value.data == text.data)) {
        value = text;
        size_t blanks = !style->marks_stand_apart ? 1
                        : is_last                 ? blanks_at_line_end(reading, code, text)
                                                  : 2;
        for (; blanks && mw_text_ends(value, MW_TEXT(" ")); blanks--)
            value.size--;
        warn_of_close_mark(reading, code, value);
    }
    return mw_line_add_typed_subfield(reading, code, value);
}

static mw_status read_line(const mw_line_reading *reading, const mw_notation_line *line)
{
    const mw_bracket_style *style = reading->state;
    if (line->kind == MW_LINE_HEADING)
        return mw_read_heading(reading, line->content);
    if (!line->is_marked)
        return mw_line_add_unmarked(reading, line->tag, mw_text_after(line->content, 1));

    size_t at = first_mark(line->content);
    mw_status status = mw_line_add_field(reading, line->tag, mw_text_head(line->content, at),
                                         style->are_run_together);
    for (mw_text marks = mw_text_after(line->content, at); marks.size && status == MW_OK;) {
        mw_text rest = mw_text_after(marks, 3);
        at = mw_bracket_find_mark(rest, *style);
        status = read_subfield(reading, marks.data[1], mw_text_head(rest, at), at == rest.size);
        marks = mw_text_after(rest, at);
    }
    return status;
}

const mw_notation mw_bracket_notation = {
    .example = "200 1# [a]Title  [f]Author",
    .classify = classify,
    .read = read_line,
};

static int bid(mw_text head)
{
    return mw_notation_bid(&mw_bracket_notation, head);
}

static mw_status frame_record(void *framer, mw_input *input, mw_frame *frame, mw_error *error)
{
    return mw_notation_frame(&mw_bracket_notation, framer, input, frame, error);
}

static mw_status parse_record(void *parser, const mw_frame *frame, const mw_parse_target *target)
{
    (void)parser;
    mw_bracket_style style = mw_bracket_style_of(frame->bytes);
    return mw_notation_parse(&mw_bracket_notation, &style, frame, target);
}

const mw_carrier_reader mw_bracket_reader = {
    .name = "bracket",
    .bid = bid,
    .framer_size = sizeof(mw_line_framer),
    .frame = frame_record,
    .parse = parse_record,
    .rejects_add = mw_notation_rejects_add,
};

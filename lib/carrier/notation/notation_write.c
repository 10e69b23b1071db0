/* Keeps a text notation from writing, in silence, a line that would read back differently. */
#include "carrier/common/flatten.h"
#include "carrier/notation/notation.h"

static bool reads_as_leader(mw_text line)
{
    return mw_line_classify(&mw_line_notation, line).kind == MW_LINE_LEADER;
}

void mw_line_add_leader(const mw_record *record, mw_text label, char blank, mw_buffer *out,
                        mw_problems *problems)
{
    char leader[MW_LEADER_SIZE];
    mw_text text = {leader, sizeof leader};
    memcpy(leader, record->leader, sizeof leader);
    /* The length means nothing in text, but it is what shows a bare leader to be one. */
    if (!label.size && !reads_as_leader(text))
        memset(leader, '0', 5);

    bool shows_blanks = memchr(leader, ' ', sizeof leader);
    for (size_t i = 0; i < sizeof leader; i++) {
        char c = leader[i];
        if (c == ' ')
            leader[i] = blank;
        if (c == ' ' || (mw_is_graphic(c) && c != '\\' && (shows_blanks || !mw_is_blank_sign(c))))
            continue;
        leader[i] = blank;
        mw_warn(problems, MW_PROBLEM_CANNOT_HOLD, MW_WHOLE_RECORD,
                "position %zu of the leader cannot be written in this carrier, and became a blank",
                i);
    }
    bool looks_like_field = !label.size && !reads_as_leader(text);
    mw_buffer_add(out, looks_like_field ? MW_TEXT("LDR ") : label);
    mw_buffer_add(out, text);
    mw_buffer_add_byte(out, '\n');
}

mw_status mw_line_finish(const mw_notation *notation, const mw_record *record, size_t index,
                         size_t start, mw_buffer *out, mw_problems *problems)
{
    const mw_field *field = &record->fields[index];
    mw_place place = mw_place_of(field->tag, 0, index);
    if (out->failed)
        return MW_NO_MEMORY;
    if (mw_flatten_line(out, start))
        mw_warn(problems, MW_PROBLEM_CANNOT_HOLD, place,
                "a line cannot hold a line break, NUL or Ctrl-Z, so each became a blank");

    mw_text text = mw_text_after(mw_buffer_text(out), start);
    if (mw_line_feigns_cut(record, index, text))
        return mw_reject(problems, MW_PROBLEM_CANNOT_HOLD, place,
                         "the field ends like a leader, and would read back as two records");
    mw_notation_line line = mw_line_classify(notation, text);
    if (line.kind != MW_LINE_FIELD || memcmp(line.tag, field->tag, 3) != 0 ||
        (field->count && !line.is_marked))
        return mw_reject(problems, MW_PROBLEM_CANNOT_HOLD, place,
                         "the field's tag, indicators or first code would not read back");
    if (field->is_control && line.is_marked)
        mw_line_warn_of_mark(place, field->data, problems);
    if (field->is_control ? !mw_text_trim(mw_text_after(field->data, 2)).size : !field->count)
        mw_check_bare_field(record, index, problems);
    mw_buffer_add_byte(out, '\n');
    return MW_OK;
}

void mw_line_check_indicators(const mw_record *record, size_t index, mw_problems *problems)
{
    const mw_field *field = &record->fields[index];
    if (mw_is_blank_sign(field->indicators[0]) || mw_is_blank_sign(field->indicators[1]))
        mw_warn(problems, MW_PROBLEM_CANNOT_HOLD, mw_place_of(field->tag, 0, index),
                "the indicators \"%.2s\" hold a sign that will read back as a blank",
                field->indicators);
}

void mw_line_warn_of_mark(mw_place place, mw_text value, mw_problems *problems)
{
    mw_warn(problems, MW_PROBLEM_CANNOT_HOLD, place,
            "part of \"%.*s\" will read back as a subfield mark", MW_SHOW(mw_excerpt(value)));
}

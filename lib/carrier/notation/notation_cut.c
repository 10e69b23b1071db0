/* Finds the signs that a record in a text notation was cut short, since none has a terminator. */
#include <inttypes.h>

#include "carrier/common/leader.h"
#include "carrier/notation/notation.h"

/* Whether the text has ISO 2709's numbers where a leader does. */
static bool is_leader_shaped(mw_text text)
{
    return mw_count_digits(text) >= 5 && mw_text_starts(mw_text_after(text, 20), MW_TEXT("450")) &&
           mw_text_starts(mw_text_after(text, 10), MW_TEXT("22")) &&
           mw_count_digits(mw_text_after(text, MW_BASE_POSITION)) >= 5;
}

static mw_text without_ending(mw_text text, mw_text ending)
{
    return mw_text_ends(text, ending) ? mw_text_head(text, text.size - ending.size) : text;
}

/* What stands before the leader that ends a line, and before its label. */
static mw_text before_leader(mw_text line)
{
    /* An editor may have stripped the blank that ends UNIMARC's leader. */
    size_t size = MW_LEADER_SIZE - mw_text_ends(line, MW_TEXT("450"));
    if (line.size <= size || !is_leader_shaped(mw_text_after(line, line.size - size)))
        return MW_NO_TEXT;
    mw_text before = mw_text_head(line, line.size - size);
    static const char *const labels[] = {"=LDR  ", "LDR ", "LEADER "};
    for (size_t i = 0; i < MW_COUNT(labels); i++)
        if (mw_text_ends(before, mw_text_of(labels[i])))
            return without_ending(before, mw_text_of(labels[i]));
    return before;
}

bool mw_line_feigns_cut(const mw_record *record, size_t index, mw_text line)
{
    return index + 1 < record->field_count && mw_is_control_tag(record->fields[index + 1].tag) &&
           before_leader(line).size;
}

/* Some programs put a word of their own before a leader, such as "000" or "Leader". */
static bool is_label(mw_text text)
{
    return mw_text_ends(text, MW_TEXT(" ")) && mw_text_trim(text).size <= strlen("LEADER") &&
           mw_count_digits(text) < 5;
}

/* Only a whole tag and spelled-out indicators will do: "2001 $" is no "001 $". */
void mw_line_note_opening(mw_outline *record, const mw_notation_line *line, mw_text text)
{
    if (!line->is_marked || !mw_is_identifier_tag(line->tag))
        return;
    text = mw_text_head(text, sizeof record->opening);
    size_t mark = mw_find_byte(mw_text_head(text, mw_find_byte(text, 0, '$')), 0, '[');
    if (mark < strlen("001 ## ") || mark == text.size ||
        mw_text_find(text, (mw_text){line->tag, 3}) > 1)
        return;
    record->opening_size = mark + 1;
    memcpy(record->opening, text.data, record->opening_size);
}

/* What stands before the last `opening` in a line: so no line is cut, and searched, many times. */
static mw_text before_opening(mw_text line, mw_text opening)
{
    size_t last = 0;
    for (size_t at = 0; at < line.size;
         at += 1 + mw_text_find(mw_text_after(line, at + 1), opening))
        last = at;
    return mw_text_head(line, last);
}

size_t mw_line_find_cut(const mw_outline *record, mw_text line, const mw_notation_line *next)
{
    if (next->kind != MW_LINE_FIELD)
        return 0;
    mw_text before = mw_is_control_tag(next->tag) ? before_leader(line) : MW_NO_TEXT;
    if (!before.size && record->opening_size && memcmp(next->tag, record->last_tag, 3) <= 0)
        before = before_opening(line, (mw_text){record->opening, record->opening_size});
    before = without_ending(before, MW_TEXT("\xEF\xBB\xBF"));
    bool is_one_leader =
        record->lines == 1 && line.size - before.size <= MW_LEADER_SIZE && is_label(before);
    return mw_text_trim(before).size && !is_one_leader ? before.size : 0;
}

/* The length that the record would have in ISO 2709. */
static uint64_t iso2709_length(const mw_record *record)
{
    uint64_t length = MW_LEADER_SIZE + 2;
    for (size_t i = 0; i < record->field_count; i++)
        length +=
            MW_ENTRY_SIZE + 1 + (record->fields[i].is_control ? record->fields[i].data.size : 2);
    for (size_t i = 0; i < record->subfield_count; i++)
        length += 2 + record->subfields[i].value.size;
    return length;
}

/* Whether the last field stops where no typist would: before its value, or within a character. */
static bool breaks_off(const mw_record *record)
{
    const mw_field *field = &record->fields[record->field_count - 1];
    mw_text last = field->count        ? mw_field_subfield(record, field, field->count - 1)->value
                   : field->is_control ? field->data
                                       : MW_NO_TEXT;
    return !mw_text_trim(last).size || mw_text_ends(last, MW_TEXT("\uFFFD"));
}

/* Typed files often lack their last line end, and have stale leaders, so neither alone rejects. */
mw_status mw_line_check_open_end(const mw_line_reading *reading, mw_open_end end)
{
    const mw_record *record = reading->target->record;
    mw_problems *problems = reading->target->problems;
    mw_text leader = {record->leader, MW_LEADER_SIZE};
    bool is_in_line = end & MW_ENDS_IN_LINE, is_followed = end & MW_RECORD_FOLLOWS;
    uint64_t told, length = iso2709_length(record);
    if (!mw_text_number(mw_text_head(leader, 5), &told))
        told = 0;
    if (length == told)
        return MW_OK;
    if (end >= MW_ENDS_AT_HOLE)
        return mw_reject(problems, MW_PROBLEM_STRAY_BYTES, MW_WHOLE_RECORD,
                         "NUL bytes stand straight %s the record, where its %s may have been lost",
                         end == MW_ENDS_AT_HOLE ? "after" : "before",
                         end == MW_ENDS_AT_HOLE ? "last lines" : "start");

    bool is_short =
        length < told || (is_in_line && record->field_count < mw_leader_field_count(leader));
    bool is_unfinished =
        !record->field_count || (is_in_line && (is_followed || breaks_off(record)));
    const char *lacking = is_in_line ? "line end" : "blank line";
    if (is_unfinished || (is_short && end & MW_LEADERS_TELL))
        return mw_reject(problems, MW_PROBLEM_TRUNCATED, MW_WHOLE_RECORD,
                         "%s %s line %" PRIu64 ", %s; if the record is whole, add a %s",
                         is_followed ? "the next record starts" : "the input ends",
                         is_in_line ? "within" : "after", reading->number,
                         is_short ? "short of the leader's length" : "in mid-record", lacking);
    if (is_short || (is_in_line && end & MW_RECORD_PRECEDES))
        mw_warn(problems, MW_PROBLEM_TRUNCATED, MW_WHOLE_RECORD,
                "line %" PRIu64 " has no %s after it%s, so the input may have been cut short; if "
                "the record is whole, add one",
                reading->number, lacking,
                is_short ? " and the record is shorter than its leader says" : "");
    return MW_OK;
}

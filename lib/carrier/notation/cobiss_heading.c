/*
 * The heading with which COBISS opens a record, as in "12. ID=4711", or in its text display:
 *
 *     ID=7 LN=0000000001 M V1 07.11.1995 LIB::ANA Updated: 21.12.2001 LIB::ANA
 *
 * It becomes COMARC's 000: the identifier in $x, the dates of entry and of the last change in $C
 * and $U, and all that follows the identifier in $H.
 */
#include <inttypes.h>

#include "carrier/notation/notation.h"

static mw_text take_word(mw_text *rest)
{
    mw_text text = mw_text_trim_start(*rest);
    size_t size = 0;
    while (size < text.size && !mw_is_space(text.data[size]))
        size++;
    *rest = mw_text_after(text, size);
    return mw_text_head(text, size);
}

/* DD.MM.YYYY. The tables see whether the calendar has it. */
static bool is_date(mw_text word)
{
    return word.size == strlen("DD.MM.YYYY") && mw_count_digits(word) == 2 && word.data[2] == '.' &&
           mw_count_digits(mw_text_after(word, 3)) == 2 && word.data[5] == '.' &&
           mw_count_digits(mw_text_after(word, 6)) == 4;
}

static bool is_label(mw_text word)
{
    return word.size > 1 && mw_is_letter(word.data[0]) && mw_text_ends(word, MW_TEXT(":"));
}

mw_text mw_heading_from_id(mw_text line)
{
    size_t at = mw_text_find(line, MW_TEXT("ID="));
    mw_text rest = mw_text_trim(mw_text_after(line, at + 3));
    return rest.size && mw_is_digit(rest.data[0]) ? rest : MW_NO_TEXT;
}

bool mw_is_rest_of_heading(mw_text line)
{
    return is_label(take_word(&line)) && is_date(take_word(&line));
}

/* The date after `label`, or with no label the first, if no label comes before it. */
static mw_text find_date(mw_text rest, mw_text label)
{
    for (mw_text before = MW_NO_TEXT, word; (word = take_word(&rest)).size; before = word) {
        if (is_date(word) && (!label.size || mw_text_equal(before, label)))
            return word;
        if (!label.size && is_label(word))
            break;
    }
    return MW_NO_TEXT;
}

static bool add_if_any(mw_record *record, char code, mw_text value)
{
    return !value.size || mw_record_add_subfield(record, code, value);
}

mw_status mw_read_heading(const mw_line_reading *reading, mw_text heading)
{
    mw_record *record = reading->target->record;
    mw_text rest = mw_heading_from_id(heading);
    mw_text id = mw_text_head(rest, mw_count_digits(rest));
    rest = mw_text_trim(mw_text_after(rest, id.size));
    mw_text entered = find_date(rest, MW_NO_TEXT), changed = find_date(rest, MW_TEXT("Updated:"));
    bool is_display = entered.size || changed.size || mw_text_starts(rest, MW_TEXT("LN="));
    if (!mw_record_add_field(record, "000", ' ', ' ') || !add_if_any(record, 'x', id) ||
        !add_if_any(record, 'C', entered) || !add_if_any(record, 'U', changed) ||
        (is_display && !add_if_any(record, 'H', rest)))
        return MW_NO_MEMORY;

    mw_text before = mw_text_trim(mw_text_head(heading, mw_text_find(heading, MW_TEXT("ID="))));
    if ((rest.size && !is_display) || before.size > mw_count_digits(before) + 1)
        mw_warn(reading->target->problems, MW_PROBLEM_BAD_LINE, MW_WHOLE_RECORD,
                "only the ID was taken from the heading on line %" PRIu64 ": \"%.*s\"",
                reading->number, MW_SHOW(mw_excerpt(heading)));
    return MW_OK;
}

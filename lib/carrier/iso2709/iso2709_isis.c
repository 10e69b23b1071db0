/*
 * Unwraps ISO 2709 as CDS/ISIS exports it: each record cut into lines of 80 bytes, with "#" for
 * both terminators and "^" for the delimiter. Either habit may come without the other.
 */
#include <stdlib.h>

#include "carrier/iso2709/iso2709.h"

enum {
    LINE_SIZE = 80,
    HEAD_SIZE = 64 * 1024, /* in which a record of this form must be found */
    LONGEST_WRAPPED = MW_LONGEST_RECORD + 2 * (MW_LONGEST_RECORD / LINE_SIZE + 1)
};

typedef struct unwrapper {
    mw_input_filter filter;
    mw_buffer record;
    size_t given; /* of `record` */
} unwrapper;

static size_t line_end_size(mw_text bytes)
{
    if (mw_text_starts(bytes, MW_TEXT("\r\n")))
        return 2;
    return bytes.size && (bytes.data[0] == '\n' || bytes.data[0] == '\r');
}

/* Copies `length` bytes without the line ends among them, and gives how many were passed, or 0. */
static size_t join_lines(mw_text bytes, size_t length, mw_buffer *record)
{
    bool is_wrapped = line_end_size(mw_text_after(bytes, LINE_SIZE)) != 0;
    for (size_t at = 0, size; at < bytes.size && !record->failed; at += size) {
        size_t left = length - record->size;
        mw_text line = mw_text_head(mw_text_after(bytes, at),
                                    is_wrapped && left > LINE_SIZE ? LINE_SIZE : left);
        mw_buffer_add(record, line);
        at += line.size;
        if (record->size == length)
            return at;
        if (!(size = line_end_size(mw_text_after(bytes, at))))
            break;
    }
    return 0;
}

/* Whether the directory's fields follow one another, each ending in `end`, and fill the record. */
static bool is_laid_out(mw_text record, size_t base, char end)
{
    size_t at = base;
    for (size_t entry = MW_LEADER_SIZE; entry + 1 < base; entry += MW_ENTRY_SIZE) {
        size_t length = mw_entry_length(record.data + entry);
        if (!length || (at += length) >= record.size || record.data[at - 1] != end)
            return false;
    }
    return at + 1 == record.size && record.data[base - 1] == end &&
           record.data[at] == (end == '#' ? '#' : MW_RECORD_END);
}

/* Only the directory tells a terminator from a "#" in the text. In 008, "^" is a blank. */
static void put_separators(char *record, size_t base)
{
    char *field = record + base;
    field[-1] = MW_FIELD_END;
    for (const char *entry = record + MW_LEADER_SIZE; entry + 1 < record + base;
         entry += MW_ENTRY_SIZE) {
        size_t length = mw_entry_length(entry);
        bool has_subfields = !mw_is_control_tag(entry) || field[0] == '^' ||
                             (length > 4 && field[2] == '^' && mw_is_small_letter(field[3]));
        for (size_t i = 0; has_subfields && i < length; i++)
            field[i] = (char)(field[i] == '^' ? MW_SUBFIELD_START : field[i]);
        field += length;
        field[-1] = MW_FIELD_END;
    }
    *field = MW_RECORD_END;
}

/* Puts the whole record that the bytes start with in `record`, and gives its size there, or 0. */
static size_t take_record(mw_text bytes, mw_buffer *record)
{
    record->size = 0;
    if (bytes.size < MW_LEADER_SIZE + MW_ENTRY_SIZE || !mw_is_digit(bytes.data[0]))
        return 0;
    size_t length = mw_iso2709_number(bytes.data, 5);
    size_t base = mw_iso2709_number(bytes.data + MW_BASE_POSITION, 5);
    if (length > MW_LONGEST_RECORD || base >= length || base <= MW_LEADER_SIZE + 1 ||
        base % MW_ENTRY_SIZE != 1 || mw_entry_offset(bytes.data + MW_LEADER_SIZE) != 0)
        return 0;
    size_t size = join_lines(bytes, length, record);
    if (size && is_laid_out(mw_buffer_text(record), base, '#'))
        put_separators(record->data, base);
    return size && is_laid_out(mw_buffer_text(record), base, MW_FIELD_END) ? size : 0;
}

/* What is no whole record is passed on, up to the next that is, for the reader to reject. */
static mw_status take_next(unwrapper *state, mw_error *error)
{
    mw_text bytes;
    mw_status status = mw_input_peek(state->filter.below, LONGEST_WRAPPED, &bytes, error);
    if (status != MW_OK)
        return status;
    size_t size = take_record(bytes, &state->record);
    if (!size) {
        size = bytes.size != 0;
        state->record.size = 0;
        mw_buffer_add(&state->record, mw_text_head(bytes, size));
    }
    state->given = 0;
    mw_input_consume(state->filter.below, size);
    return state->record.failed ? mw_fail_memory(error) : MW_OK;
}

static mw_status read_unwrapped(void *context, char *into, size_t size, size_t *got,
                                mw_error *error)
{
    unwrapper *state = context;
    mw_status status = state->given < state->record.size ? MW_OK : take_next(state, error);
    if (status != MW_OK)
        return status;
    mw_text part = mw_text_head(mw_text_after(mw_buffer_text(&state->record), state->given), size);
    mw_put_text(into, part);
    state->given += *got = part.size;
    return MW_OK;
}

static void free_unwrapper(mw_input_filter *filter)
{
    mw_buffer_free(&((unwrapper *)filter)->record);
    free(filter);
}

/* Goes by the first line that starts a whole record. */
static bool is_from_isis(mw_text head, mw_buffer *record)
{
    for (; head.size; head = mw_text_after(head, mw_find_byte(head, 0, '\n') + 1)) {
        size_t size = take_record(head, record);
        if (size)
            return !mw_text_equal(mw_text_head(head, size), mw_buffer_text(record));
    }
    return false;
}

mw_status mw_input_unwrap_isis(mw_input *input, mw_error *error)
{
    mw_text head;
    mw_status status = mw_input_peek(input, HEAD_SIZE, &head, error);
    if (status != MW_OK)
        return status;
    mw_buffer record = {0};
    bool is_wanted = is_from_isis(mw_text_head(head, HEAD_SIZE), &record), failed = record.failed;
    mw_buffer_free(&record);
    if (!is_wanted)
        return failed ? mw_fail_memory(error) : MW_OK;
    unwrapper *state = calloc(1, sizeof *state);
    if (!state)
        return mw_fail_memory(error);
    state->filter = (mw_input_filter){.read = read_unwrapped, .free = free_unwrapper};
    return mw_input_add_filter(input, &state->filter, error);
}

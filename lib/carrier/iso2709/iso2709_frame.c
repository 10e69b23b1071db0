/*
 * Finds where each ISO 2709 record lies. Neither the length in the leader nor the terminator can be
 * trusted alone, so when they disagree a record ends where the next one evidently starts.
 */
#include "carrier/iso2709/iso2709.h"

enum {
    LENGTH_SIZE = 5,
    SIGNATURE_SIZE = MW_LEADER_SIZE + MW_ENTRY_SIZE,
    LOOK_AHEAD = 256 /* bytes past a place that may be read to tell what starts there */
};

#define BYTE_ORDER_MARK MW_TEXT("\xEF\xBB\xBF")

/* The leader's base address, if a directory of whole entries could end there; else 0. */
static size_t base_of(mw_text bytes)
{
    size_t base = mw_iso2709_number(bytes.data + MW_BASE_POSITION, LENGTH_SIZE);
    return base != MW_NOT_A_NUMBER && base > SIGNATURE_SIZE && base % MW_ENTRY_SIZE == 1 ? base : 0;
}

/*
 * Whether a leader and a directory start here, with certainty enough to cut another record short.
 * A directory has no letters where the leader has, and a leader quoted in a field has no directory.
 */
static bool starts_record(mw_text bytes)
{
    if (bytes.size < SIGNATURE_SIZE || !mw_is_digit(bytes.data[MW_BASE_POSITION]) ||
        mw_is_digit(bytes.data[6]) || !base_of(bytes) ||
        mw_entry_length(bytes.data + MW_LEADER_SIZE) == MW_NOT_A_NUMBER ||
        mw_entry_offset(bytes.data + MW_LEADER_SIZE) == MW_NOT_A_NUMBER)
        return false;
    size_t signs = mw_iso2709_number(bytes.data, LENGTH_SIZE) != MW_NOT_A_NUMBER;
    signs += bytes.data[10] == '2' && bytes.data[11] == '2';
    signs += bytes.data[20] == '4' && bytes.data[21] == '5';
    signs += mw_entry_offset(bytes.data + MW_LEADER_SIZE) == 0;
    return signs >= 3;
}

/* Files that were joined have a byte-order mark at each seam. */
static size_t filler_size(mw_text bytes)
{
    for (size_t size = 0;; size++) {
        while (mw_text_starts(mw_text_after(bytes, size), BYTE_ORDER_MARK))
            size += BYTE_ORDER_MARK.size;
        if (size == bytes.size || !mw_is_filler(bytes.data[size]))
            return size;
    }
}

int mw_iso2709_bid(mw_text head)
{
    head = mw_text_after(head, filler_size(head));
    if (starts_record(head))
        return 100;
    for (size_t at = 0; at < head.size; at++)
        if (starts_record(mw_text_after(head, at)))
            return 95;
    /* What is left is a record with a damaged leader, or the very start of one. */
    size_t end = mw_text_find(head, MW_TEXT("\x1e"));
    if (end < head.size && end >= SIGNATURE_SIZE &&
        mw_iso2709_number(head.data + end - LENGTH_SIZE, LENGTH_SIZE) != MW_NOT_A_NUMBER)
        return 95;
    bool has_length =
        head.size > LENGTH_SIZE && mw_iso2709_number(head.data, LENGTH_SIZE) != MW_NOT_A_NUMBER;
    return has_length && (end < head.size ||
                          (mw_is_letter(head.data[LENGTH_SIZE]) && head.size < SIGNATURE_SIZE));
}

/*
 * Whether these bytes, which end in a terminator, are one record. A record cut short and the next
 * one may happen to add up to the length of the first, but not to its directory as well.
 */
static bool is_one_record(mw_text bytes)
{
    size_t base = bytes.size > SIGNATURE_SIZE ? base_of(bytes) : 0, start = base, end = base;
    if (!base || base >= bytes.size)
        return false;
    for (size_t entry = MW_LEADER_SIZE; entry + 1 < base; entry += MW_ENTRY_SIZE) {
        start = end;
        end += mw_entry_length(bytes.data + entry);
        if (end >= bytes.size || bytes.data[end - 1] != MW_FIELD_END)
            return false;
    }
    return end + 1 == bytes.size &&
           memchr(bytes.data + start, MW_FIELD_END, end - start) == bytes.data + end - 1;
}

/* Whether what follows a terminator is the end of the input, or could be a leader. */
static bool could_follow_record(mw_text rest)
{
    rest = mw_text_head(rest, LOOK_AHEAD - SIGNATURE_SIZE);
    rest = mw_text_after(rest, filler_size(rest));
    if (rest.size <= LENGTH_SIZE || starts_record(rest))
        return rest.size == 0 || mw_is_digit(rest.data[0]);
    for (size_t i = 0; i < MW_LEADER_SIZE && i < rest.size; i++)
        if (mw_is_separator(rest.data[i]))
            return false;
    return mw_iso2709_number(rest.data, LENGTH_SIZE) != MW_NOT_A_NUMBER &&
           mw_is_letter(rest.data[LENGTH_SIZE]);
}

/* The search for the end of a damaged record. */
typedef struct search {
    size_t at;
    size_t length;       /* as the leader has it */
    size_t fields_ahead; /* by the directory, once its end has been passed */
    bool is_past_directory;
} search;

static void pass_field_end(search *state)
{
    if (!state->is_past_directory && state->at >= MW_LEADER_SIZE) {
        state->is_past_directory = true;
        state->fields_ahead = (state->at - MW_LEADER_SIZE) / MW_ENTRY_SIZE;
    } else if (state->fields_ahead) {
        state->fields_ahead--;
    }
}

/* Tells the record's own terminator from a stray one within it. */
static bool ends_record(const search *state, mw_text bytes)
{
    size_t size = state->at + 1;
    if (could_follow_record(mw_text_after(bytes, size)))
        return true;
    if (state->is_past_directory && !state->fields_ahead)
        return true;
    return state->length == MW_NOT_A_NUMBER ? size > MW_LEADER_SIZE : size > state->length;
}

/* Goes on up to `limit`, and gives the record's size, or 0 if its end is not yet in sight. */
static size_t find_end(search *state, mw_text bytes, size_t limit)
{
    for (; state->at < limit; state->at++) {
        char byte = bytes.data[state->at];
        if (byte == MW_FIELD_END)
            pass_field_end(state);
        else if (byte == MW_RECORD_END && ends_record(state, bytes))
            return state->at + 1;
        else if (state->at && !mw_is_filler(byte) && starts_record(mw_text_after(bytes, state->at)))
            return state->at;
    }
    return 0;
}

/* Gives a size of 0 if the record passes the limit. */
static mw_status measure_damaged(mw_input *input, size_t length, size_t *size, mw_error *error)
{
    search state = {.length = length};
    for (size_t limit = 4096; limit <= MW_RECORD_LIMIT; limit *= 2) {
        mw_text bytes;
        mw_status status = mw_input_peek(input, limit + LOOK_AHEAD, &bytes, error);
        if (status != MW_OK)
            return status;
        bool is_last = bytes.size <= limit;
        *size = find_end(&state, bytes, is_last ? bytes.size : limit);
        if (!*size && is_last)
            *size = bytes.size;
        if (*size)
            return MW_OK;
    }
    return MW_OK;
}

/* Passes over filler, but not over the blanks that some programs pad a length with. */
static mw_status skip_filler(mw_input *input, mw_text *bytes, mw_error *error)
{
    for (;;) {
        mw_status status = mw_input_peek(input, LOOK_AHEAD, bytes, error);
        size_t size = filler_size(mw_text_head(*bytes, LOOK_AHEAD - SIGNATURE_SIZE));
        if (status != MW_OK || !size)
            return status;
        bool is_aligned = starts_record(mw_text_after(*bytes, size));
        for (size_t back = 1; !is_aligned && back <= LENGTH_SIZE && back <= size; back++)
            if (starts_record(mw_text_after(*bytes, size - back))) {
                mw_input_skip_filler(input, size - back);
                *bytes = mw_text_after(*bytes, size - back);
                return MW_OK;
            }
        mw_input_skip_filler(input, size);
    }
}

/* Terminators that follow a record, a few at most, are that record's fault and not a new record. */
static size_t surplus_terminators(mw_text rest)
{
    size_t size = 0;
    rest = mw_text_head(rest, LOOK_AHEAD);
    rest = mw_text_head(rest, mw_text_find(rest, MW_RUN_OF_ZEROS));
    for (size_t i = 0;
         i < rest.size && (mw_is_filler(rest.data[i]) || mw_is_separator(rest.data[i])); i++)
        size = mw_is_separator(rest.data[i]) ? i + 1 : size;
    return size;
}

/* NULs after the last field of a record that has no terminator stand between records. */
static size_t size_before_zeros(mw_text bytes)
{
    size_t size = bytes.size;
    while (size && !bytes.data[size - 1])
        size--;
    return size && bytes.data[size - 1] == MW_FIELD_END ? size : bytes.size;
}

mw_status mw_iso2709_frame(void *framer, mw_input *input, mw_frame *frame, mw_error *error)
{
    (void)framer;
    mw_text bytes;
    mw_status status = frame->is_continuation ? mw_input_peek(input, LOOK_AHEAD, &bytes, error)
                                              : skip_filler(input, &bytes, error);
    if (status != MW_OK || !bytes.size)
        return status == MW_OK ? MW_END : status;
    size_t length = bytes.size < LENGTH_SIZE || frame->is_continuation
                        ? MW_NOT_A_NUMBER
                        : mw_iso2709_number(bytes.data, LENGTH_SIZE);
    size_t size = length == MW_NOT_A_NUMBER ? 0 : length;
    if ((status = mw_input_peek(input, size + LOOK_AHEAD, &bytes, error)) != MW_OK)
        return status;
    if (!size || size > bytes.size || bytes.data[size - 1] != MW_RECORD_END ||
        !is_one_record(mw_text_head(bytes, size))) {
        if ((status = measure_damaged(input, length, &size, error)) != MW_OK ||
            (status = mw_input_peek(input, (size ? size : MW_RECORD_LIMIT) + LOOK_AHEAD, &bytes,
                                    error)) != MW_OK)
            return status;
    }
    bool goes_on = !size;
    if (goes_on)
        size = MW_RECORD_LIMIT / 2;
    else if (bytes.data[size - 1] == MW_RECORD_END && !starts_record(mw_text_after(bytes, size)))
        size += surplus_terminators(mw_text_after(bytes, size));
    else
        size = size_before_zeros(mw_text_head(bytes, size));
    *frame = (mw_frame){
        .bytes = mw_text_head(bytes, size), .offset = mw_input_offset(input), .goes_on = goes_on};
    mw_input_consume(input, size);
    return MW_OK;
}

/* Reads the fields of a faultless ISO 2709 record in one pass. */
#include "carrier/iso2709/iso2709.h"

#include "text/scan.h"
#include "text/vector.h"

/* Goes from one separator to the next, in a record that ends with one. */
typedef struct separators {
    const char *window;
    const char *last; /* where the record's last sixteen bytes start */
    uint64_t ahead;   /* a bit for each in the window that has not been reached */
} separators;

enum {
    WINDOW = 64
};

static inline uint64_t separator_bits(const char *bytes)
{
    return mw_lane_bits(mw_vector_at(bytes) - MW_RECORD_END <= MW_SUBFIELD_START - MW_RECORD_END);
}

static uint64_t separators_in_last_window(const char *window, const char *last)
{
    uint64_t bits = 0;
    size_t at = 0;
    for (; window + at < last; at += MW_LANES)
        bits |= separator_bits(window + at) << at;
    return bits | separator_bits(last) >> (window + at - last) << at;
}

static inline uint64_t separators_in(const char *window, const char *last)
{
    if (last - window < WINDOW - MW_LANES)
        return separators_in_last_window(window, last);
    return separator_bits(window) | separator_bits(window + 16) << 16 |
           separator_bits(window + 32) << 32 | separator_bits(window + 48) << 48;
}

static inline const char *next_separator(separators *walk)
{
    while (!walk->ahead)
        walk->ahead = separators_in(walk->window += WINDOW, walk->last);
    const char *next = walk->window + __builtin_ctzll(walk->ahead);
    walk->ahead &= walk->ahead - 1;
    return next;
}

bool mw_iso2709_add_plain_fields(mw_record *record, mw_text bytes, size_t base)
{
    const char *data = bytes.data + base, *start = data;
    if (!mw_is_all_printable(mw_text_head(bytes, base - 1)))
        return false;
    separators walk = {data, bytes.data + bytes.size - MW_LANES, 0};
    walk.ahead = separators_in(data, walk.last);
    mw_field *field = record->fields;
    mw_subfield *subfield = record->subfields;
    uint32_t count = 0;
    for (const char *entry = bytes.data + MW_LEADER_SIZE; entry < data - 1;
         entry += MW_ENTRY_SIZE, field++) {
        const char *end = next_separator(&walk);
        *field = (mw_field){.indicators = {' ', ' '}, .first = count};
        memcpy(field->tag, entry, 3);
        if (*end == MW_SUBFIELD_START) {
            if (end != start + 2 || !mw_is_printable(start[0]) || !mw_is_printable(start[1]))
                return false;
            memcpy(field->indicators, start, 2);
            do {
                const char *value = end + 2;
                if (!mw_is_graphic(value[-1]))
                    return false;
                end = next_separator(&walk);
                subfield[count++] = (mw_subfield){{value, (size_t)(end - value)}, value[-1]};
            } while (*end == MW_SUBFIELD_START);
            field->count = count - field->first;
            field->raw = (mw_text){start, (size_t)(end - start)};
        } else if (mw_is_control_tag(entry)) {
            field->is_control = true;
            field->data = (mw_text){start, (size_t)(end - start)};
        } else {
            return false;
        }
        if (*end++ != MW_FIELD_END || mw_entry_length(entry) != (size_t)(end - start) ||
            mw_entry_offset(entry) != (size_t)(start - data))
            return false;
        start = end;
    }
    if (start != bytes.data + bytes.size - 1)
        return false;
    record->field_count = (size_t)(field - record->fields);
    record->subfield_count = count;
    return true;
}

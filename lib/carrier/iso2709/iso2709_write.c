/* Writes ISO 2709, and never a record that cannot be read back. */
#include "carrier/iso2709/iso2709.h"

#include "text/scan.h"

enum {
    FRAME = 3, /* of a data field: the indicators and the terminator */
    ROOM = MW_LONGEST_FIELD - FRAME,
    PLAIN_ROOM = MW_LONGEST_RECORD + MW_LONGEST_FIELD /* to find out that a record is too long */
};

/* A record on its way out: the directory and the fields each grow at their own place. */
typedef struct draft {
    char *leader;
    char *entry;
    char *base;
    char *field; /* the start of the one being written */
    char *next;
} draft;

static inline void put(draft *to, mw_text text)
{
    to->next = mw_put_text(to->next, text);
}

static inline void put_subfield(draft *to, char code, mw_text value)
{
    *to->next++ = MW_SUBFIELD_START;
    *to->next++ = code;
    put(to, value);
}

static inline void end_field(draft *to, const char tag[3])
{
    char *entry = to->entry, *field = to->field, *end = to->next + 1;
    size_t offset = (size_t)(field - to->base);
    to->entry += MW_ENTRY_SIZE;
    to->field = to->next = end;
    end[-1] = MW_FIELD_END;
    memcpy(entry, tag, 3);
    mw_put_four_digits(entry + 3, (size_t)(end - field));
    mw_put_five_digits(entry + 7, offset);
}

/* Gives false if the field is too long. A part of it may then have been written. */
MW_IN_LINE static bool put_field(draft *to, const mw_record *record, const mw_field *field)
{
    mw_text whole = field->is_control ? field->data : field->raw;
    if (whole.size >= MW_LONGEST_FIELD)
        return false;
    if (field->is_control || whole.size) {
        put(to, whole);
    } else {
        put(to, (mw_text){field->indicators, 2});
        const char *end = to->field + MW_LONGEST_FIELD - 1;
        const mw_subfield *subfield = field->count ? mw_field_subfield(record, field, 0) : NULL;
        for (size_t left = field->count; left; left--, subfield++) {
            if (2 + subfield->value.size > (size_t)(end - to->next))
                return false;
            put_subfield(to, subfield->code, subfield->value);
        }
    }
    end_field(to, field->tag);
    return true;
}

/* With its terminator. */
static inline size_t field_size(const mw_record *record, const mw_field *field)
{
    if (field->is_control || field->raw.size)
        return (field->is_control ? field->data.size : field->raw.size) + 1;
    size_t size = FRAME;
    for (size_t i = 0; i < field->count; i++)
        size += 2 + mw_field_subfield(record, field, i)->value.size;
    return size;
}

/* How much of a value goes in one field: all of it, or the most that fits and ends in a blank. */
static size_t part_size(mw_text value)
{
    size_t size = ROOM - 2;
    if (value.size <= size)
        return value.size;
    while (size && value.data[size - 1] != ' ')
        size--;
    return size;
}

/*
 * Writes a field as several, or with NULL for `to` only measures them. Gives their number, or 0 if
 * there is no place to divide it, and adds their size to `*size`.
 */
static size_t divide(draft *to, const mw_record *record, const mw_field *field, size_t *size)
{
    size_t parts = 0, left = 0;
    for (size_t i = 0; i < field->count; i++) {
        const mw_subfield *subfield = mw_field_subfield(record, field, i);
        mw_text rest = subfield->value;
        do {
            size_t taken = part_size(rest);
            if (!taken && rest.size)
                return 0;
            bool starts_part = taken + 2 > left || rest.size < subfield->value.size;
            if (to && starts_part && parts)
                end_field(to, field->tag);
            if (to && starts_part)
                put(to, (mw_text){field->indicators, 2});
            if (to)
                put_subfield(to, subfield->code, mw_text_head(rest, taken));
            parts += starts_part;
            left = (starts_part ? ROOM : left) - taken - 2;
            *size += (starts_part ? FRAME : 0) + taken + 2;
            rest = mw_text_after(rest, taken);
        } while (rest.size);
    }
    if (to)
        end_field(to, field->tag);
    return parts;
}

typedef struct measures {
    size_t entries;
    size_t data;
} measures;

static mw_status measure_long_field(const mw_record *record, size_t index, measures *sum,
                                    mw_problems *problems)
{
    const mw_field *field = &record->fields[index];
    mw_place place = mw_place_of(field->tag, 0, index);
    const mw_tag_set *divisible = record->format ? record->format->divisible : NULL;
    bool is_divisible =
        divisible && !field->is_control && mw_tag_set_has(divisible, mw_tag_number(field->tag));
    size_t parts = is_divisible ? divide(NULL, record, field, &sum->data) : 0;
    if (!parts)
        return mw_reject(
            problems, MW_PROBLEM_TOO_LONG, place,
            "the field has %zu bytes and %s, and ISO 2709 allows 9,999; XML has no limit",
            field_size(record, field),
            is_divisible ? "no blank to divide it at" : "may not be divided");
    mw_warn(problems, MW_PROBLEM_TOO_LONG, place,
            "the field has %zu bytes, and ISO 2709 allows 9,999, so it was split into %zu",
            field_size(record, field), parts);
    sum->entries += parts;
    return MW_OK;
}

static mw_status measure(const mw_record *record, measures *sum, mw_problems *problems)
{
    for (size_t i = 0; i < record->field_count; i++) {
        size_t size = field_size(record, &record->fields[i]);
        if (size == FRAME)
            mw_check_bare_field(record, i, problems);
        if (size <= MW_LONGEST_FIELD) {
            sum->data += size;
            sum->entries++;
        } else if (measure_long_field(record, i, sum, problems) != MW_OK) {
            return MW_REJECTED;
        }
    }
    return sum->entries ? MW_OK
                        : mw_reject(problems, MW_PROBLEM_NOT_A_RECORD, MW_WHOLE_RECORD,
                                    "the record has no fields");
}

/* Blanks the separators and the runs of NULs in a value just written, and gives its end. */
static char *blank_separators(char *at, size_t size, mw_place place, mw_problems *problems)
{
    for (size_t i = 0; (i += mw_text_find((mw_text){at + i, size - i}, MW_RUN_OF_ZEROS)) < size;) {
        mw_warn(problems, MW_PROBLEM_CANNOT_HOLD, place,
                "a run of NULs would be read as damage, and was written as blanks");
        memset(at + i, ' ', mw_count_zeros((mw_text){at + i, size - i}));
    }
    for (size_t i = 0; i < size; i++)
        if (mw_is_separator(at[i])) {
            mw_warn(problems, MW_PROBLEM_CANNOT_HOLD, place,
                    "U+%04X is a separator in ISO 2709, and was written as a blank",
                    (unsigned)at[i]);
            at[i] = ' ';
        }
    return at + size;
}

/* Goes over the written fields again, value by value. */
static void mend_values(const mw_record *record, char *at, mw_problems *problems)
{
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        if (field->is_control)
            at = blank_separators(at, field->data.size, mw_place_of(field->tag, 0, i), problems);
        else
            at += 2;
        for (size_t k = 0; k < field->count; k++) {
            const mw_subfield *subfield = mw_field_subfield(record, field, k);
            mw_place place = mw_place_of(field->tag, subfield->code, i);
            mw_text rest = subfield->value;
            do {
                at += *at == MW_FIELD_END ? FRAME : 0; /* the field was divided here */
                size_t size = part_size(rest);
                at = blank_separators(at + 2, size, place, problems);
                rest = mw_text_after(rest, size);
            } while (rest.size);
        }
        at++;
    }
}

static void put_leader(const draft *to, const mw_record *record, mw_problems *problems)
{
    memcpy(to->leader, record->leader, MW_LEADER_SIZE);
    mw_put_five_digits(to->leader, (size_t)(to->next - to->leader));
    mw_put_five_digits(to->leader + MW_BASE_POSITION, (size_t)(to->base - to->leader));
    mw_leader_set_layout(to->leader);
    if (mw_is_all_printable((mw_text){to->leader, MW_LEADER_SIZE}))
        return;
    for (size_t i = 0; i < MW_LEADER_SIZE; i++)
        if (!mw_is_printable(to->leader[i])) {
            mw_warn(problems, MW_PROBLEM_CANNOT_HOLD, MW_WHOLE_RECORD,
                    "position %zu of the leader is not printable ASCII, and was written as a blank",
                    i);
            to->leader[i] = ' ';
        }
}

static inline size_t base_for(size_t entries)
{
    return MW_LEADER_SIZE + entries * MW_ENTRY_SIZE + 1;
}

static inline draft draft_in(char *room, size_t entries)
{
    char *base = room + base_for(entries);
    return (draft){room, room + MW_LEADER_SIZE, base, base, base};
}

/* Gives the record's size. */
static size_t finish(draft to, const mw_record *record, mw_problems *problems)
{
    *to.entry = MW_FIELD_END;
    *to.next++ = MW_RECORD_END;
    put_leader(&to, record, problems);
    return (size_t)(to.next - to.leader);
}

/* Writes a record without measuring it first. Gives 0 if it needs anything but copying. */
static size_t put_plain_record(char room[PLAIN_ROOM], const mw_record *record,
                               mw_problems *problems)
{
    if (!record->field_count || base_for(record->field_count) >= MW_LONGEST_RECORD)
        return 0;
    draft to = draft_in(room, record->field_count);
    size_t separators = record->field_count;
    for (const mw_field *field = record->fields, *end = field + record->field_count; field < end;
         field++) {
        const char *start = to.next;
        if (!put_field(&to, record, field) ||
            (to.next == start + FRAME && mw_is_mistagged(field)) ||
            to.next >= room + MW_LONGEST_RECORD)
            return 0;
        separators += field->count;
    }
    /* Counting the control characters once is far quicker than searching each value for them. */
    mw_text data = {to.base, (size_t)(to.next - to.base)};
    if (mw_count_bytes(data, '\0', MW_SUBFIELD_START) != separators)
        return 0;
    return finish(to, record, problems);
}

static mw_status write_with_care(const mw_record *record, mw_buffer *out, mw_problems *problems)
{
    measures sum = {0};
    if (measure(record, &sum, problems) != MW_OK)
        return MW_REJECTED;
    size_t size = base_for(sum.entries) + sum.data + 1;
    if (size > MW_LONGEST_RECORD)
        return mw_reject(problems, MW_PROBLEM_TOO_LONG, MW_WHOLE_RECORD,
                         "the record has %zu bytes, and ISO 2709 allows 99,999; XML has no limit",
                         size);
    draft to = draft_in(out->data + out->size, sum.entries);
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        if (field_size(record, field) > MW_LONGEST_FIELD)
            divide(&to, record, field, &(size_t){0});
        else
            put_field(&to, record, field);
    }
    mend_values(record, to.base, problems);
    out->size += finish(to, record, problems);
    return MW_OK;
}

static mw_status write_record(const mw_write_context *context, const mw_record *record,
                              mw_buffer *out, mw_problems *problems)
{
    (void)context;
    char *room = mw_buffer_room(out, PLAIN_ROOM);
    if (!room)
        return MW_NO_MEMORY;
    size_t size = put_plain_record(room, record, problems);
    out->size += size;
    return size ? MW_OK : write_with_care(record, out, problems);
}

const mw_carrier_writer mw_iso2709_writer = {.name = "marc",
                                             .extensions = "mrc marc iso iso2709 2709 dat mar uni",
                                             .charsets = MW_WRITES_BY_VALUE,
                                             .write = write_record};

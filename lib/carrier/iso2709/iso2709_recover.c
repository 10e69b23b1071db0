/*
 * Reads an ISO 2709 record that is not as its leader and directory describe it. A record says twice
 * where its fields lie, in the directory and by terminators, so either can mend the other. What
 * neither makes certain is rejected.
 */
#include "carrier/iso2709/iso2709.h"

#include <stdio.h>
#include <stdlib.h>

#include "text/scan.h"

typedef struct located {
    const char *tag;
    mw_text content;
} located;

typedef struct layout {
    const mw_parse_target *target;
    mw_text bytes;
    mw_text directory;
    mw_text data;  /* the fields, without the record terminator */
    bool is_ended; /* by a record terminator */
    size_t count;  /* of the entries that the directory has room for */
    size_t ends;   /* field terminators in the data */
    located *fields;
} layout;

static const char *entry_at(const layout *record, size_t index)
{
    return record->directory.data + index * MW_ENTRY_SIZE;
}

static bool has_numbers(const char *entry)
{
    return mw_entry_length(entry) != MW_NOT_A_NUMBER && mw_entry_offset(entry) != MW_NOT_A_NUMBER;
}

/* Whether an entry, whatever else is wrong, describes a whole field: terminator to terminator. */
static bool points_at_a_field(const layout *record, const char *entry)
{
    size_t length = mw_entry_length(entry), offset = mw_entry_offset(entry);
    mw_text field = mw_text_head(mw_text_after(record->data, offset), length);
    return field.size == length && mw_text_ends(field, MW_TEXT("\x1e")) &&
           (!offset || mw_text_ends(mw_text_head(record->data, offset), MW_TEXT("\x1e")));
}

static int compare_starts(const void *a, const void *b)
{
    const located *left = a, *right = b;
    return (left->content.data > right->content.data) - (left->content.data < right->content.data);
}

/* The standard lets fields lie in any order. They must still cover the data, each byte once. */
static bool locate_by_directory(layout *record)
{
    located *sorted = MW_NEW(record->target->arena, located, record->count);
    if (!sorted || record->directory.size % MW_ENTRY_SIZE)
        return false;
    for (size_t i = 0; i < record->count; i++) {
        const char *entry = entry_at(record, i);
        if (!points_at_a_field(record, entry))
            return false;
        sorted[i] = record->fields[i] = (located){
            entry, {record->data.data + mw_entry_offset(entry), mw_entry_length(entry) - 1}};
    }
    qsort(sorted, record->count, sizeof *sorted, compare_starts);
    const char *next = record->data.data;
    for (size_t i = 0; i < record->count && sorted[i].content.data == next; i++) {
        next += sorted[i].content.size + 1;
        if (i + 1 == record->count)
            return next == record->data.data + record->data.size;
    }
    return false;
}

/* A field that is one byte too long, and holds a terminator, has had that terminator put in. */
static mw_text without_insertion(const layout *record, size_t index, mw_text content)
{
    size_t at = 0;
    while (at < content.size && content.data[at] != MW_RECORD_END &&
           content.data[at] != MW_FIELD_END)
        at++;
    if (at == content.size)
        return content;
    mw_warn(record->target->problems, MW_PROBLEM_STRAY_BYTES,
            mw_place_of(record->fields[index].tag, 0, index),
            "a stray terminator within the field was left out");
    char *copy = mw_arena_alloc(record->target->arena, content.size);
    if (!copy)
        return MW_NO_TEXT;
    memcpy(copy, content.data, at);
    memcpy(copy + at, content.data + at + 1, content.size - at - 1);
    return (mw_text){copy, content.size - 1};
}

/* The size of an entry whose numbers have outgrown their digits, or else MW_ENTRY_SIZE. */
static size_t entry_size(mw_text entries, size_t length, size_t offset)
{
    char numbers[48];
    int size = snprintf(numbers, sizeof numbers, "%04zu%05zu", length, offset);
    return mw_text_starts(mw_text_after(entries, 3), (mw_text){numbers, (size_t)size})
               ? 3 + (size_t)size
               : MW_ENTRY_SIZE;
}

/*
 * Pairs the entries with the terminated fields in order. That is certain if the entries are in the
 * fields' order, which each but one must show: by following on the entry before it, or by an offset
 * or a length that is right. Offsets past 99,999 wrap round or stick there.
 */
static bool locate_by_terminators(layout *record)
{
    mw_text entries = record->directory, rest = record->data;
    size_t count = 0, expected = 0, doubts = 0;
    for (; rest.size; count++) {
        size_t size = mw_text_find(rest, MW_TEXT("\x1e"));
        if (size == rest.size || entries.size < MW_ENTRY_SIZE)
            return false;
        const char *entry = entries.data;
        size_t at = record->data.size - rest.size, width = entry_size(entries, size + 1, at);
        size_t length = mw_entry_length(entry), offset = mw_entry_offset(entry);
        bool is_in_order = width > MW_ENTRY_SIZE || offset == expected || offset == 0 ||
                           offset == at % (MW_LONGEST_RECORD + 1) ||
                           (offset == MW_LONGEST_RECORD && at > offset);
        bool is_elsewhere = offset != at && points_at_a_field(record, entry);
        if (is_elsewhere && (!is_in_order || (offset == 0 && length != size + 1)))
            return false;
        doubts += !is_in_order && length != size + 1;
        record->fields[count] = (located){entry, mw_text_head(rest, size)};
        expected = offset + length;
        entries = mw_text_after(entries, width);
        rest = mw_text_after(rest, size + 1);
    }
    if (entries.size || doubts > 1)
        return false;
    record->count = count;
    for (size_t i = 0; i < count; i++)
        if (record->fields[i].content.size == mw_entry_length(record->fields[i].tag))
            record->fields[i].content = without_insertion(record, i, record->fields[i].content);
    mw_warn(record->target->problems, MW_PROBLEM_BAD_DIRECTORY, MW_WHOLE_RECORD,
            "%s; each field was found by its terminator",
            record->bytes.size > MW_LONGEST_RECORD
                ? "the record is longer than its directory can describe"
                : "the directory has wrong lengths or offsets");
    return true;
}

/* The size of the data by a directory whose fields follow one another, or 0. */
static size_t size_by_directory(const layout *record)
{
    size_t size = 0;
    for (size_t i = 0; i < record->count; i++) {
        const char *entry = entry_at(record, i);
        if (!has_numbers(entry) || !mw_entry_length(entry) || mw_entry_offset(entry) != size)
            return 0;
        size += mw_entry_length(entry);
    }
    return record->directory.size % MW_ENTRY_SIZE ? 0 : size;
}

/* Follows the directory past one terminator that was taken out, overwritten or put in. */
static bool locate_past_one_fault(layout *record)
{
    size_t stated = size_by_directory(record), size = record->data.size, faulty = SIZE_MAX;
    bool is_inserted = size == stated + 1 && record->ends == record->count + 1;
    bool is_missing = (size == stated || size + 1 == stated) && record->ends + 1 == record->count;
    if (!stated || !(is_inserted || is_missing))
        return false;
    mw_text rest = record->data;
    for (size_t i = 0; i < record->count; i++) {
        size_t length = mw_entry_length(entry_at(record, i)), kept = length - 1;
        if (mw_text_find(rest, MW_TEXT("\x1e")) != kept || kept == rest.size) {
            length = length + size - stated;
            kept = is_inserted ? length - 1 : length;
            if (faulty != SIZE_MAX || length > rest.size ||
                (is_inserted && rest.data[kept] != MW_FIELD_END))
                return false;
            faulty = i;
        }
        record->fields[i] = (located){entry_at(record, i), mw_text_head(rest, kept)};
        rest = mw_text_after(rest, length);
    }
    if (faulty == SIZE_MAX || (!record->is_ended && faulty + 1 == record->count))
        return false;
    if (is_inserted)
        record->fields[faulty].content =
            without_insertion(record, faulty, record->fields[faulty].content);
    else
        mw_warn(record->target->problems, MW_PROBLEM_MISSING_TERMINATOR,
                mw_place_of(entry_at(record, faulty), 0, faulty),
                "the field has no terminator, and was ended where the directory says");
    return true;
}

/* Finds the directory by its terminator, or failing that by where its entries stop. */
static bool find_directory(layout *record)
{
    mw_text rest = mw_text_after(record->bytes, MW_LEADER_SIZE);
    size_t size = mw_text_find(rest, MW_TEXT("\x1e")), gap = 1;
    size_t base = mw_iso2709_number(record->bytes.data + MW_BASE_POSITION, 5);
    size_t stated = base - MW_LEADER_SIZE - 1;
    if (base % MW_ENTRY_SIZE == 1 && base > MW_LEADER_SIZE + MW_ENTRY_SIZE && stated < rest.size &&
        stated != size) {
        const char *last = rest.data + stated - MW_ENTRY_SIZE;
        size_t left = rest.size - stated - record->is_ended;
        size_t needed = mw_entry_offset(last) + mw_entry_length(last);
        if (left == needed || left == needed + 1) {
            size = stated;
            gap = left - needed;
        }
    }
    if (size == rest.size)
        return false;
    if (rest.data[size] != MW_FIELD_END)
        mw_warn(record->target->problems, MW_PROBLEM_MISSING_TERMINATOR, MW_WHOLE_RECORD,
                "the directory ends in \"%s\" and not in a terminator",
                mw_quote_bytes((mw_text){rest.data + size, gap}).text);
    record->directory = mw_text_head(rest, size);
    record->data = mw_text_after(mw_text_head(rest, rest.size - record->is_ended), size + gap);
    record->count = size / MW_ENTRY_SIZE;
    record->ends = mw_count_bytes(record->data, MW_FIELD_END, MW_FIELD_END);
    return true;
}

/* Leaves one record terminator, if there is any, and returns what followed it. */
static mw_text cut_surplus(layout *record)
{
    mw_text all = record->bytes;
    for (size_t i = all.size;
         i && (mw_is_filler(all.data[i - 1]) || mw_is_separator(all.data[i - 1])); i--) {
        if (all.data[i - 1] != MW_RECORD_END)
            continue;
        /* One that comes before the last field's own terminator is a stray within that field. */
        bool is_stray = i < all.size && all.data[i] == MW_FIELD_END && i > 1 &&
                        all.data[i - 2] != MW_FIELD_END && record->is_ended;
        if (is_stray)
            break;
        record->bytes.size = i;
        record->is_ended = true;
    }
    return mw_text_after(all, record->bytes.size);
}

/* What follows the last field, when every field is there and it is too little to be another. */
static mw_text cut_leftover(layout *record)
{
    size_t size = record->data.size, strays = 0;
    for (; size && record->data.data[size - 1] != MW_FIELD_END; size--)
        strays += !mw_is_filler(record->data.data[size - 1]);
    if (record->ends == record->count + 1 && size == size_by_directory(record) + 1 && size > 1 &&
        record->data.data[size - 2] == MW_FIELD_END) {
        size--;
        record->ends--;
    }
    if (record->ends != record->count || strays > 3)
        return MW_NO_TEXT;
    mw_text leftover = mw_text_after(record->data, size);
    record->data.size = size;
    return leftover;
}

static void warn_of_strays(const layout *record, mw_text strays, const char *where)
{
    for (size_t i = 0; i < strays.size; i++)
        if (!mw_is_filler(strays.data[i])) {
            mw_warn(record->target->problems, MW_PROBLEM_STRAY_BYTES, MW_WHOLE_RECORD,
                    "\"%s\" after %s was left out", mw_quote_bytes(strays).text, where);
            return;
        }
}

static void check_leader_numbers(const layout *record)
{
    mw_problems *problems = record->target->problems;
    const char *leader = record->bytes.data;
    size_t base = MW_LEADER_SIZE + record->directory.size + 1;
    if (!record->is_ended)
        mw_warn(problems, MW_PROBLEM_MISSING_TERMINATOR, MW_WHOLE_RECORD,
                "the record has all of its fields but no terminator");
    else if (mw_iso2709_number(leader, 5) != record->bytes.size)
        mw_warn(problems, MW_PROBLEM_BAD_LENGTH, MW_WHOLE_RECORD,
                "the leader gives the length as \"%s\", but the record has %zu bytes",
                mw_quote_bytes((mw_text){leader, 5}).text, record->bytes.size);
    if (mw_iso2709_number(leader + MW_BASE_POSITION, 5) != base)
        mw_warn(problems, MW_PROBLEM_BAD_LENGTH, MW_WHOLE_RECORD,
                "the leader gives the base address as \"%s\", but the fields start at %zu",
                mw_quote_bytes((mw_text){leader + MW_BASE_POSITION, 5}).text, base);
}

/* Adds the leading fields that are sound, so that a rejected record can be named. */
static mw_status salvage(const layout *record)
{
    mw_problems ignored = {0};
    mw_parse_target quiet = {record->target->record, record->target->arena, &ignored};
    mw_status status = MW_OK;
    for (size_t i = 0, at = 0; status == MW_OK && i < record->count; i++) {
        const char *entry = entry_at(record, i);
        if (!points_at_a_field(record, entry) || mw_entry_offset(entry) != at)
            break;
        status = mw_iso2709_add_field(
            &quiet, entry, (mw_text){record->data.data + at, mw_entry_length(entry) - 1}, true);
        at += mw_entry_length(entry);
    }
    mw_problems_free(&ignored);
    return status;
}

static mw_status reject(const layout *record)
{
    mw_problems *problems = record->target->problems;
    mw_text bytes = record->bytes;
    size_t length = mw_iso2709_number(bytes.data, bytes.size < 5 ? bytes.size : 5);
    if (salvage(record) == MW_NO_MEMORY)
        return MW_NO_MEMORY;
    if (bytes.size < 5 && length != MW_NOT_A_NUMBER)
        return mw_reject(problems, MW_PROBLEM_TRUNCATED, MW_WHOLE_RECORD,
                         "the record is cut short within its length, \"%.*s\"", MW_SHOW(bytes));
    if (!record->is_ended && length != MW_NOT_A_NUMBER && length > bytes.size)
        return mw_reject(problems, MW_PROBLEM_TRUNCATED, MW_WHOLE_RECORD,
                         "the record is cut short, after %zu of its %zu bytes", bytes.size, length);
    if (!record->directory.data ||
        (length == MW_NOT_A_NUMBER && !record->target->record->field_count))
        return mw_reject(problems, MW_PROBLEM_NOT_A_RECORD, MW_WHOLE_RECORD,
                         "no leader and directory can be found in %zu byte%s: \"%s\"", bytes.size,
                         bytes.size == 1 ? "" : "s", mw_quote_bytes(bytes).text);
    if (!record->directory.size && !record->data.size)
        return mw_reject(problems, MW_PROBLEM_NOT_A_RECORD, MW_WHOLE_RECORD,
                         "the record has no fields");
    if (record->directory.size % MW_ENTRY_SIZE)
        return mw_reject(problems, MW_PROBLEM_BAD_DIRECTORY, MW_WHOLE_RECORD,
                         "the directory has %zu bytes, which is not a whole number of entries",
                         record->directory.size);
    if (record->ends != record->count)
        return mw_reject(problems, MW_PROBLEM_BAD_DIRECTORY, MW_WHOLE_RECORD,
                         "the directory lists %zu field%s, but the terminators mark %zu",
                         record->count, record->count == 1 ? "" : "s", record->ends);
    return mw_reject(problems, MW_PROBLEM_BAD_DIRECTORY, MW_WHOLE_RECORD,
                     "the directory does not tell which tag goes with which field");
}

mw_status mw_iso2709_recover(const mw_parse_target *target, mw_text bytes)
{
    layout record = {.target = target, .bytes = bytes};
    mw_text surplus = cut_surplus(&record);
    if (record.bytes.size <= MW_LEADER_SIZE || !find_directory(&record) || !record.count)
        return reject(&record);
    mw_text leftover = cut_leftover(&record);
    if (!(record.fields = MW_NEW(target->arena, located, record.count)))
        return MW_NO_MEMORY;
    if (!locate_by_directory(&record) && !locate_by_terminators(&record) &&
        !locate_past_one_fault(&record))
        return reject(&record);
    check_leader_numbers(&record);
    warn_of_strays(&record, leftover, "the last field");
    warn_of_strays(&record, surplus, "the end of the record");
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < record.count; i++)
        status = mw_iso2709_add_field(target, record.fields[i].tag, record.fields[i].content, true);
    return status;
}

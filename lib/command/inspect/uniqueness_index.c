/*
 * The index of numbers, identifiers and sets. The log holds, for each record, its position and then
 * its entries, each with its kind, the distance back to that position, and its text. A kind of 0
 * ends the record.
 */
#include "command/inspect/uniqueness_index.h"

#include <inttypes.h>
#include <stdlib.h>

#include "comarc/copies.h"
#include "core/printable.h"
#include "job/located_problem.h"

/* Seven bits a byte, lowest first. */
static void put_number(mw_buffer *log, uint64_t number)
{
    for (; number >= 0x80; number >>= 7)
        mw_buffer_add_byte(log, (char)(number | 0x80));
    mw_buffer_add_byte(log, (char)number);
}

static uint64_t take_number(const mw_buffer *log, size_t *at)
{
    uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        unsigned char byte = (unsigned char)log->data[(*at)++];
        number |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return number;
    }
}

static void put_origin(mw_uniqueness_index *known, mw_source_position position)
{
    const uint64_t numbers[] = {known->job->results.input_count - 1, position.record,
                                position.offset, position.line};
    for (size_t i = 0; i < MW_COUNT(numbers); i++)
        put_number(&known->log, numbers[i]);
    mw_buffer_add(&known->log, (mw_text){position.id, strlen(position.id) + 1});
    mw_buffer_add(&known->log, (mw_text){position.title, strlen(position.title) + 1});
}

static mw_source_position take_origin(const mw_uniqueness_index *known, size_t *at)
{
    mw_source_position position = {
        .file = known->job->results.inputs[take_number(&known->log, at)].name};
    position.record = take_number(&known->log, at);
    position.offset = take_number(&known->log, at);
    position.line = take_number(&known->log, at);
    position.id = known->log.data + *at;
    *at += strlen(position.id) + 1;
    position.title = known->log.data + *at;
    *at += strlen(position.title) + 1;
    return position;
}

/* From 1. 0 means out of memory. */
static size_t kind_of(mw_uniqueness_index *known, const mw_tallied *tallied)
{
    mw_place place = tallied->place;
    for (size_t i = 0; i < known->kind_count; i++) {
        const mw_uniqueness_kind *kind = &known->kinds[i];
        if (kind->rule == tallied->rule && strcmp(kind->place.tag, place.tag) == 0 &&
            kind->place.subfield == place.subfield && kind->place.element == place.element)
            return i + 1;
    }
    if (!MW_RESERVE(known->kinds, known->kind_capacity, known->kind_count + 1))
        return 0;
    mw_subject subject = mw_subject_of(tallied->rule);
    known->kinds[known->kind_count] = (mw_uniqueness_kind){subject, tallied->rule, place};
    return ++known->kind_count;
}

mw_status mw_uniqueness_index_add(mw_uniqueness_index *known, mw_source_position position,
                                  mw_text *packed)
{
    mw_buffer *log = &known->log;
    size_t start = log->size;
    for (mw_tallied tallied; mw_tallies_unpack(packed, &tallied);) {
        size_t kind = kind_of(known, &tallied);
        if (!kind)
            return mw_fail_memory(&known->job->error);
        if (log->size == start)
            put_origin(known, position);
        size_t distance = log->size - start;
        put_number(log, kind);
        put_number(log, distance);
        put_number(log, tallied.text.size);
        mw_buffer_add(log, tallied.text);
        ++*(known->kinds[kind - 1].subject.is_of_sets ? &known->unit_count : &known->number_count);
    }
    if (log->size > start)
        put_number(log, 0);
    return log->failed ? mw_fail_memory(&known->job->error) : MW_OK;
}

typedef struct entry {
    size_t at;
    size_t end;
    size_t origin_at;
    const mw_uniqueness_kind *kind;
    mw_text text;
} entry;

static entry entry_at(const mw_uniqueness_index *known, size_t at)
{
    entry found = {.at = at};
    found.kind = &known->kinds[take_number(&known->log, &at) - 1];
    found.origin_at = found.at - take_number(&known->log, &at);
    found.text.size = take_number(&known->log, &at);
    found.text.data = known->log.data + at;
    found.end = at + found.text.size;
    return found;
}

/* Moves to the next entry, or from a zeroed one to the first. */
static bool next_entry(const mw_uniqueness_index *known, entry *current)
{
    size_t at = current->end;
    bool is_at_origin = at == 0 || !known->log.data[at];
    at += at && is_at_origin;
    if (at == known->log.size)
        return false;
    if (is_at_origin)
        (void)take_origin(known, &at);
    *current = entry_at(known, at);
    return true;
}

/* The finding's message is known->message, which is then emptied. */
static mw_status announce(mw_uniqueness_index *known, mw_problem_code code, entry about)
{
    mw_buffer_add_byte(&known->message, '\0');
    if (known->message.failed)
        return mw_fail_memory(&known->job->error);
    mw_located_problem finding = {code, MW_SEVERITY_WARNING, take_origin(known, &about.origin_at),
                                  mw_place_show(about.kind->place), known->message.data};
    mw_status status = mw_job_announce(known->job, &finding);
    mw_buffer_clear(&known->message);
    return status == MW_OK ? mw_job_check_cancelled(known->job) : status;
}

/* Numbers */

/* All numbers share one series. Identifiers have one for each kind of record that a tally names. */
static mw_text series_of(entry number)
{
    const mw_subject *subject = &number.kind->subject;
    return mw_text_is(subject->name, "record-identifiers") ? subject->words : MW_NO_TEXT;
}

static bool are_equal(entry a, entry b)
{
    return mw_text_equal(a.text, b.text) && mw_text_equal(series_of(a), series_of(b));
}

static mw_status announce_clash(mw_uniqueness_index *known, entry later, entry earlier)
{
    mw_buffer *out = &known->message;
    if (series_of(later).size) {
        mw_source_position first = take_origin(known, &earlier.origin_at);
        mw_buffer_format(out, "the %.*s in %s, record %" PRIu64 " has this identifier already",
                         MW_SHOW(series_of(later)), first.file, first.record);
        return announce(known, MW_PROBLEM_REPEATED_ID, later);
    }
    mw_buffer_format(out, "the %.*s %.*s is already the %.*s in %s of ",
                     MW_SHOW(later.kind->subject.words), MW_SHOW(mw_excerpt(later.text)),
                     MW_SHOW(earlier.kind->subject.words), mw_place_show(earlier.kind->place).text);
    if (later.origin_at == earlier.origin_at) {
        mw_buffer_add_string(out, "this record");
    } else {
        mw_source_position position = take_origin(known, &earlier.origin_at);
        if (known->job->results.input_count > 1)
            mw_buffer_format(out, "%s, ", position.file);
        mw_buffer_format(out, "record %" PRIu64 ", id %s", position.record, position.id);
    }
    return announce(known, MW_PROBLEM_DUPLICATE_NUMBER, later);
}

/* A slot holds an entry's offset, below some bits of its hash that spare most looks at the log. */
#define OFFSET_MASK ((UINT64_C(1) << 44) - 1)

static mw_status check_numbers(mw_uniqueness_index *known)
{
    size_t size = known->number_count + known->number_count / 3 + 1;
    uint64_t *slots = calloc(size, sizeof *slots);
    if (!slots)
        return mw_fail_memory(&known->job->error);
    mw_status status = MW_OK;
    for (entry number = {0}; status == MW_OK && next_entry(known, &number);) {
        if (number.kind->subject.is_of_sets)
            continue;
        uint64_t hash = mw_text_hash(MW_HASH_START, number.text) * UINT64_C(0x9E3779B97F4A7C15);
        size_t at = (size_t)(hash % size);
        while (slots[at] && ((slots[at] ^ hash) > OFFSET_MASK ||
                             !are_equal(entry_at(known, slots[at] & OFFSET_MASK), number)))
            at = at + 1 < size ? at + 1 : 0;
        if (slots[at])
            status = announce_clash(known, number, entry_at(known, slots[at] & OFFSET_MASK));
        else
            slots[at] = (hash & ~OFFSET_MASK) | number.at;
    }
    free(slots);
    return status;
}

/* Sets. Their units may be in several records, and are held together by the leader's number. */

typedef struct unit {
    uint64_t set;
    uint64_t part;
    size_t at;
} unit;

static int order(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static int compare_units(const void *left, const void *right)
{
    const unit *a = left, *b = right;
    if (a->set != b->set)
        return order(a->set, b->set);
    return a->part != b->part ? order(a->part, b->part) : order(a->at, b->at);
}

typedef struct member {
    mw_set_member as_written;
    uint64_t part;
    uint64_t parts;
} member;

static bool read_member(mw_text text, member *found)
{
    *found = (member){.part = 0};
    return !mw_parse_set_member(text, &found->as_written) &&
           mw_text_number(found->as_written.part, &found->part) &&
           mw_text_number(found->as_written.parts, &found->parts);
}

static size_t end_of_set(const unit *units, size_t count, size_t start)
{
    size_t end = start + 1;
    while (end < count && units[end].set == units[start].set)
        end++;
    return end;
}

/* Leaves the sets in the order of their first units, and each in the order of its parts. */
static size_t sort_units(const mw_uniqueness_index *known, unit *units)
{
    size_t count = 0;
    member found;
    for (entry e = {0}; next_entry(known, &e);) {
        if (!e.kind->subject.is_of_sets || !read_member(e.text, &found))
            continue;
        uint64_t set = mw_text_hash(MW_HASH_START, found.as_written.leader);
        set = mw_text_hash(mw_text_hash(set, MW_TEXT("#")), found.as_written.set);
        units[count++] = (unit){set, found.part, e.at};
    }
    qsort(units, count, sizeof *units, compare_units);
    for (size_t start = 0, end; start < count; start = end) {
        end = end_of_set(units, count, start);
        for (size_t i = start; i < end; i++)
            units[i].set = units[start].at;
    }
    qsort(units, count, sizeof *units, compare_units);
    return count;
}

/* "; it lacks 2, 5-7", with no more than a few such stretches. */
static void add_gap(mw_buffer *out, uint64_t first, uint64_t last, size_t *gaps)
{
    enum {
        SHOWN = 8
    };
    if (first > last || ++*gaps > SHOWN + 1)
        return;
    mw_buffer_add_string(out, *gaps == 1 ? " lacks unit " : ", ");
    if (*gaps > SHOWN)
        mw_buffer_add_string(out, "...");
    else if (first == last)
        mw_buffer_add_number(out, first);
    else
        mw_buffer_format(out, "%" PRIu64 "-%" PRIu64, first, last);
}

static mw_status check_set(mw_uniqueness_index *known, const unit *units, size_t count)
{
    entry first = entry_at(known, units[0].at);
    member head, other;
    (void)read_member(first.text, &head);
    uint64_t next = 1, twice = 0, other_total = 0;
    size_t gaps = 0;
    mw_buffer *out = &known->message;
    mw_buffer_format(out, "%.*s %.*s, led by %.*s, should have %" PRIu64 " unit%s, but",
                     MW_SHOW(first.kind->subject.words), MW_SHOW(mw_excerpt(head.as_written.set)),
                     MW_SHOW(mw_excerpt(head.as_written.leader)), head.parts,
                     mw_plural(head.parts));
    for (size_t i = 0; i < count; i++) {
        (void)read_member(entry_at(known, units[i].at).text, &other);
        if (other.parts != head.parts)
            other_total = other.parts;
        if (other.part < next)
            twice = other.part;
        else if (next <= head.parts)
            add_gap(out, next, other.part <= head.parts ? other.part - 1 : head.parts, &gaps);
        next = other.part + 1;
    }
    add_gap(out, next, head.parts, &gaps);
    if (twice)
        mw_buffer_format(out, "%s has unit %" PRIu64 " twice", gaps ? " and" : "", twice);
    if (other_total)
        mw_buffer_format(out, "%s has a unit that says there are %" PRIu64,
                         gaps || twice ? " and" : "", other_total);
    if (gaps || twice || other_total)
        return announce(known, MW_PROBLEM_INCOMPLETE_SET, first);
    mw_buffer_clear(out);
    return MW_OK;
}

static mw_status check_sets(mw_uniqueness_index *known)
{
    unit *units = calloc(known->unit_count + 1, sizeof *units);
    if (!units)
        return mw_fail_memory(&known->job->error);
    size_t count = sort_units(known, units);
    mw_status status = MW_OK;
    for (size_t start = 0, end; status == MW_OK && start < count; start = end) {
        end = end_of_set(units, count, start);
        status = check_set(known, units + start, end - start);
    }
    free(units);
    return status;
}

mw_status mw_uniqueness_index_check(mw_uniqueness_index *known)
{
    mw_status status = check_numbers(known);
    return status == MW_OK ? check_sets(known) : status;
}

void mw_uniqueness_index_free(mw_uniqueness_index *known)
{
    mw_buffer_free(&known->log);
    mw_buffer_free(&known->message);
    free(known->kinds);
}

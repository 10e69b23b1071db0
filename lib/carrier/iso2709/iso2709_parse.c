/* Turns the bytes of an ISO 2709 record into a record. */
#include "carrier/iso2709/iso2709.h"

#include "text/scan.h"

static void read_leader(const mw_parse_target *target, mw_text bytes)
{
    char *leader = target->record->leader;
    mw_text given = mw_text_head(bytes, MW_LEADER_SIZE);
    memcpy(leader, given.data, MW_LEADER_SIZE);
    target->record->has_leader = true;
    mw_leader_set_layout(leader);
    if (mw_is_all_printable(given) && memcmp(leader, given.data, MW_LEADER_SIZE) == 0)
        return;
    for (size_t i = 0; i < MW_LEADER_SIZE; i++)
        leader[i] = (char)(mw_is_printable(leader[i]) ? leader[i] : ' ');
    if (!target->record->odd_leader.size)
        target->record->odd_leader = given;
}

/* Whether the numbers in the leader are right, and the terminators where they put them. */
static bool leader_fits(mw_text bytes, size_t base)
{
    return mw_iso2709_number(bytes.data, 5) == bytes.size && base > MW_LEADER_SIZE + 1 &&
           base < bytes.size && base % MW_ENTRY_SIZE == 1 && bytes.data[base - 1] == MW_FIELD_END &&
           bytes.data[bytes.size - 1] == MW_RECORD_END;
}

static bool has_no_stray_terminator(mw_text bytes, size_t base)
{
    return mw_count_bytes(bytes, MW_RECORD_END, MW_FIELD_END) ==
           (base - MW_LEADER_SIZE) / MW_ENTRY_SIZE + 2;
}

/* Whether the fields follow one another just as the directory says. */
static bool directory_fits(mw_text bytes, size_t base)
{
    size_t end = base;
    for (const char *entry = bytes.data + MW_LEADER_SIZE; entry < bytes.data + base - 1;
         entry += MW_ENTRY_SIZE) {
        size_t start = end;
        end += mw_entry_length(entry);
        if (end == start || end >= bytes.size || bytes.data[end - 1] != MW_FIELD_END ||
            mw_entry_offset(entry) != start - base)
            return false;
    }
    return end + 1 == bytes.size;
}

static mw_status add_fields(const mw_parse_target *target, mw_text bytes)
{
    size_t base =
        bytes.size > MW_LEADER_SIZE ? mw_iso2709_number(bytes.data + MW_BASE_POSITION, 5) : 0;
    if (!base || !leader_fits(bytes, base))
        return mw_iso2709_recover(target, bytes);
    mw_record *record = target->record;
    if (!MW_RESERVE(record->fields, record->field_capacity, base / MW_ENTRY_SIZE) ||
        !MW_RESERVE(record->subfields, record->subfield_capacity, (bytes.size - base) / 2))
        return MW_NO_MEMORY;
    if (mw_iso2709_add_plain_fields(record, bytes, base))
        return MW_OK;
    if (!has_no_stray_terminator(bytes, base) || !directory_fits(bytes, base))
        return mw_iso2709_recover(target, bytes);
    mw_status status = MW_OK;
    const char *field = bytes.data + base;
    for (const char *entry = bytes.data + MW_LEADER_SIZE;
         status == MW_OK && entry < bytes.data + base - 1; entry += MW_ENTRY_SIZE) {
        size_t length = mw_entry_length(entry);
        status = mw_iso2709_add_field(target, entry, (mw_text){field, length - 1}, false);
        field += length;
    }
    return status;
}

/*
 * Gives a record whose leader lacks its last bytes, or has some too many, a leader of the right
 * size. That is certain if the base address counts the leader as it is, and all else then fits.
 */
static mw_text with_whole_leader(const mw_parse_target *target, mw_text bytes)
{
    enum {
        SHORTEST = 20
    };
    size_t base =
        bytes.size > MW_LEADER_SIZE ? mw_iso2709_number(bytes.data + MW_BASE_POSITION, 5) : 0;
    if (base % MW_ENTRY_SIZE == 1 || base <= MW_LEADER_SIZE + 1 || base >= bytes.size ||
        bytes.data[base - 1] != MW_FIELD_END)
        return bytes;
    size_t size = SHORTEST + (base - 1 - SHORTEST) % MW_ENTRY_SIZE;
    mw_text rest = mw_text_after(bytes, size), leader = mw_text_head(bytes, size);
    base = base - size + MW_LEADER_SIZE;
    char *whole = mw_arena_alloc(target->arena, MW_LEADER_SIZE + rest.size);
    if (!whole || MW_LEADER_SIZE + rest.size > MW_LONGEST_RECORD)
        return bytes;
    memset(whole, ' ', MW_LEADER_SIZE);
    mw_put_text(whole, mw_text_head(leader, MW_LEADER_SIZE));
    mw_put_text(whole + MW_LEADER_SIZE, rest);
    mw_text mended = {whole, MW_LEADER_SIZE + rest.size};
    if (!directory_fits(mended, base))
        return bytes;
    mw_put_five_digits(whole, mended.size);
    mw_put_five_digits(whole + MW_BASE_POSITION, base);
    target->record->odd_leader = leader;
    return mended;
}

/* The fields are read in any case, to name the record; but their faults would all be the hole's. */
static mw_status reject_hole(const mw_parse_target *target, mw_text bytes, size_t at)
{
    mw_problems ignored = {0};
    mw_status status =
        add_fields(&(mw_parse_target){target->record, target->arena, &ignored}, bytes);
    mw_problems_free(&ignored);
    if (status == MW_NO_MEMORY)
        return status;
    return mw_reject(target->problems, MW_PROBLEM_STRAY_BYTES, MW_WHOLE_RECORD,
                     "the record has %zu NUL bytes from its byte %zu on, where text or whole "
                     "records may have been lost",
                     mw_count_zeros(mw_text_after(bytes, at)), at);
}

static mw_status parse(void *parser, const mw_frame *frame, const mw_parse_target *target)
{
    (void)parser;
    mw_text bytes = frame->bytes;
    size_t zero = mw_find_byte(bytes, MW_LEADER_SIZE, '\0');
    if (MW_SELDOM(zero < bytes.size)) {
        size_t hole = zero + mw_text_find(mw_text_after(bytes, zero), MW_RUN_OF_ZEROS);
        if (hole < bytes.size)
            return reject_hole(target, bytes, hole);
        mw_warn(target->problems, MW_PROBLEM_STRAY_BYTES, MW_WHOLE_RECORD,
                "byte %zu of the record is a NUL, where a character may have been lost", zero);
    }
    bytes = with_whole_leader(target, bytes);
    mw_status status = add_fields(target, bytes);
    if (status == MW_OK)
        read_leader(target, bytes);
    return target->arena->failed ? MW_NO_MEMORY : status;
}

const mw_carrier_reader mw_iso2709_reader = {.name = "marc",
                                             .counts_bytes = true,
                                             .bid = mw_iso2709_bid,
                                             .frame = mw_iso2709_frame,
                                             .parse = parse};

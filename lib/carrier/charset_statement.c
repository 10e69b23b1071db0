/* Makes a record that is being written say which charset it is in. */
#include "carrier/charset_statement.h"

#include "carrier/common/ascii.h"
#include "text/scan.h"

#define INTERMEDIATES "$()"

bool mw_take_copy(mw_record_copy *own, const mw_record **record)
{
    mw_record *copy = &own->record;
    const mw_record *from = *record;
    if (from == copy)
        return true;
    if (!MW_RESERVE(copy->fields, copy->field_capacity, from->field_count) ||
        !MW_RESERVE(copy->subfields, copy->subfield_capacity, from->subfield_count))
        return false;
    memcpy(copy->leader, from->leader, sizeof copy->leader);
    copy->has_leader = from->has_leader;
    copy->format = from->format;
    if ((copy->field_count = from->field_count))
        memcpy(copy->fields, from->fields, from->field_count * sizeof *from->fields);
    if ((copy->subfield_count = from->subfield_count))
        memcpy(copy->subfields, from->subfields, from->subfield_count * sizeof *from->subfields);
    *record = copy;
    return true;
}

static bool declare_in_leader(mw_record_copy *own, const mw_record **record, size_t position,
                              mw_text code)
{
    if (position + code.size > MW_LEADER_SIZE ||
        memcmp((*record)->leader + position, code.data, code.size) == 0)
        return true;
    if (!mw_take_copy(own, record))
        return false;
    memcpy(own->record.leader + position, code.data, code.size);
    return true;
}

/* A subfield too short to have the positions is not padded, since that would invent the others. */
static bool declare_in_subfield(mw_record_copy *own, const mw_record **record,
                                const mw_address *address, mw_text code, mw_problems *problems)
{
    const mw_field *field = mw_record_field(*record, address->tag);
    size_t index = field ? field->first : 0, end = field ? index + field->count : 0;
    while (index < end && (*record)->subfields[index].code != address->subfield)
        index++;
    if (index == end)
        return true;
    mw_text value = (*record)->subfields[index].value;
    bool is_ascii = mw_plain_prefix(value) == value.size;
    mw_text before =
        is_ascii ? mw_text_head(value, address->start) : mw_text_characters(value, address->start);
    mw_text old = mw_text_characters(mw_text_after(value, before.size), code.size);
    if (mw_text_equal(old, code) || mw_text_length(old) < code.size)
        return true;
    size_t number = (size_t)(field - (*record)->fields);
    mw_text after = mw_text_after(value, before.size + old.size);
    size_t size = before.size + code.size + after.size;
    for (size_t i = 0; i < old.size; i++)
        if (mw_is_letter(old.data[i]))
            mw_warn(problems, MW_PROBLEM_BAD_VALUE,
                    mw_place_of(address->tag, address->subfield, number),
                    "\"%.*s\" stood where the charset's code belongs, and gave way to it",
                    MW_SHOW(old));
    char *declared = mw_arena_alloc(&own->arena, size);
    if (!declared || !mw_take_copy(own, record))
        return false;
    memcpy(declared, before.data, before.size);
    memcpy(declared + before.size, code.data, code.size);
    memcpy(declared + before.size + code.size, after.data, after.size);
    own->record.subfields[index].value = (mw_text){declared, size};
    own->record.fields[number].raw = MW_NO_TEXT;
    return true;
}

static mw_text code_for(const mw_charset_statement *statement, const char *charset)
{
    const mw_charset_code *code = statement->codes;
    while (code->charset.size && !mw_text_is(code->charset, charset))
        code++;
    return code->code;
}

static void remove_fields(mw_record *record, const char tag[3])
{
    size_t kept = 0;
    for (size_t i = 0; i < record->field_count; i++)
        if (memcmp(record->fields[i].tag, tag, 3) != 0)
            record->fields[kept++] = record->fields[i];
    record->field_count = kept;
}

bool mw_state_charset(mw_record_copy *own, const mw_record **record, const char *charset,
                      mw_problems *problems)
{
    const mw_format *format = (*record)->format;
    if (!format || !format->charset.code_count || format->charset.is_read_only)
        return true;
    const mw_record *before = *record;
    const mw_address *address = mw_charset_address(format, *record);
    mw_text code = code_for(&format->charset, charset);
    if (address->subfield ? !declare_in_subfield(own, record, address, code, problems)
                          : !declare_in_leader(own, record, address->start, code))
        return false;
    /* A list of escape sequences goes with them. One in a record that was Unicode is left alone. */
    if (*record != before && format->escapes.subfield && before->has_leader &&
        strcmp(mw_format_stated_charset(format, before), "marc8") == 0)
        remove_fields(&own->record, format->escapes.tag);
    return true;
}

void mw_note_called_sets(mw_called_sets *sets, mw_text marc8)
{
    for (size_t at = 0; (at = mw_find_byte(marc8, at, '\x1b')) + 2 < marc8.size; at++) {
        size_t kind = mw_find_byte(MW_TEXT(INTERMEDIATES), 0, marc8.data[at + 1]);
        char final = marc8.data[at + 2];
        if (kind < MW_COUNT(sets->has) && final != 'B' && final != 'E') /* ASCII and ANSEL */
            sets->has[kind][final & 0x7F] = true;
    }
}

bool mw_list_called_sets(mw_record_copy *own, const mw_called_sets *sets)
{
    mw_record *record = &own->record;
    if (!record->format || !record->format->escapes.subfield)
        return true;
    const mw_address *address = &record->format->escapes;
    remove_fields(record, address->tag);
    if (!memchr(sets->has, true, sizeof sets->has))
        return true;
    if (!mw_record_add_field(record, address->tag, ' ', ' '))
        return false;
    for (size_t kind = 0; kind < MW_COUNT(sets->has); kind++)
        for (int final = 0; final < 128; final++)
            if (sets->has[kind][final] &&
                !mw_record_add_subfield(
                    record, address->subfield,
                    mw_arena_format(&own->arena, "%c%c", INTERMEDIATES[kind], final)))
                return false;
    size_t last = record->field_count - 1, at = 0;
    while (at < last && memcmp(record->fields[at].tag, address->tag, 3) < 0)
        at++;
    mw_field list = record->fields[last];
    memmove(record->fields + at + 1, record->fields + at, (last - at) * sizeof list);
    record->fields[at] = list;
    return !own->arena.failed;
}

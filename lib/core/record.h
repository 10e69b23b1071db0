/* The record model that every carrier and format shares. */
#ifndef MW_CORE_RECORD_H
#define MW_CORE_RECORD_H

#include "core/buffer.h"
#include "core/tag.h"

enum {
    MW_LEADER_SIZE = 24
};

typedef struct mw_format mw_format;

typedef struct mw_subfield {
    mw_text value;
    char code; /* printable ASCII */
} mw_subfield;

/* A field is a control field by its content, not its tag: COMARC's 000 and 001 have subfields. */
typedef struct mw_field {
    char tag[4];        /* three printable ASCII characters and a terminator */
    char indicators[2]; /* printable ASCII, with ' ' for a blank */
    bool is_control;
    mw_text data;   /* a control field's content */
    uint32_t first; /* a data field's subfields, in record->subfields */
    uint32_t count;
    /*
     * A data field's ISO 2709 bytes, from the indicators up to the terminator, for a writer to copy
     * whole. Empty when unknown. Whoever changes the field empties it.
     */
    mw_text raw;
} mw_field;

/* The same as mw_tag_number of its tag, but for all three digits at once. */
static inline unsigned mw_field_number(const mw_field *field)
{
    const unsigned char *tag = (const unsigned char *)field->tag;
    uint32_t word =
        (tag[0] | (uint32_t)tag[1] << 8 | (uint32_t)tag[2] << 16 | (uint32_t)tag[3] << 24) ^
        0x303030;
    if (MW_SELDOM((word | (word + 0x060606)) & 0xF0F0F0))
        return MW_OTHER_TAG;
    return ((word & 0xFFFF) * (100 << 8 | 10) >> 8 & 0x3FF) + (word >> 16 & 0xFF);
}

/*
 * Starts zeroed, and is cleared and reused from record to record. It owns its two arrays but no
 * text: values are slices of the input or of an arena.
 */
typedef struct mw_record {
    char leader[MW_LEADER_SIZE];
    bool has_leader;         /* COBISS's XML has none */
    mw_text odd_leader;      /* as the input had it, if its parser had to guess */
    const mw_format *format; /* NULL if it is not known, and in a row or a paragraph */
    mw_field *fields;
    size_t field_count;
    size_t field_capacity;
    mw_subfield *subfields;
    size_t subfield_count;
    size_t subfield_capacity;
} mw_record;

/* Empties the record and gives it a leader that is blank but for ISO 2709's own positions. */
void mw_record_clear(mw_record *record);
void mw_record_free(mw_record *record);

/* Appends a data field with no subfields yet. NULL means out of memory. */
MW_MUST_USE static inline mw_field *mw_record_add_field(mw_record *record, const char tag[3],
                                                        char indicator1, char indicator2)
{
    if (!MW_RESERVE(record->fields, record->field_capacity, record->field_count + 1))
        return NULL;
    mw_field *field = &record->fields[record->field_count++];
    *field = (mw_field){.tag = {tag[0], tag[1], tag[2], '\0'},
                        .indicators = {indicator1, indicator2},
                        .first = (uint32_t)record->subfield_count};
    return field;
}

MW_MUST_USE static inline bool mw_record_add_control(mw_record *record, const char tag[3],
                                                     mw_text data)
{
    mw_field *field = mw_record_add_field(record, tag, ' ', ' ');
    if (!field)
        return false;
    field->is_control = true;
    field->data = data;
    return true;
}

/* Appends a subfield to the field added last. */
MW_MUST_USE static inline bool mw_record_add_subfield(mw_record *record, char code, mw_text value)
{
    if (!MW_RESERVE(record->subfields, record->subfield_capacity, record->subfield_count + 1))
        return false;
    record->subfields[record->subfield_count++] = (mw_subfield){value, code};
    record->fields[record->field_count - 1].count++;
    return true;
}

static inline mw_subfield *mw_field_subfield(const mw_record *record, const mw_field *field,
                                             size_t index)
{
    return &record->subfields[field->first + index];
}

/* The first field with this tag, or NULL. */
const mw_field *mw_record_field(const mw_record *record, const char tag[3]);

/* The first such subfield of the first such field, or empty text. */
mw_text mw_record_value(const mw_record *record, const char tag[3], char code);

/* Appends "200 1# $a Title $f Author", as the manuals and the tables show a field. */
void mw_field_show(const mw_record *record, const mw_field *field, mw_buffer *out);

#endif

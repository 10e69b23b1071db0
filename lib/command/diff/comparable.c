/*
 * Packs a record for comparing. A data field's content is its bytes in ISO 2709, after one more
 * delimiter that tells it from a control field's. A delimiter within a value is doubled.
 */
#include "command/diff/comparable.h"

#include "text/unicode.h"

enum {
    DELIMITER = 0x1F,
    IGNORED = '*',
    /* Where the leader describes ISO 2709's layout, and so says nothing of the record. */
    LENGTH_SIZE = 5,
    COUNTS_START = 10,
    COUNTS_SIZE = 7,
    ENTRY_MAP_START = 20
};

/* Below U+0300, and in basic Cyrillic, only the non-sort marks have two spellings. */
static bool may_vary_with_charset(mw_text value)
{
    unsigned char found = 0;
    for (size_t i = 0; i < value.size; i++) {
        unsigned char byte = (unsigned char)value.data[i];
        found |= (byte == 0xC2) | ((byte >= 0xCC) & (byte != 0xD0) & (byte != 0xD1));
    }
    return found;
}

/* Older charsets have only loose accents, and only one pair of non-sort marks. */
static mw_text in_one_spelling(mw_text value, mw_buffer *into)
{
    if (!may_vary_with_charset(value))
        return value;
    into->size = 0;
    mw_normalize(value, MW_NFC, into);
    for (size_t i = 1; i < into->size; i++)
        if (into->data[i - 1] == '\xC2' && (into->data[i] == '\x88' || into->data[i] == '\x89'))
            into->data[i] = (char)(into->data[i] == '\x88' ? MW_NON_SORT_BEGIN : MW_NON_SORT_END);
    return mw_buffer_text(into);
}

/* A field in hand, with the places that concern it. */
typedef struct packing {
    mw_comparable_packer *packer;
    mw_text name;
    const mw_ignored_place *charset_place; /* or NULL */
    bool has_ignored;
} packing;

/* Whether the character at `position` is ignored, or with SIZE_MAX the whole subfield or field. */
static bool covers(const mw_ignored_place *place, mw_text name, char subfield, size_t position)
{
    return place->subfield == subfield && mw_ignored_place_names(place, name) &&
           (!place->end || (position >= place->start && position < place->end));
}

static bool is_ignored(const packing *field, char subfield, size_t position)
{
    const mw_ignored_places *places = field->packer->ignored;
    for (size_t i = 0; i < places->count; i++)
        if (covers(&places->items[i], field->name, subfield, position))
            return true;
    return field->charset_place && covers(field->charset_place, field->name, subfield, position);
}

static void add_value(const packing *field, char subfield, mw_text value)
{
    mw_buffer *out = &field->packer->content;
    if (!field->packer->output)
        value = in_one_spelling(value, &field->packer->value);
    if (!field->has_ignored && !(value.size && memchr(value.data, DELIMITER, value.size))) {
        mw_buffer_add(out, value);
        return;
    }
    bool is_masked = false;
    for (size_t i = 0, position = 0; i < value.size; i++) {
        if (!mw_is_continuation(value.data[i]) &&
            (is_masked = is_ignored(field, subfield, position++)))
            mw_buffer_add_byte(out, IGNORED);
        if (!is_masked)
            mw_buffer_add_byte(out, value.data[i]);
        if (!is_masked && value.data[i] == DELIMITER)
            mw_buffer_add_byte(out, DELIMITER);
    }
}

/* False if the field has subfields, and all are ignored. */
static bool add_data_field(const packing *field, const mw_record *record, const mw_field *source)
{
    mw_buffer *out = &field->packer->content;
    const char head[] = {DELIMITER, source->indicators[0], source->indicators[1]};
    mw_buffer_add(out, (mw_text){head, sizeof head});
    for (size_t i = 0; i < source->count; i++) {
        const mw_subfield *subfield = mw_field_subfield(record, source, i);
        if (field->has_ignored && is_ignored(field, subfield->code, SIZE_MAX))
            continue;
        mw_buffer_add(out, (mw_text){(const char[]){DELIMITER, subfield->code}, 2});
        add_value(field, subfield->code, subfield->value);
    }
    return !source->count || out->size > sizeof head;
}

static void pack_field(packing field, const mw_record *record, const mw_field *source,
                       mw_buffer *out)
{
    mw_comparable_packer *packer = field.packer;
    field.has_ignored =
        field.charset_place && mw_ignored_place_names(field.charset_place, field.name);
    for (size_t i = 0; i < packer->ignored->count; i++)
        field.has_ignored |= mw_ignored_place_names(&packer->ignored->items[i], field.name);
    if (field.has_ignored && is_ignored(&field, 0, SIZE_MAX))
        return;
    packer->content.size = 0;
    if (source->is_control)
        add_value(&field, 0, source->data);
    else if (!add_data_field(&field, record, source))
        return;
    mw_pack_text(out, field.name);
    mw_pack_text(out, mw_buffer_text(&packer->content));
}

static void pack_leader(packing field, const mw_record *record, mw_buffer *out)
{
    char leader[MW_LEADER_SIZE];
    memcpy(leader, record->leader, sizeof leader);
    memset(leader, IGNORED, LENGTH_SIZE);
    memset(leader + COUNTS_START, IGNORED, COUNTS_SIZE);
    memset(leader + ENTRY_MAP_START, IGNORED, sizeof leader - ENTRY_MAP_START);
    field.name = MW_TEXT("LDR");
    pack_field(field, record, &(mw_field){.is_control = true, .data = {leader, sizeof leader}},
               out);
}

static bool find_charset_place(const mw_format *format, mw_ignored_place *place)
{
    const mw_address *at = &format->charset.address;
    *place =
        (mw_ignored_place){mw_text_of(at->tag), at->subfield, at->start, at->start + at->width};
    return format->charset.code_count;
}

void mw_comparable_pack(mw_comparable_packer *packer, const mw_record *record, mw_buffer *out)
{
    mw_output_kind kind = packer->output ? packer->output->kind : MW_OUTPUT_RECORDS;
    mw_ignored_place charset_place;
    packing field = {.packer = packer};
    if (!packer->output && find_charset_place(record->format, &charset_place))
        field.charset_place = &charset_place;
    if (kind == MW_OUTPUT_RECORDS && (record->has_leader || packer->output))
        pack_leader(field, record, out);
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *source = &record->fields[i];
        field.name = kind == MW_OUTPUT_CSV    ? packer->output->columns[i]
                     : kind == MW_OUTPUT_TEXT ? MW_TEXT("line")
                                              : (mw_text){source->tag, 3};
        bool is_empty_cell = kind == MW_OUTPUT_CSV && !source->data.size;
        bool lists_charsets =
            !packer->output && strcmp(source->tag, record->format->escapes.tag) == 0;
        if (!is_empty_cell && !lists_charsets)
            pack_field(field, record, source, out);
    }
    out->failed |= packer->content.failed || packer->value.failed;
}

void mw_comparable_packer_free(mw_comparable_packer *packer)
{
    mw_buffer_free(&packer->content);
    mw_buffer_free(&packer->value);
}

mw_comparable_field mw_comparable_next(mw_unpacker *record)
{
    mw_comparable_field field = {.packed = record->rest};
    field.name = mw_unpack_text(record);
    field.content = mw_unpack_text(record);
    field.packed.size -= record->rest.size;
    return field;
}

/* Real files have the sign # itself for an indicator, and that must not look like a blank. */
static void add_indicator(char indicator, mw_buffer *out)
{
    mw_buffer_add_string(out, indicator == '#' ? "\\" : "");
    mw_buffer_add_byte(out, (char)(indicator == ' ' ? '#' : indicator));
}

void mw_comparable_show(mw_text content, mw_buffer *out)
{
    size_t at = 0;
    if (content.size >= 3 && content.data[0] == DELIMITER && content.data[1] != DELIMITER)
        for (at = 1; at < 3; at++)
            add_indicator(content.data[at], out);
    for (; at < content.size; at++)
        if (content.data[at] == DELIMITER && at + 1 < content.size &&
            content.data[++at] != DELIMITER)
            mw_buffer_format(out, " $%c ", content.data[at]);
        else
            mw_buffer_add_byte(out, content.data[at]);
}

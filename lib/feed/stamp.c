/* Stamps a copy of a record at the places that its format declares. */
#include "feed/stamp.h"

static const mw_address leader_status = {"LDR", .start = 5, .width = 1};

static const mw_feed_places *places_of(const mw_record *record)
{
    static const mw_feed_places none;
    return record->format ? &record->format->feed : &none;
}

static mw_text text_at(const mw_record *record, const mw_address *address)
{
    return address->tag[0] ? mw_text_at(record, address) : MW_NO_TEXT;
}

static uint64_t add_text(uint64_t digest, char separator, mw_text text)
{
    return mw_text_hash(mw_text_hash(digest, (mw_text){&separator, 1}), text);
}

uint64_t mw_record_digest(const mw_record *record)
{
    const mw_address *status = &places_of(record)->status;
    uint64_t digest = MW_HASH_START;
    if (record->has_leader) {
        digest = mw_text_hash(digest, (mw_text){record->leader + 6, 4});
        digest = mw_text_hash(digest, (mw_text){record->leader + 17, 3});
    }
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        bool has_status = strcmp(field->tag, status->tag) == 0;
        digest = add_text(digest, '\x1E', mw_text_of(field->tag));
        digest = field->is_control ? add_text(digest, '\x1D', field->data)
                                   : mw_text_hash(digest, (mw_text){field->indicators, 2});
        for (size_t k = 0; k < field->count; k++) {
            const mw_subfield *subfield = mw_field_subfield(record, field, k);
            if (!has_status || subfield->code != status->subfield)
                digest = add_text(mw_text_hash(digest, MW_TEXT("\x1F")), subfield->code,
                                  subfield->value);
        }
    }
    return digest;
}

bool mw_is_marked_deleted(const mw_record *record)
{
    mw_text status = mw_text_trim(text_at(record, &places_of(record)->status));
    if (!status.size)
        status = text_at(record, &leader_status);
    return status.size == 1 && *status.data == MW_STATUS_DELETED;
}

mw_text mw_date_entered(const mw_record *record)
{
    return text_at(record, &places_of(record)->entered);
}

/* With space for one more field. */
static mw_record copy_of(const mw_record *record, size_t field_count, mw_arena *arena)
{
    mw_record copy = *record;
    copy.fields = MW_NEW(arena, mw_field, field_count + 1);
    copy.subfields = MW_NEW(arena, mw_subfield, record->subfield_count + 1);
    copy.field_count = field_count;
    for (size_t i = 0; !arena->failed && i < field_count; i++)
        copy.fields[i] =
            i < record->field_count ? record->fields[i] : (mw_field){.is_control = true};
    for (size_t i = 0; !arena->failed && i < record->subfield_count; i++)
        copy.subfields[i] = record->subfields[i];
    return copy;
}

/* The field's data or the subfield's value, to be changed. NULL if the record has none. */
static mw_text *value_at(mw_record *record, const mw_address *address)
{
    for (mw_field *field = record->fields; field < record->fields + record->field_count; field++) {
        if (strcmp(field->tag, address->tag) != 0)
            continue;
        field->raw = MW_NO_TEXT;
        for (size_t i = 0; i < field->count; i++)
            if (mw_field_subfield(record, field, i)->code == address->subfield)
                return &mw_field_subfield(record, field, i)->value;
        return field->is_control && !address->subfield ? &field->data : NULL;
    }
    return NULL;
}

/* Changes only what is there, and fills positions only with text of their width. */
static void replace(mw_record *record, const mw_address *address, mw_text text, mw_arena *arena)
{
    mw_text *value = address->tag[0] && text.size ? value_at(record, address) : NULL;
    size_t end = address->start + address->width;
    if (value && !address->width)
        *value = text;
    else if (value && text.size == address->width && end <= value->size)
        *value =
            mw_arena_format(arena, "%.*s%.*s%.*s", MW_SHOW(mw_text_head(*value, address->start)),
                            MW_SHOW(text), MW_SHOW(mw_text_after(*value, end)));
}

static void add_control_field(mw_record *record, const char tag[4], mw_text data)
{
    size_t at = 0;
    while (at < record->field_count && strcmp(record->fields[at].tag, tag) < 0)
        at++;
    mw_field *field = &record->fields[at];
    memmove(field + 1, field, (record->field_count++ - at) * sizeof *field);
    *field = (mw_field){.indicators = {' ', ' '}, .is_control = true, .data = data};
    memcpy(field->tag, tag, sizeof field->tag);
}

static void stamp_record(mw_record *record, const mw_sent *sent, mw_arena *arena)
{
    const mw_feed_places *places = places_of(record);
    record->leader[leader_status.start] = sent->status;
    replace(record, &places->status, mw_arena_copy(arena, (mw_text){&sent->status, 1}), arena);
    replace(record, &places->entered, sent->entered, arena);
    if (!sent->changed.size || !places->changed.tag[0])
        return;
    if (mw_record_field(record, places->changed.tag))
        replace(record, &places->changed, sent->changed, arena);
    else
        add_control_field(record, places->changed.tag, sent->changed);
}

mw_record mw_stamped(const mw_record *record, const mw_target_output *output, const mw_sent *sent,
                     mw_arena *arena)
{
    bool is_row = output->kind == MW_OUTPUT_CSV;
    /* A deleted row may be from a night when its table had other columns. */
    mw_record copy = copy_of(record, is_row ? output->column_count : record->field_count, arena);
    if (arena->failed)
        return (mw_record){0};
    if (is_row)
        copy.fields[copy.field_count++] =
            (mw_field){.is_control = true,
                       .data = mw_text_of(sent->status == MW_STATUS_NEW       ? "new"
                                          : sent->status == MW_STATUS_CHANGED ? "changed"
                                                                              : "deleted")};
    else if (output->kind == MW_OUTPUT_RECORDS)
        stamp_record(&copy, sent, arena);
    return copy;
}

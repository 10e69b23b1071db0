/* Which MARC format a source record is in, and what identifies it. */
#include "core/format.h"

#include <inttypes.h>

static const char *const names[MW_FORMAT_COUNT] = {
    [MW_FORMAT_COMARC] = "comarc",
    [MW_FORMAT_UNIMARC] = "unimarc",
    [MW_FORMAT_UNIMARC_HOLDINGS] = "unimarc-holdings",
    [MW_FORMAT_MARC21] = "marc21",
};

const char *mw_format_name(mw_format format)
{
    return names[format];
}

bool mw_format_named(mw_text name, mw_format *format)
{
    for (size_t i = 0; i < MW_COUNT(names); i++)
        if (mw_text_is(name, names[i])) {
            *format = (mw_format)i;
            return true;
        }
    return false;
}

static bool has_subfields(const mw_field *field)
{
    return field && !field->is_control;
}

/* Fixed data, title, imprint and textual holdings: UNIMARC's descriptions have none of these. */
static bool has_marc21_field(const mw_record *record)
{
    static const char tags[][4] = {"008", "245", "260", "866"};
    for (size_t i = 0; i < MW_COUNT(tags); i++)
        if (mw_record_field(record, tags[i]))
            return true;
    return false;
}

mw_format mw_format_detect(const mw_record *record)
{
    enum {
        PACKED_100 = 20 /* UNIMARC packs 100$a with 36 characters; COMARC has no 100$a at all */
    };
    const mw_field *id = mw_record_field(record, "001");
    bool has_title = mw_record_field(record, "200") != NULL;
    if (!has_title && has_marc21_field(record))
        return MW_FORMAT_MARC21;
    if (has_subfields(id) || (!id && mw_record_value(record, "100", 'a').size < PACKED_100 &&
                              !mw_record_field(record, "801")))
        return MW_FORMAT_COMARC;
    if (has_title)
        return mw_record_value(record, "000", 'x').size ? MW_FORMAT_COMARC : MW_FORMAT_UNIMARC;
    if (mw_record_field(record, "171") || mw_record_field(record, "252"))
        return MW_FORMAT_UNIMARC_HOLDINGS;
    return mw_record_field(record, "004") ? MW_FORMAT_MARC21 : MW_FORMAT_UNIMARC;
}

mw_text mw_record_own_id(const mw_record *record)
{
    mw_text id = mw_text_trim(mw_record_value(record, "000", 'x'));
    const mw_field *field = id.size ? NULL : mw_record_field(record, "001");
    if (!field)
        return id;
    return mw_text_trim(field->is_control ? field->data : mw_record_value(record, "001", 'e'));
}

mw_text mw_record_id(const mw_record *record, mw_arena *arena)
{
    mw_text id = mw_record_own_id(record);
    if (id.size)
        return id;
    uint64_t hash = MW_HASH_START;
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        hash = mw_text_hash(hash, (mw_text){field->tag, sizeof field->tag});
        hash =
            mw_text_hash(hash, field->is_control ? field->data : (mw_text){field->indicators, 2});
        for (size_t k = 0; k < field->count; k++) {
            const mw_subfield *subfield = mw_field_subfield(record, field, k);
            const char mark[] = {'\0', subfield->code};
            hash = mw_text_hash(mw_text_hash(hash, (mw_text){mark, 2}), subfield->value);
        }
    }
    return mw_arena_format(arena, "mw%016" PRIx64, hash);
}

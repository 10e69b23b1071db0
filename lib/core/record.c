/* The record model. */
#include "core/record.h"

#include <stdlib.h>

void mw_record_clear(mw_record *record)
{
    static const char blank[] = "00000     2200000   450 ";
    memcpy(record->leader, blank, sizeof record->leader);
    record->has_leader = false;
    record->odd_leader = MW_NO_TEXT;
    record->field_count = 0;
    record->subfield_count = 0;
}

void mw_record_free(mw_record *record)
{
    free(record->fields);
    free(record->subfields);
    *record = (mw_record){0};
}

const mw_field *mw_record_field(const mw_record *record, const char tag[3])
{
    for (size_t i = 0; i < record->field_count; i++)
        if (memcmp(record->fields[i].tag, tag, 3) == 0)
            return &record->fields[i];
    return NULL;
}

mw_text mw_record_value(const mw_record *record, const char tag[3], char code)
{
    const mw_field *field = mw_record_field(record, tag);
    for (size_t i = 0; field && i < field->count; i++) {
        const mw_subfield *subfield = mw_field_subfield(record, field, i);
        if (subfield->code == code)
            return subfield->value;
    }
    return MW_NO_TEXT;
}

void mw_field_show(const mw_record *record, const mw_field *field, mw_buffer *out)
{
    mw_buffer_format(out, "%s ", field->tag);
    if (field->is_control) {
        mw_buffer_add(out, field->data);
        return;
    }
    for (size_t i = 0; i < 2; i++)
        mw_buffer_format(out, "%c", field->indicators[i] == ' ' ? '#' : field->indicators[i]);
    for (size_t i = 0; i < field->count; i++) {
        const mw_subfield *subfield = mw_field_subfield(record, field, i);
        mw_buffer_format(out, " $%c %.*s", subfield->code, MW_SHOW(subfield->value));
    }
}

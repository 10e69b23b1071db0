/* The public view of a record. */
#include "core/record.h"
#include "marcwalk.h"

static const mw_field *field_at(const mw_record *record, size_t field)
{
    return field < record->field_count ? &record->fields[field] : NULL;
}

static const mw_subfield *subfield_at(const mw_record *record, size_t field, size_t subfield)
{
    if (subfield >= mw_field_subfield_count(record, field))
        return NULL;
    return mw_field_subfield(record, &record->fields[field], subfield);
}

/* Empty text is not NULL, which means that there is no such value. */
static const char *hand_out(const mw_text *text, size_t *size)
{
    *size = text ? text->size : 0;
    return !text ? NULL : text->size ? text->data : "";
}

const char *mw_record_leader(const mw_record *record)
{
    return record->has_leader ? record->leader : NULL;
}

size_t mw_record_field_count(const mw_record *record)
{
    return record->field_count;
}

const char *mw_field_tag(const mw_record *record, size_t field)
{
    const mw_field *found = field_at(record, field);
    return found ? found->tag : NULL;
}

char mw_field_indicator(const mw_record *record, size_t field, int which)
{
    const mw_field *found = field_at(record, field);
    if (!found || found->is_control || which < 1 || which > 2)
        return '\0';
    return found->indicators[which - 1];
}

const char *mw_field_data(const mw_record *record, size_t field, size_t *size)
{
    const mw_field *found = field_at(record, field);
    return hand_out(found && found->is_control ? &found->data : NULL, size);
}

size_t mw_field_subfield_count(const mw_record *record, size_t field)
{
    const mw_field *found = field_at(record, field);
    return found ? found->count : 0;
}

char mw_subfield_code(const mw_record *record, size_t field, size_t subfield)
{
    const mw_subfield *found = subfield_at(record, field, subfield);
    if (!found)
        return '\0';
    return found->code;
}

const char *mw_subfield_value(const mw_record *record, size_t field, size_t subfield, size_t *size)
{
    const mw_subfield *found = subfield_at(record, field, subfield);
    return hand_out(found ? &found->value : NULL, size);
}

/* What MARC21slim.xsd and marcxchange-2-0.xsd demand of a record. */
#include "carrier/xml/xml_schema.h"

#include "core/tag.h"

static bool is_lower(char byte)
{
    return byte >= 'a' && byte <= 'z';
}

static bool is_alphanumeric(char byte)
{
    return mw_is_digit(byte) || mw_is_letter(byte);
}

void mw_xml_schema_fit_leader(mw_xml_schema schema, char leader[MW_LEADER_SIZE])
{
    static const char numbers[] = "00000     2200000   450 ";
    if (schema == MW_XML_NO_SCHEMA)
        return;
    bool is_slim = schema == MW_XML_MARC21_SLIM;
    for (size_t i = 0; i < MW_LEADER_SIZE; i++) {
        /* MARC21slim takes blanks too, but has one value for the counts and the entry map. */
        bool fits = mw_is_digit(leader[i]);
        if (is_slim)
            fits = i < 20 && (leader[i] == ' ' || (fits && i != 10 && i != 11));
        if (numbers[i] != ' ' && !fits)
            leader[i] = numbers[i];
    }
}

static bool is_slim_leader(const char leader[MW_LEADER_SIZE])
{
    for (size_t i = 0; i < MW_LEADER_SIZE; i++)
        if (!is_alphanumeric(leader[i]) && leader[i] != ' ')
            return false;
    return leader[6] != ' ' && leader[23] == '0';
}

static bool is_allowed_tag(mw_xml_schema schema, const mw_field *field)
{
    const char *tag = field->tag;
    bool is_low = mw_is_control_tag(tag);
    if (!is_alphanumeric(tag[0]) || !is_alphanumeric(tag[1]) || !is_alphanumeric(tag[2]) ||
        (is_low && tag[2] == '0'))
        return false;
    if (field->is_control)
        return is_low;
    if (schema == MW_XML_MARCXCHANGE)
        return true;
    int lower = is_lower(tag[0]) + is_lower(tag[1]) + is_lower(tag[2]);
    int digits = mw_is_digit(tag[0]) + mw_is_digit(tag[1]) + mw_is_digit(tag[2]);
    return !is_low && (lower == 0 || lower + digits == 3);
}

static const char *slim_objection(const mw_record *record, const mw_field *field)
{
    for (size_t i = 0; i < 2; i++) {
        char indicator = field->indicators[i];
        if (indicator != ' ' && !mw_is_digit(indicator) && !is_lower(indicator))
            return "an indicator that is not a digit, a small letter or a blank";
    }
    for (size_t i = 0; i < field->count; i++) {
        char code = mw_field_subfield(record, field, i)->code;
        if (code == ' ' || code == '@' || code == '|')
            return "a blank, \"@\" or \"|\" as a subfield code";
    }
    return NULL;
}

static const char *objection(mw_xml_schema schema, const mw_record *record, size_t index)
{
    const mw_field *field = &record->fields[index];
    if (!is_allowed_tag(schema, field))
        return field->is_control ? "a control field with this tag" : "a data field with this tag";
    if (field->is_control)
        return index && !field[-1].is_control ? "a control field after a data field" : NULL;
    if (!field->count)
        return "a data field with no subfields";
    return schema == MW_XML_MARC21_SLIM ? slim_objection(record, field) : NULL;
}

static void warn(mw_xml_schema schema, mw_place place, const char *what, mw_problems *problems)
{
    mw_warn(problems, MW_PROBLEM_NOT_IN_SCHEMA, place,
            "the %s schema does not allow %s; the record was written as it is",
            schema == MW_XML_MARC21_SLIM ? "MARCXML" : "MarcXchange", what);
}

void mw_xml_schema_check(mw_xml_schema schema, const mw_record *record,
                         const char leader[MW_LEADER_SIZE], mw_problems *problems)
{
    if (schema == MW_XML_NO_SCHEMA)
        return;
    if (schema == MW_XML_MARC21_SLIM && !(record->has_leader && is_slim_leader(leader)))
        warn(schema, MW_WHOLE_RECORD, record->has_leader ? "this leader" : "a missing leader",
             problems);
    for (size_t i = 0; i < record->field_count; i++) {
        const char *what = objection(schema, record, i);
        if (what)
            warn(schema, mw_place_of(record->fields[i].tag, '\0', i), what, problems);
    }
}

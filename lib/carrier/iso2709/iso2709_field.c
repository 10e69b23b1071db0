/* Turns the bytes of one ISO 2709 field into indicators and subfields. */
#include "carrier/iso2709/iso2709.h"

#include "text/scan.h"
#include "text/unicode.h"

enum {
    NO_CODE = '?' /* for text whose subfield code is missing; no format uses it */
};

/* Of the field added last. */
static mw_place place_of(const mw_record *record, char subfield)
{
    size_t index = record->field_count - 1;
    return mw_place_of(record->fields[index].tag, subfield, index);
}

/* Turns the separators from MW_RECORD_END to `last` into blanks, in the field about to be added. */
static mw_text without_strays(const mw_parse_target *target, const char tag[3], mw_text content,
                              char last)
{
    if (!mw_count_bytes(content, MW_RECORD_END, (unsigned char)last))
        return content;
    mw_warn(
        target->problems, MW_PROBLEM_STRAY_BYTES, mw_place_of(tag, 0, target->record->field_count),
        "a separator within the text was read as a blank: \"%s\"", mw_quote_bytes(content).text);
    char *copy = mw_arena_alloc(target->arena, content.size);
    for (size_t i = 0; copy && i < content.size; i++)
        copy[i] =
            (char)(content.data[i] >= MW_RECORD_END && content.data[i] <= last ? ' '
                                                                               : content.data[i]);
    return copy ? (mw_text){copy, content.size} : MW_NO_TEXT;
}

/* Makes what it can of anything but two printable bytes before the first subfield. */
static bool mend_indicators(const mw_parse_target *target, mw_field *field, mw_text head)
{
    mw_text rest = head;
    for (size_t i = 0; i < 2; i++) {
        uint32_t character;
        size_t size = head.size > 2 ? mw_utf8_next(rest, &character) : 1;
        field->indicators[i] = (char)(rest.size && mw_is_printable(*rest.data) ? *rest.data : ' ');
        rest = mw_text_after(rest, size ? size : 1);
    }
    rest = mw_text_trim(rest);
    mw_warn(target->problems, MW_PROBLEM_BAD_INDICATORS, place_of(target->record, 0),
            "\"%s\" stands in place of two indicators; they were read as \"%.2s\"%s",
            mw_quote_bytes(head).text, field->indicators,
            rest.size ? ", and the rest was kept in $?" : "");
    return !rest.size || mw_record_add_subfield(target->record, NO_CODE, rest);
}

/* `subfield` is what follows a delimiter, and does not start with a code. */
static bool mend_subfield(const mw_parse_target *target, mw_text subfield)
{
    if (!subfield.size) {
        mw_warn(target->problems, MW_PROBLEM_BAD_SUBFIELD_CODE, place_of(target->record, 0),
                "a delimiter with no code and no text was left out");
        return true;
    }
    mw_warn(target->problems, MW_PROBLEM_BAD_SUBFIELD_CODE, place_of(target->record, NO_CODE),
            "\"%s\" does not start with a subfield code, and was kept whole in $?",
            mw_quote_bytes(subfield).text);
    return mw_record_add_subfield(target->record, NO_CODE, subfield);
}

static mw_status add_data_field(const mw_parse_target *target, const char tag[3], mw_text content,
                                size_t head_size)
{
    mw_field *field = mw_record_add_field(target->record, tag, ' ', ' ');
    if (!field)
        return MW_NO_MEMORY;
    if (head_size == 2 && mw_is_printable(content.data[0]) && mw_is_printable(content.data[1])) {
        memcpy(field->indicators, content.data, 2);
        field->raw = content;
    } else if (!mend_indicators(target, field, mw_text_head(content, head_size))) {
        return MW_NO_MEMORY;
    }
    const char *end = content.data + content.size;
    for (const char *at = content.data + head_size, *next; at < end; at = next) {
        at++;
        next = memchr(at, MW_SUBFIELD_START, (size_t)(end - at));
        next = next ? next : end;
        size_t size = (size_t)(next - at);
        bool has_code = size && mw_is_graphic(*at);
        if (!has_code)
            field->raw = MW_NO_TEXT;
        if (has_code ? !mw_record_add_subfield(target->record, *at, (mw_text){at + 1, size - 1})
                     : !mend_subfield(target, (mw_text){at, size}))
            return MW_NO_MEMORY;
    }
    return MW_OK;
}

mw_status mw_iso2709_add_field(const mw_parse_target *target, const char tag[3], mw_text content,
                               bool may_have_strays)
{
    if (!mw_is_printable(tag[0]) || !mw_is_printable(tag[1]) || !mw_is_printable(tag[2]))
        return mw_reject(target->problems, MW_PROBLEM_BAD_DIRECTORY, MW_WHOLE_RECORD,
                         "the directory has \"%s\" in place of a tag",
                         mw_quote_bytes((mw_text){tag, 3}).text);
    if (may_have_strays)
        content = without_strays(target, tag, content, MW_FIELD_END);
    if (content.size > 2 && content.data[2] == MW_SUBFIELD_START &&
        !mw_is_separator(content.data[0]) && !mw_is_separator(content.data[1]))
        return add_data_field(target, tag, content, 2);
    /* The tag only decides what the content leaves open. */
    size_t head_size = mw_text_find(content, MW_TEXT("\x1f"));
    if (head_size < content.size ? !mw_is_control_tag(tag) || head_size < 2
                                 : head_size == 2 && mw_is_data_tag(tag))
        return add_data_field(target, tag, content, head_size);
    if (head_size < content.size)
        content = without_strays(target, tag, content, MW_SUBFIELD_START);
    if (!mw_record_add_control(target->record, tag, content))
        return MW_NO_MEMORY;
    if (mw_is_data_tag(tag))
        mw_warn(target->problems, MW_PROBLEM_BAD_SUBFIELD_CODE, place_of(target->record, 0),
                "the field has no subfields, and was kept as a control field");
    return MW_OK;
}

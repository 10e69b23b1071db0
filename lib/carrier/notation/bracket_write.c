/*
 * Writes bracket notation as BISIS spells it: "200 1# [a]Title  [f]Author". BISIS has no leader;
 * a record that has one gets it on a first line, after "LDR".
 */
#include "carrier/notation/notation.h"

static void add_data_field(const mw_record *record, const mw_field *field, bool has_leader,
                           mw_buffer *out)
{
    for (size_t i = 0; i < 2; i++)
        mw_buffer_add(out, field->indicators[i] == ' ' ? MW_TEXT("#")
                                                       : (mw_text){&field->indicators[i], 1});
    for (size_t i = 0; i < field->count; i++) {
        const mw_subfield *subfield = mw_field_subfield(record, field, i);
        mw_text mark = {(const char[]){' ', ' ', '[', subfield->code, ']'}, 5};
        mw_buffer_add(out, mw_text_after(mark, i ? 0 : 1));
        mw_buffer_add(out, subfield->value);
        /* The blanks that the reader takes off the end of a line must not be the value's. */
        if (i + 1 == field->count && mw_text_ends(subfield->value, MW_TEXT(" ")))
            mw_buffer_add(out, has_leader ? MW_TEXT(" ") : MW_TEXT("  "));
    }
}

static bool reads_back(const mw_subfield *subfield, mw_bracket_style style)
{
    mw_text value = subfield->value;
    char head[MW_EMBEDDED_HEAD_SIZE];
    if (subfield->code == '1' &&
        (mw_bracket_is_embedded(value) || mw_line_embedded_head(value, head)))
        return false;
    return mw_is_graphic(subfield->code) && mw_bracket_find_mark(value, style) == value.size &&
           (style.marks_stand_apart || mw_text_trim(value).size == value.size);
}

/* How a value reads depends on the style that its whole record shows. */
static void check_values(const mw_record *record, mw_text lines, mw_problems *problems)
{
    mw_bracket_style style = mw_bracket_style_of(lines);
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        mw_line_check_indicators(record, i, problems);
        for (size_t k = 0; k < field->count; k++) {
            const mw_subfield *subfield = mw_field_subfield(record, field, k);
            if (!reads_back(subfield, style))
                mw_warn(problems, MW_PROBLEM_CANNOT_HOLD,
                        mw_place_of(field->tag, subfield->code, i),
                        "brackets, blanks or signs in \"%.*s\" will read back as notation",
                        MW_SHOW(mw_excerpt(subfield->value)));
        }
    }
}

static bool quotes_identifier(mw_text value)
{
    const size_t reach = strlen("001 ## ");
    for (size_t at = mw_find_byte(value, 0, '['); at < value.size;
         at = mw_find_byte(value, at + 1, '['))
        if (at >= reach && mw_is_identifier_tag(value.data + at - reach))
            return true;
    return false;
}

/*
 * Without a leader, a 000 or 001 after other fields could be taken for the next record's, and so
 * could one that a value quotes.
 */
static bool needs_leader(const mw_record *record)
{
    bool has_other = false;
    for (size_t i = 0; i < record->field_count; i++) {
        bool is_identifier = mw_is_identifier_tag(record->fields[i].tag);
        if (is_identifier && has_other)
            return true;
        has_other |= !is_identifier;
        if (record->fields[i].is_control && quotes_identifier(record->fields[i].data))
            return true;
    }
    for (size_t i = 0; i < record->subfield_count; i++)
        if (quotes_identifier(record->subfields[i].value))
            return true;
    return !record->field_count;
}

static mw_status write_record(const mw_write_context *context, const mw_record *record,
                              mw_buffer *out, mw_problems *problems)
{
    (void)context;
    size_t first_line = out->size;
    bool has_leader = record->has_leader || needs_leader(record);
    if (has_leader)
        mw_line_add_leader(record, MW_TEXT("LDR "), ' ', out, problems);
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        size_t start = out->size;
        mw_buffer_add(out, (mw_text){field->tag, 3});
        mw_buffer_add_byte(out, ' ');
        if (field->is_control)
            mw_buffer_add(out, field->data);
        else
            add_data_field(record, field, has_leader, out);
        mw_status status = mw_line_finish(&mw_bracket_notation, record, i, start, out, problems);
        if (status != MW_OK)
            return status;
    }
    check_values(record, mw_text_after(mw_buffer_text(out), first_line), problems);
    mw_buffer_add_byte(out, '\n');
    return MW_OK;
}

const mw_carrier_writer mw_bracket_writer = {
    .name = "bracket",
    .signs = "[]#",
    .extensions = "bracket",
    .write = write_record,
};

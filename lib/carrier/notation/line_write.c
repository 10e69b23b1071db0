/* Writes yaz-marcdump's line notation, byte for byte: "200 1  $a Title $f Author". */
#include "carrier/notation/notation.h"

static void add_subfields(const mw_record *record, size_t index, mw_buffer *out,
                          mw_problems *problems)
{
    const mw_field *field = &record->fields[index];
    for (size_t i = 0; i < field->count; i++) {
        const mw_subfield *subfield = mw_field_subfield(record, field, i);
        mw_text value = subfield->value;
        mw_buffer_add(out, (mw_text){(const char[]){' ', '$', subfield->code, ' '}, 4});
        mw_buffer_add(out, value);

        /* The blank before the next mark would complete one that ends this value. */
        bool ends_in_mark = value.size >= 3 && value.data[value.size - 2] == '$' &&
                            value.data[value.size - 3] == ' ' && i + 1 < field->count &&
                            mw_is_graphic(value.data[value.size - 1]);
        if (ends_in_mark || mw_line_find_mark(value) < value.size)
            mw_line_warn_of_mark(mw_place_of(field->tag, subfield->code, index), value, problems);
        if (!mw_is_graphic(subfield->code))
            mw_warn(problems, MW_PROBLEM_CANNOT_HOLD, mw_place_of(field->tag, 0, index),
                    "a subfield whose code is a blank will read back as part of the one before");
    }
}

static mw_status write_record(const mw_write_context *context, const mw_record *record,
                              mw_buffer *out, mw_problems *problems)
{
    (void)context;
    mw_line_add_leader(record, MW_NO_TEXT, ' ', out, problems);
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        size_t start = out->size;
        mw_buffer_add(out, (mw_text){field->tag, 3});
        mw_buffer_add_byte(out, ' ');
        mw_buffer_add(out, field->is_control ? field->data : (mw_text){field->indicators, 2});
        add_subfields(record, i, out, problems);
        if (field->indicators[0] == '$' || field->indicators[1] == '$')
            return mw_reject(problems, MW_PROBLEM_CANNOT_HOLD, mw_place_of(field->tag, 0, i),
                             "the indicator \"$\" would read back as a subfield mark");
        mw_line_check_indicators(record, i, problems);
        mw_status status = mw_line_finish(&mw_line_notation, record, i, start, out, problems);
        if (status != MW_OK)
            return status;
    }
    mw_buffer_add_byte(out, '\n');
    return MW_OK;
}

const mw_carrier_writer mw_line_writer = {
    .name = "line",
    .signs = "$",
    .extensions = "line txt",
    .write = write_record,
};

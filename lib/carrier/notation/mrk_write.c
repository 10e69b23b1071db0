/* Writes MarcEdit's mnemonic text: "=200  1\$aTitle$fAuthor". */
#include "carrier/notation/mnemonic.h"
#include "carrier/notation/notation.h"

static bool needs_mnemonic(char c)
{
    return (unsigned char)c < ' ' || c == '$' || c == '\\' || c == '{' || c == '}';
}

static void add_text(mw_text text, bool shows_blanks, mw_buffer *out)
{
    size_t start = 0;
    for (size_t i = 0; i < text.size; i++) {
        char c = text.data[i];
        if (!needs_mnemonic(c) && !(shows_blanks && c == ' '))
            continue;
        mw_buffer_add(out, (mw_text){text.data + start, i - start});
        if (c == ' ')
            mw_buffer_add_byte(out, '\\');
        else
            mw_mnemonic_add(out, c);
        start = i + 1;
    }
    mw_buffer_add(out, mw_text_after(text, start));
}

static void add_data_field(const mw_record *record, const mw_field *field, mw_buffer *out)
{
    for (size_t i = 0; i < 2; i++) {
        if (mw_is_blank_sign(field->indicators[i]))
            mw_mnemonic_add(out, field->indicators[i]);
        else
            add_text((mw_text){&field->indicators[i], 1}, true, out);
    }
    for (size_t i = 0; i < field->count; i++) {
        const mw_subfield *subfield = mw_field_subfield(record, field, i);
        mw_buffer_add_byte(out, '$');
        if (subfield->code == ' ' || needs_mnemonic(subfield->code))
            mw_mnemonic_add(out, subfield->code);
        else
            mw_buffer_add_byte(out, subfield->code);
        add_text(subfield->value, false, out);
    }
}

/* Spells the 0 of the "450" that ends a line, or all but ends it, as a mnemonic. */
static void disguise_leader(mw_buffer *out)
{
    char last = out->data[out->size - 1];
    bool ends_in_450 = mw_text_ends(mw_buffer_text(out), MW_TEXT("450"));
    out->size -= ends_in_450 ? 1 : 2;
    mw_mnemonic_add(out, '0');
    if (!ends_in_450)
        mw_buffer_add_byte(out, last);
}

static mw_status write_record(const mw_write_context *context, const mw_record *record,
                              mw_buffer *out, mw_problems *problems)
{
    (void)context;
    mw_line_add_leader(record, MW_TEXT("=LDR  "), '\\', out, problems);
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        const char *tag = field->tag;
        size_t start = out->size;
        mw_buffer_add(out, (mw_text){(const char[]){'=', tag[0], tag[1], tag[2], ' ', ' '}, 6});
        if (field->is_control)
            add_text(field->data, true, out);
        else
            add_data_field(record, field, out);
        if (!out->failed &&
            mw_line_feigns_cut(record, i, mw_text_after(mw_buffer_text(out), start)))
            disguise_leader(out);
        mw_status status = mw_line_finish(&mw_mrk_notation, record, i, start, out, problems);
        if (status != MW_OK)
            return status;
    }
    mw_buffer_add_byte(out, '\n');
    return MW_OK;
}

const mw_carrier_writer mw_mrk_writer = {
    .name = "mrk",
    .signs = "=$\\{}",
    .extensions = "mrk mrk8",
    .write = write_record,
};

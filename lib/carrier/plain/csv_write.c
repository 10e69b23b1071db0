/* Writes rows as CSV (RFC 4180). A row is a record with one control field for each column. */
#include "carrier/plain/plain.h"

/* A spreadsheet may pass over white space before it decides that a cell is a formula. */
static bool is_formula(mw_text cell)
{
    if (cell.size && (cell.data[0] == '\t' || cell.data[0] == '\r'))
        return true;
    cell = mw_text_trim(cell);
    return cell.size && cell.data[0] && strchr("=+-@", cell.data[0]);
}

static bool needs_quotes(mw_text cell)
{
    for (size_t i = 0; i < cell.size; i++) {
        char c = cell.data[i];
        if (c == ',' || c == '"' || c == '\n' || c == '\r')
            return true;
    }
    return false;
}

static void add_doubling_quotes(mw_text cell, mw_buffer *out)
{
    for (const char *quote; (quote = memchr(cell.data, '"', cell.size));) {
        size_t size = (size_t)(quote - cell.data) + 1;
        mw_buffer_add(out, mw_text_head(cell, size));
        mw_buffer_add_byte(out, '"');
        cell = mw_text_after(cell, size);
    }
    mw_buffer_add(out, cell);
}

void mw_csv_add_cell(mw_text cell, bool guards, mw_buffer *out)
{
    if (!cell.size)
        return;
    bool is_quoted = needs_quotes(cell);
    if (is_quoted)
        mw_buffer_add_byte(out, '"');
    if (guards && is_formula(cell))
        mw_buffer_add_byte(out, '\'');
    add_doubling_quotes(cell, out);
    if (is_quoted)
        mw_buffer_add_byte(out, '"');
}

static void add_cell(const mw_write_context *context, size_t column, mw_text cell, mw_buffer *out)
{
    if (column)
        mw_buffer_add_byte(out, ',');
    if (!cell.size && context->column_count == 1) /* an empty line would be no row at all */
        mw_buffer_add_string(out, "\"\"");
    mw_csv_add_cell(cell, context->guard_formulas, out);
}

static void write_header(const mw_write_context *context, const mw_format *format, mw_buffer *out)
{
    (void)format;
    for (size_t i = 0; i < context->column_count; i++)
        add_cell(context, i, context->columns[i], out);
    mw_buffer_add_string(out, "\r\n");
}

static mw_status write_row(const mw_write_context *context, const mw_record *record, mw_buffer *out,
                           mw_problems *problems)
{
    if (record->field_count != context->column_count || record->subfield_count)
        return mw_reject(problems, MW_PROBLEM_CANNOT_HOLD, MW_WHOLE_RECORD,
                         "the record is not a row of %zu columns", context->column_count);
    for (size_t i = 0; i < record->field_count; i++)
        add_cell(context, i, record->fields[i].data, out);
    mw_buffer_add_string(out, "\r\n");
    return MW_OK;
}

const mw_carrier_writer mw_csv_writer = {
    .name = "csv",
    .extensions = "csv",
    .begin = write_header,
    .write = write_row,
};

/* Writes MARC-in-JSON, one record a line: bare, or in an array. */
#include "carrier/json/json.h"
#include "core/json_string.h"

/* Indicators and codes are most of a record's strings, and hardly ever need an escape. */
static void add_character(mw_buffer *out, char c)
{
    if (c < ' ' || c > '~' || c == '"' || c == '\\')
        mw_json_add_string(out, (mw_text){&c, 1});
    else
        mw_buffer_add(out, (mw_text){(const char[]){'"', c, '"'}, 3});
}

static void add_data_field(const mw_record *record, const mw_field *field, mw_buffer *out)
{
    mw_buffer_add(out, MW_TEXT("{\"ind1\":"));
    add_character(out, field->indicators[0]);
    mw_buffer_add(out, MW_TEXT(",\"ind2\":"));
    add_character(out, field->indicators[1]);
    mw_buffer_add(out, MW_TEXT(",\"subfields\":["));
    for (size_t i = 0; i < field->count; i++) {
        const mw_subfield *subfield = mw_field_subfield(record, field, i);
        if (i)
            mw_buffer_add_byte(out, ',');
        mw_buffer_add_byte(out, '{');
        add_character(out, subfield->code);
        mw_buffer_add_byte(out, ':');
        mw_json_add_string(out, subfield->value);
        mw_buffer_add_byte(out, '}');
    }
    mw_buffer_add(out, MW_TEXT("]}"));
}

static void add_record(const mw_record *record, mw_buffer *out)
{
    mw_buffer_add(out, MW_TEXT("{\"leader\":"));
    mw_json_add_string(out, (mw_text){record->leader, MW_LEADER_SIZE});
    mw_buffer_add(out, MW_TEXT(",\"fields\":["));
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        if (i)
            mw_buffer_add_byte(out, ',');
        mw_buffer_add_byte(out, '{');
        mw_json_add_string(out, (mw_text){field->tag, 3});
        mw_buffer_add_byte(out, ':');
        if (field->is_control)
            mw_json_add_string(out, field->data);
        else
            add_data_field(record, field, out);
        mw_buffer_add_byte(out, '}');
    }
    mw_buffer_add(out, MW_TEXT("]}"));
}

static mw_status write_line(const mw_write_context *context, const mw_record *record,
                            mw_buffer *out, mw_problems *problems)
{
    (void)context, (void)problems;
    add_record(record, out);
    mw_buffer_add_byte(out, '\n');
    return MW_OK;
}

const mw_carrier_writer mw_json_writer = {
    .name = "json",
    .extensions = "json jsonl ndjson",
    .charsets = MW_WRITES_UTF8,
    .write = write_line,
};

static void open_array(const mw_write_context *context, const mw_format *format, mw_buffer *out)
{
    (void)context, (void)format;
    mw_buffer_add_byte(out, '[');
}

static mw_status write_element(const mw_write_context *context, const mw_record *record,
                               mw_buffer *out, mw_problems *problems)
{
    (void)context, (void)problems;
    mw_buffer_add_byte(out, '\n');
    add_record(record, out);
    return MW_OK;
}

static void close_array(const mw_write_context *context, mw_buffer *out)
{
    (void)context;
    mw_buffer_add(out, MW_TEXT("\n]\n"));
}

const mw_carrier_writer mw_json_array_writer = {
    .name = "json-array",
    .extensions = "",
    .charsets = MW_WRITES_UTF8,
    .separator = ',',
    .begin = open_array,
    .end = close_array,
    .write = write_element,
};

/* Writes MARCXML and MarcXchange. A document has a namespace only if its format fits the schema. */
#include "carrier/xml/xml.h"
#include "carrier/xml/xml_escape.h"
#include "carrier/xml/xml_schema.h"

enum {
    ESCAPE_SIZE = 8,  /* the most that one byte becomes: "&#xFFFD;" */
    MARKUP_SIZE = 128 /* the most that a field or a subfield needs beside its value */
};

/* These write at `at`, where the caller has made room, and give the place after. */
#define PUT(at, literal) put(at, MW_TEXT(literal))

static inline char *put(char *at, mw_text text)
{
    memcpy(at, text.data, text.size);
    return at + text.size;
}

/* One printable ASCII character, in an attribute or in the leader. */
static inline char *put_character(char *at, char character)
{
    switch (character) {
    case '&':
        return PUT(at, "&amp;");
    case '<':
        return PUT(at, "&lt;");
    case '>':
        return PUT(at, "&gt;");
    case '"':
        return PUT(at, "&quot;");
    default:
        *at = character;
        return at + 1;
    }
}

/* The field being written. */
typedef struct field_writer {
    const mw_field *field;
    size_t index;
    mw_problems *problems;
} field_writer;

static mw_place place(const field_writer *writer, char code)
{
    return mw_place_of(writer->field->tag, code, writer->index);
}

/* Writes the byte or character that `*rest` starts with, which needs care, and takes it off. */
static char *put_escaped(char *at, mw_text *rest, const field_writer *writer, char code)
{
    char byte = rest->data[0];
    unsigned forbidden = (unsigned char)byte;
    if (mw_text_starts(*rest, MW_TEXT("\xEF\xBF\xBE")) ||
        mw_text_starts(*rest, MW_TEXT("\xEF\xBF\xBF"))) {
        forbidden = rest->data[2] == '\xBE' ? 0xFFFE : 0xFFFF;
        *rest = mw_text_after(*rest, 3);
    } else {
        *rest = mw_text_after(*rest, 1);
        /* A parser turns a bare CR into LF (XML 1.0, section 2.11). */
        if (byte == '\r')
            return PUT(at, "&#13;");
        if (byte == '\t' || byte == '\n' || forbidden >= ' ')
            return put_character(at, byte);
    }
    mw_warn(writer->problems, MW_PROBLEM_CANNOT_HOLD, place(writer, code),
            "XML cannot hold the character U+%04X, so U+FFFD was written for it", forbidden);
    return PUT(at, "&#xFFFD;");
}

static inline char *put_value(char *at, mw_text value, const field_writer *writer, char code)
{
    for (;;) {
        size_t plain = mw_xml_copy_plain(at, value);
        if (plain == value.size)
            return at + plain;
        value = mw_text_after(value, plain);
        at = put_escaped(at + plain, &value, writer, code);
    }
}

static inline char *put_tag(char *at, const char tag[3])
{
    return put_character(put_character(put_character(at, tag[0]), tag[1]), tag[2]);
}

static inline char *put_indicator(char *at, char indicator, const field_writer *writer)
{
    if (indicator == '#' || indicator == '_')
        mw_warn(writer->problems, MW_PROBLEM_CANNOT_HOLD, place(writer, '\0'),
                "the indicator \"%c\" was written, but in XML it reads back as a blank", indicator);
    return put_character(at, indicator);
}

static char *put_field(char *at, const mw_record *record, const field_writer *writer)
{
    const mw_field *field = writer->field;
    if (field->is_control) {
        at = PUT(put_tag(PUT(at, "  <controlfield tag=\""), field->tag), "\">");
        return PUT(put_value(at, field->data, writer, '\0'), "</controlfield>\n");
    }
    at = put_tag(PUT(at, "  <datafield tag=\""), field->tag);
    at = put_indicator(PUT(at, "\" ind1=\""), field->indicators[0], writer);
    at = put_indicator(PUT(at, "\" ind2=\""), field->indicators[1], writer);
    at = PUT(at, "\">\n");
    for (size_t i = 0; i < field->count; i++) {
        const mw_subfield *subfield = mw_field_subfield(record, field, i);
        at = PUT(put_character(PUT(at, "    <subfield code=\""), subfield->code), "\">");
        at = PUT(put_value(at, subfield->value, writer, subfield->code), "</subfield>\n");
    }
    return PUT(at, "  </datafield>\n");
}

static void add_field(const mw_record *record, size_t index, mw_buffer *out, mw_problems *problems)
{
    const mw_field *field = &record->fields[index];
    size_t text_size = field->data.size;
    for (size_t i = 0; i < field->count; i++)
        text_size += mw_field_subfield(record, field, i)->value.size;
    char *room = mw_buffer_room(out, text_size * ESCAPE_SIZE + (field->count + 1) * MARKUP_SIZE);
    if (room)
        out->size +=
            (size_t)(put_field(room, record, &(field_writer){field, index, problems}) - room);
}

static void add_leader(const char leader[MW_LEADER_SIZE], mw_buffer *out)
{
    char *room = mw_buffer_room(out, MW_LEADER_SIZE * ESCAPE_SIZE + MARKUP_SIZE);
    if (!room)
        return;
    char *at = PUT(room, "  <leader>");
    for (size_t i = 0; i < MW_LEADER_SIZE; i++)
        at = put_character(at, leader[i]);
    out->size += (size_t)(PUT(at, "</leader>\n") - room);
}

static const char *const namespaces[] = {
    [MW_XML_NO_SCHEMA] = "",
    [MW_XML_MARC21_SLIM] = " xmlns=\"http://www.loc.gov/MARC21/slim\"",
    [MW_XML_MARCXCHANGE] = " xmlns=\"info:lc/xmlns/marcxchange-v2\"",
};

static mw_status write_record(mw_xml_schema schema, bool is_bare, const mw_record *record,
                              mw_buffer *out, mw_problems *problems)
{
    char leader[MW_LEADER_SIZE];
    memcpy(leader, record->leader, sizeof leader);
    mw_xml_schema_fit_leader(schema, leader);
    mw_xml_schema_check(schema, record, leader, problems);
    if (!record->has_leader && !record->field_count)
        return mw_reject(problems, MW_PROBLEM_CANNOT_HOLD, MW_WHOLE_RECORD,
                         "the record has neither a leader nor a field");
    for (size_t i = 0; i < record->field_count; i++) {
        const char *tag = record->fields[i].tag;
        if (tag[0] == ' ' || tag[2] == ' ')
            return mw_reject(problems, MW_PROBLEM_CANNOT_HOLD, mw_place_of(tag, '\0', i),
                             "the tag \"%s\" would not read back, because of its blanks", tag);
    }

    mw_buffer_add(out, MW_TEXT("<record"));
    if (is_bare)
        mw_buffer_add_string(out, namespaces[schema]);
    if (schema == MW_XML_MARCXCHANGE)
        mw_buffer_format(out, " format=\"%s\"", record->format->marcxchange);
    mw_buffer_add(out, MW_TEXT(">\n"));
    if (record->has_leader)
        add_leader(leader, out);
    for (size_t i = 0; i < record->field_count; i++)
        add_field(record, i, out, problems);
    mw_buffer_add(out, MW_TEXT("</record>\n"));
    return MW_OK;
}

static void begin_document(mw_xml_schema schema, const mw_write_context *context, mw_buffer *out)
{
    if (!context->is_bare)
        mw_buffer_format(out, "<?xml version=\"1.0\" encoding=\"%s\"?>\n<collection%s>\n",
                         context->charset, namespaces[schema]);
}

static void end_document(const mw_write_context *context, mw_buffer *out)
{
    if (!context->is_bare)
        mw_buffer_add_string(out, "</collection>\n");
}

static mw_xml_schema marcxml_schema(const mw_format *format)
{
    return format && format->fits_marcxml ? MW_XML_MARC21_SLIM : MW_XML_NO_SCHEMA;
}

static mw_xml_schema marcxchange_schema(const mw_format *format)
{
    return format && format->marcxchange ? MW_XML_MARCXCHANGE : MW_XML_NO_SCHEMA;
}

static mw_xml_schema fitting_schema(const mw_format *format)
{
    return format && format->fits_marcxml ? MW_XML_MARC21_SLIM : marcxchange_schema(format);
}

#define XML_WRITER(writer, writer_name, writer_extensions, schema_for)                             \
    static void begin_##writer(const mw_write_context *context, const mw_format *format,           \
                               mw_buffer *out)                                                     \
    {                                                                                              \
        begin_document(schema_for(format), context, out);                                          \
    }                                                                                              \
    static mw_status write_##writer(const mw_write_context *context, const mw_record *record,      \
                                    mw_buffer *out, mw_problems *problems)                         \
    {                                                                                              \
        return write_record(schema_for(record->format), context->is_bare, record, out, problems);  \
    }                                                                                              \
    const mw_carrier_writer mw_##writer##_writer = {.name = (writer_name),                         \
                                                    .extensions = (writer_extensions),             \
                                                    .charsets = MW_WRITES_XML,                     \
                                                    .begin = begin_##writer,                       \
                                                    .end = end_document,                           \
                                                    .write = write_##writer}

XML_WRITER(marcxml, "marcxml", "marcxml", marcxml_schema);
XML_WRITER(marcxchange, "marcxchange", "marcxchange", marcxchange_schema);
XML_WRITER(xml, "xml", "xml", fitting_schema);

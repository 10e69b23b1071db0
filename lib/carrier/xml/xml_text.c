/* Gets text out of an envelope's XML. */
#include "carrier/xml/xml_text.h"

#include <strings.h>

#include "carrier/common/ascii.h"
#include "text/unicode.h"

#define CDATA_OPENING MW_TEXT("<![CDATA[")
#define CDATA_CLOSING MW_TEXT("]]>")

enum {
    LAST_ASCII = 0x7F
};

size_t mw_xml_tag_size(mw_text xml)
{
    size_t at = 0;
    for (char quote = '\0'; at < xml.size && xml.data[at] != '<'; at++) {
        char byte = xml.data[at];
        if (!quote && byte == '>')
            break;
        if (!quote && (byte == '"' || byte == '\''))
            quote = byte;
        else if (byte == quote)
            quote = '\0';
    }
    return at;
}

bool mw_xml_next_attribute(mw_text *rest, mw_xml_attribute *attribute)
{
    size_t equals = mw_text_find(*rest, MW_TEXT("="));
    mw_text before = mw_text_trim(mw_text_head(*rest, equals));
    mw_text after = mw_text_trim(mw_text_after(*rest, equals + 1));
    if (!after.size || (after.data[0] != '"' && after.data[0] != '\''))
        return false;
    size_t start = before.size;
    while (start && !mw_is_space(before.data[start - 1]))
        start--;
    mw_text value = mw_text_after(after, 1);
    size_t size = mw_text_find(value, mw_text_head(after, 1));
    *attribute = (mw_xml_attribute){mw_text_after(before, start), mw_text_head(value, size)};
    *rest = mw_text_after(value, size + 1);
    return size < value.size;
}

mw_text mw_xml_attribute_value(mw_text element, const char *name)
{
    mw_text tag = mw_text_head(element, 1 + mw_xml_tag_size(mw_text_after(element, 1)));
    mw_xml_attribute attribute;
    while (mw_xml_next_attribute(&tag, &attribute))
        if (mw_text_is(attribute.name, name))
            return attribute.value;
    return MW_NO_TEXT;
}

mw_text mw_xml_local_name(mw_text name)
{
    size_t start = name.size;
    while (start && name.data[start - 1] != ':')
        start--;
    return mw_text_after(name, start);
}

mw_text mw_xml_element_name(mw_text element)
{
    mw_text name = mw_text_after(element, 1);
    size_t size = 0;
    while (size < name.size && !mw_is_space(name.data[size]) && !strchr("<>/", name.data[size]))
        size++;
    return mw_text_head(name, size);
}

mw_text mw_xml_find_element(mw_text xml, const char *local_name)
{
    while ((xml = mw_text_after(xml, mw_find_byte(xml, 0, '<'))).size) {
        if (mw_text_is(mw_xml_local_name(mw_xml_element_name(xml)), local_name))
            return xml;
        xml = mw_text_after(xml, 1);
    }
    return MW_NO_TEXT;
}

/* The character that "lt", "#60" or "#x3C" stands for, or 0. */
static uint32_t referenced_character(mw_text name)
{
    static const char *const entities[] = {"<lt", ">gt", "&amp", "\"quot", "'apos"};
    for (size_t i = 0; i < MW_COUNT(entities); i++)
        if (mw_text_is(name, entities[i] + 1))
            return (uint32_t)entities[i][0];
    bool is_hex = mw_text_starts(name, MW_TEXT("#x"));
    mw_text digits = mw_text_after(name, is_hex ? 2 : 1);
    while (digits.size && digits.data[0] == '0')
        digits = mw_text_after(digits, 1);
    uint64_t code = 0;
    int32_t hex;
    if (is_hex && mw_read_hex(digits, &hex))
        code = (uint64_t)hex;
    else if (is_hex || !mw_text_starts(name, MW_TEXT("#")) || !mw_text_number(digits, &code))
        return 0;
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF) ? (uint32_t)code : 0;
}

/* References to characters past `last` stay as they are. */
static void unescape(mw_text xml, uint32_t last, mw_buffer *out)
{
    enum {
        REFERENCE_LIMIT = 12
    };
    while (xml.size) {
        size_t taken = 1;
        if (mw_text_starts(xml, CDATA_OPENING)) {
            xml = mw_text_after(xml, CDATA_OPENING.size);
            taken = mw_text_find(xml, CDATA_CLOSING);
            mw_buffer_add(out, mw_text_head(xml, taken));
            taken += CDATA_CLOSING.size;
        } else if (xml.data[0] == '&') {
            mw_text name = mw_text_head(mw_text_after(xml, 1), REFERENCE_LIMIT);
            size_t size = mw_text_find(name, MW_TEXT(";"));
            uint32_t character = referenced_character(mw_text_head(name, size));
            bool is_known = character && character <= last && size < name.size;
            mw_utf8_add(out, is_known ? character : '&');
            taken = is_known ? size + 2 : 1;
        } else {
            mw_buffer_add_byte(out, xml.data[0]);
        }
        xml = mw_text_after(xml, taken);
    }
}

void mw_xml_unescape(mw_text xml, mw_buffer *out)
{
    unescape(xml, LAST_ASCII, out);
}

/* The size of the text at the start, with any CDATA in it. */
static size_t text_size(mw_text xml)
{
    size_t size = mw_find_byte(xml, 0, '<');
    while (mw_text_starts(mw_text_after(xml, size), CDATA_OPENING))
        size = mw_find_byte(xml, size + mw_text_find(mw_text_after(xml, size), CDATA_CLOSING), '<');
    return size;
}

mw_text mw_xml_value(mw_text xml, mw_buffer *into)
{
    mw_buffer_clear(into);
    if (mw_text_starts(xml, MW_TEXT("<"))) {
        mw_text tag = mw_text_head(xml, 1 + mw_xml_tag_size(mw_text_after(xml, 1)));
        xml = mw_text_ends(tag, MW_TEXT("/")) ? MW_NO_TEXT : mw_text_after(xml, tag.size + 1);
    }
    unescape(mw_text_head(xml, text_size(xml)), UINT32_MAX, into);
    mw_text value = mw_text_trim(mw_buffer_text(into));
    if (value.size)
        memmove(into->data, value.data, value.size);
    into->size = value.size;
    return mw_buffer_text(into);
}

static void add_words(mw_text words, size_t first, mw_buffer *out)
{
    words = mw_text_trim(words);
    if (words.size && out->size > first)
        mw_buffer_add_string(out, ": ");
    size_t start = out->size;
    unescape(words, UINT32_MAX, out);
    for (size_t i = start; i < out->size; i++)
        if ((unsigned char)out->data[i] < ' ')
            out->data[i] = ' ';
}

void mw_xml_words(mw_text element, mw_buffer *out)
{
    size_t first = out->size;
    add_words(mw_xml_attribute_value(element, "code"), first, out);
    while (element.size) {
        size_t size = text_size(element);
        add_words(mw_text_head(element, size), first, out);
        element = mw_text_after(element, size ? size : mw_find_byte(element, 0, '>') + 1);
    }
}

bool mw_xml_is_idle_diagnostic(mw_text words)
{
    /* SRU's list of diagnostics starts at 1, and Sudoc sends number 0 with every good response. */
    return !words.size || mw_text_is(words, "info:srw/diagnostic/1/0") ||
           mw_text_is(words, "noRecordsMatch") ||
           mw_text_starts(words, MW_TEXT("noRecordsMatch: "));
}

size_t mw_xml_count_filler(mw_text text)
{
    size_t at = 0;
    while (at < text.size) {
        if (mw_is_filler(text.data[at]))
            at++;
        else if (mw_text_starts(mw_text_after(text, at), MW_TEXT("\xEF\xBB\xBF")))
            at += 3;
        else
            break;
    }
    return at;
}

static bool is_named(mw_text name, const char *local_name)
{
    name = mw_xml_local_name(name);
    return name.size == strlen(local_name) && strncasecmp(name.data, local_name, name.size) == 0;
}

bool mw_xml_is_html(mw_text name)
{
    return is_named(name, "html");
}

const char *mw_xml_describe_root(mw_text name)
{
    static const char *const known[][2] = {
        {"html", "an HTML page"},
        {"Workbook", "a spreadsheet"},
        {"worksheet", "a spreadsheet"},
        {"document", "an office document"},
        {"mods", "MODS"},
        {"modsCollection", "MODS"},
        {"dc", "Dublin Core"},
        {"RDF", "RDF"},
        {"ONIXMessage", "ONIX"},
    };
    for (size_t i = 0; i < MW_COUNT(known); i++)
        if (is_named(name, known[i][0]))
            return known[i][1];
    return NULL;
}

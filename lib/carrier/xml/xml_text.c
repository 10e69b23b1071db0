/* Gets text out of an envelope's XML. */
#include "carrier/xml/xml_text.h"

#include <strings.h>

#include "carrier/common/ascii.h"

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

/* An attribute's value as written, or empty text. */
static mw_text attribute_value(mw_text tag, const char *name)
{
    mw_xml_attribute attribute;
    while (mw_xml_next_attribute(&tag, &attribute))
        if (mw_text_is(attribute.name, name))
            return attribute.value;
    return MW_NO_TEXT;
}

/* The ASCII character that "lt", "#60" or "#x3C" stands for, or 0. */
static char referenced_character(mw_text name)
{
    static const char *const entities[] = {"<lt", ">gt", "&amp", "\"quot", "'apos"};
    static const char digits[] = "0123456789abcdef";
    for (size_t i = 0; i < MW_COUNT(entities); i++)
        if (mw_text_is(name, entities[i] + 1))
            return entities[i][0];
    if (!mw_text_starts(name, MW_TEXT("#")))
        return '\0';
    size_t base = mw_text_starts(name, MW_TEXT("#x")) ? 16 : 10;
    size_t code = 0;
    for (size_t i = base == 16 ? 2 : 1; i < name.size; i++) {
        const char *digit = memchr(digits, name.data[i] | 0x20, base);
        if (!digit || (code = code * base + (size_t)(digit - digits)) > 0x7F)
            return '\0';
    }
    return (char)code;
}

void mw_xml_unescape(mw_text xml, mw_buffer *out)
{
    enum {
        REFERENCE_LIMIT = 12
    };
    while (xml.size) {
        size_t taken = 1;
        if (mw_text_starts(xml, MW_TEXT("<![CDATA["))) {
            xml = mw_text_after(xml, strlen("<![CDATA["));
            taken = mw_text_find(xml, MW_TEXT("]]>"));
            mw_buffer_add(out, mw_text_head(xml, taken));
            taken += strlen("]]>");
        } else if (xml.data[0] == '&') {
            mw_text name = mw_text_head(mw_text_after(xml, 1), REFERENCE_LIMIT);
            size_t size = mw_text_find(name, MW_TEXT(";"));
            char character = referenced_character(mw_text_head(name, size));
            bool is_known = character && size < name.size;
            mw_buffer_add(out, is_known ? (mw_text){&character, 1} : MW_TEXT("&"));
            taken = is_known ? size + 2 : 1;
        } else {
            mw_buffer_add_byte(out, xml.data[0]);
        }
        xml = mw_text_after(xml, taken);
    }
}

static void add_words(mw_text words, size_t first, mw_buffer *out)
{
    words = mw_text_trim(words);
    if (words.size && out->size > first)
        mw_buffer_add_string(out, ": ");
    size_t start = out->size;
    mw_xml_unescape(words, out);
    for (size_t i = start; i < out->size; i++)
        if ((unsigned char)out->data[i] < ' ')
            out->data[i] = ' ';
}

void mw_xml_words(mw_text element, mw_buffer *out)
{
    size_t first = out->size;
    mw_text tag = mw_text_head(element, mw_text_find(element, MW_TEXT(">")));
    add_words(attribute_value(tag, "code"), first, out);
    while (element.size) {
        bool is_cdata = mw_text_starts(element, MW_TEXT("<![CDATA["));
        bool is_tag = !is_cdata && element.data[0] == '<';
        size_t size = is_cdata ? mw_text_find(element, MW_TEXT("]]>")) + strlen("]]>")
                      : is_tag ? mw_text_find(element, MW_TEXT(">")) + 1
                               : mw_text_find(element, MW_TEXT("<"));
        if (!is_tag)
            add_words(mw_text_head(element, size), first, out);
        element = mw_text_after(element, size);
    }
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

const char *mw_xml_describe_root(const char *name)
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
    const char *colon = strrchr(name, ':');
    for (size_t i = 0; i < MW_COUNT(known); i++)
        if (strcasecmp(colon ? colon + 1 : name, known[i][0]) == 0)
            return known[i][1];
    return NULL;
}

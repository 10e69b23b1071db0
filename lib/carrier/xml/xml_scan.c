/* Finds the markup in a stream of XML. */
#include "carrier/xml/xml_scan.h"

#include "carrier/common/carrier.h"
#include "carrier/xml/xml_text.h"

enum {
    NAME_LIMIT = 250,
    MARKUP_HEAD = NAME_LIMIT + 6 /* enough to tell any markup's kind and name */
};

/* Markup whose content is not markup. The order is that of mw_xml_scan's `unclosed_until`. */
typedef enum section {
    COMMENT,
    CDATA,
    INSTRUCTION
} section;

static const struct {
    const char *opening;
    const char *closing;
} sections[] = {
    [COMMENT] = {"<!--", "-->"},
    [CDATA] = {"<![CDATA[", "]]>"},
    [INSTRUCTION] = {"<?", "?>"},
};

mw_xml_element mw_xml_element_named(mw_text local_name)
{
    static const struct {
        const char *name;
        mw_xml_element element;
    } rare[] = {
        {"record", MW_XML_RECORD},         {"controlfield", MW_XML_CONTROLFIELD},
        {"leader", MW_XML_LEADER},         {"embeddeddata", MW_XML_EMBEDDED},
        {"collection", MW_XML_COLLECTION}, {"searchRetrieveResponse", MW_XML_RESPONSE},
        {"OAI-PMH", MW_XML_RESPONSE},      {"header", MW_XML_HEADER},
        {"recordSchema", MW_XML_SCHEMA},   {"recordData", MW_XML_PAYLOAD},
        {"metadata", MW_XML_METADATA},     {"diagnostics", MW_XML_DIAGNOSTIC},
        {"diagnostic", MW_XML_DIAGNOSTIC}, {"error", MW_XML_DIAGNOSTIC},
    };
    if (MW_XML_NAME_IS(local_name, "subfield"))
        return MW_XML_SUBFIELD;
    if (MW_XML_NAME_IS(local_name, "datafield"))
        return MW_XML_DATAFIELD;
    for (size_t i = 0; i < MW_COUNT(rare); i++)
        if (mw_text_is(local_name, rare[i].name))
            return rare[i].element;
    return MW_XML_OTHER;
}

bool mw_xml_scan_reaches(mw_xml_scan *scan, size_t at)
{
    if (at >= scan->ahead.size && scan->ahead.size < MW_RECORD_LIMIT && scan->status == MW_OK) {
        scan->status = mw_input_peek(scan->input, at + 1, &scan->ahead, scan->error);
        scan->ahead = mw_text_head(scan->ahead, MW_RECORD_LIMIT);
    }
    return at < scan->ahead.size;
}

void mw_xml_scan_consume(mw_xml_scan *scan, size_t size)
{
    mw_input_consume(scan->input, size);
    scan->ahead = mw_text_after(scan->ahead, size);
}

/* The place of the next "<", or the end of what can be seen. */
static size_t find_bracket(mw_xml_scan *scan, size_t at)
{
    while (mw_xml_scan_reaches(scan, at)) {
        const char *found = memchr(scan->ahead.data + at, '<', scan->ahead.size - at);
        if (found)
            return (size_t)(found - scan->ahead.data);
        at = scan->ahead.size;
    }
    return scan->ahead.size;
}

/* The bytes at `at`: MARKUP_HEAD of them, unless the input ends. */
static mw_text head_at(mw_xml_scan *scan, size_t at)
{
    (void)mw_xml_scan_reaches(scan, at + MARKUP_HEAD);
    return mw_xml_scan_text(scan, at, at + MARKUP_HEAD);
}

static bool is_name_byte(char byte)
{
    return (unsigned char)byte >= 'A' || (byte >= '-' && byte <= ':' && byte != '/');
}

/* Reads the kind and name of the tag that `head` starts with. */
static void read_name(mw_text head, mw_xml_markup *tag)
{
    bool is_end = head.size > 1 && head.data[1] == '/';
    mw_text rest = mw_text_head(mw_text_after(head, is_end ? 2 : 1), NAME_LIMIT);
    size_t size = 0;
    size_t local = 0;
    while (size < rest.size && is_name_byte(rest.data[size]))
        if (rest.data[size++] == ':')
            local = size;
    if (size == 0)
        return;
    tag->kind = is_end ? MW_XML_END_TAG : MW_XML_START_TAG;
    tag->element = mw_xml_element_named((mw_text){rest.data + local, size - local});
    tag->name_size = size;
    tag->end = tag->start + (is_end ? 2 : 1) + size;
}

static void read_attributes(mw_xml_scan *scan, mw_xml_markup *tag)
{
    size_t next = find_bracket(scan, tag->end);
    tag->end += mw_xml_tag_size(mw_xml_scan_text(scan, tag->end, next));
    tag->is_whole = tag->end < next;
    if (tag->is_whole)
        tag->is_empty = scan->ahead.data[tag->end++ - 1] == '/';
}

/*
 * The end of the section that opens at `start`, or 0 if it is never closed. One that runs past a
 * record's edge into the opening of another has lost its own closing: taking the other's would
 * swallow the records between them. CDATA may speak of a record, so there it takes both edges.
 */
static size_t find_section_end(mw_xml_scan *scan, size_t start, section kind)
{
    mw_text opening = mw_text_of(sections[kind].opening);
    mw_text closing = mw_text_of(sections[kind].closing);
    uint64_t offset = mw_input_offset(scan->input);
    if (offset + start < scan->unclosed_until[kind])
        return 0;
    bool passed_end = kind != CDATA, passed_record = false;
    size_t at = start + opening.size;
    for (; mw_xml_scan_reaches(scan, at); at++) {
        char byte = scan->ahead.data[at];
        if (byte == closing.data[0] && mw_text_starts(head_at(scan, at), closing))
            return at + closing.size;
        if (byte != '<')
            continue;
        mw_text head = head_at(scan, at);
        if (passed_record && mw_text_starts(head, opening))
            break;
        mw_xml_markup tag = {.element = MW_XML_OTHER};
        read_name(head, &tag);
        if (tag.element == MW_XML_RECORD) {
            passed_record |= passed_end;
            passed_end |= tag.kind == MW_XML_END_TAG;
        }
    }
    scan->unclosed_until[kind] = offset + at;
    return 0;
}

static void read_section(mw_xml_scan *scan, mw_text head, mw_xml_markup *markup)
{
    bool declares =
        mw_text_starts(head, MW_TEXT("<?xml")) && head.size > 5 && mw_is_space(head.data[5]);
    for (section kind = COMMENT; kind <= INSTRUCTION; kind++) {
        if (!mw_text_starts(head, mw_text_of(sections[kind].opening)))
            continue;
        size_t end = find_section_end(scan, markup->start, kind);
        if (end) {
            markup->kind = kind == CDATA ? MW_XML_CDATA : MW_XML_REMARK;
            markup->kind = declares ? MW_XML_DECLARATION : markup->kind;
            markup->end = end;
        }
        return;
    }
}

mw_xml_markup mw_xml_scan_next(mw_xml_scan *scan, size_t at)
{
    at = find_bracket(scan, at);
    mw_xml_markup markup = {MW_XML_NO_MORE, MW_XML_OTHER, .start = at, .end = at};
    if (at == scan->ahead.size)
        return markup;
    markup.kind = MW_XML_BROKEN;
    markup.end++;
    mw_text head = head_at(scan, at);
    read_name(head, &markup);
    if (markup.kind == MW_XML_BROKEN)
        read_section(scan, head, &markup);
    else if (!mw_xml_is_record_part(markup.element))
        read_attributes(scan, &markup);
    return markup;
}

mw_text mw_xml_scan_local_name(const mw_xml_scan *scan, const mw_xml_markup *tag)
{
    return mw_xml_local_name(mw_xml_scan_name(scan, tag));
}

size_t mw_xml_scan_past_fields(const mw_xml_scan *scan, const mw_xml_markup *tag)
{
    mw_text prefix = mw_xml_scan_name(scan, tag);
    while (prefix.size && prefix.data[prefix.size - 1] != ':')
        prefix.size--;
    const char *at = scan->ahead.data + tag->end;
    const char *end = scan->ahead.data + scan->ahead.size;
    for (const char *name; (name = memchr(at, '<', (size_t)(end - at)));) {
        at = name++;
        if ((size_t)(end - at) < prefix.size + strlen("</datafield"))
            break;
        name += *name == '/';
        const char *local = name + prefix.size;
        if (!mw_text_equal(prefix, (mw_text){name, prefix.size}) ||
            (memcmp(local, "subfield", 8) != 0 && memcmp(local, "datafield", 9) != 0))
            break;
        at = local + strlen("subfield");
    }
    return (size_t)(at - scan->ahead.data);
}

size_t mw_xml_scan_doctype(mw_xml_scan *scan, size_t at)
{
    char quote = '\0';
    while (mw_xml_scan_reaches(scan, at)) {
        char byte = scan->ahead.data[at++];
        if (quote) {
            if (byte == quote)
                quote = '\0';
        } else if (byte == '"' || byte == '\'') {
            quote = byte;
        } else if (byte == '>' || byte == '[') {
            break;
        }
    }
    return at;
}

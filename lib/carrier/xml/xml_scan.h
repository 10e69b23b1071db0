/* Finds the markup in a stream of XML, without checking whether it is well-formed. */
#ifndef MW_CARRIER_XML_XML_SCAN_H
#define MW_CARRIER_XML_XML_SCAN_H

#include "carrier/input/input.h"
#include "core/buffer.h"

/* The elements that matter, by local name. */
typedef enum mw_xml_element {
    MW_XML_SUBFIELD,
    MW_XML_DATAFIELD,
    MW_XML_CONTROLFIELD,
    MW_XML_LEADER, /* the last of a record's parts: see mw_xml_is_record_part */
    MW_XML_EMBEDDED,
    MW_XML_RECORD,
    MW_XML_COLLECTION,
    MW_XML_RESPONSE,   /* the root of an SRU or OAI-PMH response */
    MW_XML_HEADER,     /* OAI-PMH's; the first of an item's parts: see mw_xml_is_item_part */
    MW_XML_SCHEMA,     /* SRU's recordSchema */
    MW_XML_PAYLOAD,    /* SRU's recordData */
    MW_XML_METADATA,   /* OAI-PMH's payload, a name that other vocabularies use too */
    MW_XML_DIAGNOSTIC, /* a server's complaint */
    MW_XML_OTHER
} mw_xml_element;

/* As mw_text_is, in the form that compiles to a comparison of words. */
#define MW_XML_NAME_IS(name, literal)                                                              \
    ((name).size == strlen(literal) && memcmp((name).data, literal, strlen(literal)) == 0)

mw_xml_element mw_xml_element_named(mw_text local_name);

static inline bool mw_xml_is_record_part(mw_xml_element element)
{
    return element <= MW_XML_LEADER;
}

/* Whether it belongs in a server's own `record`, round the MARC one. */
static inline bool mw_xml_is_item_part(mw_xml_element element)
{
    return element >= MW_XML_HEADER && element <= MW_XML_METADATA;
}

typedef enum mw_xml_markup_kind {
    MW_XML_START_TAG,
    MW_XML_END_TAG,
    MW_XML_DECLARATION, /* <?xml ...?> */
    MW_XML_CDATA,
    MW_XML_REMARK, /* a comment or a processing instruction */
    MW_XML_BROKEN, /* a "<" that starts none of these, or one of them that is never closed */
    MW_XML_NO_MORE
} mw_xml_markup_kind;

/* Places count from the first byte not yet consumed. */
typedef struct mw_xml_markup {
    mw_xml_markup_kind kind;
    mw_xml_element element;
    size_t start;
    size_t end; /* for speed, a tag of a record's part ends here with its name */
    size_t name_size;
    bool is_whole; /* a tag that has its ">" */
    bool is_empty; /* a start tag that is its own end */
} mw_xml_markup;

/* Looks ahead in an input, by MW_RECORD_LIMIT bytes at most. Starts with `input` and `error` set
 * and all else zero. */
typedef struct mw_xml_scan {
    mw_input *input;
    mw_error *error;
    mw_status status; /* once the input has failed, it seems to end */
    mw_text ahead;
    /* For comments, CDATA and instructions: the offset before which none is closed. */
    uint64_t unclosed_until[3];
} mw_xml_scan;

/* Whether there is a byte at `at`, reading more if need be. That may move `ahead`. */
bool mw_xml_scan_reaches(mw_xml_scan *scan, size_t at);

void mw_xml_scan_consume(mw_xml_scan *scan, size_t size);

/* The first markup at or after `at`. */
mw_xml_markup mw_xml_scan_next(mw_xml_scan *scan, size_t at);

/*
 * A short cut through a record: the place to go on from after `tag`, which is of a record's part,
 * and the datafield and subfield tags with the same prefix that follow it.
 */
size_t mw_xml_scan_past_fields(const mw_xml_scan *scan, const mw_xml_markup *tag);

/* The end of the <!DOCTYPE ...> at `at`, or of a declaration within it, or its opening "[". */
size_t mw_xml_scan_doctype(mw_xml_scan *scan, size_t at);

static inline mw_text mw_xml_scan_text(const mw_xml_scan *scan, size_t start, size_t end)
{
    return mw_text_after(mw_text_head(scan->ahead, end), start);
}

/* A tag's name, with its prefix. */
static inline mw_text mw_xml_scan_name(const mw_xml_scan *scan, const mw_xml_markup *tag)
{
    size_t start = tag->start + (tag->kind == MW_XML_END_TAG ? 2 : 1);
    return mw_xml_scan_text(scan, start, start + tag->name_size);
}

mw_text mw_xml_scan_local_name(const mw_xml_scan *scan, const mw_xml_markup *tag);

#endif

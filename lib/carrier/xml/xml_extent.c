/* Looks ahead for the end of a record, an element or a document. */
#include "carrier/xml/xml_extent.h"

#include "carrier/xml/xml_text.h"

static bool starts(const mw_xml_markup *markup, mw_xml_element element)
{
    return markup->kind == MW_XML_START_TAG && markup->element == element;
}

static bool closes_envelope(const mw_xml_scan *scan, const mw_xml_scope *scope,
                            const mw_xml_markup *markup)
{
    return markup->kind == MW_XML_END_TAG &&
           mw_xml_scope_find(scope, mw_xml_scan_name(scan, markup));
}

/* Whether an element, coming before any field, shows that the `record` round it is an envelope. */
static bool marks_envelope(mw_xml_element element)
{
    return mw_xml_is_item_part(element) || element == MW_XML_COLLECTION;
}

static mw_xml_record_body find_record_end(mw_xml_scan *scan, const mw_xml_scope *scope, size_t at,
                                          bool may_be_envelope)
{
    mw_xml_record_body body = {.ending = MW_XML_INTERRUPTED};
    for (size_t others_open = 0;;) {
        mw_xml_markup markup = mw_xml_scan_next(scan, at);
        at = markup.end;
        if (mw_xml_is_record_part(markup.element)) {
            body.has_parts = true;
            at = mw_xml_scan_past_fields(scan, &markup);
            continue;
        }
        body.end = markup.start;
        if (markup.kind == MW_XML_NO_MORE || markup.kind == MW_XML_DECLARATION) {
            body.ending = MW_XML_CUT;
            return body;
        }
        if (starts(&markup, MW_XML_RECORD))
            return body;
        if (markup.kind == MW_XML_START_TAG) {
            if (may_be_envelope && !body.has_parts && marks_envelope(markup.element))
                return (mw_xml_record_body){.ending = MW_XML_IS_ENVELOPE};
            body.has_others |= markup.is_whole;
            others_open += !markup.is_empty;
        } else if (markup.element == MW_XML_RECORD) {
            body.end = markup.end;
            body.ending =
                markup.is_whole || mw_xml_scan_reaches(scan, at) ? MW_XML_CLOSED : MW_XML_CUT;
            return body;
        } else if (markup.kind == MW_XML_END_TAG && others_open) {
            others_open--;
        } else if (closes_envelope(scan, scope, &markup)) {
            return body;
        }
    }
}

mw_xml_record_body mw_xml_find_record_end(mw_xml_scan *scan, const mw_xml_scope *scope, size_t at)
{
    return find_record_end(scan, scope, at, false);
}

/* Whether a `record` that stops short, with no field, is round the one that stopped it. */
static bool wraps_record(mw_xml_scan *scan, const mw_xml_scope *scope, mw_xml_record_body outer)
{
    if (outer.ending != MW_XML_INTERRUPTED || outer.has_parts)
        return false;
    mw_xml_markup tag = mw_xml_scan_next(scan, outer.end);
    if (!starts(&tag, MW_XML_RECORD))
        return false;
    if (outer.has_others)
        return true;
    tag = mw_xml_scan_next(scan, find_record_end(scan, scope, tag.end, false).end);
    return tag.kind == MW_XML_END_TAG && tag.element == MW_XML_RECORD;
}

mw_xml_record_body mw_xml_measure_record(mw_xml_scan *scan, const mw_xml_scope *scope,
                                         const mw_xml_markup *tag)
{
    if (tag->is_empty)
        return (mw_xml_record_body){.end = tag->end, .ending = MW_XML_CLOSED};
    mw_xml_record_body body = find_record_end(scan, scope, tag->end, true);
    if (wraps_record(scan, scope, body))
        body.ending = MW_XML_IS_ENVELOPE;
    return body;
}

mw_xml_content mw_xml_look_inside(mw_xml_scan *scan, const mw_xml_markup *tag)
{
    mw_xml_content found = {0};
    size_t at = tag->end;
    for (size_t depth = tag->is_empty ? 0 : 1; depth;) {
        mw_xml_markup markup = mw_xml_scan_next(scan, at);
        at = markup.end;
        if (markup.kind == MW_XML_NO_MORE || markup.element <= MW_XML_COLLECTION ||
            depth > MW_XML_DEPTH_LIMIT)
            return (mw_xml_content){0};
        found.has_elements |= markup.kind == MW_XML_START_TAG;
        found.has_diagnostic |= markup.element == MW_XML_DIAGNOSTIC;
        depth += markup.kind == MW_XML_START_TAG && !markup.is_empty;
        depth -= markup.kind == MW_XML_END_TAG;
    }
    found.end = at;
    return found;
}

size_t mw_xml_measure_other_document(mw_xml_scan *scan, const mw_xml_markup *tag)
{
    bool is_known = mw_xml_describe_root(mw_xml_scan_local_name(scan, tag)) != NULL;
    bool has_content = is_known;
    size_t at = tag->end;
    for (size_t depth = tag->is_empty ? 0 : 1; depth;) {
        mw_xml_markup markup = mw_xml_scan_next(scan, at);
        if (markup.kind == MW_XML_NO_MORE || markup.kind == MW_XML_DECLARATION ||
            markup.element == MW_XML_RESPONSE)
            return is_known ? markup.start : 0;
        if (markup.element <= MW_XML_COLLECTION ||
            (markup.element == MW_XML_DIAGNOSTIC && !is_known))
            return 0;
        has_content |= markup.kind == MW_XML_START_TAG || markup.kind == MW_XML_CDATA ||
                       mw_text_trim(mw_xml_scan_text(scan, at, markup.start)).size;
        if (mw_text_equal(mw_xml_scan_name(scan, &markup), mw_xml_scan_name(scan, tag))) {
            depth += markup.kind == MW_XML_START_TAG && !markup.is_empty;
            depth -= markup.kind == MW_XML_END_TAG;
        }
        at = markup.end;
    }
    return has_content ? at : 0;
}

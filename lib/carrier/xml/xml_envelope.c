/* Follows what an SRU or OAI-PMH answer says round its records. */
#include "carrier/xml/xml_envelope.h"

#include "carrier/common/ascii.h"
#include "carrier/xml/xml_extent.h"
#include "carrier/xml/xml_text.h"

enum {
    LEADER_WITHIN = 1024 * 1024 /* how far ahead of a first deletion to look for a leader */
};

/* The whole element that `tag` opens, or only the tag if it is damaged. */
static mw_text element_at(mw_xml_scan *scan, const mw_xml_markup *tag)
{
    size_t end = mw_xml_look_inside(scan, tag).end;
    return mw_xml_scan_text(scan, tag->start, end ? end : tag->end);
}

static mw_text read_value(mw_xml_envelope *envelope, mw_text xml, mw_buffer *into)
{
    mw_text value = mw_xml_value(xml, into);
    envelope->failed |= into->failed;
    return value;
}

static uint64_t token_digest(mw_xml_envelope *envelope, mw_text xml)
{
    mw_text token = read_value(envelope, xml, &envelope->scratch);
    return token.size ? mw_text_hash(MW_HASH_START, token) : 0;
}

static void read_paging(mw_xml_envelope *envelope, mw_xml_scan *scan, const mw_xml_markup *tag)
{
    mw_page *page = &envelope->page;
    mw_text name = mw_xml_scan_local_name(scan, tag);
    if (mw_text_is(name, "numberOfRecords")) {
        mw_text digits = read_value(envelope, element_at(scan, tag), &envelope->scratch);
        if (!(page->has_hits = mw_text_number(digits, &page->hits)))
            page->hits = 0;
    } else if (mw_text_is(name, "nextRecordPosition")) {
        page->has_next_position = token_digest(envelope, element_at(scan, tag)) != 0;
    } else if (mw_text_is(name, "resumptionToken")) {
        page->token = token_digest(envelope, element_at(scan, tag));
    } else if (mw_text_is(name, "request")) {
        mw_text token = mw_xml_attribute_value(element_at(scan, tag), "resumptionToken");
        page->answered_token = token_digest(envelope, token);
    }
}

static void learn_leader(mw_xml_envelope *envelope, mw_text xml)
{
    mw_text leader = mw_xml_find_element(xml, "leader");
    leader = mw_text_after(leader, mw_find_byte(leader, 0, '>') + 1);
    leader = mw_text_head(leader, mw_find_byte(leader, 0, '<'));
    if (leader.size == MW_LEADER_SIZE && mw_text_is_printable(leader))
        memcpy(envelope->leader, leader.data, leader.size);
}

static void read_header(mw_xml_envelope *envelope, mw_xml_scan *scan, const mw_xml_markup *tag)
{
    mw_text header = element_at(scan, tag);
    mw_buffer_add_string(&envelope->header, "<record>");
    mw_buffer_add(&envelope->header, header);
    mw_buffer_add_string(&envelope->header, "</record>");
    envelope->failed |= envelope->header.failed;
    (void)read_value(envelope, mw_xml_find_element(header, "identifier"), &envelope->identifier);
    (void)read_value(envelope, mw_xml_find_element(header, "datestamp"), &envelope->datestamp);
    envelope->is_deleted = mw_text_is(mw_xml_attribute_value(header, "status"), "deleted");
    if (envelope->is_deleted && !envelope->leader[0] && !envelope->has_sought_leader) {
        envelope->has_sought_leader = true;
        (void)mw_xml_scan_reaches(scan, LEADER_WITHIN);
        learn_leader(envelope, mw_text_head(scan->ahead, LEADER_WITHIN));
    }
}

static void leave_item(mw_xml_envelope *envelope)
{
    envelope->item_depth = 0;
    envelope->item_has_frame = envelope->is_deleted = false;
    envelope->header.size = envelope->identifier.size = envelope->datestamp.size = 0;
}

bool mw_xml_envelope_starts_item(const mw_xml_envelope *envelope, const mw_xml_scope *scope,
                                 const mw_xml_markup *tag)
{
    if (!mw_xml_is_item_part(tag->element) || mw_xml_scope_parent(scope) != MW_XML_RECORD)
        return false;
    /* A second header shows that the end of the last item is lost. */
    return !envelope->item_depth || (tag->element == MW_XML_HEADER && envelope->header.size);
}

void mw_xml_envelope_open(mw_xml_envelope *envelope, mw_xml_scan *scan, const mw_xml_scope *scope,
                          const mw_xml_markup *tag, mw_paging *paging)
{
    if (mw_xml_envelope_starts_item(envelope, scope, tag)) {
        leave_item(envelope);
        envelope->item_depth = scope->depth;
        envelope->page.items++;
    }
    if (envelope->item_depth) {
        if (tag->element == MW_XML_HEADER && scope->depth == envelope->item_depth)
            read_header(envelope, scan, tag);
    } else if (tag->element == MW_XML_RESPONSE) {
        mw_xml_envelope_close(envelope, 0, paging);
        envelope->page = (mw_page){.items = 0};
        envelope->page_depth = scope->depth + 1;
    } else if (envelope->page_depth) {
        read_paging(envelope, scan, tag);
    }
}

void mw_xml_envelope_close(mw_xml_envelope *envelope, size_t depth, mw_paging *paging)
{
    if (depth < envelope->item_depth)
        leave_item(envelope);
    if (depth < envelope->page_depth) {
        envelope->page_depth = 0;
        if (paging)
            mw_paging_add(paging, &envelope->page);
    }
}

void mw_xml_envelope_mark(mw_xml_envelope *envelope, mw_frame *frame)
{
    if (!envelope->item_depth) {
        envelope->page.items++; /* some servers leave out their own `record` */
        return;
    }
    envelope->item_has_frame = true;
    if (envelope->header.size && !envelope->leader[0])
        learn_leader(envelope, frame->bytes);
    frame->oai = (mw_oai_header){.identifier = mw_buffer_text(&envelope->identifier),
                                 .datestamp = mw_buffer_text(&envelope->datestamp),
                                 .usual_leader = envelope->leader[0] ? envelope->leader : NULL};
}

void mw_xml_envelope_free(mw_xml_envelope *envelope)
{
    mw_buffer_free(&envelope->header);
    mw_buffer_free(&envelope->identifier);
    mw_buffer_free(&envelope->datestamp);
    mw_buffer_free(&envelope->scratch);
}

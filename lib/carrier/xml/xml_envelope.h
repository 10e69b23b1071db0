/* Follows what an SRU or OAI-PMH answer says round its records: their headers, and its paging. */
#ifndef MW_CARRIER_XML_XML_ENVELOPE_H
#define MW_CARRIER_XML_XML_ENVELOPE_H

#include "carrier/common/carrier.h"
#include "carrier/xml/xml_scope.h"

/* Starts zeroed. A depth counts the open elements down to the one named, and is 0 if none is. */
typedef struct mw_xml_envelope {
    size_t page_depth;
    mw_page page;

    /* An item is the server's own `record` element. Each is to give at least one frame. */
    size_t item_depth;
    bool item_has_frame;
    bool is_deleted;
    mw_buffer header; /* OAI-PMH's, in a `record` of its own: the frame of an item with no MARC */
    mw_buffer identifier;
    mw_buffer datestamp;

    /* Some record's, for deletions to look like their neighbours. It is set only once. */
    char leader[MW_LEADER_SIZE];
    bool has_sought_leader;

    mw_buffer scratch;
    bool failed; /* out of memory */
} mw_xml_envelope;

/* Whether a start tag in this scope is the first sign of another item. */
bool mw_xml_envelope_starts_item(const mw_xml_envelope *envelope, const mw_xml_scope *scope,
                                 const mw_xml_markup *tag);

/* Takes note of an element that is about to be opened. It consumes nothing. */
void mw_xml_envelope_open(mw_xml_envelope *envelope, mw_xml_scan *scan, const mw_xml_scope *scope,
                          const mw_xml_markup *tag, mw_paging *paging);

/* Takes note that only `depth` elements are left open. `paging` may be NULL, here and above. */
void mw_xml_envelope_close(mw_xml_envelope *envelope, size_t depth, mw_paging *paging);

/* Gives a frame the header of the item that it is in, if any. */
void mw_xml_envelope_mark(mw_xml_envelope *envelope, mw_frame *frame);

void mw_xml_envelope_free(mw_xml_envelope *envelope);

#endif

/* Finds each MARC record's bytes in XML: bare, in a collection, or in an SRU or OAI-PMH page. */
#ifndef MW_CARRIER_XML_XML_FRAME_H
#define MW_CARRIER_XML_XML_FRAME_H

#include "carrier/common/carrier.h"
#include "carrier/xml/xml_envelope.h"

/* Starts zeroed. */
typedef struct mw_xml_framer {
    mw_xml_scan scan; /* of the input, or of a packed record while there is one */
    mw_xml_scope scope;
    mw_xml_envelope envelope;
    mw_paging *paging;
    uint64_t lines_passed;

    /* A record that SRU sent as a string, unescaped, and where to go on after it. */
    mw_buffer unpacked;
    bool is_unpacking;
    struct {
        mw_xml_scan scan;
        uint64_t lines_passed;
        uint64_t offset;
        size_t depth;
    } outer;

    mw_buffer declaration; /* of a further document, until a frame has carried it */
    bool has_new_declaration;

    char root[64]; /* the first document's, for messages */
    bool awaits_root;
    bool has_doctype;
    bool has_marc;
    bool expects_marc; /* there is a sign of it ahead */
    bool has_response;
    bool has_other_content;
} mw_xml_framer;

/* As mw_carrier_reader's `frame` and `framer_free`. A frame's context is a mw_xml_context. */
mw_status mw_xml_frame(void *state, mw_input *input, mw_frame *frame, mw_error *error);
void mw_xml_framer_free(void *state);

#endif

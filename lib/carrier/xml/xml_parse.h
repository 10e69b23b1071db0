/* Parses one frame of XML, in UTF-8, with libxml2. */
#ifndef MW_CARRIER_XML_XML_PARSE_H
#define MW_CARRIER_XML_XML_PARSE_H

#include <libxml/parser.h>

#include "carrier/xml/xml_build.h"

enum {
    MW_XML_PIECES = 9
};

/* Starts zeroed. */
typedef struct mw_xml_parser {
    xmlParserCtxt *libxml; /* reused from frame to frame */
    mw_xml_builder builder;
    const mw_frame *frame;
    mw_text unread[MW_XML_PIECES]; /* the frame, in a document that gives it its context */
    size_t depth;
    mw_xml_attribute *attributes;
    size_t attribute_capacity;
} mw_xml_parser;

/* As mw_carrier_reader's `parse` and `parser_free`. */
mw_status mw_xml_parse(void *state, const mw_frame *frame, const mw_parse_target *target);
void mw_xml_parser_free(void *state);

#endif

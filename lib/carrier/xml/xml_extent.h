/* Looks ahead for the end of a record, an element or a document, however damaged it is. */
#ifndef MW_CARRIER_XML_XML_EXTENT_H
#define MW_CARRIER_XML_XML_EXTENT_H

#include "carrier/xml/xml_scope.h"

typedef enum mw_xml_ending {
    MW_XML_CLOSED,
    MW_XML_INTERRUPTED,
    MW_XML_CUT,
    MW_XML_IS_ENVELOPE /* it is a server's `record`, round the MARC one */
} mw_xml_ending;

/* What a search for the end of a record met. */
typedef struct mw_xml_record_body {
    size_t end;
    mw_xml_ending ending;
    bool has_parts;
    bool has_others;
} mw_xml_record_body;

/*
 * Looks from `at` for a record's end tag. The start of another record or document, and the end of
 * an element that is open outside, stop it short: so damage stays within one frame.
 */
mw_xml_record_body mw_xml_find_record_end(mw_xml_scan *scan, const mw_xml_scope *scope, size_t at);

/* The same for the element that `tag` opens, which may turn out to be an envelope. */
mw_xml_record_body mw_xml_measure_record(mw_xml_scan *scan, const mw_xml_scope *scope,
                                         const mw_xml_markup *tag);

/* What an element holds. `end` is 0 if MARC, or the end of something else, comes before its own. */
typedef struct mw_xml_content {
    size_t end;
    bool has_elements;
    bool has_diagnostic;
} mw_xml_content;

mw_xml_content mw_xml_look_inside(mw_xml_scan *scan, const mw_xml_markup *tag);

/*
 * The end of the document whose root `tag` opens, if it holds something, but neither MARC nor a
 * server's answer; else 0. HTML need not close its elements, so the next document ends it too.
 */
size_t mw_xml_measure_other_document(mw_xml_scan *scan, const mw_xml_markup *tag);

#endif

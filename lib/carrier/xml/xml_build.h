/* Builds a record from the elements and text of one frame of XML. */
#ifndef MW_CARRIER_XML_XML_BUILD_H
#define MW_CARRIER_XML_XML_BUILD_H

#include "carrier/common/carrier.h"
#include "carrier/xml/xml_scope.h"
#include "carrier/xml/xml_text.h"

typedef struct mw_xml_builder {
    const mw_parse_target *target;
    mw_status status; /* after a failure, the builder must be told nothing more */

    mw_xml_element open[MW_XML_DEPTH_LIMIT]; /* the known elements that are open */
    size_t depth;
    size_t unknown_depth; /* of the unknown elements open within those */
    mw_text unknown_name;

    /* Values lie end to end in the target's arena. The one in hand runs from `value` to `next`. */
    char *value;
    char *next;
    char *limit;
    char code; /* of the subfield in hand */
} mw_xml_builder;

/* `size` is that of the XML, which its text cannot exceed. */
void mw_xml_build_begin(mw_xml_builder *builder, const mw_parse_target *target, size_t size);

/* Names are local names. They must last until the record is built. */
void mw_xml_build_open(mw_xml_builder *builder, mw_text name, const mw_xml_attribute *attributes,
                       size_t count);
void mw_xml_build_text(mw_xml_builder *builder, mw_text text);
void mw_xml_build_close(mw_xml_builder *builder);

#endif

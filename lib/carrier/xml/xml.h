/* The XML carriers: MARCXML, MarcXchange (ISO 25577) and COBISS's shape. */
#ifndef MW_CARRIER_XML_XML_H
#define MW_CARRIER_XML_XML_H

#include "carrier/common/carrier.h"

/* One reader under two names. */
extern const mw_carrier_reader mw_marcxml_reader;
extern const mw_carrier_reader mw_marcxchange_reader;

extern const mw_carrier_writer mw_marcxml_writer;
extern const mw_carrier_writer mw_marcxchange_writer;

/* For a file named *.xml: whichever of the two fits its first record's format. */
extern const mw_carrier_writer mw_xml_writer;

#endif

/* The lists of carriers. */
#include "carrier/carriers.h"

#include "carrier/iso2709/iso2709.h"
#include "carrier/json/json.h"
#include "carrier/notation/notation.h"
#include "carrier/xml/xml.h"

const mw_carrier_reader *const mw_carrier_readers[] = {
    &mw_iso2709_reader, &mw_marcxml_reader, &mw_marcxchange_reader,
    &mw_json_reader,    &mw_line_reader,    &mw_mrk_reader,
    &mw_bracket_reader, &mw_bisis_reader,   NULL,
};

const mw_carrier_writer *const mw_carrier_writers[] = {
    &mw_iso2709_writer,     &mw_marcxml_writer,
    &mw_marcxchange_writer, &mw_xml_writer,
    &mw_json_writer,        &mw_json_array_writer,
    &mw_line_writer,        &mw_mrk_writer,
    &mw_bracket_writer,     NULL,
};

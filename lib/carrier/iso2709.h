/* ISO 2709, the exchange format: a leader, a directory and the fields. */
#ifndef MW_CARRIER_ISO2709_H
#define MW_CARRIER_ISO2709_H

#include "carrier/carrier.h"

enum {
    MW_RECORD_END = 0x1D,
    MW_FIELD_END = 0x1E,
    MW_SUBFIELD_START = 0x1F,
    MW_BASE_POSITION = 12, /* in the leader, of the offset at which the fields start */
    MW_ENTRY_SIZE = 12,    /* in the directory: a tag, four digits of length and five of offset */
    MW_LONGEST_FIELD = 9999,
    MW_LONGEST_RECORD = 99999
};

extern const mw_carrier_reader mw_iso2709_reader;
extern const mw_carrier_writer mw_iso2709_writer;

#endif

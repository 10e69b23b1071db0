/* The lists of carriers. */
#ifndef MW_CARRIER_CARRIERS_H
#define MW_CARRIER_CARRIERS_H

#include "carrier/common/carrier.h"

/* The carriers of MARC records, in lists that end with NULL. Rows and paragraphs are not here. */
extern const mw_carrier_reader *const mw_carrier_readers[];
extern const mw_carrier_writer *const mw_carrier_writers[];

#endif

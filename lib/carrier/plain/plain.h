/* The carriers of what is not MARC: rows of CSV, and paragraphs of text. They are only written. */
#ifndef MW_CARRIER_PLAIN_PLAIN_H
#define MW_CARRIER_PLAIN_PLAIN_H

#include "carrier/common/carrier.h"

extern const mw_carrier_writer mw_csv_writer;
extern const mw_carrier_writer mw_text_writer;

/* Appends one cell, quoted if it must be. With `guards`, a spreadsheet will not run it. */
void mw_csv_add_cell(mw_text cell, bool guards, mw_buffer *out);

#endif

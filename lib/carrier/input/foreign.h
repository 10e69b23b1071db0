/* Names the files that get taken for catalogues but are not MARC. */
#ifndef MW_CARRIER_INPUT_FOREIGN_H
#define MW_CARRIER_INPUT_FOREIGN_H

#include "core/text.h"

/* Such as "a PDF document", if the file starts with a signature that says so; otherwise NULL. */
const char *mw_foreign_by_signature(mw_text head);

/* The best that can be said of a file that no carrier wants. */
const char *mw_foreign_by_looks(mw_text head);

#endif

/* Bytes of unknown charset in a form fit for a message. */
#ifndef MW_CARRIER_COMMON_QUOTE_BYTES_H
#define MW_CARRIER_COMMON_QUOTE_BYTES_H

#include "core/text.h"

/* The start of the bytes, with \xHH for all but printable ASCII. */
typedef struct mw_quoted_bytes {
    char text[100];
} mw_quoted_bytes;
mw_quoted_bytes mw_quote_bytes(mw_text bytes);

#endif

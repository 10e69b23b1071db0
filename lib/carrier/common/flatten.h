/* Keeps what was written as one line on one line. */
#ifndef MW_CARRIER_COMMON_FLATTEN_H
#define MW_CARRIER_COMMON_FLATTEN_H

#include "core/buffer.h"

/* Turns what would end or cut a line, from `start` on, into blanks. True if there was any. */
bool mw_flatten_line(mw_buffer *out, size_t start);

#endif

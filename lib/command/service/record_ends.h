/*
 * Tells when a sender that waits for an answer has finished a record. It only decides when reading
 * may pause: where the records lie, and what is wrong with them, is still for a framer to find.
 */
#ifndef MW_COMMAND_SERVICE_RECORD_ENDS_H
#define MW_COMMAND_SERVICE_RECORD_ENDS_H

#include "core/text.h"

typedef enum mw_end_kind {
    MW_ENDS_UNKNOWN,
    MW_ENDS_BY_TERMINATOR, /* ISO 2709, or the blank line of a text notation */
    MW_ENDS_BY_TAG,
    MW_ENDS_BY_BRACE,
    MW_ENDS_UNSEEN /* in compressed or wide bytes */
} mw_end_kind;

/* By the first bytes of an input. It is unknown if they are too few. */
mw_end_kind mw_end_kind_of(mw_text head);

/* The size of the whole records that `bytes` start with, which may be 0. */
size_t mw_whole_records_size(mw_end_kind kind, mw_text bytes);

#endif

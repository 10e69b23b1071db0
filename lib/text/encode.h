/* Turns UTF-8 into any charset, and tells which characters it lacks. */
#ifndef MW_TEXT_ENCODE_H
#define MW_TEXT_ENCODE_H

#include "text/charset.h"

/* The characters that were written as "?", and the non-sort marks left out. Starts zeroed. */
typedef struct mw_lacking {
    size_t count;
    uint32_t first;
    size_t non_sort_marks;
} mw_lacking;

/* Each thread has its own. */
typedef struct mw_encoder mw_encoder;

/*
 * `charset` must outlive the encoder. With `writes_references`, a character that the charset lacks
 * becomes "&#xHHHH;", as it always does in MARC-8. NULL means out of memory.
 */
MW_MUST_USE mw_encoder *mw_encoder_new(const mw_charset *charset, bool writes_references);
void mw_encoder_free(mw_encoder *encoder);

/* Appends the byte-order mark, if the charset's name does not say the order. */
void mw_encode_start(mw_encoder *encoder, mw_buffer *out);

/* Appends valid UTF-8, best given in NFC. Every blank and the end are in the initial state. */
void mw_encode(mw_encoder *encoder, mw_text text, mw_buffer *out, mw_lacking *lacking);

#endif

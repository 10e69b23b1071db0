/* Makes valid UTF-8 of a frame or its record, in the charset that the detector found. */
#ifndef MW_CARRIER_RECODE_H
#define MW_CARRIER_RECODE_H

#include "carrier/common/carrier.h"
#include "text/decode.h"
#include "text/doubled.h"
#include "text/guess.h"

/* Starts zeroed; each thread has its own. */
typedef struct mw_recoder {
    mw_decoder decoder;
    mw_undoubler undoubler;
    mw_buffer scratch;
} mw_recoder;

void mw_recoder_free(mw_recoder *recoder);

/* Parses a frame that has a charset. The result is the carrier's, or MW_REJECTED for nonsense. */
MW_MUST_USE mw_status mw_parse_decoded(mw_recoder *recoder, const mw_carrier_reader *carrier,
                                       void *parser, const mw_frame *frame,
                                       const mw_parse_target *target);

/*
 * Warns if the frame reads far better in another charset than its own. Unless the user named the
 * charset, a frame that is nonsense in it is rejected.
 */
MW_MUST_USE mw_status mw_check_sense(const mw_frame *frame, bool is_named, mw_problems *problems);

/* Turns ESC H and ESC I into non-sort marks, and warns of escape sequences that were not obeyed. */
MW_MUST_USE mw_status mw_check_escapes(mw_recoder *recoder, const mw_frame *frame,
                                       const mw_parse_target *target);

/* Warns of each value that is double-encoded, or with `repairs` puts it right. */
MW_MUST_USE mw_status mw_check_doubling(mw_recoder *recoder, bool repairs,
                                        const mw_parse_target *target);

#endif

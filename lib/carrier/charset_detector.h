/*
 * Detects each frame's charset by its bytes. It runs in order on the framing thread, and looks a
 * fixed distance ahead, so its results depend neither on threads nor on how the bytes arrive.
 */
#ifndef MW_CARRIER_CHARSET_DETECTOR_H
#define MW_CARRIER_CHARSET_DETECTOR_H

#include "carrier/common/carrier.h"
#include "text/guess.h"

/* Starts with `input`, `carrier`, `given` and `trusted` set, and all else zero. */
typedef struct mw_charset_detector {
    mw_input *input;
    const mw_carrier_reader *carrier;
    const mw_formats *formats;
    const mw_charset *given; /* by -f, by XML's declaration or by the file being UTF-16; or NULL */
    const mw_charset *trusted; /* by -f, or the last declaration that the bytes bore out */

    mw_guesser *guesser; /* made when first needed */
    mw_evidence evidence;
    uint64_t weighed_to;  /* the offset up to which the evidence goes */
    uint64_t utf8_signs;  /* characters seen in UTF-8, roughly */
    uint64_t other_signs; /* the same in the guessed charset */
    mw_guess guess;       /* its charset is that of the records that are not UTF-8 */
    bool has_disputed;
    mw_buffer held; /* the frame, while the input is peeked at beyond it */
} mw_charset_detector;

void mw_charset_detector_free(mw_charset_detector *detector);

/* Sets the frame's charsets. MW_BAD_INPUT names the likely ones when the bytes leave it open. */
MW_MUST_USE mw_status mw_detect_charset(mw_charset_detector *detector, mw_frame *frame,
                                        mw_error *error);

/* The charset that most of the input has been in. */
const mw_charset *mw_usual_charset(const mw_charset_detector *detector);

#endif

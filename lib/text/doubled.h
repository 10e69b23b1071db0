/* Double-encoded UTF-8: "č" that some program took for two characters of a code page, "Ä" and "Ť".
 */
#ifndef MW_TEXT_DOUBLED_H
#define MW_TEXT_DOUBLED_H

#include "core/buffer.h"

/* The pages that may have been to blame. Starts zeroed; each thread has its own. */
typedef struct mw_undoubler {
    bool is_ready;
    uint32_t upper_halves[3][128];
} mw_undoubler;

/* If valid UTF-8 is double-encoded, in whole or in part, appends what it was and returns true. */
bool mw_undouble(mw_undoubler *undoubler, mw_text text, mw_buffer *out);

#endif

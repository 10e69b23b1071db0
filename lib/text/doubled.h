/* Double-encoded UTF-8: "č" that a program took for two characters of a code page, "Ä" and "Ť". */
#ifndef MW_TEXT_DOUBLED_H
#define MW_TEXT_DOUBLED_H

#include "core/buffer.h"

enum {
    MW_PAST_PAGES = 0x2123 /* their highest character is the trade mark sign */
};

/* The pages that may have been to blame. Starts zeroed; each thread has its own. */
typedef struct mw_undoubler {
    bool is_ready;
    char bytes[3][MW_PAST_PAGES]; /* for each character beyond ASCII, its byte in the page, or 0 */
} mw_undoubler;

/* If valid UTF-8 is double-encoded, in whole or in part, appends what it was and returns true. */
bool mw_undouble(mw_undoubler *undoubler, mw_text text, mw_buffer *out);

#endif

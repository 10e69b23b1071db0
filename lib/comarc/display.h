/* A volume's numbering as a reader is shown it, with none of the marks that are only COMARC's. */
#ifndef MW_COMARC_DISPLAY_H
#define MW_COMARC_DISPLAY_H

#include "comarc/title.h"

/* God. 5. Captions are spelled as the title, which may be NULL, usually spells them. */
mw_text mw_display_level(mw_text level, const mw_title *title, mw_arena *arena);

/* br. 1-4,6, 7/8, pril: nothing if the volume lists no issues. Notes are left out. */
mw_text mw_display_issues(const mw_volume *volume, mw_arena *arena);

/* Those spans alone, without their caption or chronology. */
mw_text mw_display_spans(const mw_span *first, const mw_span *last, mw_arena *arena);

#endif

/* Slips in typed numbering that have one meaning, and the clean form of each. */
#ifndef MW_COMARC_SPELLING_H
#define MW_COMARC_SPELLING_H

#include "comarc/volume.h"

/* The text with a hyphen for each dash, and a blank for each no-break space, outside its notes. */
mw_text mw_plain_marks(mw_text text, mw_arena *arena);

/* A level with plain marks, and with the backslash that "God. 5" lacks. */
mw_text mw_clean_level(mw_text level, mw_arena *arena);

/* The same for issues. In br.1+2 the caption could be part of a name, which sets `is_guess`. */
mw_text mw_clean_issues(mw_text issues, bool *is_guess, mw_arena *arena);

/* What all spellings of a caption or a title share: no case, no blanks, no final full stop. */
mw_text mw_spelling_key(mw_text text, mw_arena *arena);

#endif

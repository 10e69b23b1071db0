/* Between the Latin and Cyrillic alphabets of Serbian and Macedonian. */
#ifndef MW_TEXT_CYRILLIC_H
#define MW_TEXT_CYRILLIC_H

#include "core/arena.h"

/*
 * Letter by letter, with lj, nj and dž as one letter each. Macedonian adds ѓ (ǵ, gj, đ), ќ (ḱ, kj,
 * ć) and ѕ (ẑ, dz). A letter with no counterpart, such as w or é, stays.
 */
mw_text mw_to_cyrillic(mw_text latin, bool macedonian, mw_arena *arena);

/* Turns Cyrillic letters that look like Latin ones into those. Gives `text` if it has none. */
mw_text mw_fold_lookalikes(mw_text text, mw_arena *arena);

#endif

/* Between the Latin and Cyrillic alphabets of Serbian and Macedonian. */
#ifndef MW_TEXT_CYRILLIC_H
#define MW_TEXT_CYRILLIC_H

#include "core/arena.h"

/*
 * Letter by letter, with lj, nj and dž as one letter each. Macedonian adds ѓ (ǵ, gj, đ), ќ (ḱ, kj,
 * ć), ѕ (ẑ, dz), ѐ and ѝ. A letter with no counterpart, such as w or é, stays.
 */
mw_text mw_to_cyrillic(mw_text latin, bool macedonian, mw_arena *arena);

/*
 * The same for a word, into room for twice its size; gives the size written. One that has such a
 * letter is foreign, and stays whole. In "nadživeti" and its like, the two letters stay two.
 */
size_t mw_put_cyrillic_word(char *out, mw_text word, bool macedonian);

/* Turns Cyrillic letters that look like Latin ones into those. Gives `text` if it has none. */
mw_text mw_fold_lookalikes(mw_text text, mw_arena *arena);

#endif

/* Text whose accents may be composed or decomposed, which are two spellings of the same. */
#ifndef MW_CORE_ACCENTS_H
#define MW_CORE_ACCENTS_H

#include "core/arena.h"

/* NFC and NFD. Each gives the text itself if that is not UTF-8, or if the arena fails. */
mw_text mw_composed(mw_text text, mw_arena *arena);
mw_text mw_decomposed(mw_text text, mw_arena *arena);

#endif

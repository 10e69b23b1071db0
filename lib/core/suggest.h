/* Finds the name that a mistyped one was probably meant to be. */
#ifndef MW_CORE_SUGGEST_H
#define MW_CORE_SUGGEST_H

#include "core/text.h"

/* Start with {.typed = ...} and offer each known name. `best` stays empty if none is near. */
typedef struct mw_suggestion {
    mw_text typed;
    mw_text best;
    size_t distance;
} mw_suggestion;

void mw_suggest(mw_suggestion *suggestion, mw_text name);

/* `; did you mean "x"?`, or "" when nothing was near: the end of a message. */
typedef struct mw_hint {
    char text[96];
} mw_hint;
mw_hint mw_suggestion_hint(const mw_suggestion *suggestion);

#endif

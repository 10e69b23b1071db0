/* Serbian and Macedonian text that was typed in Latin, to be shown in Cyrillic. */
#ifndef MW_TEXT_ROMANIZED_H
#define MW_TEXT_ROMANIZED_H

#include "core/arena.h"

/* What a text is, which decides whether I, VI and their like are numerals. */
typedef enum mw_text_kind {
    MW_PROSE,
    MW_NUMBERING,
    MW_NAME
} mw_text_kind;

typedef struct mw_romanized {
    mw_text text;
    mw_text_kind kind;
    bool is_macedonian;
    bool follows_sign;            /* one that switches to Cyrillic, so the first word is a word */
    const mw_text *latin_phrases; /* such as "et al." and "cm" */
    size_t latin_phrase_count;
} mw_romanized;

typedef struct mw_shown_text {
    mw_text text;
    mw_text doubtful;     /* the first word that may as well be a numeral, if there is one */
    bool took_as_numeral; /* what was guessed for it */
} mw_shown_text;

/*
 * In Cyrillic, but for addresses, codes that mix letters and digits, Roman numerals, words with
 * letters that the alphabet lacks, and the phrases given.
 */
mw_shown_text mw_show_in_cyrillic(const mw_romanized *romanized, mw_arena *arena);

#endif

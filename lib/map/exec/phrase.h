/* A phrase: values in a row, and the punctuation that a table puts between and around them. */
#ifndef MW_MAP_EXEC_PHRASE_H
#define MW_MAP_EXEC_PHRASE_H

#include "map/state/list.h"
#include "table/syntax/punctuation.h"

/* It is spelled as `open`, `text`, `close`, `mark`. */
typedef struct mw_term {
    mw_text text;
    mw_text open[2]; /* a group's bracket, then its own */
    mw_text close[2];
    mw_text mark;
    const mw_action *move; /* that writes it, if any */
    mw_origin origin;
    char code;
    char subfield; /* the one that it starts; 0 if it runs on */
} mw_term;

/* Works out the brackets and the marks, and takes out of the texts those that were typed there. */
void mw_phrase_punctuate(const mw_punctuation *punctuation, mw_term *terms, size_t count,
                         mw_exec *exec);

/* The terms as one text, with no blank at its end. */
mw_text mw_phrase_spell(const mw_term *terms, size_t count, mw_exec *exec);

#endif

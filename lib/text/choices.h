/* Shows a user the charsets that some bytes may be in. */
#ifndef MW_TEXT_CHOICES_H
#define MW_TEXT_CHOICES_H

#include "text/guess.h"

/*
 * Appends a line for each likely charset, with what it makes of some words of the evidence. The
 * words are chosen so that no two lines read alike.
 */
void mw_list_choices(const mw_guess *guess, const mw_evidence *evidence, mw_buffer *out);

#endif

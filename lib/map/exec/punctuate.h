/* Punctuation and non-sort marks at work. */
#ifndef MW_MAP_EXEC_PUNCTUATE_H
#define MW_MAP_EXEC_PUNCTUATE_H

#include "map/state/step.h"

/* punctuate.c */

/* `X | NAME`: a text for each field, or one for all the values. */
mw_list mw_punctuated_text(mw_step *step, const mw_expr *expr, mw_list values);

/* The moves that follow a `punctuate`. */
void mw_punctuated_moves(mw_step *step, const mw_rule *moves);

/* unmark.c */

void mw_unmark(mw_step *step, const mw_rule *rule);

#endif

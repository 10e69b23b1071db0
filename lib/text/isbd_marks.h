/* ISBD's marks as MARC 21 has them: typed into the text, each at the end of the element before. */
#ifndef MW_TEXT_ISBD_MARKS_H
#define MW_TEXT_ISBD_MARKS_H

#include "core/text.h"

/* The mark that ends a text, or that opens it: one of : ; = / + , and the full stop. Or 0. */
char mw_closing_mark(mw_text text);
char mw_opening_mark(mw_text text);

/* The text without those marks, blanks and direction marks. A final full stop is left. */
mw_text mw_without_marks(mw_text text, bool *had_closing_mark);

/*
 * The word before a final full stop, if only a list can tell whether the stop is its own. Gives
 * false if there is no stop, or if it plainly stays: after an initial, in "U.S.", in an ellipsis.
 */
bool mw_doubtful_stop(mw_text text, mw_text *word);

/* Without the brackets round it, or the one whose partner is in another subfield. */
mw_text mw_without_brackets(mw_text text, char open, char close);

/* The size of the text up to the first of `marks` between blanks and outside brackets. */
size_t mw_first_element(mw_text text, mw_text marks);

/* The size of the `count` characters that do not file, or 0 if they are no article. */
size_t mw_nonfiling_span(mw_text text, size_t count);

#endif

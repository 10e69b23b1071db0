/* Makes any bytes safe for a terminal: control characters and bad UTF-8 become escapes. */
#ifndef MW_CORE_PRINTABLE_H
#define MW_CORE_PRINTABLE_H

#include "core/buffer.h"

/* Appends the text on one line. */
void mw_printable_add(mw_buffer *out, mw_text text);

/* Writes as much as fits in `size` bytes, with a terminator, keeping line ends and tabs. */
void mw_printable_lines(char *into, size_t size, mw_text text);

typedef struct mw_figure {
    char text[28];
    int width;
} mw_figure;

/* "1,234,567". */
mw_figure mw_figure_of(uint64_t number);

/* The ending of a noun that follows the number. */
static inline const char *mw_plural(uint64_t number)
{
    return number == 1 ? "" : "s";
}

#endif

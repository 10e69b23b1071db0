/* Puts any text into Markdown as text, on one line and fit for a table's cell. */
#ifndef MW_CROSSWALK_MARKDOWN_H
#define MW_CROSSWALK_MARKDOWN_H

#include "core/arena.h"

/* The results are terminated, even when the arena has failed. */
mw_text mw_markdown_text(mw_text text, mw_arena *arena);
mw_text mw_markdown_code(mw_text text, mw_arena *arena);

/* Code in double quotes, so that its blanks show. */
mw_text mw_markdown_literal(mw_text text, mw_arena *arena);

/* A stretch of a table as code, with its line breaks closed up. A long one is cut. */
mw_text mw_markdown_source(mw_text text, mw_arena *arena);

#endif

/* Writes a table's entries in Markdown, a section for each source tag. */
#ifndef MW_CROSSWALK_SECTIONS_H
#define MW_CROSSWALK_SECTIONS_H

#include "crosswalk/entries.h"

/* `suffix` follows each heading. The arena's `failed` says if memory ran out. */
void mw_write_sections(mw_entries entries, const char *suffix, mw_arena *arena, mw_buffer *out);

#endif

/*
 * What has been read from pipes, such as <(...), which cannot be read again for the next table. The
 * files of a table that is to be compiled again later are kept here too.
 */
#ifndef MW_TABLE_SYNTAX_PIPE_TEXTS_H
#define MW_TABLE_SYNTAX_PIPE_TEXTS_H

#include "core/hash_table.h"

/* Starts zeroed. Freeing the arena frees all. */
typedef struct mw_pipe_texts {
    mw_arena arena;
    mw_hash_table by_path; /* each item is a mw_text */
} mw_pipe_texts;

/* NULL if there is none. `texts` may be NULL. */
static inline const mw_text *mw_pipe_texts_find(const mw_pipe_texts *texts, const char *path)
{
    const mw_hash_entry *known =
        texts ? mw_hash_find(&texts->by_path, mw_text_key(mw_text_of(path))) : NULL;
    return known ? known->item : NULL;
}

/* Copies both. False means out of memory. */
MW_MUST_USE static inline bool mw_pipe_texts_keep(mw_pipe_texts *texts, const char *path,
                                                  mw_text text)
{
    mw_text key = mw_arena_copy(&texts->arena, mw_text_of(path));
    mw_text *kept = MW_NEW(&texts->arena, mw_text, 1);
    if (kept)
        *kept = mw_arena_copy(&texts->arena, text);
    texts->by_path.arena = &texts->arena;
    mw_hash_entry *entry =
        texts->arena.failed ? NULL : mw_hash_add(&texts->by_path, mw_text_key(key));
    if (entry)
        entry->item = kept;
    return entry != NULL;
}

#endif

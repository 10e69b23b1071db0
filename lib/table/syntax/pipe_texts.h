/* What has been read from pipes, such as <(...), which cannot be read again for the next table. */
#ifndef MW_TABLE_SYNTAX_PIPE_TEXTS_H
#define MW_TABLE_SYNTAX_PIPE_TEXTS_H

#include "core/hash_table.h"

/* Starts zeroed. Freeing the arena frees all. */
typedef struct mw_pipe_texts {
    mw_arena arena;
    mw_hash_table by_path; /* each item is a mw_text */
} mw_pipe_texts;

#endif

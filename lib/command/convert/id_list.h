/* The file of --ids: one identifier a line. */
#ifndef MW_COMMAND_CONVERT_ID_LIST_H
#define MW_COMMAND_CONVERT_ID_LIST_H

#include "carrier/input/input.h"
#include "core/arena.h"
#include "core/hash_table.h"

typedef struct mw_listed_id {
    mw_text text;
    bool is_found;
} mw_listed_id;

/* Starts zeroed. It has each identifier once, in the file's order. */
typedef struct mw_id_list {
    mw_listed_id *items;
    size_t count;
    size_t capacity;
    mw_hash_table numbers; /* from 1 */
    mw_arena arena;
} mw_id_list;

/* MW_BAD_OPTION if it is no such list. */
MW_MUST_USE mw_status mw_id_list_read(mw_id_list *list, mw_input *input, mw_error *error);

/* Its place in the list, from 1; or 0. */
size_t mw_id_list_find(const mw_id_list *list, mw_text id);
void mw_id_list_free(mw_id_list *list);

#endif

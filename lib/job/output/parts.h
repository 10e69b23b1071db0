/* The names of a split output's parts: one name, with %d or %03d where the number goes. */
#ifndef MW_JOB_OUTPUT_PARTS_H
#define MW_JOB_OUTPUT_PARTS_H

#include "core/arena.h"
#include "core/error.h"

typedef struct mw_part_names {
    mw_text folder; /* with its slash, or empty */
    mw_text before;
    mw_text after;
    int width;
} mw_part_names;

/* False unless the name has exactly one place for a number, and that is not in a folder's name. */
MW_MUST_USE bool mw_part_names_read(mw_part_names *names, const char *name);

/* Parts count from 1. */
const char *mw_part_path(const mw_part_names *names, uint64_t number, mw_arena *arena);

/* The number of the part that has this name in the folder, or 0. */
uint64_t mw_part_number(const mw_part_names *names, const char *file_name);

/* Lists the numbers of the parts that exist. The list is the caller's to free. */
MW_MUST_USE mw_status mw_parts_find(const mw_part_names *names, uint64_t **numbers, size_t *count,
                                    mw_error *error);

#endif

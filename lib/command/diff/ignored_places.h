/* The places that a comparison leaves out, as --ignore names them. */
#ifndef MW_COMMAND_DIFF_IGNORED_PLACES_H
#define MW_COMMAND_DIFF_IGNORED_PLACES_H

#include "core/buffer.h"
#include "core/error.h"

typedef struct mw_ignored_place {
    mw_text name;  /* a tag, in which X is any digit; "LDR"; or a column's name */
    char subfield; /* 0 for the field itself */
    size_t start;  /* the characters from `start` up to `end`, unless that is 0 */
    size_t end;
} mw_ignored_place;

/* Starts zeroed. */
typedef struct mw_ignored_places {
    mw_ignored_place *items;
    size_t count;
    size_t capacity;
} mw_ignored_places;

/* Adds a list such as "005,008/00-05", which must outlive them. It may also name the columns. */
MW_MUST_USE mw_status mw_ignored_places_add(mw_ignored_places *places, const char *list,
                                            const mw_text *columns, size_t column_count,
                                            mw_error *error);

bool mw_ignored_place_names(const mw_ignored_place *place, mw_text field);

#endif

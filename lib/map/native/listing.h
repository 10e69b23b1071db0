/* A listing: routines as the text of a C file that defines mw_natives. */
#ifndef MW_MAP_NATIVE_LISTING_H
#define MW_MAP_NATIVE_LISTING_H

#include "map/native/routine.h"

typedef struct mw_listed {
    mw_native native; /* without its functions */
    mw_routine_kind kind;
} mw_listed;

/* Starts zeroed. */
struct mw_listing {
    mw_buffer functions; /* each after those that it calls */
    mw_buffer recipes;
    mw_listed *routines; /* in the order of their names */
    size_t count;
    size_t capacity;
    bool failed; /* memory ran out, or two routines have one name */
};

/* By name, for bsearch. */
int mw_compare_natives(const void *left, const void *right);

/* Appends a line as mw_routine_add describes it. */
void mw_listing_spell(mw_buffer *out, const char *text, const uint64_t *numbers);

/* Adds the routine unless it has it. Gives its entry, which lasts until the next, or NULL. */
const mw_native *mw_listing_add(mw_listing *listing, uint64_t name, const uint64_t *words,
                                size_t length, const mw_routine *routine);

MW_MUST_USE bool mw_listing_write(const mw_listing *listing, mw_buffer *out);
void mw_listing_free(mw_listing *listing);

#endif

/* The order in which volumes are read, and how each stands to the one before it. */
#ifndef MW_COMARC_SUCCESSION_H
#define MW_COMARC_SUCCESSION_H

#include "comarc/volume.h"

/* Series by series. The result does not depend on the order in which they came. */
void mw_put_in_reading_order(const mw_volume **volumes, size_t count, mw_arena *arena);

/* How many of those are in the series of the first. */
size_t mw_series_size(const mw_volume *const *volumes, size_t count);

typedef enum mw_succession {
    MW_SAME_VOLUME,    /* another copy, or more of its issues */
    MW_SAME_NUMBER,    /* the volume goes on into another year */
    MW_NEXT_VOLUME,    /* by its number, or by its year if either has none */
    MW_UNRELATED,      /* nothing tells whether any lies between */
    MW_NONE_PUBLISHED, /* the next number after a pause, or a new series without one */
    MW_SOME_SKIPPED
} mw_succession;

mw_succession mw_succession_of(const mw_volume *earlier, const mw_volume *later);

/* Whether two levels bear the same value. */
bool mw_same_level(const mw_level *a, const mw_level *b);

/* Whether the levels above the issues are as many and have the same captions. */
bool mw_same_captions(const mw_volume *a, const mw_volume *b);

#endif

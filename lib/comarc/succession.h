/* How one volume stands to the volume before it in reading order. */
#ifndef MW_COMARC_SUCCESSION_H
#define MW_COMARC_SUCCESSION_H

#include "comarc/volume.h"

typedef enum mw_succession {
    MW_SAME_VOLUME,    /* another copy, or more of its issues */
    MW_SAME_NUMBER,    /* the volume goes on into another year */
    MW_NEXT_VOLUME,    /* by its number, or by its year if it has none */
    MW_UNRELATED,      /* nothing tells whether any lies between */
    MW_NONE_PUBLISHED, /* the next number after a pause, or a new series without one */
    MW_SOME_SKIPPED
} mw_succession;

mw_succession mw_succession_of(const mw_volume *earlier, const mw_volume *later);

/* Whether the levels above the issues are as many and have the same captions. */
bool mw_same_captions(const mw_volume *a, const mw_volume *b);

#endif

/* SHA-256, by which a report names the very files of its run. */
#ifndef MW_JOB_DIGEST_H
#define MW_JOB_DIGEST_H

#include "core/text.h"

/* In hexadecimal, or empty where it is not known. */
typedef struct mw_digest {
    char text[65];
} mw_digest;

/* Zeroed, it ignores what it is given, so that a run with no report spends nothing on it. */
typedef struct mw_digester {
    bool is_started;
    uint32_t state[8];
    uint64_t size;
    unsigned char block[64]; /* the bytes since the last whole one */
} mw_digester;

void mw_digester_start(mw_digester *digester);
void mw_digester_add(mw_digester *digester, mw_text bytes);

/* Of the bytes so far. */
mw_digest mw_digest_of(mw_digester digester);

#endif

/* SHA-256, by which a report names the very files of its run. */
#ifndef MW_JOB_DIGEST_H
#define MW_JOB_DIGEST_H

#include <nettle/sha2.h>

#include "core/text.h"

/* In hexadecimal, or empty where it is not known. */
typedef struct mw_digest {
    char text[2 * SHA256_DIGEST_SIZE + 1];
} mw_digest;

/* Zeroed, it ignores what it is given, so that a run with no report spends nothing on it. */
typedef struct mw_digester {
    bool is_started;
    struct sha256_ctx state;
} mw_digester;

void mw_digester_start(mw_digester *digester);
void mw_digester_add(mw_digester *digester, mw_text bytes);

/* Of the bytes so far. */
mw_digest mw_digest_of(mw_digester digester);

#endif

/* Adds up the saved pages of servers' answers, over all of a run's inputs, to tell if some lack. */
#ifndef MW_CARRIER_COMMON_PAGING_H
#define MW_CARRIER_COMMON_PAGING_H

#include "core/error.h"

/* What one page of an SRU or OAI-PMH answer says of itself. */
typedef struct mw_page {
    uint64_t items;
    bool has_hits;
    uint64_t hits;
    bool has_next_position;
    uint64_t token;          /* a digest of the token that asks for the next page, or 0 */
    uint64_t answered_token; /* and of the one that asked for this page, if it says */
} mw_page;

/* Starts zeroed. Where the pages allow it, their order does not matter. */
typedef struct mw_paging {
    uint64_t page_count;
    mw_page last;
    uint64_t items; /* of the last pages that agree on the hits */
    bool names_tokens;
    uint64_t token_balance; /* 0 if each token that was given has been answered */
    mw_error shortfall;     /* of an earlier answer, if any */
    mw_error complaint;     /* the first diagnostic that came beside records, if any */
} mw_paging;

void mw_paging_add(mw_paging *paging, const mw_page *page);

/* Once all the pages are added: what is missing, in words, or NULL. */
const char *mw_paging_shortfall(mw_paging *paging);

#endif

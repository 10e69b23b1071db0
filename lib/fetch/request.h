/* What a fetch asks for, and of whom: the job's options, checked and in ZOOM's terms. */
#ifndef MW_FETCH_REQUEST_H
#define MW_FETCH_REQUEST_H

#include "fetch/credentials.h"
#include "job/job.h"

/* Starts zeroed, and is not to be moved. A string that does not apply is NULL. */
typedef struct mw_request {
    mw_arena arena;
    mw_credentials credentials;

    bool is_sru;
    const char *name;    /* the server, as messages may show it */
    const char *address; /* for ZOOM alone: it may hold a token */
    const char *base;    /* Z39.50 */
    const char *version; /* SRU */

    const char *query;
    bool is_pqf;
    const char *syntax; /* Z39.50 */
    const char *schema; /* in Z39.50, the element set */

    uint64_t limit;
    uint64_t page_size;
    uint64_t timeout; /* seconds */
    uint64_t retries;
} mw_request;

/* It is to be freed even if this fails. */
MW_MUST_USE mw_status mw_request_make(mw_request *request, mw_job *job);
void mw_request_free(mw_request *request);

#endif

/* What a fetch asks for, and of whom: the job's options, checked. */
#ifndef MW_FETCH_REQUEST_H
#define MW_FETCH_REQUEST_H

#include "fetch/credentials.h"
#include "fetch/datestamp.h"
#include "job/job.h"

typedef enum mw_server_kind {
    MW_Z3950_SERVER,
    MW_SRU_SERVER,
    MW_OAI_SERVER
} mw_server_kind;

/* Starts zeroed, and is not to be moved. A string that does not apply is NULL. */
typedef struct mw_request {
    mw_arena arena;
    mw_credentials credentials;

    mw_server_kind kind;
    const char *name;    /* the server, as messages may show it */
    const char *address; /* for no message: it may hold a token */
    const char *base;    /* Z39.50 */
    const char *version; /* SRU */
    const char *cacert;
    bool is_insecure;

    const char *query;
    bool is_pqf;
    const char *syntax; /* Z39.50 */
    const char *schema; /* in Z39.50, the element set; in OAI-PMH, the metadata prefix */

    const char *oai_set;
    mw_datestamp since, until;
    bool relies_on_deletions; /* that the server announces */

    uint64_t limit;
    uint64_t page_size;
    uint64_t timeout; /* seconds */
    uint64_t retries;
} mw_request;

/* It is to be freed even if this fails. */
MW_MUST_USE mw_status mw_request_make(mw_request *request, mw_job *job);
void mw_request_free(mw_request *request);

#endif

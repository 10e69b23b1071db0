/* HTTP's GET, through libcurl: with verified certificates, and with credentials for one host. */
#ifndef MW_FETCH_HTTP_H
#define MW_FETCH_HTTP_H

#include <curl/curl.h>

#include "fetch/session.h"

/* Starts zeroed. The connection is kept from one request to the next. */
typedef struct mw_http {
    CURL *curl;
    char curl_error[CURL_ERROR_SIZE];
    mw_buffer parameters; /* of the next request */

    /* The last answer. */
    long status;
    mw_buffer body; /* unpacked */
    bool is_too_large;
    char charset[48];           /* that of its Content-Type, if any */
    bool went_without_password; /* it is from another host than the one that was named */
} mw_http;

void mw_http_add_parameter(mw_http *http, const char *name, mw_text value);

/*
 * Asks the request's server, with the parameters that were added, and forgets those. Any answer is
 * MW_OK, whatever its status. Otherwise as a protocol's `read`.
 */
MW_MUST_USE mw_status mw_http_get(mw_http *http, mw_session *session);

/* Whether the last answer's status says to try again later. */
bool mw_http_may_pass(const mw_http *http);

void mw_http_free(mw_http *http);

#endif

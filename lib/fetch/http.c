/*
 * HTTP's GET, through libcurl. Redirects are followed here, since libcurl would carry a token in
 * the URL to any host.
 */
#include "fetch/http.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <strings.h>

#include "config.h"
#include "fetch/quote.h"

#define USUAL_TOKEN_NAME "x-info-2-auth1.0-authenticationToken"

enum {
    REDIRECT_LIMIT = 10,
    BODY_LIMIT = 128 * 1024 * 1024 /* bytes, once unpacked */
};

void mw_http_add_parameter(mw_http *http, const char *name, mw_text value)
{
    mw_buffer_add_string(&http->parameters, http->parameters.size ? "&" : "");
    mw_percent_encode(mw_text_of(name), &http->parameters);
    mw_buffer_add_byte(&http->parameters, '=');
    mw_percent_encode(value, &http->parameters);
}

/* libcurl's own limit on size counts the bytes as they are sent, however far they unpack. */
static size_t on_bytes(const char *bytes, size_t size, size_t count, void *context)
{
    mw_http *http = context;
    http->is_too_large = size * count > BODY_LIMIT - http->body.size;
    if (!http->is_too_large)
        mw_buffer_add(&http->body, (mw_text){bytes, size * count});
    return http->is_too_large || http->body.failed ? 0 : size * count;
}

/* It is called at least once a second. */
static int on_progress(void *job, curl_off_t total, curl_off_t got, curl_off_t to_send,
                       curl_off_t sent)
{
    (void)total, (void)got, (void)to_send, (void)sent;
    return mw_job_check_cancelled(job) != MW_OK;
}

static void prepare_curl(void)
{
    (void)curl_global_init(CURL_GLOBAL_DEFAULT); /* if it fails, so does making a handle */
}

static CURLcode set_trust(CURL *curl, const mw_request *request)
{
    CURLcode code = curl_easy_setopt(curl, CURLOPT_SSL_VERIFYPEER, request->is_insecure ? 0L : 1L);
    if (!code)
        code = curl_easy_setopt(curl, CURLOPT_SSL_VERIFYHOST, request->is_insecure ? 0L : 2L);
    if (code || !request->cacert)
        return code;
    (void)curl_easy_setopt(curl, CURLOPT_CAPATH, NULL); /* some TLS libraries have no such folder */
    return curl_easy_setopt(curl, CURLOPT_CAINFO, request->cacert);
}

static mw_status open_handle(mw_http *http, mw_session *session)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, prepare_curl);
    CURL *curl = http->curl = curl_easy_init();
    if (curl && !curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https") &&
        !curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L) &&
        !curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)session->request->timeout) &&
        !curl_easy_setopt(curl, CURLOPT_USERAGENT, "marcwalk/" PACKAGE_VERSION) &&
        !curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "") &&
        !curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, http->curl_error) &&
        !curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_bytes) &&
        !curl_easy_setopt(curl, CURLOPT_WRITEDATA, http) &&
        !curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, on_progress) &&
        !curl_easy_setopt(curl, CURLOPT_XFERINFODATA, session->job) &&
        !curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L) && !set_trust(curl, session->request))
        return MW_OK;
    return mw_fail(&session->job->error, MW_NO_MEMORY, "cannot set libcurl up");
}

static mw_status fail_transfer(const mw_http *http, mw_session *session, CURLcode code)
{
    const mw_request *request = session->request;
    if (code == CURLE_ABORTED_BY_CALLBACK)
        return mw_job_check_cancelled(session->job);
    if (code == CURLE_OUT_OF_MEMORY || http->body.failed)
        return mw_fail_memory(&session->job->error);
    if (http->is_too_large)
        return MW_SESSION_FAIL(session, "the answer is larger than the limit of %d MiB",
                               BODY_LIMIT >> 20);
    mw_quote words =
        mw_quote_words(&request->credentials,
                       mw_text_of(*http->curl_error ? http->curl_error : curl_easy_strerror(code)));
    if (code == CURLE_PEER_FAILED_VERIFICATION)
        return MW_SESSION_FAIL(
            session,
            "the server's certificate cannot be verified (%s); name its "
            "authority with --cacert FILE, or do without the check with --insecure",
            words.text);
    if (code == CURLE_SSL_CACERT_BADFILE)
        return MW_SESSION_FAIL(
            session, "no certificate can be read (%s); --cacert takes a PEM file", words.text);
    if (code == CURLE_URL_MALFORMAT)
        return MW_SESSION_FAIL(session, "%s", words.text);
    session->may_pass = true;
    switch (code) {
    case CURLE_OPERATION_TIMEDOUT:
        return MW_SESSION_FAIL(session, "timed out with no answer in %" PRIu64 " s",
                               request->timeout);
    case CURLE_COULDNT_RESOLVE_PROXY:
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_CONNECT:
    case CURLE_SSL_CONNECT_ERROR:
        return MW_SESSION_FAIL(session, "cannot connect (%s)", words.text);
    case CURLE_GOT_NOTHING:
    case CURLE_SEND_ERROR:
    case CURLE_RECV_ERROR:
        return MW_SESSION_FAIL(session, "the connection was lost (%s)", words.text);
    case CURLE_PARTIAL_FILE:
        return MW_SESSION_FAIL(session, "the answer is cut short (%s)", words.text);
    default:
        return MW_SESSION_FAIL(session, "the answer is not sound HTTP (%s)", words.text);
    }
}

static void read_charset(mw_http *http, const char *type)
{
    *http->charset = '\0';
    while (type && (type = strchr(type, ';'))) {
        type += 1 + strspn(type + 1, " \t");
        if (strncasecmp(type, "charset=", strlen("charset=")) != 0)
            continue;
        const char *name = type + strlen("charset=");
        name += *name == '"';
        int size = 0;
        while (mw_is_letter(name[size]) || mw_is_digit(name[size]) || name[size] == '-' ||
               name[size] == '_')
            size++;
        (void)snprintf(http->charset, sizeof http->charset, "%.*s", size, name);
    }
}

/* One request. `*next` is where its answer points, if anywhere, and lasts until the next. */
static mw_status transfer(mw_http *http, mw_session *session, const char *url, const char **next)
{
    const char *const *credentials = session->request->credentials.values;
    const char *user = http->went_without_password ? NULL : credentials[MW_USER];
    CURL *curl = http->curl;
    mw_buffer_clear(&http->body);
    http->is_too_large = false;
    *http->curl_error = '\0';
    char *type = NULL, *location = NULL;
    curl_off_t retry_after = 0; /* negative for a date that has passed */
    CURLcode code;
    if ((code = curl_easy_setopt(curl, CURLOPT_URL, url)) ||
        (code = curl_easy_setopt(curl, CURLOPT_USERNAME, user)) ||
        (code = curl_easy_setopt(curl, CURLOPT_PASSWORD, user ? credentials[MW_PASSWORD] : NULL)) ||
        (code = curl_easy_perform(curl)) ||
        (code = curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &http->status)) ||
        (code = curl_easy_getinfo(curl, CURLINFO_CONTENT_TYPE, &type)) ||
        (code = curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &retry_after)) ||
        (code = curl_easy_getinfo(curl, CURLINFO_REDIRECT_URL, &location)))
        return fail_transfer(http, session, code);
    read_charset(http, type);
    session->retry_after = retry_after > 0 ? (uint64_t)retry_after : 0;
    *next = location;
    return MW_OK;
}

/* Redirects */

typedef struct origin {
    char *scheme;
    char *host;
    char *port;
} origin;

static bool read_origin(const char *url, origin *into)
{
    CURLU *parts = curl_url();
    bool is_read = parts && !curl_url_set(parts, CURLUPART_URL, url, 0) &&
                   !curl_url_get(parts, CURLUPART_SCHEME, &into->scheme, 0) &&
                   !curl_url_get(parts, CURLUPART_HOST, &into->host, 0) &&
                   !curl_url_get(parts, CURLUPART_PORT, &into->port, CURLU_DEFAULT_PORT);
    curl_url_cleanup(parts);
    return is_read;
}

static void free_origin(origin *freed)
{
    curl_free(freed->scheme);
    curl_free(freed->host);
    curl_free(freed->port);
}

static bool is_at(const origin *place, const char *scheme, const char *port)
{
    return strcmp(place->scheme, scheme) == 0 && strcmp(place->port, port) == 0;
}

/* The same scheme, host and port; or the same host's step up from HTTP to HTTPS. */
static bool is_same_server(const char *named, const char *url)
{
    origin from = {0}, to = {0};
    bool is_same = read_origin(named, &from) && read_origin(url, &to) &&
                   strcasecmp(from.host, to.host) == 0 &&
                   (is_at(&to, from.scheme, from.port) ||
                    (is_at(&from, "http", "80") && is_at(&to, "https", "443")));
    free_origin(&from);
    free_origin(&to);
    return is_same;
}

static mw_status check_redirect(mw_http *http, mw_session *session, const char *url, int count)
{
    const mw_credentials *credentials = &session->request->credentials;
    mw_quote place = mw_quote_words(credentials, (mw_text){url, strcspn(url, "?")});
    if (strncasecmp(url, "http://", strlen("http://")) != 0 &&
        strncasecmp(url, "https://", strlen("https://")) != 0)
        return MW_SESSION_FAIL(session,
                               "HTTP %ld: the server points to %s, which is neither http nor https",
                               http->status, place.text);
    if (count > REDIRECT_LIMIT)
        return MW_SESSION_FAIL(session, "HTTP %ld: more than %d redirects, the last to %s",
                               http->status, REDIRECT_LIMIT, place.text);
    if (is_same_server(session->request->name, url))
        return MW_OK;
    /* For good: another host must not be able to choose what is asked with the password. */
    http->went_without_password = credentials->values[MW_USER] != NULL;
    if (!mw_url_holds_secret(credentials, mw_text_of(url)))
        return MW_OK;
    return MW_SESSION_FAIL(session,
                           "HTTP %ld: the server points to %s; name that one if you trust it",
                           http->status, place.text);
}

static mw_status follow(mw_http *http, mw_session *session, mw_buffer *url)
{
    http->went_without_password = false;
    for (int count = 1;; count++) {
        mw_buffer_add_byte(url, '\0');
        if (url->failed)
            return mw_fail_memory(&session->job->error);
        const char *next = NULL;
        mw_status status = transfer(http, session, url->data, &next);
        if (status != MW_OK || !next ||
            (status = check_redirect(http, session, next, count)) != MW_OK)
            return status;
        mw_buffer_clear(url);
        mw_buffer_add_string(url, next);
    }
}

mw_status mw_http_get(mw_http *http, mw_session *session)
{
    const char *address = session->request->address;
    const char *const *credentials = session->request->credentials.values;
    if (credentials[MW_TOKEN])
        mw_http_add_parameter(
            http, credentials[MW_TOKEN_NAME] ? credentials[MW_TOKEN_NAME] : USUAL_TOKEN_NAME,
            mw_text_of(credentials[MW_TOKEN]));
    mw_buffer url = {.failed = http->parameters.failed};
    mw_buffer_format(&url, "%s%c", address, strchr(address, '?') ? '&' : '?');
    mw_buffer_add(&url, mw_buffer_text(&http->parameters));
    mw_buffer_clear(&http->parameters);
    mw_status status = http->curl ? MW_OK : open_handle(http, session);
    if (status == MW_OK)
        status = follow(http, session, &url);
    mw_buffer_free(&url);
    return status;
}

bool mw_http_may_pass(const mw_http *http)
{
    return http->status == 408 || http->status == 429 ||
           (http->status >= 502 && http->status <= 504);
}

void mw_http_free(mw_http *http)
{
    curl_easy_cleanup(http->curl);
    mw_buffer_free(&http->parameters);
    mw_buffer_free(&http->body);
}

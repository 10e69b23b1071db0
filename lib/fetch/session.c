/*
 * A search on a server. Left to itself, ZOOM asks for ever after an empty SRU page, takes several
 * kinds of failure for no hits, and leaves gaps unreported. So each answer is looked at as it
 * comes.
 */
#include "fetch/session.h"

#include <inttypes.h>
#include <stdio.h>
#include <yaz/diagbib1.h>
#include <yaz/diagsrw.h>
#include <yaz/oid_db.h>
#include <yaz/proto.h>
#include <yaz/zgdu.h>

#include "fetch/sru_answer.h"

enum {
    /*
     * ZOOM frees records only with their result set: ZOOM_resultset_cache_reset merely forgets
     * them. So a Z39.50 search is made anew after this many bytes. In SRU every page is a search
     * anyway.
     */
    CACHE_LIMIT = 8 * 1024 * 1024,
    CACHE_ENTRY_SIZE = 512 /* roughly, beside the record itself */
};

#define FAIL(session, ...) mw_fail(&(session)->reason, MW_IO_ERROR, __VA_ARGS__)

static const mw_credentials *credentials_of(const mw_session *session)
{
    return &session->connection.request->credentials;
}

static mw_status fail_diagnostic(mw_session *session, const char *set, int code,
                                 const char *meaning, const char *addition)
{
    const mw_credentials *credentials = credentials_of(session);
    bool is_bib1 = set && strcmp(set, "Bib-1") == 0;
    session->may_pass =
        is_bib1 && (code == YAZ_BIB1_TEMPORARY_SYSTEM_ERROR ||
                    code == YAZ_BIB1_RESULT_SET_NO_LONGER_EXISTS_UNILATERALLY_DELETED_BY_);
    mw_quote added = mw_quote_words(credentials, mw_text_of(addition ? addition : ""));
    return FAIL(session, "diagnostic %s/%d: %s%s%s",
                mw_quote_words(credentials, mw_text_of(set ? set : "")).text, code,
                mw_quote_words(credentials, mw_text_of(meaning ? meaning : "")).text,
                *added.text ? ": " : "", added.text);
}

static mw_status fail_short(mw_session *session)
{
    return FAIL(session, "the server sent fewer records than it announced");
}

/* ZOOM's addition to these starts with the address, and the server's last words may follow. */
static mw_status fail_connection(mw_session *session, int code, const char *addition)
{
    const mw_request *request = session->connection.request;
    session->may_pass = true;
    if (code == ZOOM_ERROR_TIMEOUT)
        return FAIL(session, "timed out with no answer in %" PRIu64 " s", request->timeout);
    if (code == ZOOM_ERROR_CONNECT)
        return FAIL(session, "cannot connect");
    if (code == ZOOM_ERROR_DECODE)
        return FAIL(session, "the answer is cut short, or is not %s",
                    request->is_sru ? "HTTP" : "Z39.50");
    mw_text words = mw_text_after(mw_text_of(addition), strlen(request->address));
    return FAIL(session, "the connection was lost%s",
                mw_quote_words(credentials_of(session), words).text);
}

static mw_status check_connection(mw_session *session)
{
    const char *meaning, *addition, *set;
    int code = ZOOM_connection_error_x(session->connection.zoom, &meaning, &addition, &set);
    /* A diagnostic whose URI does not end in a number has the code 0. */
    if (strcmp(set, "ZOOM") != 0)
        return fail_diagnostic(session, set, code, meaning, addition);
    switch (code) {
    case ZOOM_ERROR_NONE:
        return MW_OK;
    case ZOOM_ERROR_CONNECT:
    case ZOOM_ERROR_CONNECTION_LOST:
    case ZOOM_ERROR_DECODE:
    case ZOOM_ERROR_TIMEOUT:
        return fail_connection(session, code, addition);
    case ZOOM_ERROR_INIT:
        return FAIL(session, "the server refused the session (%s); check the credentials", meaning);
    default:
        return FAIL(session, "%s", meaning);
    }
}

/* If the hits change, their positions shift, and records would be missed or repeated unseen. */
static mw_status take_count(mw_session *session, uint64_t count)
{
    if (session->has_count && count != session->announced)
        return FAIL(session, "the hits changed from %" PRIu64 " to %" PRIu64 " during the run",
                    session->announced, count);
    uint64_t limit = session->connection.request->limit;
    uint64_t wanted = count < limit ? count : limit;
    if (wanted > INT32_MAX)
        return FAIL(session, "%" PRIu64 " hits are too many; add --limit", count);
    session->has_count = true;
    session->announced = count;
    session->wanted = wanted;
    return MW_OK;
}

static mw_status fail_syntax(mw_session *session, const Z_External *content)
{
    char room[OID_STR_MAX];
    const char *syntax = content && content->direct_reference
                             ? yaz_oid_to_string_buf(content->direct_reference, NULL, room)
                             : "an unnamed syntax";
    return FAIL(session, "it is in %s, not in MARC; choose another --syntax", syntax);
}

/* The next record as the server sent it. MW_END if it has not come. */
static mw_status peek_record(mw_session *session, mw_text *bytes)
{
    ZOOM_record record = ZOOM_resultset_record_immediate(session->results, session->taken);
    if (!record || mw_session_is_done(session))
        return MW_END;
    const Z_External *content = (const void *)ZOOM_record_get(record, "ext", NULL);
    const Odr_oct *octets =
        content && content->which == Z_External_octet ? content->u.octet_aligned : NULL;
    *bytes = octets ? (mw_text){octets->buf, (size_t)octets->len} : MW_NO_TEXT;

    mw_sru_diagnostic surrogate;
    if (mw_sru_surrogate_read(&surrogate, *bytes, credentials_of(session)))
        return FAIL(session, "%s", surrogate.words);
    const char *meaning = NULL, *addition = NULL, *set = NULL;
    int code = ZOOM_record_error(record, &meaning, &addition, &set);
    /* ZOOM makes one up for an empty page. */
    if (code && addition && mw_text_starts(mw_text_of(addition), MW_TEXT("ZOOM C generated")))
        return fail_short(session);
    if (code)
        return fail_diagnostic(session, set, code, meaning, addition);
    if (!octets)
        return fail_syntax(session, content);
    return mw_text_trim(*bytes).size ? MW_OK : FAIL(session, "it is empty");
}

static mw_status take_records(mw_session *session, mw_buffer *records)
{
    mw_text bytes;
    mw_status status;
    while ((status = peek_record(session, &bytes)) == MW_OK) {
        mw_buffer_add(records, bytes);
        session->cached += bytes.size + CACHE_ENTRY_SIZE;
        session->taken++;
    }
    return status == MW_END ? MW_OK : status;
}

static void set_number(ZOOM_connection zoom, const char *name, uint64_t number)
{
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%" PRIu64, number);
    ZOOM_connection_option_set(zoom, name, digits);
}

static uint64_t page_size(const mw_session *session)
{
    const mw_request *request = session->connection.request;
    uint64_t left = (session->has_count ? session->wanted : request->limit) - session->taken;
    return left < request->page_size ? left : request->page_size;
}

static void start_search(mw_session *session, uint64_t start, uint64_t count)
{
    const mw_request *request = session->connection.request;
    ZOOM_resultset_destroy(session->results);
    session->cached = 0;
    set_number(session->connection.zoom, "start", start);
    set_number(session->connection.zoom, "count", count);
    ZOOM_query query = ZOOM_query_create();
    (void)(request->is_pqf ? ZOOM_query_prefix : ZOOM_query_cql)(query, request->query);
    session->results = ZOOM_connection_search(session->connection.zoom, query);
    ZOOM_query_destroy(query);
}

/* Z39.50 */

static bool is_partial(ZOOM_resultset results)
{
    const char *given = ZOOM_resultset_option_get(results, "resultSetStatus");
    uint64_t status;
    return given && mw_text_number(mw_text_of(given), &status) &&
           (status == Z_SearchResponse_subset || status == Z_SearchResponse_interim);
}

static mw_status search_z3950(mw_session *session)
{
    start_search(session, 0, 0);
    bool has_failed = false;
    mw_text transcript;
    mw_status status;
    while ((status = mw_connection_wait(&session->connection, &transcript)) == MW_OK)
        if (mw_text_find(transcript, MW_TEXT("\n  searchStatus FALSE\n")) < transcript.size)
            has_failed = true;
    if (status != MW_END || (status = check_connection(session)) != MW_OK)
        return status;
    if (is_partial(session->results))
        return FAIL(session, "the server found only a part of the hits; narrow the query");
    if (has_failed)
        return FAIL(session, "the server says that the search failed, and gives no diagnostic");
    return take_count(session, ZOOM_resultset_size(session->results));
}

static mw_status read_z3950(mw_session *session, mw_buffer *records)
{
    mw_status status =
        session->results && session->cached < CACHE_LIMIT ? MW_OK : search_z3950(session);
    if (status != MW_OK || mw_session_is_done(session))
        return status;
    ZOOM_resultset_records(session->results, NULL, session->taken, page_size(session));
    while ((status = mw_connection_wait(&session->connection, NULL)) == MW_OK)
        if ((status = take_records(session, records)) != MW_OK)
            return status;
    return status == MW_END ? check_connection(session) : status;
}

/* SRU */

/* ZOOM follows these two, and would hand the user and the password to whatever host is named. */
static bool may_follow(const mw_session *session, const mw_sru_answer *answer)
{
    if (answer->http_status != 301 && answer->http_status != 302)
        return false;
    return mw_text_starts(answer->location, MW_TEXT("/")) ||
           (!credentials_of(session)->values[MW_USER] &&
            (mw_text_starts(answer->location, MW_TEXT("http://")) ||
             mw_text_starts(answer->location, MW_TEXT("https://"))));
}

static mw_status fail_http(mw_session *session, const mw_sru_answer *answer)
{
    int code = answer->http_status;
    session->may_pass = code == 408 || code == 429 || (code >= 502 && code <= 504);
    session->retry_after = answer->retry_after;
    mw_text place = mw_text_head(answer->location, mw_text_find(answer->location, MW_TEXT("?")));
    if (place.size)
        return FAIL(session, "HTTP %d: the server points to %s; name that one if you trust it",
                    code, mw_quote_words(credentials_of(session), place).text);
    mw_quote page = mw_quote_page(credentials_of(session), answer->body);
    if (code == 200)
        return FAIL(session, "the answer is not SRU%s%s", *page.text ? ": " : "", page.text);
    return FAIL(session, "HTTP %d%s%s", code, *page.text ? ": " : "", page.text);
}

static mw_status check_sru_answer(mw_session *session, const mw_sru_answer *answer)
{
    if (answer->diagnostic.is_present) {
        session->may_pass = answer->diagnostic.number == YAZ_SRW_SYSTEM_TEMPORARILY_UNAVAILABLE;
        session->retry_after = answer->retry_after;
        return FAIL(session, "%s", answer->diagnostic.words);
    }
    if (answer->http_status != 200 || !answer->is_sru)
        return fail_http(session, answer);
    const char *set = ZOOM_connection_diagset(session->connection.zoom);
    if (strcmp(set, "HTTP") == 0 ||
        ZOOM_connection_errcode(session->connection.zoom) == ZOOM_ERROR_DECODE) {
        session->may_pass = true;
        return FAIL(session, "the answer is cut short, ill-formed or not marked as XML");
    }
    mw_status status = strcmp(set, "ZOOM") != 0 ? check_connection(session) : MW_OK;
    if (status != MW_OK)
        return status;
    uint64_t count = ZOOM_resultset_size(session->results);
    return count || answer->has_count ? take_count(session, count)
                                      : FAIL(session, "the answer has no count of the hits");
}

/* Positions alone do not show it, since some servers number every page from 1. */
static mw_status check_moved_on(mw_session *session, const mw_sru_answer *answer)
{
    mw_text first;
    mw_status status = peek_record(session, &first);
    if (status != MW_OK)
        return status == MW_END ? fail_short(session) : status;
    uint64_t digest = mw_text_hash(MW_HASH_START, first);
    if (session->taken && digest == session->opening_digest &&
        answer->first_position != session->taken + 1)
        return FAIL(session, "the server ignores startRecord, and sent the last page again");
    session->opening_digest = digest;
    return MW_OK;
}

/* Some servers say of no hits that record 1 is out of range. */
static bool is_empty_result(const mw_sru_answer *answer)
{
    return answer->has_count && answer->count == 0 &&
           answer->diagnostic.number == YAZ_SRW_FIRST_RECORD_POSITION_OUT_OF_RANGE;
}

static mw_status take_sru_answer(mw_session *session, mw_text transcript, mw_buffer *records)
{
    mw_sru_answer answer;
    mw_sru_answer_read(&answer, transcript, credentials_of(session));
    if (!answer.http_status || may_follow(session, &answer))
        return MW_OK; /* what comes of it is ZOOM's to say */
    if (!session->has_count && is_empty_result(&answer))
        return take_count(session, 0);
    mw_status status = check_sru_answer(session, &answer);
    if (status != MW_OK || mw_session_is_done(session) ||
        (status = check_moved_on(session, &answer)) != MW_OK)
        return status;
    return take_records(session, records);
}

static mw_status read_sru(mw_session *session, mw_buffer *records)
{
    start_search(session, session->taken, page_size(session));
    mw_text transcript;
    mw_status status;
    while ((status = mw_connection_wait(&session->connection, &transcript)) == MW_OK)
        if ((status = take_sru_answer(session, transcript, records)) != MW_OK ||
            mw_session_is_done(session))
            return status;
    return status == MW_END ? check_connection(session) : status;
}

mw_status mw_session_read(mw_session *session, mw_buffer *records)
{
    uint64_t before = session->taken;
    session->may_pass = false;
    session->retry_after = 0;
    if (!session->connection.zoom)
        mw_connection_open(&session->connection);
    mw_status status =
        (session->connection.request->is_sru ? read_sru : read_z3950)(session, records);
    if (status == MW_OK && session->taken == before && !mw_session_is_done(session))
        status = fail_short(session);
    /* After a redirect to a short page, ZOOM is left with a task and no socket. */
    if (status != MW_OK || !ZOOM_connection_is_idle(session->connection.zoom))
        mw_session_close(session);
    return status;
}

void mw_session_close(mw_session *session)
{
    mw_connection_close(&session->connection);
    ZOOM_resultset_destroy(session->results);
    session->results = NULL;
}

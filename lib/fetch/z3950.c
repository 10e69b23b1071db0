/*
 * Z39.50, through yaz's ZOOM. Left to itself, ZOOM takes several kinds of failure for no hits, and
 * leaves gaps unreported. So each answer is looked at as it comes.
 */
#include <inttypes.h>
#include <stdio.h>
#include <yaz/diagbib1.h>
#include <yaz/oid_db.h>
#include <yaz/proto.h>

#include "fetch/connection.h"
#include "fetch/quote.h"
#include "job/located_problem.h"

enum {
    /*
     * ZOOM frees records only with their result set: ZOOM_resultset_cache_reset merely forgets
     * them. So the search is made anew after this many bytes.
     */
    CACHE_LIMIT = 8 * 1024 * 1024,
    CACHE_ENTRY_SIZE = 512 /* roughly, beside the record itself */
};

/* A hit for which no record came. MARC's carriers have no place for one, so it is told apart. */
typedef struct refusal {
    uint64_t hit;
    uint64_t offset;
    const char *words;
    struct refusal *next;
} refusal;

typedef struct z3950 {
    mw_connection connection;
    ZOOM_resultset results;
    size_t cached;   /* bytes of records that `results` holds on to */
    uint64_t offset; /* bytes of all the records so far */
    mw_arena arena;
    refusal *first_refusal, *last_refusal;
} z3950;

static bool is_bib1(const char *set)
{
    return set && strcmp(set, "Bib-1") == 0;
}

static mw_status fail_diagnostic(mw_session *session, const char *set, int code,
                                 const char *meaning, const char *addition)
{
    const mw_credentials *credentials = &session->request->credentials;
    /* The result set was just made, so one that does not exist has expired. */
    session->may_pass =
        is_bib1(set) && (code == YAZ_BIB1_TEMPORARY_SYSTEM_ERROR ||
                         code == YAZ_BIB1_RESULT_SET_NO_LONGER_EXISTS_UNILATERALLY_DELETED_BY_ ||
                         code == YAZ_BIB1_SPECIFIED_RESULT_SET_DOES_NOT_EXIST);
    mw_quote added = mw_quote_words(credentials, mw_text_of(addition ? addition : ""));
    return MW_SESSION_FAIL(session, "diagnostic %s/%d: %s%s%s",
                           mw_quote_words(credentials, mw_text_of(set ? set : "")).text, code,
                           mw_quote_words(credentials, mw_text_of(meaning ? meaning : "")).text,
                           *added.text ? ": " : "", added.text);
}

/* ZOOM's addition to these starts with the address, and the server's last words may follow. */
static mw_status fail_connection(mw_session *session, int code, const char *addition)
{
    const mw_request *request = session->request;
    session->may_pass = true;
    if (code == ZOOM_ERROR_TIMEOUT)
        return MW_SESSION_FAIL(session, "timed out with no answer in %" PRIu64 " s",
                               request->timeout);
    if (code == ZOOM_ERROR_CONNECT)
        return MW_SESSION_FAIL(session, "cannot connect");
    if (code == ZOOM_ERROR_DECODE)
        return MW_SESSION_FAIL(session, "the answer is cut short, or is not Z39.50");
    mw_text words = mw_text_after(mw_text_of(addition), strlen(request->address));
    return MW_SESSION_FAIL(session, "the connection was lost%s",
                           mw_quote_words(&request->credentials, words).text);
}

static mw_status check_connection(const z3950 *state, mw_session *session)
{
    const char *meaning, *addition, *set;
    int code = ZOOM_connection_error_x(state->connection.zoom, &meaning, &addition, &set);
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
        return MW_SESSION_FAIL(
            session, "the server refused the session (%s); check the credentials", meaning);
    default:
        return MW_SESSION_FAIL(session, "%s", meaning);
    }
}

static mw_status fail_syntax(mw_session *session, const Z_External *content)
{
    char room[OID_STR_MAX];
    const char *syntax = content && content->direct_reference
                             ? yaz_oid_to_string_buf(content->direct_reference, NULL, room)
                             : "an unnamed syntax";
    return MW_SESSION_FAIL(session, "it is in %s, not in MARC; choose another --syntax", syntax);
}

static mw_status take_refusal(z3950 *state, mw_session *session, const char *words)
{
    refusal *added = MW_NEW(&state->arena, refusal, 1);
    words = mw_arena_copy(&state->arena, mw_text_of(words)).data;
    if (!added || state->arena.failed)
        return mw_fail_memory(&session->job->error);
    *added = (refusal){session->taken + 1, state->offset, words, NULL};
    *(state->last_refusal ? &state->last_refusal->next : &state->first_refusal) = added;
    state->last_refusal = added;
    session->reason.message[0] = '\0';
    return mw_session_take_hit(session, words);
}

/* A diagnostic in a record's place costs that record, unless it would meet every other too. */
static mw_status take_surrogate(z3950 *state, mw_session *session, ZOOM_record record)
{
    const char *meaning = NULL, *addition = NULL, *set = NULL;
    int code = ZOOM_record_error(record, &meaning, &addition, &set);
    /* ZOOM makes one up for an empty page. */
    if (addition && mw_text_starts(mw_text_of(addition), MW_TEXT("ZOOM C generated")))
        return mw_session_fail_short(session);
    mw_status status = fail_diagnostic(session, set, code, meaning, addition);
    bool concerns_request = is_bib1(set) && session->taken == session->refused &&
                            (code == YAZ_BIB1_RECORD_SYNTAX_UNSUPP ||
                             code == YAZ_BIB1_SPECIFIED_ELEMENT_SET_NAME_NOT_VALID_FOR_SPECIFIED_);
    return session->may_pass || concerns_request
               ? status
               : take_refusal(state, session, session->reason.message);
}

static mw_status take_record(z3950 *state, mw_session *session, ZOOM_record record,
                             mw_buffer *records)
{
    state->cached += CACHE_ENTRY_SIZE;
    if (ZOOM_record_error(record, NULL, NULL, NULL))
        return take_surrogate(state, session, record);
    const Z_External *content = (const void *)ZOOM_record_get(record, "ext", NULL);
    if (!content || content->which != Z_External_octet || !content->u.octet_aligned)
        return fail_syntax(session, content);
    mw_text bytes = {content->u.octet_aligned->buf, (size_t)content->u.octet_aligned->len};
    if (!mw_text_trim(bytes).size)
        return take_refusal(state, session, "it is empty");
    mw_buffer_add(records, bytes);
    state->cached += bytes.size;
    state->offset += bytes.size;
    return mw_session_take_hit(session, NULL);
}

static mw_status take_records(z3950 *state, mw_session *session, mw_buffer *records)
{
    mw_status status = MW_OK;
    for (ZOOM_record record;
         status == MW_OK && !session->is_done &&
         (record = ZOOM_resultset_record_immediate(state->results, session->taken));)
        status = take_record(state, session, record, records);
    return status;
}

static bool is_partial(ZOOM_resultset results)
{
    const char *given = ZOOM_resultset_option_get(results, "resultSetStatus");
    uint64_t status;
    return given && mw_text_number(mw_text_of(given), &status) &&
           (status == Z_SearchResponse_subset || status == Z_SearchResponse_interim);
}

static mw_status search(z3950 *state, mw_session *session)
{
    const mw_request *request = session->request;
    ZOOM_resultset_destroy(state->results);
    state->cached = 0;
    ZOOM_query query = ZOOM_query_create();
    (void)(request->is_pqf ? ZOOM_query_prefix : ZOOM_query_cql)(query, request->query);
    state->results = ZOOM_connection_search(state->connection.zoom, query);
    ZOOM_query_destroy(query);

    bool has_failed = false;
    mw_text transcript;
    mw_status status;
    while ((status = mw_connection_wait(&state->connection, &transcript)) == MW_OK)
        if (mw_text_find(transcript, MW_TEXT("\n  searchStatus FALSE\n")) < transcript.size)
            has_failed = true;
    if (status != MW_END || (status = check_connection(state, session)) != MW_OK)
        return status;
    if (is_partial(state->results))
        return MW_SESSION_FAIL(session,
                               "the server found only a part of the hits; narrow the query");
    if (has_failed)
        return MW_SESSION_FAIL(session,
                               "the server says that the search failed, and gives no diagnostic");
    return mw_session_take_count(session, ZOOM_resultset_size(state->results));
}

static mw_status present(z3950 *state, mw_session *session, mw_buffer *records)
{
    uint64_t before = session->taken;
    ZOOM_resultset_records(state->results, NULL, session->taken, mw_session_page_size(session));
    mw_status status;
    while ((status = mw_connection_wait(&state->connection, NULL)) == MW_OK)
        if ((status = take_records(state, session, records)) != MW_OK)
            return status;
    if (status == MW_END)
        status = check_connection(state, session);
    return status == MW_OK && session->taken == before ? mw_session_fail_short(session) : status;
}

static void disconnect(z3950 *state)
{
    mw_connection_close(&state->connection);
    ZOOM_resultset_destroy(state->results);
    state->results = NULL;
}

static mw_status read_page(void *context, mw_session *session, mw_buffer *records)
{
    z3950 *state = context;
    if (!state->connection.zoom)
        mw_connection_open(&state->connection, session);
    mw_status status =
        state->results && state->cached < CACHE_LIMIT ? MW_OK : search(state, session);
    if (status == MW_OK && !session->is_done)
        status = present(state, session, records);
    if (status != MW_OK || !ZOOM_connection_is_idle(state->connection.zoom))
        disconnect(state);
    mw_status kept = mw_session_keep(session, records);
    if (kept != MW_OK)
        session->reason.message[0] = '\0';
    return kept == MW_OK ? status : kept;
}

static mw_status finish(void *context, mw_session *session)
{
    const z3950 *state = context;
    mw_job *job = session->job;
    mw_status status = MW_OK;
    for (const refusal *each = state->first_refusal; status == MW_OK && each; each = each->next) {
        mw_error words;
        (void)mw_fail(&words, MW_OK, "the server sent no record for hit %" PRIu64 ": %s", each->hit,
                      each->words);
        mw_source_position position = {session->request->name, each->hit, each->offset, .id = ""};
        status =
            mw_job_announce(job, &(mw_located_problem){MW_PROBLEM_SERVER_ERROR, MW_SEVERITY_ERROR,
                                                       position, .message = words.message});
        job->results.read++;
        job->results.rejected++;
    }
    return status;
}

static void free_state(void *context)
{
    z3950 *state = context;
    disconnect(state);
    mw_arena_free(&state->arena);
}

const mw_protocol mw_z3950_protocol = {sizeof(z3950), read_page, finish, free_state};

/* SRU: a search whose hits are taken a page at a time, in order and without a gap. */
#include <inttypes.h>
#include <stdio.h>
#include <yaz/diagsrw.h>

#include "carrier/xml/xml_text.h"
#include "fetch/answer.h"
#include "fetch/quote.h"
#include "job/located_problem.h"
#include "store/store.h"

#define DIAGNOSTIC_LIST "info:srw/diagnostic/1/"

enum {
    SURROGATE_WITHIN = 4096 /* bytes of a payload, in which to look for a diagnostic */
};

typedef struct sru {
    mw_http http;
    mw_answer answer;
    mw_buffer scratch;
    mw_store *store;
    mw_store_table *seen;    /* the digests of the records so far */
    uint64_t opening_digest; /* of the first record in the last page */
    uint64_t repeated;
    bool has_remarked;
} sru;

typedef struct diagnostic {
    int number;                            /* in SRU's own list; 0 for any other */
    char words[3 * sizeof(mw_quote) + 32]; /* empty if there is none */
} diagnostic;

static diagnostic read_diagnostic(mw_answer *answer, mw_text element,
                                  const mw_credentials *credentials)
{
    diagnostic found = {0};
    mw_text uri_text = mw_answer_value_in(answer, element, "uri");
    uint64_t number;
    if (mw_text_starts(uri_text, MW_TEXT(DIAGNOSTIC_LIST)) &&
        mw_text_number(mw_text_after(uri_text, strlen(DIAGNOSTIC_LIST)), &number) &&
        number < INT32_MAX)
        found.number = (int)number;
    mw_quote uri =
        uri_text.size ? mw_quote_words(credentials, uri_text) : mw_quote_page(credentials, element);
    if (mw_xml_is_idle_diagnostic(mw_text_of(uri.text)))
        return found;
    mw_quote details = mw_quote_words(credentials, mw_answer_value_in(answer, element, "details"));
    mw_text message = mw_answer_value_in(answer, element, "message");
    if (!message.size && found.number)
        message = mw_text_of(yaz_diag_srw_str(found.number));
    (void)snprintf(found.words, sizeof found.words, "diagnostic %s%s%s%s%s", uri.text,
                   message.size ? ": " : "", mw_quote_words(credentials, message).text,
                   *details.text ? ": " : "", details.text);
    return found;
}

static bool says_partial(const diagnostic *said)
{
    return said->number == YAZ_SRW_RESULT_SET_CREATED_WITH_UNPREDICTABLE_PARTIAL_RESULTS_ ||
           said->number == YAZ_SRW_RESULT_SET_CREATED_WITH_VALID_PARTIAL_RESULTS_AVAILABLE;
}

/* The first of the page's own, unless another says that the search found only some of the hits. */
static diagnostic gravest_diagnostic(mw_answer *answer, const mw_credentials *credentials)
{
    diagnostic gravest = {0};
    for (size_t i = 0; i < answer->diagnostic_count; i++) {
        diagnostic each = read_diagnostic(answer, answer->diagnostics[i], credentials);
        if (!*gravest.words || says_partial(&each))
            gravest = each;
    }
    return gravest;
}

/* A diagnostic in place of a record, as XML or packed. Servers vary in the schema they name. */
static diagnostic read_surrogate(sru *state, mw_text payload, const mw_credentials *credentials)
{
    mw_text head = mw_text_head(payload, SURROGATE_WITHIN);
    if (!mw_xml_find_element(head, "diagnostic").size) {
        if (mw_text_find(head, MW_TEXT("diagnostic")) == head.size)
            return (diagnostic){0};
        head = mw_xml_value(head, &state->scratch);
        state->answer.failed |= state->scratch.failed;
    }
    mw_text element = mw_xml_find_element(head, "diagnostic");
    if (mw_xml_find_element(head, "datafield").size)
        return (diagnostic){0};
    return read_diagnostic(&state->answer, element, credentials);
}

static void add_number(mw_http *http, const char *name, uint64_t number)
{
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%" PRIu64, number);
    mw_http_add_parameter(http, name, mw_text_of(digits));
}

static mw_status ask(sru *state, mw_session *session)
{
    const mw_request *request = session->request;
    mw_http *http = &state->http;
    const char *version = request->version ? request->version : "1.2";
    bool has_query_types = strcmp(version, "2") > 0;
    mw_http_add_parameter(http, "version", mw_text_of(version));
    mw_http_add_parameter(http, "operation", MW_TEXT("searchRetrieve"));
    if (request->is_pqf && has_query_types)
        mw_http_add_parameter(http, "queryType", MW_TEXT("pqf"));
    mw_http_add_parameter(http, request->is_pqf && !has_query_types ? "x-pquery" : "query",
                          mw_text_of(request->query));
    add_number(http, "startRecord", session->taken + 1);
    add_number(http, "maximumRecords", mw_session_page_size(session));
    mw_http_add_parameter(http, "recordSchema", mw_text_of(request->schema));
    return mw_answer_get(&state->answer, http, session);
}

static mw_status check_page(sru *state, mw_session *session)
{
    mw_answer *answer = &state->answer;
    diagnostic said = gravest_diagnostic(answer, &session->request->credentials);
    uint64_t count;
    bool has_count = mw_text_number(
        mw_answer_value(answer, mw_answer_element(answer, "numberOfRecords")), &count);
    /* Some servers say of no hits that record 1 is out of range. */
    if (has_count && !count && !session->has_count &&
        said.number == YAZ_SRW_FIRST_RECORD_POSITION_OUT_OF_RANGE)
        return mw_session_take_count(session, 0);
    if (*said.words && (!answer->item_count || says_partial(&said))) {
        session->may_pass |= said.number == YAZ_SRW_SYSTEM_TEMPORARILY_UNAVAILABLE;
        return MW_SESSION_FAIL(session, "%s", said.words);
    }
    mw_status status =
        mw_answer_check(answer, &state->http, session, "searchRetrieveResponse", "SRU");
    if (status != MW_OK)
        return status;
    if (!has_count)
        return MW_SESSION_FAIL(session, "the answer has no count of the hits");
    if (!count && answer->item_count && !session->has_count)
        return MW_SESSION_FAIL(session, "the server counts no hits, but sends records");
    if ((status = mw_session_take_count(session, count)) != MW_OK || !*said.words ||
        state->has_remarked)
        return status;
    state->has_remarked = true;
    mw_error remark;
    (void)mw_fail(&remark, MW_OK, "beside its records, the server sent the %s", said.words);
    return mw_job_warn_of_input(session->job, MW_PROBLEM_SERVER_WARNING, session->request->name,
                                remark.message);
}

/* Positions alone do not show a repeat, since some servers number every page from 1, or none. */
static mw_status check_place(sru *state, mw_session *session, const mw_answer_item *item,
                             bool is_surrogate)
{
    mw_error *error = &session->job->error;
    uint64_t position, due = session->taken + 1;
    if (!mw_text_number(mw_answer_value_in(&state->answer, item->element, "recordPosition"),
                        &position))
        position = 0;
    if (position > due)
        return mw_session_fail_short(session);
    bool is_first = item == state->answer.items;
    uint64_t digest =
        mw_text_hash(MW_HASH_START, item->payload.size ? item->payload : item->element);
    bool is_marc =
        !is_surrogate && mw_text_find(item->element, MW_TEXT("field")) < item->element.size;
    if (is_first && is_marc && session->taken && digest == state->opening_digest && position != due)
        return MW_SESSION_FAIL(session,
                               "the server ignores startRecord, and sent the last page again");
    if (is_first)
        state->opening_digest = digest;
    if (!is_marc)
        return MW_OK;
    mw_status status = state->store ? MW_OK : mw_store_open_temporary(&state->store, error);
    if (status == MW_OK && !state->seen)
        status = mw_store_table_open(&state->seen, state->store, "seen", MW_SHORT_VALUES, error);
    if (status == MW_OK)
        status = mw_store_add(state->seen, (mw_text){(const char *)&digest, sizeof digest},
                              MW_NO_TEXT, error);
    if (status != MW_REJECTED)
        return status;
    state->repeated++;
    return position && position != due
               ? MW_SESSION_FAIL(session, "the server sent record %" PRIu64 " again in its place",
                                 position)
               : MW_OK;
}

static mw_status take_item(sru *state, mw_session *session, const mw_answer_item *item)
{
    const mw_credentials *credentials = &session->request->credentials;
    if (session->is_done) {
        mw_answer_blank(&state->answer, item->element);
        return MW_OK;
    }
    diagnostic surrogate = read_surrogate(state, item->payload, credentials);
    mw_status status = check_place(state, session, item, *surrogate.words);
    if (status != MW_OK)
        return status;
    if (*surrogate.words) /* the reader will quote it */
        mw_conceal_in_page(credentials, mw_answer_bytes(&state->answer, item->payload),
                           item->payload.size);
    return mw_session_take_hit(session, *surrogate.words ? surrogate.words : NULL);
}

static mw_status read_page(void *context, mw_session *session, mw_buffer *records)
{
    sru *state = context;
    mw_answer *answer = &state->answer;
    mw_status status = ask(state, session);
    if (status != MW_OK || (status = check_page(state, session)) != MW_OK ||
        (status = mw_session_keep(session, answer->page)) != MW_OK || session->is_done)
        return status;
    if (!answer->item_count)
        return mw_session_fail_short(session);
    for (size_t i = 0; status == MW_OK && i < answer->item_count; i++)
        status = take_item(state, session, &answer->items[i]);
    if (status == MW_OK)
        mw_answer_pass_on(answer, records);
    return answer->failed ? mw_fail_memory(&session->job->error) : status;
}

/* A union of catalogues may well hold one record twice, so this alone does not fail the run. */
static mw_status finish(void *context, mw_session *session)
{
    const sru *state = context;
    if (!state->repeated)
        return MW_OK;
    mw_error words;
    (void)mw_fail(&words, MW_OK,
                  "%" PRIu64 " of the %" PRIu64
                  " hits repeated an earlier one, so as many records may be missing",
                  state->repeated, session->taken);
    return mw_job_warn_of_input(session->job, MW_PROBLEM_PARTIAL_ANSWER, session->request->name,
                                words.message);
}

static void free_state(void *context)
{
    sru *state = context;
    mw_http_free(&state->http);
    mw_answer_free(&state->answer);
    mw_buffer_free(&state->scratch);
    mw_store_close(state->store);
}

const mw_protocol mw_sru_protocol = {sizeof(sru), read_page, finish, free_state};

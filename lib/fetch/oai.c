/*
 * OAI-PMH 2.0: a harvest by ListRecords.
 *
 * A record that changes during a harvest comes twice, and only the newer is to be converted. So
 * every page is first put into a temporary store. That also keeps a slow conversion from outlasting
 * a token.
 */
#include <inttypes.h>

#include "carrier/xml/xml_text.h"
#include "fetch/answer.h"
#include "fetch/quote.h"
#include "job/located_problem.h"
#include "store/packing.h"
#include "store/store.h"

#define ROOT "OAI-PMH"

enum {
    BARREN_LIMIT =
        10000 /* pages in a row with no new record, which must be a loop of fresh tokens */
};

typedef struct oai {
    mw_http http;
    mw_answer answer;
    bool has_begun;
    mw_datestamp from, until; /* as the server can take them */

    mw_store *store;
    mw_store_table *pages;  /* by number */
    mw_store_table *newest; /* an identifier's datestamp, and the number of its item */
    mw_store_table *tokens; /* those that were followed, with the pass's number in front */
    mw_buffer key, value;

    mw_buffer token;        /* for the next page; empty for the first */
    mw_datestamp first_day; /* of the first page's responseDate, by the server's own clock */
    uint64_t restarts;
    uint64_t barren_pages;
    uint64_t page_count;
    uint64_t item_count; /* repeats included */
    uint64_t expected;   /* the server's estimate of that, or 0 */
    bool has_all_pages;
    bool is_limited; /* some records were left out */

    uint64_t pages_passed;
    uint64_t items_passed;
} oai;

static mw_text number_key(const uint64_t *number)
{
    return (mw_text){(const char *)number, sizeof *number};
}

static mw_text outer_value(mw_answer *answer, const char *name)
{
    return mw_answer_value(answer, mw_answer_element(answer, name));
}

static bool has_error(const mw_answer *answer, const char *code)
{
    for (size_t i = 0; i < answer->diagnostic_count; i++)
        if (!mw_text_is(mw_xml_attribute_value(answer->diagnostics[i], "code"), code))
            return false;
    return answer->diagnostic_count > 0;
}

/* Some servers send OAI-PMH's errors with HTTP's, so the body is heard first. */
static mw_status check_answer(oai *state, mw_session *session)
{
    const mw_answer *answer = &state->answer;
    for (size_t i = 0; i < answer->diagnostic_count; i++) {
        mw_text code = mw_xml_attribute_value(answer->diagnostics[i], "code");
        if (!code.size || (mw_text_is(code, "noRecordsMatch") && i + 1 < answer->diagnostic_count))
            continue;
        const mw_credentials *credentials = &session->request->credentials;
        mw_quote words =
            mw_quote_words(credentials, mw_answer_value(&state->answer, answer->diagnostics[i]));
        return MW_SESSION_FAIL(session, "error %s%s%s%s", mw_quote_words(credentials, code).text,
                               *words.text ? ": " : "", words.text,
                               mw_text_is(code, "cannotDisseminateFormat")
                                   ? "; name the server's prefix for MARC with --schema"
                                   : "");
    }
    return mw_answer_check(answer, &state->http, session, ROOT, ROOT);
}

/* Before the first page */

/* Both bounds must be equally fine, and not every server knows seconds. */
static void fit_dates(oai *state, bool knows_seconds)
{
    if (!knows_seconds) {
        state->from = mw_datestamp_day(state->from);
        state->until = mw_datestamp_day(state->until);
    } else if (mw_datestamp_has_time(state->from) || mw_datestamp_has_time(state->until)) {
        state->from = mw_datestamp_at(state->from, "T00:00:00Z");
        state->until = mw_datestamp_at(state->until, "T23:59:59Z");
    }
}

static mw_status identify(oai *state, mw_session *session)
{
    mw_answer *answer = &state->answer;
    mw_http_add_parameter(&state->http, "verb", MW_TEXT("Identify"));
    mw_status status = mw_answer_get(answer, &state->http, session);
    /* One that will not say what it is may still list its records, and days always work. */
    if (status != MW_OK ||
        (!has_error(answer, "badVerb") && (status = check_answer(state, session)) != MW_OK))
        return status;
    fit_dates(state, mw_text_is(outer_value(answer, "granularity"), "YYYY-MM-DDThh:mm:ssZ"));
    mw_text kept = outer_value(answer, "deletedRecord");
    if (!session->request->relies_on_deletions || mw_text_is(kept, "persistent"))
        return MW_OK;
    return mw_job_warn(session->job, MW_PROBLEM_UNANNOUNCED_DELETIONS,
                       "%s does not promise to announce every deletion (its deletedRecord is "
                       "\"%s\"), so only a full harvest notices them all",
                       session->request->name,
                       mw_quote_words(&session->request->credentials, kept).text);
}

static mw_status begin(oai *state, mw_session *session)
{
    mw_error *error = &session->job->error;
    state->from = session->request->since;
    state->until = session->request->until;
    bool must_ask = session->request->relies_on_deletions || mw_datestamp_has_time(state->until);
    mw_status status = must_ask ? identify(state, session) : MW_OK;
    if (status != MW_OK || (status = mw_store_open_temporary(&state->store, error)) != MW_OK ||
        (status = mw_store_table_open(&state->pages, state->store, "pages", MW_LONG_VALUES,
                                      error)) != MW_OK ||
        (status = mw_store_table_open(&state->newest, state->store, "newest", MW_SHORT_VALUES,
                                      error)) != MW_OK ||
        (status = mw_store_table_open(&state->tokens, state->store, "tokens", MW_SHORT_VALUES,
                                      error)) != MW_OK)
        return status;
    state->has_begun = true;
    return MW_OK;
}

/* Taking the pages */

static mw_status ask(oai *state, mw_session *session)
{
    const char *const arguments[][2] = {{"metadataPrefix", session->request->schema},
                                        {"set", session->request->oai_set},
                                        {"from", state->from.text},
                                        {"until", state->until.text}};
    mw_http *http = &state->http;
    mw_http_add_parameter(http, "verb", MW_TEXT("ListRecords"));
    if (state->token.size)
        mw_http_add_parameter(http, "resumptionToken", mw_buffer_text(&state->token));
    for (size_t i = 0; !state->token.size && i < MW_COUNT(arguments); i++)
        if (arguments[i][1] && *arguments[i][1])
            mw_http_add_parameter(http, arguments[i][0], mw_text_of(arguments[i][1]));
    return mw_answer_get(&state->answer, http, session);
}

static mw_text header_of(const mw_answer_item *item)
{
    return item->payload.size
               ? mw_text_head(item->element, (size_t)(item->payload.data - item->element.data))
               : item->element;
}

/* Fills the key with the item's identifier, or failing that its number, and the value with what is
 * known under it. */
static mw_status look_up(oai *state, const mw_answer_item *item, uint64_t number, mw_error *error)
{
    if (!mw_xml_value(mw_xml_find_element(header_of(item), "identifier"), &state->key).size) {
        mw_buffer_add_byte(&state->key, '\0');
        mw_pack_number(&state->key, number);
    }
    return state->key.failed
               ? mw_fail_memory(error)
               : mw_store_get(state->newest, mw_buffer_text(&state->key), &state->value, error);
}

/* Of two with one datestamp, the later is the newer. */
static mw_status note_item(oai *state, mw_session *session, const mw_answer_item *item)
{
    mw_error *error = &session->job->error;
    uint64_t number = state->item_count++;
    mw_status status = look_up(state, item, number, error);
    if (status != MW_OK && status != MW_END)
        return status;
    mw_text datestamp = mw_answer_value_in(&state->answer, header_of(item), "datestamp");
    if (status == MW_OK) {
        if (mw_text_compare(datestamp, mw_unpack_text(&(mw_unpacker){
                                           .rest = mw_buffer_text(&state->value)})) < 0)
            return MW_OK;
    } else if (session->taken == session->request->limit) {
        state->is_limited = true;
        return MW_OK;
    } else {
        session->taken++;
        state->barren_pages = 0;
    }
    mw_buffer_clear(&state->value);
    mw_pack_text(&state->value, datestamp);
    mw_pack_number(&state->value, number);
    return state->value.failed ? mw_fail_memory(error)
                               : mw_store_put(state->newest, mw_buffer_text(&state->key),
                                              mw_buffer_text(&state->value), error);
}

static mw_status take_token(oai *state, mw_session *session)
{
    mw_error *error = &session->job->error;
    mw_text element = mw_answer_element(&state->answer, "resumptionToken");
    uint64_t estimate;
    if (mw_text_number(mw_xml_attribute_value(element, "completeListSize"), &estimate))
        state->expected = estimate;
    mw_text token = mw_xml_value(element, &state->token);
    state->is_limited |= token.size && session->taken == session->request->limit;
    state->has_all_pages = !token.size || state->is_limited;
    mw_buffer_clear(&state->key);
    mw_pack_number(&state->key, state->restarts);
    mw_buffer_add(&state->key, token);
    if (state->token.failed || state->key.failed || state->answer.failed)
        return mw_fail_memory(error);
    if (state->has_all_pages)
        return MW_OK;
    if (++state->barren_pages > BARREN_LIMIT + (state->restarts ? state->page_count / 2 : 0))
        return MW_SESSION_FAIL(
            session, "the resumptionTokens seem to loop: %d pages in a row had no new record",
            BARREN_LIMIT);
    mw_status status = mw_store_add(state->tokens, mw_buffer_text(&state->key), MW_NO_TEXT, error);
    if (status != MW_REJECTED)
        return status;
    return MW_SESSION_FAIL(
        session, "the resumptionToken \"%s\" is repeated, so the list would loop for ever",
        mw_quote_words(&session->request->credentials, token).text);
}

/* Some servers say so after a full last page. In the middle, it would cut the list short. */
static bool says_no_more(const oai *state, const mw_session *session)
{
    return has_error(&state->answer, "noRecordsMatch") && state->answer.is_whole &&
           !session->may_pass && state->http.status != 403 && state->expected <= session->taken;
}

static mw_status take_page(oai *state, mw_session *session)
{
    mw_answer *answer = &state->answer;
    mw_job *job = session->job;
    mw_status status = ask(state, session);
    if (status != MW_OK)
        return status;
    if (state->token.size && has_error(answer, "badResumptionToken") &&
        state->restarts < session->request->retries) {
        state->restarts++;
        state->token.size = state->expected = 0;
        return MW_OK;
    }
    if (!says_no_more(state, session)) {
        if ((status = check_answer(state, session)) != MW_OK)
            return status;
        if (!mw_answer_element(answer, "ListRecords").size)
            return MW_SESSION_FAIL(session, "the answer has neither ListRecords nor an error");
    }
    mw_text day = mw_text_head(outer_value(answer, "responseDate"), MW_DAY_SIZE - 1);
    if (!state->page_count && !mw_datestamp_read(day, &state->first_day))
        session->harvest = NULL;
    status = mw_session_keep(session, answer->page);
    for (size_t i = 0; status == MW_OK && i < answer->item_count; i++)
        status = note_item(state, session, &answer->items[i]);
    if (status == MW_OK)
        status = mw_store_put(state->pages, number_key(&state->page_count),
                              mw_buffer_text(answer->page), &job->error);
    state->page_count++;
    if (job->on_progress && !job->writes_to_terminal)
        job->on_progress(job->progress_context, session->taken, session->taken,
                         state->expected > session->taken ? state->expected : 0);
    return status == MW_OK ? take_token(state, session) : status;
}

/* Passing them on */

static mw_status pass_page(oai *state, mw_session *session, mw_buffer *records)
{
    mw_error *error = &session->job->error;
    mw_answer *answer = &state->answer;
    mw_status status =
        mw_store_get(state->pages, number_key(&state->pages_passed), &state->http.body, error);
    if (status != MW_OK || (status = mw_answer_read(answer, &state->http.body, error)) != MW_OK)
        return status;
    for (size_t i = 0; i < answer->item_count; i++) {
        uint64_t number = state->items_passed++;
        if ((status = look_up(state, &answer->items[i], number, error)) != MW_OK &&
            status != MW_END)
            return status;
        mw_unpacker newest = {.rest = mw_buffer_text(&state->value)};
        (void)mw_unpack_text(&newest);
        if (status == MW_END || mw_unpack_number(&newest) != number)
            mw_answer_blank(answer, answer->items[i].element);
    }
    mw_answer_pass_on(answer, records);
    session->is_done = ++state->pages_passed == state->page_count;
    return MW_OK;
}

static mw_status read_next(void *context, mw_session *session, mw_buffer *records)
{
    oai *state = context;
    if (!state->has_begun)
        return begin(state, session);
    return state->has_all_pages ? pass_page(state, session, records) : take_page(state, session);
}

static mw_status finish(void *context, mw_session *session)
{
    const oai *state = context;
    session->has_count = !state->is_limited || state->expected > session->taken;
    session->announced = state->is_limited ? state->expected : session->taken;
    mw_datestamp until = mw_datestamp_day(state->until);
    bool ends_early = *until.text && strcmp(until.text, state->first_day.text) < 0;
    if (session->harvest && !state->is_limited)
        memcpy(session->harvest->day, ends_early ? until.text : state->first_day.text, MW_DAY_SIZE);
    return MW_OK;
}

static void free_state(void *context)
{
    oai *state = context;
    mw_http_free(&state->http);
    mw_answer_free(&state->answer);
    mw_store_close(state->store);
    mw_buffer_free(&state->key);
    mw_buffer_free(&state->value);
    mw_buffer_free(&state->token);
}

const mw_protocol mw_oai_protocol = {sizeof(oai), read_next, finish, free_state};

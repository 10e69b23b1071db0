/* Makes one input of all that a server sends. */
#include "fetch/download.h"

#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/printable.h"

enum {
    LONGEST_PAUSE = 60, /* seconds */
    LOOK_EVERY = 100    /* milliseconds: another thread's cancelling does not interrupt poll */
};

typedef struct download {
    mw_session *session;
    const mw_protocol *protocol;
    void *state;
    mw_buffer page;
    mw_text unread; /* of the page */
} download;

static mw_status give_up(const mw_session *session, uint64_t tries)
{
    mw_error *error = &session->job->error;
    const char *server = session->request->name, *reason = session->reason.message;
    char tried[48] = "";
    if (tries > 1)
        (void)snprintf(tried, sizeof tried, " (tried %" PRIu64 " times)", tries);
    if (!session->has_count)
        (void)mw_fail(error, MW_IO_ERROR, "cannot %s %s: %s%s",
                      session->request->kind == MW_OAI_SERVER ? "harvest" : "search", server,
                      reason, tried);
    else
        (void)mw_fail(error, MW_IO_ERROR,
                      "cannot fetch record %" PRIu64 " of %" PRIu64 " from %s: %s%s",
                      session->taken + 1, session->announced, server, reason, tried);
    error->may_pass = session->may_pass;
    return MW_IO_ERROR;
}

static mw_status pause_after(const mw_session *session, uint64_t tries)
{
    uint64_t seconds = UINT64_C(1) << (tries - 1);
    seconds = seconds > session->retry_after ? seconds : session->retry_after;
    seconds = seconds < LONGEST_PAUSE ? seconds : LONGEST_PAUSE;
    const mw_job *job = session->job;
    char cause[sizeof session->reason.message];
    mw_printable_lines(cause, sizeof cause, mw_text_of(session->reason.message));
    if (job->on_retry)
        job->on_retry(job->retry_context, cause, tries, seconds);
    uint64_t end = mw_milliseconds() + 1000 * seconds;
    mw_status status;
    while ((status = mw_job_check_cancelled(session->job)) == MW_OK && mw_milliseconds() < end)
        (void)poll(NULL, 0, LOOK_EVERY);
    return status;
}

/* Tries count from the last record that came, so they are bounded however the server fails. */
static mw_status fill_page(download *from)
{
    mw_session *session = from->session;
    mw_buffer_clear(&from->page);
    for (uint64_t tries = 1;; tries++) {
        uint64_t before = session->taken;
        session->reason.message[0] = '\0';
        session->may_pass = false;
        session->retry_after = 0;
        mw_status status = mw_job_check_cancelled(session->job);
        if (status == MW_OK)
            status = from->protocol->read(from->state, session, &from->page);
        if (from->page.failed)
            return mw_fail_memory(&session->job->error);
        if (status != MW_IO_ERROR || !*session->reason.message)
            return status;
        tries = session->taken == before ? tries : 1;
        if (!session->may_pass || tries > session->request->retries)
            return give_up(session, tries);
        if ((status = pause_after(session, tries)) != MW_OK || from->page.size)
            return status;
    }
}

static mw_status read_download(void *context, char *into, size_t size, size_t *got, mw_error *error)
{
    download *from = context;
    mw_session *session = from->session;
    while (!from->unread.size && !session->is_done) {
        mw_status status = fill_page(from);
        if (status != MW_OK) {
            *error = session->job->error;
            return status;
        }
        from->unread = mw_buffer_text(&from->page);
        session->job->input_size = session->wanted;
        session->job->input_done = session->taken;
    }
    mw_text part = mw_text_head(from->unread, size);
    if (part.size)
        memcpy(into, part.data, part.size);
    from->unread = mw_text_after(from->unread, part.size);
    *got = part.size;
    return MW_OK;
}

static mw_status convert_all(download *from, mw_pipeline *pipeline)
{
    mw_session *session = from->session;
    mw_job *job = session->job;
    const char *server = session->request->name;
    mw_input *input;
    mw_status status = mw_input_open_source(&input, server, read_download, from, &job->error);
    if (status == MW_OK)
        status = mw_pipeline_read(pipeline, input);
    mw_input_close(input);
    if (status == MW_OK && from->protocol->finish)
        status = from->protocol->finish(from->state, session);
    /* A record that the reader passes over, or joins to a damaged neighbour, has gone unseen. */
    if (status == MW_OK && job->results.read < session->taken)
        status = mw_fail(&job->error, MW_BAD_INPUT,
                         "%s sent %" PRIu64 " records, but only %" PRIu64 " were found to be MARC",
                         server, session->taken, job->results.read);
    job->results.has_hits = session->has_count;
    job->results.hits = session->announced;
    return status;
}

static mw_status supply(void *context, mw_pipeline *pipeline)
{
    static const mw_protocol *const protocols[] = {[MW_Z3950_SERVER] = &mw_z3950_protocol,
                                                   [MW_SRU_SERVER] = &mw_sru_protocol,
                                                   [MW_OAI_SERVER] = &mw_oai_protocol};
    mw_session *session = context;
    download from = {.session = session, .protocol = protocols[session->request->kind]};
    if (!(from.state = calloc(1, from.protocol->state_size)))
        return mw_fail_memory(&session->job->error);
    mw_status status = convert_all(&from, pipeline);
    from.protocol->free(from.state);
    free(from.state);
    mw_buffer_free(&from.page);
    return status;
}

mw_supplier mw_download(mw_session *session)
{
    /* A night's changes may be a single bad record, which must not stop every harvest after it. */
    return (mw_supplier){supply, session, .checks_pages = true,
                         .trusts_source = *session->request->since.text != '\0'};
}

/* A fetch: a conversion whose one input is the records that a server finds. */
#include <inttypes.h>
#include <stdio.h>

#include "command/convert/conversion.h"
#include "fetch/session.h"

enum {
    LONGEST_PAUSE = 60 /* seconds */
};

typedef struct download {
    mw_session session;
    mw_buffer page;
    mw_text unread; /* of the page */
} download;

static mw_status give_up(const mw_session *session, uint64_t tries, mw_error *error)
{
    const char *server = session->connection.request->name, *reason = session->reason.message;
    char tried[48] = "";
    if (tries > 1)
        (void)snprintf(tried, sizeof tried, " (tried %" PRIu64 " times)", tries);
    if (!session->has_count)
        return mw_fail(error, MW_IO_ERROR, "cannot search %s: %s%s", server, reason, tried);
    return mw_fail(error, MW_IO_ERROR,
                   "cannot fetch record %" PRIu64 " of %" PRIu64 " from %s: %s%s",
                   session->taken + 1, session->announced, server, reason, tried);
}

/* Tries count from the last record that came, so they are bounded however the server fails. */
static mw_status fill_page(mw_session *session, mw_buffer *page, mw_error *error)
{
    mw_buffer_clear(page);
    for (uint64_t tries = 1;; tries++) {
        uint64_t before = session->taken;
        mw_status status = mw_session_read(session, page);
        if (page->failed)
            return mw_fail_memory(error);
        if (status == MW_IO_ERROR) {
            tries = session->taken == before ? tries : 1;
            if (!session->may_pass || tries > session->connection.request->retries)
                return give_up(session, tries, error);
            uint64_t pause = UINT64_C(1) << (tries - 1);
            pause = pause > session->retry_after ? pause : session->retry_after;
            status = mw_connection_pause(&session->connection,
                                         pause < LONGEST_PAUSE ? pause : LONGEST_PAUSE);
            if (status == MW_OK && !page->size)
                continue;
        }
        if (status != MW_OK)
            *error = session->connection.job->error;
        return status;
    }
}

static mw_status read_download(void *context, char *into, size_t size, size_t *got, mw_error *error)
{
    download *from = context;
    mw_session *session = &from->session;
    if (!from->unread.size && !mw_session_is_done(session)) {
        mw_status status = fill_page(session, &from->page, error);
        if (status != MW_OK)
            return status;
        from->unread = mw_buffer_text(&from->page);
        session->connection.job->input_size = session->wanted;
        session->connection.job->input_done = session->taken;
    }
    mw_text part = mw_text_head(from->unread, size);
    if (part.size)
        memcpy(into, part.data, part.size);
    from->unread = mw_text_after(from->unread, part.size);
    *got = part.size;
    return MW_OK;
}

static mw_status supply_download(void *unopened, mw_pipeline *pipeline)
{
    download from = {.session.connection = *(const mw_connection *)unopened};
    mw_job *job = from.session.connection.job;
    const char *server = from.session.connection.request->name;
    mw_input *input;
    mw_status status = mw_input_open_source(&input, server, read_download, &from, &job->error);
    if (status == MW_OK)
        status = mw_pipeline_read(pipeline, input);
    /* A record that the reader passes over, or joins to a damaged neighbour, has gone unseen. */
    if (status == MW_OK && job->results.read < from.session.taken)
        status = mw_fail(&job->error, MW_BAD_INPUT,
                         "%s sent %" PRIu64 " records, but only %" PRIu64 " were found to be MARC",
                         server, from.session.taken, job->results.read);
    mw_input_close(input);
    mw_session_close(&from.session);
    mw_buffer_free(&from.page);
    return status;
}

static mw_status protect_credentials(const mw_conversion *conversion)
{
    const char *path = conversion->job->options.fetch.credentials;
    struct stat about;
    return path && stat(path, &about) == 0
               ? mw_output_set_protect(&conversion->outputs, &about, path)
               : MW_OK;
}

mw_status mw_job_fetch(mw_job *job)
{
    mw_conversion conversion;
    mw_request request = {.limit = 0};
    mw_connection connection = {.job = job, .request = &request};
    mw_status status = mw_conversion_plan(&conversion, job);
    if (status == MW_OK)
        status = mw_request_make(&request, job);
    if (status == MW_OK)
        status = protect_credentials(&conversion);
    if (status == MW_OK)
        status =
            mw_conversion_run(&conversion, (mw_supplier){supply_download, .context = &connection});
    mw_request_free(&request);
    mw_conversion_free(&conversion);
    return status;
}

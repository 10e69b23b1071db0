/* What the protocols share. */
#include "fetch/session.h"

#include <inttypes.h>
#include <time.h>

mw_status mw_session_fail_short(mw_session *session)
{
    return MW_SESSION_FAIL(session, "the server sent fewer records than it announced");
}

/* If the hits change, their positions shift, and records would be missed or repeated unseen. */
mw_status mw_session_take_count(mw_session *session, uint64_t count)
{
    if (session->has_count && count != session->announced)
        return MW_SESSION_FAIL(session,
                               "the hits changed from %" PRIu64 " to %" PRIu64 " during the run",
                               session->announced, count);
    uint64_t limit = session->request->limit;
    uint64_t wanted = count < limit ? count : limit;
    if (wanted > INT32_MAX)
        return MW_SESSION_FAIL(session, "%" PRIu64 " hits are too many; add --limit", count);
    session->has_count = true;
    session->announced = count;
    session->wanted = wanted;
    session->is_done = session->taken == wanted;
    return MW_OK;
}

uint64_t mw_session_page_size(const mw_session *session)
{
    const mw_request *request = session->request;
    uint64_t left = (session->has_count ? session->wanted : request->limit) - session->taken;
    return left < request->page_size ? left : request->page_size;
}

/* When every hit is refused, the fault is the request's, such as a schema that the server lacks. */
mw_status mw_session_take_hit(mw_session *session, const char *refusal)
{
    if (refusal && !session->refused++)
        (void)mw_fail(&session->first_refusal, MW_IO_ERROR, "%s", refusal);
    if (session->refused == session->wanted) {
        session->taken = 0;
        return MW_SESSION_FAIL(session, "%s", session->first_refusal.message);
    }
    session->is_done = ++session->taken == session->wanted;
    return MW_OK;
}

mw_status mw_session_keep(mw_session *session, const mw_buffer *received)
{
    return session->kept_source ? mw_output_write(session->kept_source, received) : MW_OK;
}

uint64_t mw_milliseconds(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

/* A search on a server, whose records are taken a page at a time, in order and without a gap. */
#ifndef MW_FETCH_SESSION_H
#define MW_FETCH_SESSION_H

#include "fetch/connection.h"

/* Start with {.connection = ...}. */
typedef struct mw_session {
    mw_connection connection;
    ZOOM_resultset results;
    size_t cached; /* bytes of records that `results` holds on to */

    bool has_count;
    uint64_t announced; /* the hits */
    uint64_t wanted;    /* the same within the limit */
    uint64_t taken;
    uint64_t opening_digest; /* of the first record in the last SRU answer */

    /* About the last failure. */
    mw_error reason;
    bool may_pass;        /* so that another try makes sense */
    uint64_t retry_after; /* seconds, if the server said */
} mw_session;

static inline bool mw_session_is_done(const mw_session *session)
{
    return session->has_count && session->taken == session->wanted;
}

/*
 * Appends the bytes of the next records. MW_IO_ERROR comes with a reason, and perhaps after some
 * records; the next call then goes on from there with a new connection.
 */
MW_MUST_USE mw_status mw_session_read(mw_session *session, mw_buffer *records);
void mw_session_close(mw_session *session);

#endif

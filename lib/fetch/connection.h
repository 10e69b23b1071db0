/* A Z39.50 connection that prints nothing, and whose waits heed the time-out and cancelling. */
#ifndef MW_FETCH_CONNECTION_H
#define MW_FETCH_CONNECTION_H

#include <yaz/wrbuf.h>
#include <yaz/zoom.h>

#include "fetch/session.h"

/* Starts zeroed. */
typedef struct mw_connection {
    const mw_session *session;
    ZOOM_connection zoom; /* NULL while it is closed */
    WRBUF transcript;
} mw_connection;

/* Only prepares: nothing is sent, and nothing fails, before a wait. */
void mw_connection_open(mw_connection *connection, const mw_session *session);
void mw_connection_close(mw_connection *connection);

/*
 * Lets ZOOM work on what it has been asked. MW_OK when an answer has come, MW_END when ZOOM can do
 * no more, or MW_CANCELLED. A failure or a time-out is left as ZOOM's error.
 *
 * With `transcript`, that gets ZOOM's printout of the answer, which lasts until the next wait.
 */
MW_MUST_USE mw_status mw_connection_wait(mw_connection *connection, mw_text *transcript);

#endif

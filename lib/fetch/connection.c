/* A connection of ZOOM's, driven from our own loop. */
#include "fetch/connection.h"

#include <poll.h>
#include <pthread.h>
#include <yaz/log.h>

enum {
    LOOK_EVERY = 100 /* milliseconds: another thread's cancelling does not interrupt poll */
};

/*
 * yaz has one log for the process, which prints answers that it cannot parse, and with $YAZ_LOG
 * even addresses. ZOOM's first search also sets up statics without a lock, so an idle one is made
 * here.
 */
static void prepare_yaz(void)
{
    yaz_log_init_file(NULL);
    ZOOM_connection unconnected = ZOOM_connection_create(NULL);
    ZOOM_resultset_destroy(ZOOM_connection_search_pqf(unconnected, "x"));
    ZOOM_connection_destroy(unconnected);
}

void mw_connection_open(mw_connection *connection, const mw_session *session)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, prepare_yaz);
    const mw_request *request = session->request;
    connection->session = session;
    const char *const *credentials = request->credentials.values;
    const char *const options[][2] = {
        {"async", "1"},
        {"implementationName", "marcwalk"},
        {"user", credentials[MW_USER]},
        {"password", credentials[MW_PASSWORD]},
        {"group", credentials[MW_GROUP]},
        {"databaseName", request->base},
        {"setname", "default"}, /* so that a new search replaces the last on the server */
        {"preferredRecordSyntax", request->syntax},
        {"elementSetName", request->schema},
    };
    connection->zoom = ZOOM_connection_create(NULL);
    connection->transcript = wrbuf_alloc();
    for (size_t i = 0; i < MW_COUNT(options); i++)
        if (options[i][1])
            ZOOM_connection_option_set(connection->zoom, options[i][0], options[i][1]);
    ZOOM_connection_connect(connection->zoom, request->address, 0);
}

void mw_connection_close(mw_connection *connection)
{
    ZOOM_connection_destroy(connection->zoom);
    wrbuf_destroy(connection->transcript);
    connection->zoom = NULL;
    connection->transcript = NULL;
}

static void serve_socket(ZOOM_connection zoom, int events)
{
    /* What came before a hang-up is read first: it may be the server's reason. */
    int mask =
        (events & POLLIN ? ZOOM_SELECT_READ : 0) | (events & POLLOUT ? ZOOM_SELECT_WRITE : 0);
    (void)ZOOM_connection_fire_event_socket(zoom, mask ? mask : ZOOM_SELECT_EXCEPT);
}

static void poll_once(ZOOM_connection zoom)
{
    int mask = ZOOM_connection_get_mask(zoom);
    struct pollfd socket = {
        .fd = ZOOM_connection_get_socket(zoom),
        .events = (short)((mask & ZOOM_SELECT_READ ? POLLIN : 0) |
                          (mask & ZOOM_SELECT_WRITE ? POLLOUT : 0)),
    };
    if (poll(&socket, 1, LOOK_EVERY) > 0)
        serve_socket(zoom, socket.revents);
}

/* The time-out is for a whole answer, so that a trickle of bytes cannot put it off for ever. */
static mw_status await_answer(mw_connection *connection)
{
    uint64_t deadline = mw_milliseconds() + 1000 * connection->session->request->timeout;
    for (;;) {
        mw_status status = mw_job_check_cancelled(connection->session->job);
        if (status != MW_OK)
            return status;
        while (ZOOM_connection_process(connection->zoom))
            if (ZOOM_connection_last_event(connection->zoom) == ZOOM_EVENT_RECV_APDU)
                return MW_OK;
        if (!ZOOM_connection_get_mask(connection->zoom))
            return MW_END;
        if (mw_milliseconds() < deadline)
            poll_once(connection->zoom);
        else
            (void)ZOOM_connection_fire_event_timeout(connection->zoom);
    }
}

mw_status mw_connection_wait(mw_connection *connection, mw_text *transcript)
{
    wrbuf_rewind(connection->transcript);
    /* Set anew each time, since ZOOM's printer keeps a copy of all that it has printed. */
    ZOOM_connection_save_apdu_wrbuf(connection->zoom, transcript ? connection->transcript : NULL);
    mw_status status = await_answer(connection);
    if (transcript)
        *transcript =
            (mw_text){wrbuf_buf(connection->transcript), wrbuf_len(connection->transcript)};
    return status;
}

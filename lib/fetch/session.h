/* What the protocols share: how far a fetch has come, and why its last step failed. */
#ifndef MW_FETCH_SESSION_H
#define MW_FETCH_SESSION_H

#include "feed/harvest.h"
#include "fetch/request.h"
#include "job/output/output.h"

/* Starts zeroed but for the first three. */
typedef struct mw_session {
    mw_job *job;
    const mw_request *request;
    mw_output *kept_source; /* or NULL */

    bool has_count;
    uint64_t announced; /* the hits */
    uint64_t wanted;    /* the same within the limit */
    uint64_t taken;
    bool is_done;
    mw_harvest *harvest; /* if not NULL, is told the day up to which a harvest has missed nothing */

    /* Of those taken, the hits for which the server sent a diagnostic. */
    uint64_t refused;
    mw_error first_refusal;

    /* About the last failure. */
    mw_error reason;
    bool may_pass;        /* so that another try makes sense */
    uint64_t retry_after; /* seconds, if the server said */
} mw_session;

typedef struct mw_protocol {
    size_t state_size; /* the state starts as this many zero bytes */

    /*
     * Fills an empty buffer with the next records, if any. MW_IO_ERROR with a reason is the
     * server's failure, perhaps after some records, and the next call goes on from there. Any other
     * failure is final, and is worded in the job's error.
     */
    mw_status (*read)(void *state, mw_session *session, mw_buffer *records);
    /* Follows when every record has been converted. It may be NULL. */
    mw_status (*finish)(void *state, mw_session *session);
    void (*free)(void *state);
} mw_protocol;

extern const mw_protocol mw_z3950_protocol;
extern const mw_protocol mw_sru_protocol;
extern const mw_protocol mw_oai_protocol;

/* Each words the reason, and gives MW_IO_ERROR. */
#define MW_SESSION_FAIL(session, ...) mw_fail(&(session)->reason, MW_IO_ERROR, __VA_ARGS__)
mw_status mw_session_fail_short(mw_session *session);

/* Fails if the hits are not what they were. */
MW_MUST_USE mw_status mw_session_take_count(mw_session *session, uint64_t count);

/* How many records to ask for next. */
uint64_t mw_session_page_size(const mw_session *session);

/* Counts the next hit. `refusal` is the diagnostic that stands in its place, or NULL. */
MW_MUST_USE mw_status mw_session_take_hit(mw_session *session, const char *refusal);

/* Saves what the server sent, if that is wanted. */
MW_MUST_USE mw_status mw_session_keep(mw_session *session, const mw_buffer *received);

/* Of a clock that never goes back. */
uint64_t mw_milliseconds(void);

#endif

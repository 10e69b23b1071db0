/* Fits a fetch to its feed: where a harvest goes on from, and whether it is all that there is. */
#ifndef MW_FETCH_RESUMPTION_H
#define MW_FETCH_RESUMPTION_H

#include "feed/feed.h"
#include "fetch/session.h"

/* The request is the session's, and must outlive the feed's run. */
MW_MUST_USE mw_status mw_resume_feed(mw_feed *feed, mw_request *request, mw_session *session);

#endif

/* Finds the records that a feed's input no longer has, and guards against deleting by accident. */
#ifndef MW_FEED_ABSENCES_H
#define MW_FEED_ABSENCES_H

#include "feed/feed.h"

/* Once the input is read. It fails if too many records would go, with nothing changed. */
MW_MUST_USE mw_status mw_feed_find_absences(mw_feed *feed);

#endif

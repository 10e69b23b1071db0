/* OAI-PMH's dates: a day, or a second in UTC. */
#ifndef MW_FETCH_DATESTAMP_H
#define MW_FETCH_DATESTAMP_H

#include "core/text.h"

/* Empty for none, which every function leaves so. */
typedef struct mw_datestamp {
    char text[sizeof "YYYY-MM-DDThh:mm:ssZ"];
} mw_datestamp;

/* False unless the text is a date that exists, in one of the two forms. */
MW_MUST_USE bool mw_datestamp_read(mw_text text, mw_datestamp *date);

bool mw_datestamp_has_time(mw_datestamp date);
mw_datestamp mw_datestamp_day(mw_datestamp date);
mw_datestamp mw_datestamp_day_before(mw_datestamp date);

/* Gives a day a time, such as "T00:00:00Z". One that has a time keeps it. */
mw_datestamp mw_datestamp_at(mw_datestamp date, const char *time);

#endif

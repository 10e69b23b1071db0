/*
 * What a feed remembers of OAI-PMH: which record each identifier stands for, since a deleted header
 * has nothing else, and the day up to which each list has been harvested.
 */
#ifndef MW_FEED_HARVEST_H
#define MW_FEED_HARVEST_H

#include "store/store.h"

enum {
    MW_DAY_SIZE = sizeof "YYYY-MM-DD"
};

/* Starts zeroed, and is for the job's thread. A source key is as mw_add_source_key makes it. */
typedef struct mw_harvest {
    /* In the state file. */
    mw_store_table *items;   /* an OAI identifier's source key; empty once it is deleted */
    mw_store_table *holders; /* a source key's OAI identifier, and the set that it came in */
    mw_store_table *days;    /* by target and list */

    /* Of this run. */
    mw_store_table *seen;      /* as `items` */
    mw_store_table *withdrawn; /* the source keys that the server has taken back */
    uint64_t unknown_deletions;

    /* For a fetch to set. */
    mw_text set;
    mw_text list;          /* names the server, the set and the prefix */
    bool reaches_back;     /* past the day that the next run would go on from */
    char day[MW_DAY_SIZE]; /* up to which the list is now whole; empty if it has come no further */

    mw_buffer key;
    mw_buffer value;
    mw_buffer holder;
} mw_harvest;

MW_MUST_USE mw_status mw_harvest_open(mw_harvest *harvest, mw_store *state, mw_store *temporary,
                                      mw_error *error);
void mw_harvest_free(mw_harvest *harvest);

/* Takes an identifier with its record's source key, which is empty for a deleted header. */
MW_MUST_USE mw_status mw_harvest_take(mw_harvest *harvest, mw_text identifier, mw_text source_key,
                                      mw_error *error);

/* Once the input is read: finds what is withdrawn, and updates the state without committing it. */
MW_MUST_USE mw_status mw_harvest_settle(mw_harvest *harvest, mw_error *error);

/* Whether a record that the input lacks is gone, given whether the input is all that there is. */
MW_MUST_USE mw_status mw_harvest_is_gone(mw_harvest *harvest, mw_text source_key, bool is_whole,
                                         bool *is_gone, mw_error *error);

/* The day up to which a target has had the list, or ""; whether any has had any; and this run's. */
MW_MUST_USE mw_status mw_harvest_find_day(mw_harvest *harvest, const char *target,
                                          char day[MW_DAY_SIZE], mw_error *error);
MW_MUST_USE mw_status mw_harvest_has_days(mw_harvest *harvest, bool *has_any, mw_error *error);
MW_MUST_USE mw_status mw_harvest_note_day(mw_harvest *harvest, const char *target, mw_error *error);

/* What a run that reaches back leaves in doubt, the next can send only if it harvests all. */
MW_MUST_USE mw_status mw_harvest_doubt_day(mw_harvest *harvest, const char *target,
                                           mw_error *error);

#endif

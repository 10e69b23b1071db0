/*
 * A feed: a conversion that sends only what its state file does not have.
 *
 * While the input is read, the state file is only read too. Workers compare each record with it
 * (changes.h), and what they find waits in the run's temporary store. So nothing is written before
 * the deletions are known and allowed, and they can come first in each output.
 */
#ifndef MW_FEED_FEED_H
#define MW_FEED_FEED_H

#include "feed/harvest.h"
#include "feed/state_file.h"
#include "job/output/output_set.h"
#include "job/output/sink.h"

/* A target, or the records as they are if the run has none. */
typedef struct mw_feed_target {
    const char *name;
    mw_target_output output;
    /* The target as on the state's first day, so that no date is a change. NULL on that day. */
    mw_target *reference;
    mw_changes *changes; /* in the results */
    uint64_t held;       /* by the receiver before this run */
    uint64_t going;      /* of those */
} mw_feed_target;

/* Starts zeroed. Workers read it as it is after mw_feed_open. */
typedef struct mw_feed {
    mw_job *job;
    mw_state_file state;
    mw_harvest harvest;
    mw_feed_target *targets;
    size_t target_count;
    bool is_partial; /* records that the input lacks are not gone */

    mw_store_table *present;   /* the keys of the input's records */
    mw_store_table *updates;   /* for the state file */
    mw_store_table *deletions; /* by target, in order */
    mw_store_table *records;   /* the encoded records of every sink, in order */
    uint64_t sequence;
    uint64_t named_rejects; /* rejected records that were read whole and have an identifier */
    mw_buffer key;
    mw_buffer value;
} mw_feed;

/* Opens the job's state file, once its targets are loaded. It is to be freed even if this fails. */
MW_MUST_USE mw_status mw_feed_open(mw_feed *feed, mw_job *job, mw_store *temporary);
void mw_feed_free(mw_feed *feed);

/* Refuses outputs that would replace the state file, or changes that nobody has collected. */
MW_MUST_USE mw_status mw_feed_check_outputs(mw_feed *feed, const mw_output_set *outputs,
                                            const mw_sink *sinks, size_t sink_count);

/* What a worker has found. A log is a row of these, made by mw_feed_log. */
typedef enum mw_feed_event {
    MW_FEED_PRESENT,  /* key: a source's */
    MW_FEED_REJECTED, /* likewise */
    MW_FEED_ITEM,   /* key: an OAI identifier; value: its source's key, or empty if it is deleted */
    MW_FEED_UPDATE, /* key: in the state file; value: its new list, or empty for none */
    MW_FEED_SENT,   /* key: the status */
    MW_FEED_GOING,  /* key: the format's name; value: the packed deletion */
    MW_FEED_GONE    /* likewise, for a deletion that is in doubt */
} mw_feed_event;

void mw_feed_log(mw_buffer *log, mw_feed_event event, size_t target, mw_text key, mw_text value);

/* These two take what workers have made, in the order of the input. */
MW_MUST_USE mw_status mw_feed_take_log(mw_feed *feed, mw_text log);
MW_MUST_USE mw_status mw_feed_hold_records(mw_feed *feed, size_t sink_number, mw_text encoded);

/* Once all is known: writes the deletions and then the records that were held. */
MW_MUST_USE mw_status mw_feed_write(mw_feed *feed, mw_sink *sinks, size_t sink_count);

/* Before anything can reach the receiver: puts this run's records into the state file, in doubt. */
MW_MUST_USE mw_status mw_feed_commit(mw_feed *feed);

/* After the outputs are published. A failure only warns, since the next run sends them again. */
MW_MUST_USE mw_status mw_feed_confirm(mw_feed *feed);

#endif

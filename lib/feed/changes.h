/* Finds what a source record changes for each target's receiver. */
#ifndef MW_FEED_CHANGES_H
#define MW_FEED_CHANGES_H

#include "feed/feed.h"
#include "map/mapper.h"

/* Each thread has its own. The feed and the claims must outlive it. */
typedef struct mw_change_finder mw_change_finder;

MW_MUST_USE mw_change_finder *mw_change_finder_new(const mw_feed *feed, mw_claims *claims);
void mw_change_finder_free(mw_change_finder *finder);

/* Starts on a source record. What is found of it goes into `log`, for mw_feed_take_log. */
void mw_changes_begin(mw_change_finder *finder, const char *series, mw_text id, mw_buffer *log);

/* The source came under this OAI identifier, if that is not empty. */
void mw_changes_name_item(mw_change_finder *finder, mw_text identifier);

/* Maps the source as on the state's first day. It goes before the target's own run. */
MW_MUST_USE mw_status mw_changes_map_reference(mw_change_finder *finder, size_t target,
                                               const mw_record *source);

/*
 * Takes all that the source now is in a target, which may be nothing, and leaves in `*mapped` the
 * records that are to be sent. They last until the next source.
 */
MW_MUST_USE mw_status mw_changes_find(mw_change_finder *finder, size_t target, mw_mapped *mapped,
                                      mw_error *error);

/* The source was in the input. A rejected one stays as it is, and its findings must be undone. */
MW_MUST_USE mw_status mw_changes_end(mw_change_finder *finder, bool is_accepted);

/* For records that the input lacks: logs their deletions, or only those that are in doubt. */
MW_MUST_USE mw_status mw_log_absent(const mw_feed *feed, size_t target, mw_text key,
                                    mw_sent_list old, bool are_gone, mw_buffer *log,
                                    mw_buffer *scratch);

#endif

/* What a feed writes into a record: its status, its date of entry and the time of its change. */
#ifndef MW_FEED_STAMP_H
#define MW_FEED_STAMP_H

#include "feed/state_file.h"
#include "map/target.h"

/* Of all but the leader's lengths and the status. State files hold it, so it never changes. */
uint64_t mw_record_digest(const mw_record *record);

/* Whether a source record's status says that it is deleted. */
bool mw_is_marked_deleted(const mw_record *record);

/* Empty if its format has none. */
mw_text mw_date_entered(const mw_record *record);

/*
 * A copy of the record as it is sent. A row gets its status as a last cell, and a paragraph stays
 * as it is. The copy lives in the arena, whose `failed` says if memory ran out.
 */
mw_record mw_stamped(const mw_record *record, const mw_target_output *output, const mw_sent *sent,
                     mw_arena *arena);

#endif

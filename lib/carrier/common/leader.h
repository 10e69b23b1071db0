/* The positions of the leader that describe ISO 2709's layout. Every carrier passes them on. */
#ifndef MW_CARRIER_COMMON_LEADER_H
#define MW_CARRIER_COMMON_LEADER_H

#include "core/problem.h"
#include "core/record.h"

enum {
    MW_BASE_POSITION = 12, /* in the leader, of the offset at which the fields start */
    MW_ENTRY_SIZE = 12     /* in the directory: a tag, four digits of length and five of offset */
};

/* States the layout that we read and write: positions 10, 11 and 20 to 22 of the leader. */
static inline void mw_leader_set_layout(char leader[MW_LEADER_SIZE])
{
    leader[10] = leader[11] = '2';
    leader[20] = '4';
    leader[21] = '5';
    leader[22] = '0';
}

/* For a record with an `odd_leader`, once its format is known: completes the leader, and warns. */
void mw_leader_finish(mw_record *record, mw_problems *problems);

#endif

/* A crosswalk: what a target's compiled rules do with each source place, in Markdown. */
#ifndef MW_CROSSWALK_CROSSWALK_H
#define MW_CROSSWALK_CROSSWALK_H

#include "core/buffer.h"
#include "map/target.h"

/* If memory runs out, the buffer has failed. */
void mw_write_crosswalk(const mw_target *target, mw_buffer *out);

#endif

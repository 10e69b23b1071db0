/*
 * Tells the NULs that pad a file from a hole, which is what a lost block of a disk or a broken copy
 * leaves in place of any number of records.
 */
#ifndef MW_CARRIER_INPUT_ZEROS_H
#define MW_CARRIER_INPUT_ZEROS_H

#include "core/text.h"

/* The NULs that were found between an input's records. Starts zeroed. */
typedef struct mw_zeros {
    uint64_t run_start; /* of the latest run, which may go on */
    uint64_t run_size;
    uint64_t holes; /* the runs before it that are no padding */
    uint64_t first_hole;
    uint64_t hole_bytes;
} mw_zeros;

/* Whether a run of NULs could hide not even a field, or fills up a block as on a tape. */
bool mw_is_padding_run(uint64_t offset, uint64_t size);

/* How many NULs the bytes start with. */
size_t mw_count_zeros(mw_text bytes);

/* Notes the NULs among bytes that start at `offset`. */
void mw_zeros_note(mw_zeros *zeros, mw_text bytes, uint64_t offset);

/* Judges the latest run, which has ended. */
void mw_zeros_end_run(mw_zeros *zeros);

#endif

/* A stage: what a command does with each record that the pipeline reads. */
#ifndef MW_JOB_STAGE_H
#define MW_JOB_STAGE_H

#include "job/job.h"

/* Bytes that workers make, and that are delivered in the order of the input. */
typedef struct mw_lane {
    mw_buffer bytes;
    mw_format format; /* of the first record in them */
} mw_lane;

typedef struct mw_stage {
    void *context;
    size_t lane_count;

    /* These run on the job's thread, and word their failures in the job's error. */

    /* Makes one worker's state, which is passed to `stop` even if this fails. */
    mw_status (*start)(void *context, void **state);
    /* Adds a worker's counts to the results, when every record is done. */
    mw_status (*gather)(void *context, void *state);
    void (*stop)(void *state);
    mw_status (*deliver)(void *context, size_t lane_number, const mw_lane *lane);
    /* Takes each rejected record. It may be NULL. */
    mw_status (*reject)(void *context, const mw_carrier_reader *carrier, const mw_frame *frame,
                        uint64_t record);

    /* These run on any thread, and fail only for want of memory. */

    /* Says where the next record was read, without its identifier. It may be NULL. */
    void (*locate)(void *state, mw_origin origin);
    /* MW_OK or MW_REJECTED. The record's problems so far are in `problems`. */
    mw_status (*process)(void *state, const mw_record *record, mw_lane *lanes,
                         mw_problems *problems);
    /* Follows `process` once the problems are weighed: counts the record, or takes it back. */
    mw_status (*settle)(void *state, bool is_accepted, mw_lane *lanes);
} mw_stage;

#endif

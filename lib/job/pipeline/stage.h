/* A stage: what a command does with each record that the pipeline reads. */
#ifndef MW_JOB_PIPELINE_STAGE_H
#define MW_JOB_PIPELINE_STAGE_H

#include "job/job.h"

/* Bytes that workers make, and that are delivered in the order of the input. */
typedef struct mw_lane {
    mw_buffer bytes;
    mw_format format; /* of the first record in them */
} mw_lane;

enum {
    MW_HAND_SIZE = 32 /* the most records that a worker has in hand */
};

/* A record in a worker's hand. */
typedef struct mw_task {
    mw_record record;
    mw_problems problems;
    mw_source_position origin; /* without its identifier */
    size_t place;              /* in the hand, from 0 */
    size_t passes;             /* that it has come through */
} mw_task;

typedef struct mw_stage {
    void *context;
    size_t lane_count;
    size_t later_passes; /* over each record, after the first */
    bool takes_several;  /* each pass goes over several records before the next one starts */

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

    /* Makes the next pass: MW_OK, or MW_REJECTED to end them. */
    mw_status (*process)(void *state, mw_task *task, mw_lane *lanes);
    /*
     * Follows for each record that was read, in order, once its problems are weighed: counts it, or
     * takes back all that the passes did.
     */
    mw_status (*settle)(void *state, const mw_task *task, bool is_accepted, mw_lane *lanes);
} mw_stage;

#endif

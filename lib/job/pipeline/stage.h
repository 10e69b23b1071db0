/*
 * A stage: what a command does with each record that the pipeline reads.
 *
 * A worker leaves all that it makes of a batch in the batch's yield, and only the job's thread
 * takes that into the run, in the order of the input.
 *
 * A record's result may depend on the records before it, as when a barcode is taken already. A
 * worker that is ahead of its turn then assumes the usual answer, and notes that in the yield.
 * `confirm` is the ordered step: it tests those assumptions. If one was wrong, the yield is
 * discarded and the batch is worked on again in its turn. So no result depends on the threads.
 */
#ifndef MW_JOB_PIPELINE_STAGE_H
#define MW_JOB_PIPELINE_STAGE_H

#include "job/job.h"

/* What a batch's records have come to since it was last delivered. */
typedef struct mw_yield {
    mw_buffer *buffers;
    void *counts; /* the stage's own */
} mw_yield;

/* The record that a worker is at. */
typedef struct mw_task {
    mw_record record;
    mw_problems problems;
    mw_source_position position; /* without its identifier */
    mw_oai_header oai;
    bool is_in_turn; /* this is the job's thread, and all earlier records have been confirmed */
    bool is_skipped; /* for the stage to set */
    bool is_last;    /* likewise, and only in its turn: the run is to read no further */
} mw_task;

/* A function that the stage has no use for is NULL, unless it is `start`, `stop` or `process`. */
typedef struct mw_stage {
    void *context;
    size_t buffer_count;
    bool takes_stubs;        /* of OAI-PMH's deleted records; otherwise they count as skipped */
    const mw_target *linker; /* if not NULL, it follows each record's links first, */
    bool takes_filled;       /* and the stage gets the record with them filled in */
    size_t counts_size;      /* the counts start as this many zero bytes */

    /* These run on the job's thread, and word their failures in the job's error. */

    /* Makes one worker's state, which is passed to `stop` even if this fails. */
    mw_status (*start)(void *context, void **state);
    void (*stop)(void *state);
    /* Tests a yield made ahead of its turn. If it does not hold, nothing may be changed. */
    mw_status (*confirm)(void *context, const mw_yield *yield, bool *holds);
    mw_status (*deliver)(void *context, size_t buffer_number, mw_text bytes);
    /* Adds the counts to the run's, and leaves them ready for more records. */
    mw_status (*gather)(void *context, void *counts);
    void (*free_counts)(void *context, void *counts);
    mw_status (*reject)(void *context, const mw_carrier_reader *carrier, const mw_frame *frame,
                        uint64_t record);

    /* These run on any thread, and give MW_NO_MEMORY or word a failure in `error`. */

    /* MW_OK, or MW_REJECTED with a problem. A rejected record's bytes are taken back. */
    mw_status (*process)(void *state, mw_task *task, mw_yield *yield, mw_error *error);
    /* Follows once the record's problems are weighed, which may have rejected it. */
    mw_status (*finish)(void *state, const mw_task *task, bool is_accepted, mw_yield *yield,
                        mw_error *error);
} mw_stage;

#endif

/* A batch: some neighbouring records on their way through the pipeline, and what they became. */
#ifndef MW_JOB_PIPELINE_BATCH_H
#define MW_JOB_PIPELINE_BATCH_H

#include "job/pipeline/stage.h"
#include "map/mapper.h"

typedef struct mw_kept_reject {
    mw_frame frame;
    uint64_t record;
    size_t problems_before; /* how many of the batch's are told before it is delivered */
} mw_kept_reject;

typedef struct mw_batch {
    const mw_stage *stage;

    /* The records. A run on one thread keeps no frames, and works on each as it is found. */
    const mw_record_reader *reader;
    mw_source_position next; /* the file, and the number of the next record to work on */
    mw_frame *frames;
    size_t frame_count;
    size_t frame_capacity;
    size_t frames_done;
    size_t frames_delivered;
    mw_buffer bytes; /* those of the frames, end to end */

    /* What has come of them since the batch was last delivered. */
    mw_yield yield;
    size_t *sizes_before; /* of the yield's buffers, before the worker's record */
    bool is_ahead;        /* of its turn, so the stage must confirm the yield */
    uint64_t read;
    uint64_t rejected;
    uint64_t skipped;
    mw_located_problem *problems;
    size_t problem_count;
    size_t problem_capacity;
    mw_problem_set run_problems; /* those among them that concern the run, each kept once */
    mw_kept_reject *rejects;     /* only where the stage wants them */
    size_t reject_count;
    size_t reject_capacity;
    mw_arena arena;   /* for the problems and the rejects */
    size_t side_size; /* roughly their bytes */
    mw_status status; /* a failure of the stream, after all of the above */
    mw_error error;
} mw_batch;

/* One thread's tools. */
typedef struct mw_worker {
    const mw_options *options;
    const mw_stage *stage;
    void *state; /* the stage's */
    mw_record_parser *parser;
    mw_mapper *linker; /* if the stage has one */
    mw_task task;
    mw_arena arena; /* for the task's record */
} mw_worker;

/* Each is to be freed even if it fails. */
MW_MUST_USE mw_status mw_worker_init(mw_worker *worker, mw_job *job, const mw_stage *stage);
MW_MUST_USE bool mw_batch_init(mw_batch *batch, const mw_stage *stage);
void mw_worker_free(mw_worker *worker);
void mw_batch_free(mw_batch *batch);

/* Empties the frames, for records that start at `first`. */
void mw_batch_start(mw_batch *batch, const mw_record_reader *reader, mw_source_position first);

/* Copies a frame in. False means out of memory. */
MW_MUST_USE bool mw_batch_add(mw_batch *batch, const mw_frame *frame);

/* Works on one record. False means that the batch is full or has failed, and must be delivered. */
MW_MUST_USE bool mw_batch_work_on(mw_batch *batch, mw_worker *worker, const mw_frame *frame);

/* Works ahead of its turn on the batch's own frames, until they are done or it is full. */
void mw_batch_work(mw_batch *batch, mw_worker *worker);

/*
 * In the batch's turn: hands what has come of it to the job and the stage, and empties that part.
 * `worker` is that of the job's thread, which does the work again if the stage does not confirm it.
 */
MW_MUST_USE mw_status mw_batch_deliver(mw_batch *batch, mw_job *job, mw_worker *worker);

#endif

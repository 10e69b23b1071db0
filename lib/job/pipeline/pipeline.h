/*
 * The pipeline: takes the records of one input after another through a stage.
 *
 * The job's thread frames records into a ring of batches, and delivers finished batches in order.
 * Helper threads work on the batches in between, and so does the job's thread when it has nothing
 * else to do. So all reading, writing and handlers are on one thread, and no result depends on how
 * many others there are.
 */
#ifndef MW_JOB_PIPELINE_PIPELINE_H
#define MW_JOB_PIPELINE_PIPELINE_H

#include "job/pipeline/stage.h"

typedef struct mw_pipeline mw_pipeline;

/* Supplies a run's inputs, by calling mw_pipeline_read with each. */
typedef struct mw_supplier {
    mw_status (*supply)(void *context, mw_pipeline *pipeline);
    void *context;
    bool checks_pages;  /* it makes sure itself that no page of a server's answer is missing */
    bool trusts_source; /* as in mw_read_options */
} mw_supplier;

/* Fills in the job's results: inputs, problems, and records read, rejected and skipped. */
MW_MUST_USE mw_status mw_pipeline_run(mw_job *job, mw_supplier supplier, const mw_stage *stage);

/* Returns when every record of the input has been delivered, with a failure that is final, or with
 * MW_END if the stage wants no more. */
MW_MUST_USE mw_status mw_pipeline_read(mw_pipeline *pipeline, mw_input *input);

#endif

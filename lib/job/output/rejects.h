/* The rejects file: the original bytes of each rejected record, in a form that reads back. */
#ifndef MW_JOB_OUTPUT_REJECTS_H
#define MW_JOB_OUTPUT_REJECTS_H

#include "job/output/output.h"

/* Start with {.job = ..., .output = ...}. */
typedef struct mw_rejects {
    mw_job *job;
    mw_output *output;
    mw_buffer bytes;
    uint64_t size; /* written so far */
    /* The rejects of each input are a section, which its carrier begins and ends. */
    const mw_carrier_reader *carrier; /* of the open section, or NULL */
    size_t input;                     /* its index in the results */
} mw_rejects;

/* Adds a frame of the input that was added to the results last. */
MW_MUST_USE mw_status mw_rejects_add(mw_rejects *rejects, const mw_carrier_reader *carrier,
                                     const mw_frame *frame, uint64_t record);
MW_MUST_USE mw_status mw_rejects_end(mw_rejects *rejects);
void mw_rejects_free(mw_rejects *rejects);

#endif

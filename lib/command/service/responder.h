/* A responder: one thread's means of taking records through a service's conversion. */
#ifndef MW_COMMAND_SERVICE_RESPONDER_H
#define MW_COMMAND_SERVICE_RESPONDER_H

#include "command/convert/conversion.h"
#include "job/pipeline/batch.h"

/*
 * The conversion and the job are its own views of the service's, with the same tables and options
 * but their own counts and sinks. The first sinks, one for each target, are for the answer; a last
 * one is for the bytes, except in a stream.
 */
typedef struct mw_responder {
    mw_conversion conversion; /* first, since the stage's context is both */
    mw_job job;
    mw_stage inner;
    void *inner_state;
    mw_stage stage;
    mw_worker worker;
    mw_batch batch;
    size_t answer_sink_count;
    mw_buffer id;       /* of the record in hand */
    bool is_misencoded; /* a stream's record, whose charset could only be guessed */
    struct mw_responder *next;
} mw_responder;

MW_MUST_USE mw_status mw_responder_new(mw_responder **responder, const mw_conversion *shared,
                                       bool is_stream, mw_error *error);
void mw_responder_free(mw_responder *self);

/* Converts one record. `job` gets its bytes, its answer, its problems and its counts. */
MW_MUST_USE mw_status mw_respond(mw_responder *self, mw_job *job, const mw_record_reader *reader,
                                 const mw_frame *frame, const char *file);

/* Ends the job's bytes. */
MW_MUST_USE mw_status mw_responder_end(mw_responder *self, mw_job *job);

#endif

/* A reply: the line of JSON that answers with what became of one source record. */
#ifndef MW_COMMAND_SERVICE_REPLY_H
#define MW_COMMAND_SERVICE_REPLY_H

#include "job/pipeline/batch.h"

typedef struct mw_reply {
    mw_text id;            /* empty if the record could not be read */
    const mw_batch *batch; /* of this one record, with a buffer for each target */
    const mw_results *plan;
    bool names_format; /* of the first target's records */
} mw_reply;

/* How the sink of a target, or of unmapped records for NULL, is to encode them for an answer. */
mw_write_options mw_reply_write_options(const mw_target *target, const mw_options *options);

/* Appends it to the job's answers, with those problems that the job is about to tell. */
void mw_reply_add(const mw_reply *reply, mw_job *job);

#endif

/* An answer: one line of JSON that says what became of one source record. */
#ifndef MW_COMMAND_SERVICE_ANSWER_H
#define MW_COMMAND_SERVICE_ANSWER_H

#include "job/pipeline/batch.h"

typedef struct mw_answer {
    mw_text id;            /* empty if the record could not be read */
    const mw_batch *batch; /* of this one record, with a buffer for each target */
    const mw_results *plan;
    bool names_format; /* of the first target's records */
} mw_answer;

/* How the sink of a target, or of unmapped records for NULL, is to encode them for an answer. */
mw_write_options mw_answer_write_options(const mw_target *target, const mw_options *options);

/* Appends it to the job's answers, with those problems that the job is about to tell. */
void mw_answer_add(const mw_answer *answer, mw_job *job);

#endif

/* An output: bytes on their way to a file, which gets its name only when it is whole. */
#ifndef MW_JOB_OUTPUT_OUTPUT_H
#define MW_JOB_OUTPUT_OUTPUT_H

#include "job/job.h"
#include "job/output/destination.h"

/* Failures are worded in the job's error, and are final. */
typedef struct mw_output mw_output;

/* Touches nothing yet. A name that ends in ".gz" is compressed. The name is copied. */
MW_MUST_USE mw_status mw_output_new(mw_output **output, mw_job *job, const char *name);

const mw_destination *mw_output_destination(const mw_output *output);

MW_MUST_USE mw_status mw_output_open(mw_output *output);

/* Writes a buffer's bytes, or fails if the buffer has. */
MW_MUST_USE mw_status mw_output_write(mw_output *output, const mw_buffer *bytes);

/* Writes what is held back, and syncs and closes the file. */
MW_MUST_USE mw_status mw_output_end(mw_output *output);

/* Gives an ended file its name. */
MW_MUST_USE mw_status mw_output_publish(mw_output *output);

/* Removes a file that was not published. */
void mw_output_free(mw_output *output);

#endif

/* An output: bytes on their way to a file, which gets its name only when it is whole. */
#ifndef MW_JOB_OUTPUT_OUTPUT_H
#define MW_JOB_OUTPUT_OUTPUT_H

#include "job/job.h"
#include "job/output/destination.h"

/* Failures are worded in the job's error, and are final. */
typedef struct mw_output mw_output;

/* Touches nothing yet. A name that ends in ".gz" is compressed. The name is copied. */
MW_MUST_USE mw_status mw_output_new(mw_output **output, mw_job *job, const char *name);

/* Makes a planned output one of several parts, if its name has a place for their numbers. */
MW_MUST_USE mw_status mw_output_split(mw_output *output, bool *is_split);

/* Of a split output, that of its current part. */
const mw_destination *mw_output_destination(const mw_output *output);

/* Whether one of its parts, however many there come to be, would go where the other does. */
bool mw_output_has_part_at(const mw_output *output, const mw_destination *other);

/* The name of an existing file that it would replace or remove, and that passes `test`; or NULL. */
typedef bool mw_file_test(const struct stat *file, const void *context);
const char *mw_output_find_replaced(mw_output *output, mw_file_test *test, const void *context);

MW_MUST_USE mw_status mw_output_open(mw_output *output);

/* Writes a buffer's bytes, or fails if the buffer has. */
MW_MUST_USE mw_status mw_output_write(mw_output *output, const mw_buffer *bytes);
MW_MUST_USE mw_status mw_output_write_text(mw_output *output, mw_text bytes);

/* Writes what is held back. */
MW_MUST_USE mw_status mw_output_flush(mw_output *output);

/* Ends the current part and opens the next. All are published together. */
MW_MUST_USE mw_status mw_output_next_part(mw_output *output);

/* Writes what is held back, and syncs and closes the file, unless it is closed. */
MW_MUST_USE mw_status mw_output_end(mw_output *output);

bool mw_output_is_open(const mw_output *output);

/* Ends the output, and lists it among the files of the run. */
MW_MUST_USE mw_status mw_output_end_for_report(mw_output *output);

/* Gives an ended file its name, and removes the further parts of an earlier, longer run. */
MW_MUST_USE mw_status mw_output_publish(mw_output *output);

/* Removes a file that was not published. */
void mw_output_free(mw_output *output);

#endif

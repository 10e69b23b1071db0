/* A job's input files: those that its options name, or else standard input. */
#ifndef MW_JOB_PIPELINE_INPUT_FILES_H
#define MW_JOB_PIPELINE_INPUT_FILES_H

#include "job/output/output_set.h"
#include "job/pipeline/pipeline.h"

/* Sees that each can be read and is none of the outputs, and sets the job's input_size. */
MW_MUST_USE mw_status mw_input_files_check(mw_job *job, const mw_output_set *outputs);

mw_supplier mw_input_files(mw_job *job);

/* Opens a file, or standard input for NULL, so that cancelling ends any wait, and lends it out. */
typedef mw_status mw_input_user(void *context, mw_input *input);
MW_MUST_USE mw_status mw_input_file_use(mw_job *job, const char *path, mw_input_user *use,
                                        void *context);

/* The same, and fills in the digest of the file if the run has a report for it. */
MW_MUST_USE mw_status mw_input_file_digest(mw_job *job, const char *path, mw_input_user *use,
                                           void *context, mw_digest *digest);

#endif

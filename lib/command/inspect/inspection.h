/* What `check` and `survey` share: they run tables that write nothing, and list what they find. */
#ifndef MW_COMMAND_INSPECT_INSPECTION_H
#define MW_COMMAND_INSPECT_INSPECTION_H

#include "job/pipeline/input_files.h"
#include "map/account/tally.h"

typedef struct mw_inspection {
    mw_job *job;
    mw_output_set outputs;
    mw_output *listing; /* NULL where another output has taken standard output */
    mw_target *targets[MW_FORMAT_COUNT];
    mw_buffer text;
} mw_inspection;

/* Begins the job's run. The inspection is to be freed even if this fails. */
MW_MUST_USE mw_status mw_inspection_begin(mw_inspection *inspection, mw_job *job);

/* Loads the table that records of one format go through. */
MW_MUST_USE mw_status mw_inspection_load(mw_inspection *inspection, mw_format format,
                                         const char *table);

/* Adds the listing to the outputs, sees that none is a file of the run's, and opens them. */
MW_MUST_USE mw_status mw_inspection_open(mw_inspection *inspection);

/* Sends `text` to an output, which may be NULL, and empties it. */
MW_MUST_USE mw_status mw_inspection_write(mw_inspection *inspection, mw_output *output);

/* Puts the outputs in place and finishes the run, with `text` as its summary. */
MW_MUST_USE mw_status mw_inspection_finish(mw_inspection *inspection);
void mw_inspection_free(mw_inspection *inspection);

#endif

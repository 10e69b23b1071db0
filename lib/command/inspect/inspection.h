/* What `check` and `survey` share: they run tables that write nothing, and list what they find. */
#ifndef MW_COMMAND_INSPECT_INSPECTION_H
#define MW_COMMAND_INSPECT_INSPECTION_H

#include "job/pipeline/input_files.h"
#include "map/account/tally.h"

typedef struct mw_inspection {
    mw_job *job;
    mw_output_set outputs;
    mw_output *listing; /* NULL where another output has taken standard output */
    mw_target **tables; /* by the format's number; shared by those that name one table, or NULL */
    size_t format_count;
    size_t capacity;
    mw_buffer text;
} mw_inspection;

/* Begins the job's run. The inspection is to be freed even if this fails. */
MW_MUST_USE mw_status mw_inspection_begin(mw_inspection *inspection, mw_job *job);

/* Loads the table that each format names for `check`, or else for `survey`. */
MW_MUST_USE mw_status mw_inspection_load(mw_inspection *inspection, bool is_check);

/* One worker's mappers, by the format's number. NULL means out of memory. */
MW_MUST_USE mw_mapper **mw_inspection_mappers_new(const mw_inspection *inspection);
void mw_inspection_mappers_free(const mw_inspection *inspection, mw_mapper **mappers);

/* Adds the listing to the outputs, sees that none is a file of the run's, and opens them. */
MW_MUST_USE mw_status mw_inspection_open(mw_inspection *inspection);

/* Sends `text` to an output, which may be NULL, and empties it. */
MW_MUST_USE mw_status mw_inspection_write(mw_inspection *inspection, mw_output *output);

/* Puts the outputs in place and finishes the run, with `text` as its summary. */
MW_MUST_USE mw_status mw_inspection_finish(mw_inspection *inspection);
void mw_inspection_free(mw_inspection *inspection);

#endif

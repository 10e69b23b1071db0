/* --where, --ids and --limit: choose the records that a conversion is given. */
#ifndef MW_COMMAND_CONVERT_SELECTION_H
#define MW_COMMAND_CONVERT_SELECTION_H

#include "command/convert/id_list.h"
#include "job/output/output_set.h"
#include "job/pipeline/stage.h"

/* Starts zeroed. */
typedef struct mw_selection {
    mw_target *conditions; /* NULL without --where */
    mw_id_list ids;
    uint64_t limit;  /* 0 for none */
    uint64_t chosen; /* of the records that have been delivered */
    mw_stage inner;
} mw_selection;

/* Reads the list of identifiers, and sees that no output would overwrite it. */
MW_MUST_USE mw_status mw_selection_read_ids(mw_selection *selection, const mw_output_set *outputs);
MW_MUST_USE mw_status mw_selection_set_limit(mw_selection *selection, mw_job *job);

/* A conversion's stage, which is then given only the chosen records. */
mw_stage mw_selection_stage(mw_stage conversion_stage);

/* Warns of each listed identifier that no record had. */
MW_MUST_USE mw_status mw_selection_end(const mw_selection *selection, mw_job *job);
void mw_selection_free(mw_selection *selection);

#endif

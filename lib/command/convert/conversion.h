/* A conversion: the plan of a run from its options, and the stage that carries it out. */
#ifndef MW_COMMAND_CONVERT_CONVERSION_H
#define MW_COMMAND_CONVERT_CONVERSION_H

#include "command/convert/selection.h"
#include "command/links/links.h"
#include "feed/feed.h"
#include "job/output/output_set.h"
#include "job/output/rejects.h"
#include "job/output/sink.h"
#include "job/pipeline/pipeline.h"
#include "report/report.h"
#include "store/store.h"

typedef struct mw_conversion {
    mw_job *job;
    mw_output_set outputs;
    mw_sink *sinks; /* one for each of the results' outputs */
    size_t sink_count;
    mw_report_file *reports;
    mw_rejects rejects;
    mw_store *store; /* temporary; NULL if the run has nothing to remember */
    mw_store_table *claims;
    mw_feed feed; /* in use if the results are a feed's */
    mw_selection selection;
    mw_links links;
    bool expects_stubs; /* as a harvest does, so that they are no cause for a warning */
} mw_conversion;

/* Loads the targets and plans the outputs, touching none. It is to be freed even if this fails. */
MW_MUST_USE mw_status mw_conversion_plan(mw_conversion *conversion, mw_job *job);

/* The first half of that, which plans no output. */
MW_MUST_USE mw_status mw_conversion_load(mw_conversion *conversion, mw_job *job);

/* The part of that which compiles the targets and the conditions, with the results' date. */
MW_MUST_USE mw_status mw_conversion_load_targets(mw_conversion *conversion);

/* Once all outputs are planned: reads --ids, and keeps them off it, the tables and the state. */
MW_MUST_USE mw_status mw_conversion_protect(mw_conversion *conversion);

/* Converts what is supplied, and puts the outputs in place. As mw_job_convert returns. */
MW_MUST_USE mw_status mw_conversion_run(mw_conversion *conversion, mw_supplier supplier);
void mw_conversion_free(mw_conversion *conversion);

/* All of the above, for the job's input files. */
MW_MUST_USE mw_status mw_convert_files(mw_job *job);

/* The stage that maps each record with every target and writes it to every sink. */
mw_stage mw_conversion_stage(mw_conversion *conversion);

#endif

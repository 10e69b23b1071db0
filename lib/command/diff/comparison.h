/* One run of `marcwalk diff`: what its two ways of pairing records share. */
#ifndef MW_COMMAND_DIFF_COMPARISON_H
#define MW_COMMAND_DIFF_COMPARISON_H

#include "command/diff/comparable.h"
#include "command/diff/differences.h"
#include "job/pipeline/input_files.h"
#include "report/report.h"

typedef struct mw_comparison {
    mw_job *job;
    mw_target *targets[MW_SIDE_COUNT]; /* NULL where two files are compared */
    mw_ignored_places ignored;
    mw_differences differences;
    mw_output_set outputs;
    mw_output *listing; /* NULL where a report has taken standard output */
    mw_report_file *reports;
    mw_arena arena; /* for the record in hand */
    mw_buffer text;
} mw_comparison;

/* Counts and lists a record that one side lacks. */
MW_MUST_USE mw_status mw_comparison_add_single(mw_comparison *run, mw_text id, mw_side side);

/* Compares the two sides of a record, which mw_comparable_pack made, and counts and lists it. */
MW_MUST_USE mw_status mw_comparison_add_pair(mw_comparison *run, mw_text id,
                                             const mw_text records[MW_SIDE_COUNT]);

/* Each reads the job's inputs, and gives every record to the functions above. */
MW_MUST_USE mw_status mw_compare_files(mw_comparison *run);
MW_MUST_USE mw_status mw_compare_mappings(mw_comparison *run);

#endif

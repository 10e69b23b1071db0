/* Reports: the forms in which a run's results are written, and the files that --report names. */
#ifndef MW_REPORT_REPORT_H
#define MW_REPORT_REPORT_H

#include "job/output/output_set.h"

typedef void mw_report_writer(const mw_results *results, mw_buffer *out);

mw_report_writer mw_write_json_report;
mw_report_writer mw_write_html_report;
mw_report_writer mw_write_summary;

/* Parts of the summary: "Read 2 records from FILE", and a line for each group of problems. */
mw_report_writer mw_summary_add_inputs;
mw_report_writer mw_summary_add_problems;

/* Part of the JSON report: the key "problems", with its value. */
mw_report_writer mw_json_add_problems;

typedef struct mw_report_file {
    mw_output *output;
    mw_report_writer *write;
} mw_report_file;

/* Adds an output for --problems and for each --report. The array is in the results' arena. */
MW_MUST_USE mw_status mw_report_files_plan(mw_report_file **files, mw_output_set *outputs);

/* Ends all the other outputs first, since a report has their digests. */
MW_MUST_USE mw_status mw_report_files_write(const mw_report_file *files, mw_output_set *outputs);

#endif

/* `convert --explain`: finds one record, and prints what each target makes of it. */
#ifndef MW_COMMAND_EXPLAIN_EXPLAIN_H
#define MW_COMMAND_EXPLAIN_EXPLAIN_H

#include "job/job.h"
#include "map/account/provenance.h"

/* MW_REJECTED means that a conversion would reject the record. */
MW_MUST_USE mw_status mw_job_explain(mw_job *job);

/* explain_text.c */

void mw_explain_heading(mw_text id, const mw_record *record, bool is_rejected, mw_buffer *out);
void mw_explain_target(const mw_target_result *target, const mw_record *source, mw_mapped mapped,
                       mw_provenances provenances, mw_buffer *out);
void mw_explain_problem(const mw_located_problem *finding, mw_buffer *out);

#endif

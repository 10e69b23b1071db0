/* What a survey found, and the three forms in which it is written. */
#ifndef MW_COMMAND_INSPECT_SURVEY_JOB_H
#define MW_COMMAND_INSPECT_SURVEY_JOB_H

#include "command/inspect/value_counts.h"
#include "job/results.h"
#include "map/account/tally.h"

/* The values of one `tally` rule. */
typedef struct mw_tally {
    const mw_tally_rule *rule;
    mw_subject subject;
    mw_ledger places; /* where the values were found */
    mw_value_counts values;
} mw_tally;

/* The records of one format. */
typedef struct mw_survey_part {
    const mw_format *format;
    const mw_target *table;
    uint64_t records;
    mw_ledger census;
    mw_tally *tallies;
    size_t tally_count;
    size_t tally_capacity;
} mw_survey_part;

/* When it is written, its lists are sorted and its parts are only those that have records. */
typedef struct mw_survey {
    const mw_results *results;
    mw_survey_part *parts; /* at first one for each format, by its number */
    size_t part_count;
} mw_survey;

void mw_write_survey_text(const mw_survey *survey, mw_buffer *out);
void mw_write_survey_json(const mw_survey *survey, mw_buffer *out);

/* "996$d\l, 997$d\l" */
void mw_tally_add_places(const mw_tally *tally, mw_buffer *out);

/* `out` must be empty. */
void mw_write_profile_draft(const mw_survey *survey, mw_buffer *out);

/* Fails if the file holds anything but a draft as it was written, since that is someone's work. */
MW_MUST_USE mw_status mw_profile_draft_may_replace(const char *path, mw_error *error);

#endif

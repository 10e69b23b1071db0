/* What a run came to: plain data, which the summary and the reports are written from. */
#ifndef MW_JOB_RESULTS_H
#define MW_JOB_RESULTS_H

#include "job/digest.h"
#include "job/options.h"
#include "map/account/tabulation.h"
#include "map/ledger.h"

enum {
    MW_EXAMPLE_LIMIT = 10,
    MW_CLEAN_SAMPLES = 2,
    MW_SAMPLES = 3 /* the rest are of records with warnings */
};

typedef enum mw_severity {
    MW_SEVERITY_ERROR,
    MW_SEVERITY_WARNING,
    MW_SEVERITY_COUNT
} mw_severity;

/* Where a record was read. Strings are empty, and numbers 0, where unknown. */
typedef struct mw_source_position {
    const char *file;
    uint64_t record; /* from 1 in each file */
    uint64_t offset;
    uint64_t line;
    const char *id;
    const char *title; /* only for a work list; may be NULL */
} mw_source_position;

/* A problem, with the record that has it. */
typedef struct mw_located_problem {
    mw_problem_code code;
    mw_severity severity;
    mw_source_position position;
    mw_place_name field;
    const char *message;
} mw_located_problem;

typedef struct mw_problem_group {
    mw_problem_code code;
    mw_severity severity;
    uint64_t count;
    mw_located_problem *examples; /* the first few */
    size_t example_count;
} mw_problem_group;

typedef struct mw_input_result {
    const char *name;
    const char *carrier;
    const char *charset;
    mw_digest digest;
} mw_input_result;

typedef enum mw_file_role {
    MW_FILE_PROFILE,
    MW_FILE_OTHER, /* a table, an included file, a code list or a list of identifiers */
    MW_FILE_OUTPUT
} mw_file_role;

typedef struct mw_run_file {
    mw_file_role role;
    const char *path;
    mw_digest digest;
} mw_run_file;

/* What a feed has sent. */
typedef struct mw_changes {
    uint64_t added;
    uint64_t changed;
    uint64_t deleted;
} mw_changes;

typedef struct mw_target_result {
    const char *name; /* as given to --to */
    mw_target *target;
    uint64_t written;
    uint64_t skipped; /* source records */
    mw_ledger ledger; /* sorted */
    mw_changes changes;
} mw_target_result;

typedef struct mw_output_result {
    const char *name;
    const char *carrier;
    const mw_target_result *target; /* NULL where records pass unmapped */
} mw_output_result;

typedef struct mw_sample {
    uint64_t rank; /* 0 for none */
    mw_buffer html;
} mw_sample;

/* Starts zeroed. */
typedef struct mw_sampler {
    mw_sample samples[MW_SAMPLES];
    mw_tabulation tabulation;
} mw_sampler;

/* Starts zeroed, and owns all that it points to, apart from the names that the options hold. */
typedef struct mw_results {
    mw_arena arena;
    bool finished;
    mw_run_date date;
    const mw_options *options;
    bool is_public;  /* some target is, so the reports quote nothing that was not written */
    bool is_sampled; /* a report wants the sampler filled */
    mw_sampler sampler;

    uint64_t read; /* the sum of the next three */
    uint64_t converted;
    uint64_t rejected;
    uint64_t skipped; /* by every target */

    mw_ledger_row values; /* of a request to a service, which leaves no ledgers */

    uint64_t unknown_deletions; /* OAI-PMH's, of records that a feed has never had */
    bool has_hits;
    uint64_t hits; /* all that a server found, whatever the limit */

    bool is_feed;
    mw_changes changes; /* of one that has no target */

    mw_input_result *inputs;
    size_t input_count;
    size_t input_capacity;
    mw_run_file *files; /* all but the inputs and the reports */
    size_t file_count;
    size_t file_capacity;
    mw_target_result *targets;
    size_t target_count;
    mw_output_result *outputs;
    size_t output_count;
    const char *rejects_name; /* NULL without --rejects */
    mw_text summary;          /* of a check, a survey or a diff, which word their own */
    mw_text report;           /* of a diff, as JSON */

    /* Errors before warnings, each in the order of first sight. */
    mw_problem_group groups[MW_SEVERITY_COUNT * MW_PROBLEM_COUNT];
    size_t group_count;
} mw_results;

/* Copies the strings. NULL means out of memory. */
MW_MUST_USE const mw_input_result *mw_results_add_input(mw_results *results, mw_input_result input);

/* Copies the path, unless the file is there already. False means out of memory. */
MW_MUST_USE bool mw_results_add_file(mw_results *results, mw_run_file file);

/* A digester that is started only if the run writes a report. */
mw_digester mw_results_digester(const mw_results *results);

/* Counts a problem, and copies it if it is among the first. NULL means out of memory. */
MW_MUST_USE const mw_problem_group *mw_results_add_problem(mw_results *results,
                                                           const mw_located_problem *located);

/* The sums of all the targets' rows, and of one ledger's. */
mw_ledger_row mw_results_totals(const mw_results *results);
mw_ledger_row mw_ledger_totals(const mw_ledger *ledger);
uint64_t mw_ledger_row_read(const mw_ledger_row *row);

const char *mw_severity_name(mw_severity severity);
const char *mw_fate_name(mw_fate fate);

/* What a target writes: "record", "row" or "paragraph". */
const char *mw_output_unit(mw_output_kind kind);

void mw_sampler_free(mw_sampler *sampler);

/* Leaves the results zeroed. */
void mw_results_free(mw_results *results);

#endif

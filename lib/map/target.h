/* A target: the compiled tables that turn source records into one kind of output. */
#ifndef MW_MAP_TARGET_H
#define MW_MAP_TARGET_H

#include "core/error.h"
#include "core/format.h"
#include "table/syntax/setting.h"

typedef struct mw_target_options {
    const char *const *profiles; /* paths, laid over the tables in this order */
    size_t profile_count;
    const mw_setting *settings; /* parameters; the last of a name wins, and beats a profile's */
    size_t setting_count;
    mw_text today; /* the run's date, YYYYMMDD */
} mw_target_options;

typedef enum mw_output_kind {
    MW_OUTPUT_RECORDS,
    MW_OUTPUT_CSV, /* a record is a row, with a control field for each column */
    MW_OUTPUT_TEXT /* a record is a paragraph, with a control field for each line */
} mw_output_kind;

typedef struct mw_target_output {
    mw_output_kind kind;
    mw_format format;
    const mw_text *columns;
    size_t column_count;
    bool guard_formulas;
} mw_target_output;

/* Constant once loaded, so threads share it. It keeps nothing of the options. */
typedef struct mw_target mw_target;

/* The names of the stock targets, then empty text. */
mw_text mw_stock_target_at(size_t index);

/* The tables of `check` and `survey`. They are no stock targets, since nothing can be converted to
 * them. */
#define MW_CHECK_TABLE "checks/check.map"
const char *mw_survey_table(mw_format format);

/* All of them in turn, then NULL. */
const char *mw_inspection_at(size_t index);

/* `name` is a stock target or the path of a .map file. */
MW_MUST_USE mw_status mw_target_load(mw_target **target, const char *name,
                                     const mw_target_options *options, mw_error *error);
void mw_target_free(mw_target *target);

const mw_target_output *mw_target_output_of(const mw_target *target);

/* Each parameter in turn, with its value in force; false after the last. */
bool mw_target_setting_at(const mw_target *target, size_t index, mw_setting *setting,
                          bool *is_default);

/* Whether its audience is the public, from whom reports too must keep staff data. */
bool mw_target_is_public(const mw_target *target);

/* Fails, with a suggestion, if a setting or a part of a profile fits none of a run's targets. */
MW_MUST_USE mw_status mw_targets_check(mw_target *const *targets, size_t count,
                                       const mw_target_options *options, mw_error *error);

/* Every file of the user's that was read for the target, so that no output overwrites one. */
const char *mw_target_file(const mw_target *target, size_t index); /* NULL after the last */

/* Reads tables/formats/. The rules point into `arena`. */
MW_MUST_USE mw_status mw_format_rules_load(mw_format_rules rules[MW_FORMAT_COUNT], mw_arena *arena,
                                           mw_error *error);

#endif

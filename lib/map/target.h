/* A target: the compiled tables that turn source records into one kind of output. */
#ifndef MW_MAP_TARGET_H
#define MW_MAP_TARGET_H

#include "core/error.h"
#include "core/format.h"
#include "core/problem.h"
#include "store/lookup.h"
#include "table/syntax/pipe_texts.h"
#include "table/syntax/setting.h"

typedef struct mw_target_options {
    mw_formats
        *formats; /* the target adds those that it declares; NULL gives it a list of its own */
    const char *const *profiles; /* paths, laid over the tables in this order */
    size_t profile_count;
    const mw_setting *settings; /* parameters; the last of a name wins, and beats a profile's */
    size_t setting_count;
    mw_text today;             /* the run's date, YYYYMMDD */
    mw_pipe_texts *pipes;      /* NULL if no file need be read from a pipe twice */
    const mw_lookups *lookups; /* must outlive the target. With NULL, any name finds nothing */
} mw_target_options;

typedef enum mw_output_kind {
    MW_OUTPUT_RECORDS,
    MW_OUTPUT_CSV, /* a record is a row, with a control field for each column */
    MW_OUTPUT_TEXT /* a record is a paragraph, with a control field for each line */
} mw_output_kind;

typedef struct mw_target_output {
    mw_output_kind kind;
    const mw_format *format;
    const mw_text *columns;
    size_t column_count;
    const bool *is_key; /* for each column: whether it tells a row from the others of its source */
    bool guard_formulas;
} mw_target_output;

/* Constant once loaded, so threads share it. Of the options it keeps only the formats. */
typedef struct mw_target mw_target;

/* The names of the stock targets, then empty text. */
mw_text mw_stock_target_at(size_t index);

/* `name` is a stock target or the path of a .map file. */
MW_MUST_USE mw_status mw_target_load(mw_target **target, const char *name,
                                     const mw_target_options *options, mw_error *error);

/*
 * A target that leaves each record in its own format. With no conditions it mends the record by the
 * profiles. With some, it only skips those for which one does not hold.
 */
MW_MUST_USE mw_status mw_target_load_as_is(mw_target **target, const char *const *conditions,
                                           size_t condition_count, const mw_target_options *options,
                                           mw_error *error);

/* Two more of that kind: one tallies a record's keys for a look-up, and one fills in its links. */
MW_MUST_USE mw_status mw_target_load_keys(mw_target **target, const char *lookup,
                                          const mw_target_options *options, mw_error *error);
MW_MUST_USE mw_status mw_target_load_linker(mw_target **target, const mw_target_options *options,
                                            mw_error *error);

void mw_target_free(mw_target *target);

const mw_target_output *mw_target_output_of(const mw_target *target);

/* Each parameter in turn, with its value in force; false after the last. */
bool mw_target_setting_at(const mw_target *target, size_t index, mw_setting *setting,
                          bool *is_default);

/* Whether its audience is the public, from whom reports too must keep staff data. */
bool mw_target_is_public(const mw_target *target);

/* Whether a format that the target takes has its items in fields with this tag. */
bool mw_target_reads_as_item(const mw_target *target, const char tag[3]);

/*
 * Has each of a run's targets skip the records of a series, such as authorities, that it is not
 * for and another is. It would otherwise reject them.
 */
MW_MUST_USE mw_status mw_targets_share_out(mw_target *const *targets, size_t count,
                                           mw_error *error);

/* Fails, with a suggestion, if a setting or a part of a profile fits none of a run's targets. */
MW_MUST_USE mw_status mw_targets_check(mw_target *const *targets, size_t count,
                                       const mw_target_options *options, mw_error *error);

/* Each thing in the user's files that may not do what was meant, then false. Some may repeat. */
bool mw_target_warning_at(const mw_target *target, size_t index, mw_problem_code *code,
                          mw_text *message);

/* Every file of the user's that was read for the target, so that no output overwrites one. */
const char *mw_target_file(const mw_target *target, size_t index); /* NULL after the last */
mw_text mw_target_file_bytes(const mw_target *target, size_t index);

/* The first format that names a table for `check`, or else for `survey`. NULL if none does. */
const mw_format *mw_inspection_first_user(const mw_formats *formats, const char *path,
                                          bool is_check);

/* Each table that some format names for `check` once, then each for `survey`, then NULL. */
const char *mw_inspection_at(const mw_formats *formats, size_t index, bool *is_check);

#endif

/* All the outputs of a run, which keep clear of each other and appear together or not at all. */
#ifndef MW_JOB_OUTPUT_OUTPUT_SET_H
#define MW_JOB_OUTPUT_OUTPUT_SET_H

#include "job/output/output.h"

/* Start with {.job = ...}. */
typedef struct mw_output_set {
    mw_job *job;
    mw_output **items;
    size_t count;
    size_t capacity;
} mw_output_set;

/* Plans an output, which the set owns, unless it would share a file with another. */
MW_MUST_USE mw_status mw_output_set_add(mw_output_set *set, const char *name, mw_output **output);

/* Splits the one just added as mw_output_split does, unless a part would be another's file. */
MW_MUST_USE mw_status mw_output_set_split_last(mw_output_set *set, bool *is_split);

/* Plans the job's "output", or else standard output. It is NULL if another has taken that. */
MW_MUST_USE mw_status mw_output_set_add_listing(mw_output_set *set, mw_output **output);

/* Fails if an output would overwrite this file, which the run reads. */
MW_MUST_USE mw_status mw_output_set_protect(const mw_output_set *set, const struct stat *file,
                                            const char *name);

/* The same by its path, which may be NULL or name no file. */
MW_MUST_USE mw_status mw_output_set_protect_path(const mw_output_set *set, const char *path);

/* The same for each file of the user's that a target was made from, which the results list. */
MW_MUST_USE mw_status mw_output_set_protect_tables(const mw_output_set *set,
                                                   const mw_target *target);

MW_MUST_USE mw_status mw_output_set_open(mw_output_set *set);

/* Ends every output and only then names them, so that a full disk replaces none. */
MW_MUST_USE mw_status mw_output_set_publish(mw_output_set *set);
void mw_output_set_free(mw_output_set *set);

#endif

/*
 * The register of what must agree across a whole export: numbers that may be used once, and the
 * units of sets. It is one string of bytes, so that an item costs little more than its number.
 */
#ifndef MW_COMMAND_INSPECT_UNIQUENESS_INDEX_H
#define MW_COMMAND_INSPECT_UNIQUENESS_INDEX_H

#include "job/job.h"
#include "map/account/tally.h"

/* A tally rule, and one place that its values came from. */
typedef struct mw_uniqueness_kind {
    mw_subject subject;
    const mw_tally_rule *rule;
    mw_place place;
} mw_uniqueness_kind;

/* Start with {.job = ...}. */
typedef struct mw_uniqueness_index {
    mw_job *job;
    mw_buffer log;
    mw_uniqueness_kind *kinds;
    size_t kind_count;
    size_t kind_capacity;
    size_t number_count;
    size_t unit_count;
    mw_buffer message;
} mw_uniqueness_index;

/* Takes one record's packed tallies from the front of `*packed`. It is of the latest input. */
MW_MUST_USE mw_status mw_uniqueness_index_add(mw_uniqueness_index *known,
                                              mw_source_position position, mw_text *packed);

/* Announces each number that came before, and then each set that is not whole. */
MW_MUST_USE mw_status mw_uniqueness_index_check(mw_uniqueness_index *known);
void mw_uniqueness_index_free(mw_uniqueness_index *known);

#endif

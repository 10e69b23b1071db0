/*
 * The register of what must agree across a whole export: numbers that may be used once, and the
 * units of sets. It is one string of bytes, so that an item costs little more than its number.
 */
#ifndef MW_COMMAND_INSPECT_UNIQUENESS_INDEX_H
#define MW_COMMAND_INSPECT_UNIQUENESS_INDEX_H

#include "job/job.h"
#include "map/account/tally.h"

/* A tally rule, and one place that its values came from. */
typedef struct mw_register_kind {
    mw_subject subject;
    const mw_tally_rule *rule;
    mw_place place;
    bool is_set;
} mw_register_kind;

/* Start with {.job = ...}. */
typedef struct mw_register {
    mw_job *job;
    mw_buffer log;
    mw_register_kind *kinds;
    size_t kind_count;
    size_t kind_capacity;
    size_t number_count;
    size_t unit_count;
    mw_buffer message;
} mw_register;

/* Takes one record's packed tallies from the front of `*packed`. It is of the latest input. */
MW_MUST_USE mw_status mw_register_add(mw_register *known, mw_origin origin, mw_text *packed);

/* Announces each number that came before, and then each set that is not whole. */
MW_MUST_USE mw_status mw_register_judge(mw_register *known);
void mw_register_free(mw_register *known);

#endif

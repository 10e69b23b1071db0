/* What a conversion collects for the HTML report alone: sample records, and tabulations. */
#ifndef MW_REPORT_SAMPLER_H
#define MW_REPORT_SAMPLER_H

#include "job/results.h"

/* What one target made of one record. */
typedef struct mw_outcome {
    mw_mapper *mapper;
    mw_mapped mapped;
} mw_outcome;

/* Looks at a record that has been accounted for. False means out of memory. */
MW_MUST_USE bool mw_sampler_add(mw_sampler *sampler, const mw_results *results,
                                const mw_record *source, bool has_warnings,
                                const mw_outcome *outcomes);

/*
 * Moves one batch's samples and counts to the run's. The batch's keeps their ranks, and so draws no
 * record that they would outrank. False means out of memory.
 */
MW_MUST_USE bool mw_sampler_merge(mw_sampler *sampler, mw_sampler *other);

#endif

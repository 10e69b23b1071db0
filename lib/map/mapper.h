/* Runs a target's tables over one record after another. */
#ifndef MW_MAP_MAPPER_H
#define MW_MAP_MAPPER_H

#include "core/problem.h"
#include "map/ledger.h"
#include "map/target.h"
#include "store/claims.h"

/* Each thread has its own. The target must outlive it. */
typedef struct mw_mapper mw_mapper;

/* What one source record became. It is valid until the next run, while the source is. */
typedef struct mw_mapped {
    const mw_record *records;
    size_t count;
    bool skipped; /* by a `skip` rule, which drops all its values */
    /* The same, for a carrier that has room for any record. NULL if none may have been cut. */
    const mw_record *uncut;
    size_t uncut_count;
} mw_mapped;

MW_MUST_USE mw_mapper *mw_mapper_new(const mw_target *target);
void mw_mapper_free(mw_mapper *mapper);

/* Makes its claims hold for a run, not just a record. The caller begins and ends them. */
void mw_mapper_use_claims(mw_mapper *mapper, mw_claims *claims);

/* MW_OK, MW_REJECTED with a problem, or MW_NO_MEMORY. */
MW_MUST_USE mw_status mw_mapper_run(mw_mapper *mapper, const mw_record *source,
                                    mw_problems *problems, mw_mapped *mapped);

typedef struct mw_counting {
    const mw_mapper *const *mappers; /* all those that have converted the same record */
    size_t mapper_count;
    bool takes_samples; /* of changed values */
} mw_counting;

/* Adds the values of the last run, which gave MW_OK, to a ledger. False means out of memory. */
MW_MUST_USE bool mw_mapper_count(const mw_mapper *mapper, mw_counting how, mw_ledger *ledger);

#endif

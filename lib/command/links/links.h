/* --authorities, --hosts and --lookup: the files in which a run finds other records. */
#ifndef MW_COMMAND_LINKS_LINKS_H
#define MW_COMMAND_LINKS_LINKS_H

#include "job/output/output_set.h"
#include "store/lookup.h"

/* Starts zeroed. */
typedef struct mw_links {
    mw_job *job;
    mw_store *store;
    mw_lookups lookups;
    mw_target **keys;  /* for each look-up, what gives its records' keys; NULL if it has no file */
    mw_target *linker; /* follows and fills a record's links; NULL without authorities and hosts */
    mw_arena arena;
} mw_links;

/* Loads their tables, and lends the look-ups to the targets that the job loads until they are
 * freed. */
MW_MUST_USE mw_status mw_links_plan(mw_links *links, mw_job *job);

/* Reads the files, none of which may be one of `outputs`, unless that is NULL. */
MW_MUST_USE mw_status mw_links_read(mw_links *links, const mw_output_set *outputs);
void mw_links_free(mw_links *links);

#endif

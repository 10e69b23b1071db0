/* How the engine finds the fields that a selection or a rule is about, as settled by tune.c. */
#ifndef MW_TABLE_SEARCH_H
#define MW_TABLE_SEARCH_H

#include "core/tag.h"
#include "table/presence.h"

typedef enum mw_reach {
    MW_BY_EVALUATING, /* the expression's `left` */
    MW_IN_VARIABLE,
    MW_IN_GROUP, /* which is the one value of a variable */
    MW_UNDER_TAGS
} mw_reach;

typedef struct mw_search {
    mw_reach reach;
    uint32_t slot;        /* of the variable */
    uint16_t few_tags[4]; /* for MW_UNDER_TAGS, in the record */
    size_t few_tag_count;
    const mw_tag_set *tags; /* NULL takes every field that is reached */
    const struct mw_selector *selector;
    mw_presence needs; /* a subfield with none of these bits has nothing for the selector */
} mw_search;

#endif

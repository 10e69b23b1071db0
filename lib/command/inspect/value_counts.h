/* How often each of some texts occurs, in bounded memory. */
#ifndef MW_COMMAND_INSPECT_VALUE_COUNTS_H
#define MW_COMMAND_INSPECT_VALUE_COUNTS_H

#include "core/hash_table.h"

enum {
    MW_COUNTED_VALUE_LIMIT = 10000,
    MW_COUNTED_VALUE_SIZE = 200 /* bytes */
};

typedef struct mw_value_count {
    mw_text text;
    uint64_t count;
} mw_value_count;

/* Starts zeroed. */
typedef struct mw_value_counts {
    mw_value_count *items;
    size_t count;
    size_t capacity;
    mw_hash_table index; /* the items' numbers */
    uint64_t unlisted; /* occurrences of texts that were too long, or came when the list was full */
    mw_arena arena;
} mw_value_counts;

/* False means out of memory. */
MW_MUST_USE bool mw_value_counts_add(mw_value_counts *values, mw_text text);

/* The commonest first. Nothing can be added afterwards. */
void mw_value_counts_sort(mw_value_counts *values);
void mw_value_counts_free(mw_value_counts *values);

#endif

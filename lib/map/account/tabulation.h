/* What a table's `tabulate` rules count, for a report. */
#ifndef MW_MAP_ACCOUNT_TABULATION_H
#define MW_MAP_ACCOUNT_TABULATION_H

#include "map/mapper.h"

/* A heading that is too long ends in an ellipsis. */
typedef struct mw_cell {
    mw_text title; /* the rule's, which belongs to the target */
    char row[96];
    char column[64];
    uint64_t count;
} mw_cell;

/* Starts zeroed. A cell may be listed several times until they are sorted. */
typedef struct mw_tabulation {
    mw_cell *cells;
    size_t count;
    size_t capacity;
    size_t sorted;       /* how many there were after the last sort */
    size_t record_start; /* the first cell of the record in hand */
} mw_tabulation;

void mw_tabulation_next_record(mw_tabulation *tabulation);

/*
 * Counts the mapper's last run, once it has been accounted for. Of several targets with one title,
 * only the first to find anything in the record counts. False means out of memory.
 */
MW_MUST_USE bool mw_tabulate(mw_tabulation *tabulation, mw_mapper *mapper);

MW_MUST_USE bool mw_tabulation_merge(mw_tabulation *tabulation, const mw_tabulation *other);

void mw_tabulation_free(mw_tabulation *tabulation);

#endif

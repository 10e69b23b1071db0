/*
 * The day book: where one mapper counts the values of each record, until they go into a ledger.
 * It has a page for each tag, on which a value's line is found without any search.
 *
 * Another target may yet refuse a record, so its entry waits to be counted until it is settled.
 */
#ifndef MW_MAP_DAY_BOOK_H
#define MW_MAP_DAY_BOOK_H

#include "map/ledger.h"
#include "map/tree.h"

/* Starts zeroed. */
typedef struct mw_day_book {
    struct mw_page *pages[MW_OTHER_TAG];
    size_t highest_plane; /* that any counter has reached */
    mw_ledger rest;       /* the reasons, and the values under tags that are no numbers */

    /* The waiting entries, end to end. */
    uint8_t **ticks; /* for each value, its counter on a page */
    size_t tick_count;
    size_t tick_capacity;
    struct mw_remark *remarks; /* what is for `rest` */
    size_t remark_count;
    size_t remark_capacity;
} mw_day_book;

/* These three give false when out of memory. Entries are settled in the order of their making. */
MW_MUST_USE bool mw_day_book_enter(mw_day_book *book, const mw_tree *tree, mw_entry *entry);
MW_MUST_USE bool mw_day_book_settle(mw_day_book *book, mw_entry entry, bool is_accepted);
MW_MUST_USE bool mw_day_book_post(const mw_day_book *book, mw_ledger *ledger);

void mw_day_book_free(mw_day_book *book);

#endif

/*
 * The day book: where one mapper counts the values of each record, until they go into a ledger.
 * A line of the tree (tree.h) in one state is hashed to a slot, so it is found without a search.
 *
 * Another target may yet refuse a record, so its entry waits to be counted until it is settled.
 */
#ifndef MW_MAP_ACCOUNT_DAY_BOOK_H
#define MW_MAP_ACCOUNT_DAY_BOOK_H

#include "map/account/ledger.h"
#include "map/state/tree.h"

/* A value's line, with its state in the bits above. */
typedef uint32_t mw_tick;

enum {
    MW_DAY_BOOK_BITS = 12
};

/* Starts zeroed. */
typedef struct mw_day_book {
    /* A tick that finds another in its slot sends that one's count on to `rest`. */
    struct mw_tick_count {
        mw_tick tick;
        uint32_t count;
    } slots[1 << MW_DAY_BOOK_BITS];
    mw_ledger rest; /* and the reasons, and the values under tags that are no numbers */

    /* The waiting entries, end to end. */
    mw_tick *ticks;
    size_t tick_count;
    size_t tick_capacity;
    struct mw_remark *remarks; /* what goes straight to `rest` */
    size_t remark_count;
    size_t remark_capacity;
} mw_day_book;

/* These three give false when out of memory. Entries are settled in the order of their making. */
MW_MUST_USE bool mw_day_book_enter(mw_day_book *book, const mw_tree *tree, mw_day_entry *entry);
MW_MUST_USE bool mw_day_book_settle(mw_day_book *book, mw_day_entry entry, bool is_accepted);
MW_MUST_USE bool mw_day_book_post(const mw_day_book *book, mw_ledger *ledger);

void mw_day_book_free(mw_day_book *book);

#endif

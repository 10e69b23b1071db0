/*
 * The day book: where one mapper counts the values of each record, until they go into a ledger.
 * It has a page for each tag, on which a value's line is found without any search.
 */
#ifndef MW_MAP_DAY_BOOK_H
#define MW_MAP_DAY_BOOK_H

#include "map/ledger.h"
#include "map/tree.h"

/* Starts zeroed. */
typedef struct mw_day_book {
    struct mw_page *pages[MW_OTHER_TAG];
    mw_ledger rest; /* the reasons, and the values under tags that are no numbers */
} mw_day_book;

/* These two give false when out of memory. */
MW_MUST_USE bool mw_day_book_enter(mw_day_book *book, const mw_tree *tree);
MW_MUST_USE bool mw_day_book_post(const mw_day_book *book, mw_ledger *ledger);

void mw_day_book_free(mw_day_book *book);

#endif

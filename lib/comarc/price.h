/*
 * Prices and discounts: EUR 1.215,50<note>, 15%, <10,0%>.
 * COMARC/H, section 99X 3.
 */
#ifndef MW_COMARC_PRICE_H
#define MW_COMARC_PRICE_H

#include "core/arena.h"

/* A part that is absent is empty. There is always an amount or a discount. */
typedef struct mw_price {
    mw_text currency; /* three capitals */
    mw_text amount;   /* 1215.50: always two decimals */
    mw_text discount; /* per cent, without the sign: 15, 10.0 */
    mw_text note;     /* of either kind, since the whole price is for staff */
} mw_price;

MW_MUST_USE const char *mw_parse_price(mw_text text, mw_price *price, mw_arena *arena);

/* The inverse, for an amount such as 1215.5. Gives nothing for any other text. */
mw_text mw_write_price(mw_text amount, mw_text currency, mw_arena *arena);

#endif

/* A server's own words, made fit for a message: on one line, short, and with no secret in them. */
#ifndef MW_FETCH_QUOTE_H
#define MW_FETCH_QUOTE_H

#include "fetch/credentials.h"

typedef struct mw_quote {
    char text[400];
} mw_quote;

mw_quote mw_quote_words(const mw_credentials *credentials, mw_text words);

/* The same for an error page, whose tags, styles and scripts are left out. */
mw_quote mw_quote_page(const mw_credentials *credentials, mw_text page);

/* The byte that "%XX" at the start of the text stands for, or -1. */
int mw_percent_escape(mw_text text);

#endif

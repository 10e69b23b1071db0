/* A server's own words, made fit for a message: on one line, short, and with no secret in them. */
#ifndef MW_FETCH_QUOTE_H
#define MW_FETCH_QUOTE_H

#include "core/buffer.h"
#include "fetch/credentials.h"

typedef struct mw_quote {
    char text[400];
} mw_quote;

mw_quote mw_quote_words(const mw_credentials *credentials, mw_text words);

/* The same for an error page, whose tags, styles and scripts are left out. */
mw_quote mw_quote_page(const mw_credentials *credentials, mw_text page);

/* Overwrites each secret outside a page's tags with as many bytes, which start with "***". */
void mw_conceal_in_page(const mw_credentials *credentials, char *page, size_t size);

/* Whether asking for the URL would give away a token, or a parameter that may be one. */
bool mw_url_holds_secret(const mw_credentials *credentials, mw_text url);

void mw_percent_encode(mw_text text, mw_buffer *out);

/* The byte that "%XX" at the start of the text stands for, or -1. */
int mw_percent_escape(mw_text text);

#endif

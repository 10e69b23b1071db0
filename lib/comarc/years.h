/*
 * The years of a volume or of summary holdings: 1990, 1983/1984-1989/1990, 1985-.
 * COMARC/H, section 997/998 k.
 */
#ifndef MW_COMARC_YEARS_H
#define MW_COMARC_YEARS_H

#include "core/text.h"

/* A year, or a split year if `to` is the greater. */
typedef struct mw_year {
    mw_text text;
    uint32_t from;
    uint32_t to;
} mw_year;

typedef struct mw_years {
    mw_year first;
    mw_year last; /* the first again, unless the range is closed */
    bool open;
} mw_years;

/* Takes the text without its notes (mw_split_notes). A failure leaves `years` zeroed. */
MW_MUST_USE const char *mw_parse_years(mw_text text, mw_years *years);

/* Whether no year lies between the two. After 1950/1951 comes 1951/1952, or 1952. */
bool mw_years_adjoin(mw_year earlier, mw_year later);

#endif

/*
 * Dates: YYYYMMDD as they are exported, DD.MM.YYYY as they are entered, or YYYY-MM-DD.
 * COMARC/H, sections 998 a and 996/997 o.
 *
 * Like every mw_parse_ function in this folder, the parser ignores blanks around its text and gives
 * NULL, or a constant phrase that completes the word "expected". Callers check arena->failed.
 * The sections cited are those of IZUM's manual COMARC/H, in the Serbian edition of 2018.
 */
#ifndef MW_COMARC_DATE_H
#define MW_COMARC_DATE_H

#include "core/text.h"

typedef struct mw_date {
    char digits[8]; /* YYYYMMDD */
} mw_date;

MW_MUST_USE const char *mw_parse_date(mw_text text, mw_date *date);

#endif

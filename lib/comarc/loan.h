/*
 * Loan periods (*5d,1m) and loan numbers (00024480#5).
 * COMARC/H, sections 996/997 u and 996/997 9.
 */
#ifndef MW_COMARC_LOAN_H
#define MW_COMARC_LOAN_H

#include "core/text.h"

typedef struct mw_period {
    bool given;     /* if not, the library's usual period applies */
    uint32_t count; /* 0 forbids the loan or the renewal */
    bool months;    /* else days */
    bool working_days;
} mw_period;

typedef struct mw_loan_periods {
    mw_period loan;
    mw_period renewal;
} mw_loan_periods;

MW_MUST_USE const char *mw_parse_loan_periods(mw_text text, mw_loan_periods *periods);

typedef struct mw_loan_number {
    mw_text barcode;
    mw_text unit; /* for mw_find_unit; empty if the number is the whole copy's */
} mw_loan_number;

MW_MUST_USE const char *mw_parse_loan_number(mw_text text, mw_loan_number *number);

#endif

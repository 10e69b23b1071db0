/* Loan periods and loan numbers. */
#include "comarc/loan.h"

#include "comarc/tokens.h"

/* Nothing, or [*]nnz. A period of 0 needs no unit. */
static bool read_period(mw_text text, mw_period *period)
{
    text = mw_text_trim(text);
    if (!text.size)
        return true;
    period->given = true;
    period->working_days = mw_take(&text, '*');
    if (!mw_take_number(&text, &period->count).size)
        return false;
    period->months = mw_take(&text, 'm') || mw_take(&text, 'M');
    bool has_unit = period->months || mw_take(&text, 'd') || mw_take(&text, 'D');
    return !text.size && (has_unit || !period->count);
}

const char *mw_parse_loan_periods(mw_text text, mw_loan_periods *periods)
{
    *periods = (mw_loan_periods){0};
    mw_text loan = mw_take_until(&text, ',');
    if (read_period(loan, &periods->loan) &&
        read_period(mw_text_after(text, 1), &periods->renewal) &&
        (periods->loan.given || periods->renewal.given))
        return NULL;
    *periods = (mw_loan_periods){0};
    return "a loan period and a renewal period in days or months, such as *5d,1m";
}

const char *mw_parse_loan_number(mw_text text, mw_loan_number *number)
{
    number->barcode = mw_text_trim(mw_take_until(&text, '#'));
    number->unit = mw_text_trim(mw_text_after(text, 1));
    return number->barcode.size ? NULL : "a loan number, alone or before # and a unit";
}

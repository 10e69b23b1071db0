/* Dates: YYYYMMDD, and a day that the Gregorian calendar has. */
#include "comarc/date.h"

#include "comarc/tokens.h"

static uint32_t days_in(uint32_t month, uint32_t year)
{
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return month == 2 && leap ? 29 : days[month - 1];
}

const char *mw_parse_date(mw_text text, mw_date *date)
{
    *date = (mw_date){0};
    mw_text rest = mw_text_trim(text);
    uint32_t number;
    mw_text digits = mw_take_number(&rest, &number);
    if (digits.size != 8 || rest.size)
        return "a date as YYYYMMDD";
    uint32_t year = number / 10000, month = number / 100 % 100, day = number % 100;
    if (year < 1000 || month < 1 || month > 12 || day < 1 || day > days_in(month, year))
        return "a date that the calendar has, as YYYYMMDD";
    date->year = mw_take_bytes(&digits, 4);
    date->month = mw_take_bytes(&digits, 2);
    date->day = digits;
    return NULL;
}

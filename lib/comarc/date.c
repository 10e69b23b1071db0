/* Dates in three spellings, and a day that the Gregorian calendar has. */
#include "comarc/date.h"

#include "comarc/tokens.h"

static uint32_t days_in(uint32_t month, uint32_t year)
{
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return month == 2 && leap ? 29 : days[month - 1];
}

/* Takes a day or a month of one or two digits, and the full stop after it. */
static bool take_dotted(mw_text *rest, uint32_t *number)
{
    size_t digits = mw_take_number(rest, number).size;
    return digits && digits <= 2 && mw_take(rest, '.');
}

static bool read_date(mw_text text, uint32_t *year, uint32_t *month, uint32_t *day)
{
    mw_text rest = text;
    uint32_t number;
    size_t digits = mw_take_number(&rest, &number).size;
    if (digits == 8) {
        *year = number / 10000;
        *month = number / 100 % 100;
        *day = number % 100;
        return !rest.size;
    }
    if (digits == 4) {
        *year = number;
        return mw_take(&rest, '-') && mw_take_number(&rest, month).size == 2 &&
               mw_take(&rest, '-') && mw_take_number(&rest, day).size == 2 && !rest.size;
    }
    bool is_read = take_dotted(&text, day) && take_dotted(&text, month) &&
                   mw_take_number(&text, year).size == 4;
    mw_take(&text, '.');
    return is_read && !text.size;
}

static char *put_digits(char *to, uint32_t number, size_t count)
{
    for (size_t i = count; i--; number /= 10)
        to[i] = (char)('0' + number % 10);
    return to + count;
}

const char *mw_parse_date(mw_text text, mw_date *date)
{
    *date = (mw_date){0};
    uint32_t year = 0, month = 0, day = 0;
    if (!read_date(mw_text_trim(text), &year, &month, &day))
        return "a date as YYYYMMDD";
    if (year < 1000 || month < 1 || month > 12 || day < 1 || day > days_in(month, year))
        return "a date that the calendar has, as YYYYMMDD";
    put_digits(put_digits(put_digits(date->digits, year, 4), month, 2), day, 2);
    return NULL;
}

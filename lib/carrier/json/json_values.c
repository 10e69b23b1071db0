/* Spells JSON's dates and numbers as COMARC does. */
#include "carrier/json/json_values.h"

#include <time.h>

#include "carrier/common/ascii.h"

enum {
    HOUR = 60 * 60,
    /* BISIS keeps a day as its midnight in Serbia, which in UTC is up to two hours before. */
    HOURS_AHEAD = 2
};

static bool take_number(mw_text *text, size_t width, char then, uint64_t *number)
{
    mw_text digits = mw_text_head(*text, width), rest = mw_text_after(*text, width);
    if (digits.size != width || !mw_text_number(digits, number) ||
        (rest.size && *rest.data != then))
        return false;
    *text = mw_text_after(rest, 1);
    return true;
}

static uint64_t days_in(uint64_t year, uint64_t month)
{
    if (month == 2)
        return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

static mw_text from_milliseconds(mw_text value, mw_arena *arena)
{
    bool is_early = mw_text_starts(value, MW_TEXT("-"));
    uint64_t number;
    struct tm day;
    if (value.size <= strlen("YYYYMMDD") ||
        !mw_text_number(mw_text_after(value, is_early), &number))
        return value;
    time_t moment = (time_t)(number / 1000) * (is_early ? -1 : 1) + (time_t)HOURS_AHEAD * HOUR;
    return gmtime_r(&moment, &day) ? mw_arena_format(arena, "%04d%02d%02d", day.tm_year + 1900,
                                                     day.tm_mon + 1, day.tm_mday)
                                   : value;
}

mw_text mw_json_date(mw_text value, mw_arena *arena)
{
    mw_text rest = value;
    uint64_t year, month, day, hour;
    if (!take_number(&rest, 4, '-', &year) || !take_number(&rest, 2, '-', &month) ||
        !take_number(&rest, 2, 'T', &day))
        return from_milliseconds(value, arena);
    bool is_utc = mw_text_ends(rest, MW_TEXT("Z")) || mw_text_ends(rest, MW_TEXT("+0000")) ||
                  mw_text_ends(rest, MW_TEXT("+00:00"));
    if (is_utc && take_number(&rest, 2, ':', &hour) && hour + HOURS_AHEAD >= 24 &&
        day++ == days_in(year, month)) {
        day = 1;
        year += month == 12;
        month = month % 12 + 1;
    }
    return mw_arena_format(arena, "%04u%02u%02u", (unsigned)year, (unsigned)month, (unsigned)day);
}

mw_text mw_json_amount(mw_text value, mw_arena *arena)
{
    mw_text whole = mw_text_head(value, mw_count_digits(value));
    mw_text part = mw_text_after(value, whole.size + 1);
    if (!whole.size || !part.size || value.data[whole.size] != '.' ||
        mw_count_digits(part) != part.size)
        return value;
    while (part.size > 2 && part.data[part.size - 1] == '0')
        part.size--;
    return mw_arena_format(arena, "%.*s,%.*s%s", MW_SHOW(whole), MW_SHOW(part),
                           part.size == 1 ? "0" : "");
}

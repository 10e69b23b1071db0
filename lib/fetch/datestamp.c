/* OAI-PMH's dates. */
#include "fetch/datestamp.h"

#include <stdio.h>

enum {
    DAY_SIZE = sizeof "YYYY-MM-DD" - 1
};

static unsigned number_at(const mw_datestamp *date, size_t start, size_t size)
{
    uint64_t number;
    return mw_text_number((mw_text){date->text + start, size}, &number) ? (unsigned)number : 0;
}

static unsigned days_in(unsigned year, unsigned month)
{
    static const unsigned char days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return month < 1 || month > MW_COUNT(days)
               ? 0
               : days[month - 1] + (month == 2 && is_leap ? 1U : 0U);
}

bool mw_datestamp_read(mw_text text, mw_datestamp *date)
{
    static const char form[] = "9999-99-99T99:99:99Z";
    *date = (mw_datestamp){""};
    if (text.size != DAY_SIZE && text.size != strlen(form))
        return false;
    for (size_t i = 0; i < text.size; i++)
        if (form[i] == '9' ? !mw_is_digit(text.data[i]) : text.data[i] != form[i])
            return false;
    mw_datestamp read = {""};
    memcpy(read.text, text.data, text.size);
    unsigned year = number_at(&read, 0, 4), day = number_at(&read, 8, 2);
    if (!year || !day || day > days_in(year, number_at(&read, 5, 2)) ||
        number_at(&read, 11, 2) > 23 || number_at(&read, 14, 2) > 59 ||
        number_at(&read, 17, 2) > 59)
        return false;
    *date = read;
    return true;
}

bool mw_datestamp_has_time(mw_datestamp date)
{
    return strlen(date.text) > DAY_SIZE;
}

mw_datestamp mw_datestamp_day(mw_datestamp date)
{
    date.text[DAY_SIZE] = '\0';
    return date;
}

mw_datestamp mw_datestamp_day_before(mw_datestamp date)
{
    unsigned year = number_at(&date, 0, 4), month = number_at(&date, 5, 2),
             day = number_at(&date, 8, 2);
    if (!*date.text)
        return date;
    if (--day == 0) {
        year -= month == 1;
        month = month == 1 ? 12 : month - 1;
        day = days_in(year, month);
    }
    (void)snprintf(date.text, sizeof date.text, "%04u-%02u-%02u", year % 10000, month % 100,
                   day % 100);
    return date;
}

mw_datestamp mw_datestamp_at(mw_datestamp date, const char *time)
{
    if (strlen(date.text) == DAY_SIZE)
        (void)snprintf(date.text + DAY_SIZE, sizeof date.text - DAY_SIZE, "%s", time);
    return date;
}

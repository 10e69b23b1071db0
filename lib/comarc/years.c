/* The years of a volume or of summary holdings. */
#include "comarc/years.h"

#include "comarc/tokens.h"

/* Section 997/998 k's limit on the distance between the halves of a split year. */
#define WIDEST_SPLIT 9

/* 1990, 1990/1991 or 1990/91, in square brackets if supplied. */
static bool read_year(mw_text text, mw_year *year)
{
    year->text = text = mw_text_trim(text);
    bool supplied = mw_take(&text, '[');
    if (mw_take_number(&text, &year->from).size != 4 || year->from < 1000)
        return false;
    year->to = year->from;
    if (mw_take(&text, '/')) {
        if (mw_take_number(&text, &year->to).size == 2)
            year->to += (year->from / 100 + (year->to < year->from % 100)) * 100;
        if (year->to <= year->from || year->to > year->from + WIDEST_SPLIT)
            return false;
    }
    return supplied == mw_take(&text, ']') && !text.size;
}

const char *mw_parse_years(mw_text text, mw_years *years)
{
    *years = (mw_years){0};
    text = mw_text_trim(text);
    mw_years read = {0};
    bool good = read_year(mw_take_until(&text, '-'), &read.first);
    read.last = read.first;
    read.open = text.size == 1;
    if (!good || (text.size > 1 && !read_year(mw_text_after(text, 1), &read.last)))
        return "years such as 1990, 1990/1991, 1976-1988 or 1985-";
    if (read.last.from < read.first.from || read.last.to < read.first.to)
        return "the earlier year first";
    *years = read;
    return NULL;
}

bool mw_years_adjoin(mw_year earlier, mw_year later)
{
    bool both_split = earlier.from < earlier.to && later.from < later.to;
    return later.from <= earlier.to + !both_split;
}

/* How one volume stands to the volume before it in reading order. */
#include "comarc/succession.h"

bool mw_same_captions(const mw_volume *a, const mw_volume *b)
{
    if (a->level_count != b->level_count)
        return false;
    for (size_t i = 0; i < a->level_count; i++)
        if (!mw_text_equal(a->levels[i].caption, b->levels[i].caption))
            return false;
    return true;
}

static bool same_value(const mw_level *a, const mw_level *b)
{
    if (a->numbered && b->numbered)
        return a->from == b->from && a->to == b->to;
    return mw_text_equal(a->value, b->value);
}

static bool both_dated(const mw_volume *a, const mw_volume *b)
{
    return a->years.first.from && b->years.first.from;
}

static bool same_year(const mw_volume *a, const mw_volume *b)
{
    if (!both_dated(a, b))
        return mw_text_equal(a->year, b->year);
    return a->years.first.from == b->years.first.from && a->years.last.to == b->years.last.to &&
           a->years.open == b->years.open;
}

static bool skips_years(const mw_volume *earlier, const mw_volume *later)
{
    return both_dated(earlier, later) && !earlier->years.open &&
           !mw_years_adjoin(earlier->years.last, later->years.first);
}

static mw_succession by_years_alone(const mw_volume *earlier, const mw_volume *later)
{
    return skips_years(earlier, later) ? MW_SOME_SKIPPED : MW_UNRELATED;
}

/* For volumes whose levels, if they have any, bear the same values. */
static mw_succession under_one_number(const mw_volume *earlier, const mw_volume *later)
{
    if (same_year(earlier, later)) {
        bool same_issues = !earlier->has_issues || !later->has_issues ||
                           mw_text_equal(earlier->issue_caption, later->issue_caption);
        return same_issues && mw_same_captions(earlier, later) ? MW_SAME_VOLUME : MW_UNRELATED;
    }
    if (!both_dated(earlier, later) || skips_years(earlier, later) || earlier->years.open ||
        later->years.last.to <= earlier->years.last.to)
        return by_years_alone(earlier, later);
    return later->level_count ? MW_SAME_NUMBER : MW_NEXT_VOLUME;
}

/* `level` is the highest at which the volumes differ. */
static mw_succession by_numbers(const mw_volume *earlier, const mw_volume *later, size_t level)
{
    const mw_level *a = &earlier->levels[level], *b = &later->levels[level];
    if (!a->numbered || !b->numbered)
        return by_years_alone(earlier, later);
    if (b->from <= a->to) {
        bool new_series = b->from == 1 && a->from > 1 && both_dated(earlier, later) &&
                          !skips_years(earlier, later);
        return new_series ? MW_NONE_PUBLISHED : by_years_alone(earlier, later);
    }
    if (b->from > a->to + 1)
        return MW_SOME_SKIPPED;
    if (level + 1 < later->level_count) {
        if (!a[1].numbered || !b[1].numbered)
            return by_years_alone(earlier, later);
        if (b[1].from != 1 && b[1].from != a[1].to + 1)
            return MW_SOME_SKIPPED;
    }
    /* With no number skipped, 1950/1951 and 1952/1953 are a biennial's, and no pause. */
    bool pause =
        skips_years(earlier, later) && later->years.first.from > earlier->years.last.to + 1;
    return pause ? MW_NONE_PUBLISHED : MW_NEXT_VOLUME;
}

mw_succession mw_succession_of(const mw_volume *earlier, const mw_volume *later)
{
    if (earlier->level_count != later->level_count)
        return by_years_alone(earlier, later);
    for (size_t i = 0; i < later->level_count; i++)
        if (!same_value(&earlier->levels[i], &later->levels[i]))
            return by_numbers(earlier, later, i);
    return under_one_number(earlier, later);
}

/* The order in which volumes are read, and how each stands to the one before it. */
#include "comarc/succession.h"

#include <stdlib.h>

#include "comarc/tokens.h"

typedef struct shelved {
    const mw_volume *volume;
    uint32_t year; /* 0 throughout unless every volume has one */
} shelved;

static int compare_levels(const mw_volume *a, const mw_volume *b)
{
    int order = mw_compare_numbers(a->level_count, b->level_count);
    for (size_t i = 0; !order && i < a->level_count; i++) {
        const mw_level *x = &a->levels[i], *y = &b->levels[i];
        order = mw_compare_numbers(y->numbered, x->numbered);
        if (!order)
            order = x->numbered ? mw_compare_numbers(x->from, y->from)
                                : mw_text_compare(x->value, y->value);
        if (!order)
            order = mw_compare_numbers(x->to, y->to);
    }
    return order;
}

/* Of copies of one volume, that which says most surely what it has comes first. */
static int compare_copies(const mw_volume *a, const mw_volume *b)
{
    static const int doubt[] = {
        [MW_COMPLETE] = 0, [MW_COMPLETENESS_UNKNOWN] = 1, [MW_INCOMPLETE] = 2};
    const mw_volume_source *x = &a->source, *y = &b->source;
    const mw_text texts[][2] = {{x->issues, y->issues},
                                {x->second_level, y->second_level},
                                {x->third_level, y->third_level},
                                {x->year, y->year},
                                {x->series, y->series}};
    int order = doubt[x->completeness] - doubt[y->completeness];
    if (!order)
        order = mw_compare_numbers(a->more_expected, b->more_expected);
    if (!order)
        order = mw_compare_numbers(a->lowest_issue, b->lowest_issue);
    for (size_t i = 0; !order && i < MW_COUNT(texts); i++)
        order = mw_text_compare(texts[i][0], texts[i][1]);
    return order;
}

static int in_reading_order(const void *left, const void *right)
{
    const shelved *x = left, *y = right;
    const mw_volume *a = x->volume, *b = y->volume;
    int order = mw_compare_numbers(x->year, y->year);
    if (!order)
        order = compare_levels(a, b);
    if (!order)
        order = mw_compare_numbers(a->years.first.from, b->years.first.from);
    if (!order)
        order = mw_compare_numbers(a->years.last.to, b->years.last.to);
    if (!order && !a->years.first.from)
        order = mw_text_compare(a->year, b->year);
    if (!order)
        order = mw_compare_numbers(b->is_refused, a->is_refused);
    if (!order)
        order = mw_compare_numbers(a->has_issues, b->has_issues);
    if (!order)
        order = mw_text_compare(a->issue_caption, b->issue_caption);
    return order ? order : compare_copies(a, b);
}

static int by_series(const void *left, const void *right)
{
    const shelved *x = left, *y = right;
    return mw_text_compare(x->volume->series_key, y->volume->series_key);
}

/* By year where that can be done, since a new series numbers its volumes from 1 again. */
static void sort_series(shelved *shelf, size_t count)
{
    bool is_dated = true;
    for (size_t i = 0; i < count; i++)
        is_dated &= shelf[i].year || !shelf[i].volume->run_count;
    for (size_t i = 0; !is_dated && i < count; i++)
        shelf[i].year = 0;
    qsort(shelf, count, sizeof *shelf, in_reading_order);
}

void mw_put_in_reading_order(const mw_volume **volumes, size_t count, mw_arena *arena)
{
    shelved *shelf = count > 1 ? MW_NEW(arena, shelved, count) : NULL;
    if (!shelf)
        return;
    for (size_t i = 0; i < count; i++)
        shelf[i] = (shelved){volumes[i], volumes[i]->years.first.from};
    qsort(shelf, count, sizeof *shelf, by_series);
    for (size_t first = 0, next = 1; first < count; first = next++) {
        while (next < count && !by_series(&shelf[first], &shelf[next]))
            next++;
        sort_series(shelf + first, next - first);
    }
    for (size_t i = 0; i < count; i++)
        volumes[i] = shelf[i].volume;
}

size_t mw_series_size(const mw_volume *const *volumes, size_t count)
{
    size_t size = 1;
    while (size < count && mw_text_equal(volumes[size]->series_key, volumes[0]->series_key))
        size++;
    return size;
}

bool mw_same_captions(const mw_volume *a, const mw_volume *b)
{
    if (a->level_count != b->level_count)
        return false;
    for (size_t i = 0; i < a->level_count; i++)
        if (!mw_text_equal(a->levels[i].caption, b->levels[i].caption))
            return false;
    return true;
}

bool mw_same_level(const mw_level *a, const mw_level *b)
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
    if (earlier->level_count != later->level_count) {
        bool is_next_year = (!earlier->level_count || !later->level_count) &&
                            both_dated(earlier, later) && !skips_years(earlier, later) &&
                            later->years.first.from > earlier->years.last.from;
        return is_next_year ? MW_NEXT_VOLUME : by_years_alone(earlier, later);
    }
    for (size_t i = 0; i < later->level_count; i++)
        if (!mw_same_level(&earlier->levels[i], &later->levels[i]))
            return by_numbers(earlier, later, i);
    return under_one_number(earlier, later);
}

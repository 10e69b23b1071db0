/* The list of a volume's issues as it is written, for the files that make runs and units of it. */
#ifndef MW_COMARC_ISSUES_H
#define MW_COMARC_ISSUES_H

#include "comarc/volume.h"

/* What stands between two separators: an issue or a range. */
struct mw_span {
    mw_range range;
    bool after_plus;
    mw_break before; /* as written: a comma or a semicolon */
    mw_text source;  /* up to the next span, notes included */
};

typedef struct mw_span_list {
    mw_span *spans;
    size_t count;
    size_t issue_count;
    mw_break after;
} mw_span_list;

typedef struct mw_issue_list {
    mw_text caption;
    mw_span_list own;
    mw_span_list alternative;
    mw_text alternative_source;
    bool more_expected;
    mw_text head; /* before the first span and after the last: their notes are the volume's */
    mw_text tail;
} mw_issue_list;

MW_MUST_USE const char *mw_parse_issues(mw_text text, mw_issue_list *list, mw_arena *arena);

/* Sets the volume's runs, and its unpaired alternative numbering. */
void mw_make_runs(const mw_issue_list *list, mw_volume *volume, mw_arena *arena);

/* How many numbers an issue bears: 2 for 7/8. */
static inline uint32_t mw_issue_width(const mw_issue *issue)
{
    return issue->to - issue->from + 1;
}

/* 3/15 may be issue 3 of 2015, so it must not stand in for 4/15. */
static inline bool mw_may_hold_year(const mw_issue *issue)
{
    return issue->to >= 10 && mw_issue_width(issue) > 2;
}

static inline bool mw_issue_follows(const mw_issue *earlier, const mw_issue *later)
{
    return earlier->kind == MW_NUMBERED && later->kind == MW_NUMBERED &&
           later->from == earlier->to + 1;
}

static inline size_t mw_range_size(const mw_range *range)
{
    return (range->last.from - range->first.from) / mw_issue_width(&range->first) + 1;
}

/* Numbers first, rising, and of those that start together the longest; then names. */
int mw_compare_ranges(const mw_range *a, const mw_range *b);

/* Whether stating `cover`, which sorts before `range`, states all the issues of `range` too. */
bool mw_range_covers(const mw_range *cover, const mw_range *range);

mw_issue mw_range_issue(const mw_range *range, size_t index, mw_arena *arena);

/* 3, [3]-5 */
mw_text mw_range_text(const mw_issue *first, const mw_issue *last, mw_arena *arena);

/* jan, jan-mar */
mw_text mw_range_chronology(const mw_issue *first, const mw_issue *last, mw_arena *arena);

#endif

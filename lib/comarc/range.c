/* Ranges of issues: their order, their members and their text. */
#include "comarc/issues.h"
#include "comarc/tokens.h"

int mw_compare_ranges(const mw_range *a, const mw_range *b)
{
    int order = mw_compare_numbers(a->first.kind, b->first.kind);
    if (!order)
        order = mw_compare_numbers(a->first.from, b->first.from);
    if (!order)
        order = mw_compare_numbers(b->last.to, a->last.to);
    if (!order)
        order = (a->first.supplied + a->last.supplied) - (b->first.supplied + b->last.supplied);
    return order ? order : mw_text_compare(a->first.label, b->first.label);
}

bool mw_range_covers(const mw_range *cover, const mw_range *range)
{
    if (range->first.kind != MW_NO_ISSUE && range->first.kind != MW_NUMBERED)
        return mw_text_equal(cover->first.label, range->first.label);
    if (cover->first.kind == MW_NO_ISSUE)
        return true;
    return cover->first.from <= range->first.from && range->last.to <= cover->last.to &&
           (!mw_may_hold_year(&cover->first) ||
            mw_text_equal(cover->first.label, range->first.label));
}

mw_issue mw_range_issue(const mw_range *range, size_t index, mw_arena *arena)
{
    if (!index)
        return range->first;
    if (index == mw_range_size(range) - 1)
        return range->last;
    uint32_t distance = (uint32_t)index * mw_issue_width(&range->first);
    mw_issue issue = {.kind = MW_NUMBERED,
                      .supplied = range->first.supplied && range->last.supplied,
                      .from = range->first.from + distance,
                      .to = range->first.to + distance};
    /* 01-12 holds 02. */
    mw_text model = range->first.label;
    size_t digits = mw_take_while(&model, mw_is_digit).size;
    mw_wording label = mw_wording_in(arena);
    mw_wording_add_number(&label, issue.from, digits);
    if (issue.to > issue.from) {
        mw_wording_add(&label, MW_TEXT("/"));
        mw_wording_add_number(&label, issue.to, digits);
    }
    issue.label = label.text;
    return issue;
}

static void add_issue(mw_wording *wording, const mw_issue *issue)
{
    if (issue->supplied)
        mw_wording_add(wording, MW_TEXT("["));
    mw_wording_add(wording, issue->label);
    if (issue->supplied)
        mw_wording_add(wording, MW_TEXT("]"));
}

mw_text mw_range_text(const mw_issue *first, const mw_issue *last, mw_arena *arena)
{
    mw_wording text = mw_wording_in(arena);
    add_issue(&text, first);
    if (last->to != first->to) {
        mw_wording_add(&text, MW_TEXT("-"));
        add_issue(&text, last);
    }
    return text.text;
}

mw_text mw_range_chronology(const mw_issue *first, const mw_issue *last, mw_arena *arena)
{
    mw_wording text = mw_wording_in(arena);
    mw_wording_add(&text, first->chronology);
    if (!mw_text_equal(first->chronology, last->chronology))
        mw_wording_join(&text, MW_TEXT("-"), last->chronology);
    return text.text;
}

/* A volume's numbering as a reader is shown it. COMARC/H, section 997 j: a backslash is a blank. */
#include "comarc/display.h"

#include "comarc/issues.h"
#include "comarc/spelling.h"
#include "comarc/tokens.h"

static void add_as_typed(mw_wording *shown, mw_text text)
{
    mw_notes notes;
    for (text = mw_split_notes(text, &notes, shown->arena); text.size; mw_take_bytes(&text, 1))
        mw_wording_join(shown, MW_TEXT(" "), mw_text_trim(mw_take_until(&text, '\\')));
}

mw_text mw_display_level(mw_text level, const mw_title *title, mw_arena *arena)
{
    mw_level read = mw_read_level(mw_clean_level(level, arena), arena);
    mw_wording shown = mw_wording_in(arena);
    mw_wording_add(&shown, mw_usual_spelling(title, MW_LEVEL_CAPTION, read.caption));
    add_as_typed(&shown, read.value);
    return shown.text;
}

static void add_issue(mw_wording *shown, const mw_issue *issue, bool is_dated)
{
    mw_wording_add(shown, is_dated ? mw_range_text(issue, issue, shown->arena) : issue->label);
    if (is_dated && issue->chronology.size)
        mw_wording_add(shown, mw_arena_format(shown->arena, "(%.*s)", MW_SHOW(issue->chronology)));
}

/* A comma and a semicolon mean what they do in a statement. A comma with a blank only lists. */
static mw_text separator_before(const mw_span *span)
{
    const mw_issue *earlier = &span[-1].range.last, *later = &span->range.first;
    bool jumps = earlier->kind == MW_NUMBERED && later->kind == MW_NUMBERED &&
                 !mw_issue_follows(earlier, later);
    return span->before == MW_NON_GAP ? MW_TEXT(";")
           : span->before || jumps    ? MW_TEXT(",")
                                      : MW_TEXT(", ");
}

static void add_spans(mw_wording *shown, const mw_span *spans, size_t count, bool is_dated)
{
    for (const mw_span *span = spans; span < spans + count; span++) {
        if (span > spans)
            mw_wording_add(shown, separator_before(span));
        add_issue(shown, &span->range.first, is_dated);
        if (mw_range_size(&span->range) > 1) {
            mw_wording_add(shown, MW_TEXT("-"));
            add_issue(shown, &span->range.last, is_dated);
        }
    }
}

mw_text mw_display_spans(const mw_span *first, const mw_span *last, mw_arena *arena)
{
    mw_wording shown = mw_wording_in(arena);
    add_spans(&shown, first, (size_t)(last - first) + 1, false);
    return shown.text;
}

mw_text mw_display_issues(const mw_volume *volume, mw_arena *arena)
{
    mw_wording shown = mw_wording_in(arena);
    if (volume->is_refused)
        add_as_typed(&shown, volume->source.issues);
    if (volume->is_refused || !volume->has_issues)
        return shown.text;
    mw_wording_add(&shown, volume->issue_caption);
    if (shown.text.size)
        mw_wording_add(&shown, MW_TEXT(" "));
    add_spans(&shown, volume->spans, volume->span_count, true);
    if (volume->alternative_count) {
        mw_wording_add(&shown, MW_TEXT("="));
        add_spans(&shown, volume->alternatives, volume->alternative_count, true);
    }
    return shown.text;
}

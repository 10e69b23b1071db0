/* Holdings statements: ranges, the marks between them, and their division into pieces. */
#include "comarc/statement.h"

#include <stdlib.h>

#include "comarc/extent.h"
#include "comarc/issues.h"
#include "comarc/tokens.h"

/* A range or a single item, and whether a comma or a semicolon follows it. */
typedef struct clause {
    mw_text text;
    bool before_gap;
} clause;

/* How many clauses go into the next piece. */
static size_t clauses_in_piece(const clause *clauses, size_t count)
{
    size_t size = 0, up_to_gap = 0;
    for (size_t i = 0; i < count; i++) {
        size += clauses[i].text.size + 1;
        if (i && size > MW_STATEMENT_PIECE)
            return up_to_gap ? up_to_gap : i;
        if (clauses[i].before_gap)
            up_to_gap = i + 1;
    }
    return count;
}

static mw_statement in_pieces(const clause *clauses, size_t count, mw_arena *arena)
{
    mw_text *pieces = MW_NEW(arena, mw_text, count);
    mw_statement statement = {pieces, 0};
    for (size_t i = 0; pieces && i < count;) {
        mw_wording piece = mw_wording_in(arena);
        for (size_t end = i + clauses_in_piece(clauses + i, count - i); i < end; i++) {
            mw_wording_add(&piece, clauses[i].text);
            if (i + 1 < (clauses[i].before_gap ? end : count))
                mw_wording_add(&piece, clauses[i].before_gap ? MW_TEXT(",") : MW_TEXT(";"));
        }
        pieces[statement.count++] = piece.text;
    }
    return statement;
}

/* One end of a range. */
typedef struct place {
    const mw_extent *extent;
    const mw_entry *entry;
} place;

typedef struct writer {
    mw_level_marks marks;
    mw_arena *arena;
    clause *clauses;
    size_t count;
    place from; /* the range being gathered, if from.entry is set */
    place to;
    const mw_entry *unwritten; /* names from here on wait for the range to end */
} writer;

static void add_level(const writer *w, mw_wording *text, size_t depth, mw_text caption,
                      mw_text value)
{
    if (depth)
        mw_wording_add(text, depth == 1 ? w->marks.second : w->marks.lower);
    mw_wording_add(text, caption);
    /* No blank follows an abbreviation: v.1, but Heft 1. */
    if (caption.size && !mw_text_ends(caption, MW_TEXT(".")))
        mw_wording_add(text, MW_TEXT(" "));
    mw_wording_add(text, value);
}

/* A volume, with as much as `detail` has of issues, alternative numbering and chronology. */
static void add_volume(const writer *w, mw_wording *text, const mw_volume *volume,
                       const mw_run *detail)
{
    size_t depth = 0;
    for (; depth < volume->level_count; depth++)
        add_level(w, text, depth, volume->levels[depth].caption, volume->levels[depth].value);
    mw_wording dates = mw_wording_in(w->arena);
    /* Where volumes have no numbers, the year is the first level. */
    if (depth)
        mw_wording_add(&dates, volume->year);
    else if (volume->year.size)
        add_level(w, text, depth++, MW_NO_TEXT, volume->year);
    if (detail->issues.size)
        add_level(w, text, depth, volume->issue_caption, detail->issues);
    mw_wording_join(text, MW_TEXT("="), detail->alternative);
    mw_wording_join(&dates, MW_TEXT(":"), detail->chronology);
    if (dates.text.size) {
        mw_wording_add(text, MW_TEXT("("));
        mw_wording_add(text, dates.text);
        mw_wording_add(text, MW_TEXT(")"));
    }
}

/* The issues from the start of one run to the end of another in the same volume. */
static mw_run detail_between(const mw_run *a, const mw_run *b, mw_arena *arena)
{
    if (a == b)
        return *a;
    mw_run detail = {.issues = mw_range_text(&a->range.first, &b->range.last, arena),
                     .alternative = mw_range_text(&a->alternative_range.first,
                                                  &b->alternative_range.last, arena)};
    if (a->range.first.chronology.size && b->range.last.chronology.size)
        detail.chronology = mw_range_chronology(&a->range.first, &b->range.last, arena);
    return detail;
}

static mw_run detail_at(const mw_issue *issue, const mw_issue *alternative, mw_arena *arena)
{
    return (mw_run){.issues = mw_range_text(issue, issue, arena),
                    .alternative = mw_range_text(alternative, alternative, arena),
                    .chronology = issue->chronology};
}

/* Z39.71 wants the same levels at both ends, so one partial volume brings issues to both. */
static mw_text range_text(const writer *w)
{
    const mw_run *a = w->from.entry->run, *b = w->to.entry->run;
    mw_wording text = mw_wording_in(w->arena);
    if (w->from.extent == w->to.extent) {
        mw_run detail = detail_between(a, b, w->arena);
        add_volume(w, &text, w->from.entry->volume, &detail);
        return text.text;
    }
    mw_run start = {0}, end = {0};
    bool whole = w->from.extent->starts_whole && w->from.entry == w->from.extent->first &&
                 w->to.extent->ends_whole && w->to.entry == w->to.extent->last;
    if (!whole || a->alternative.size) {
        start = detail_at(&a->range.first, &a->alternative_range.first, w->arena);
        end = detail_at(&b->range.last, &b->alternative_range.last, w->arena);
    }
    add_volume(w, &text, w->from.entry->volume, &start);
    mw_wording_add(&text, MW_TEXT("-"));
    add_volume(w, &text, w->to.entry->volume, &end);
    return text.text;
}

static bool is_name(const mw_entry *entry)
{
    return entry->run->range.first.kind == MW_NAMED || entry->run->range.first.kind == MW_PART;
}

/* Writes the range gathered so far, then the names that lay in it, up to `end`. */
static void close_range(writer *w, const mw_entry *end, bool before_gap)
{
    size_t start = w->count;
    if (w->from.entry)
        w->clauses[w->count++].text = range_text(w);
    for (; w->unwritten < end; w->unwritten++) {
        if (!is_name(w->unwritten) || w->unwritten->is_repeat)
            continue;
        mw_wording name = mw_wording_in(w->arena);
        add_volume(w, &name, w->unwritten->volume, w->unwritten->run);
        if (!w->count || !mw_text_equal(name.text, w->clauses[w->count - 1].text))
            w->clauses[w->count++].text = name.text;
    }
    if (w->count > start)
        w->clauses[w->count - 1].before_gap = before_gap;
    w->from.entry = NULL;
}

static bool alternatives_continue(const mw_run *earlier, const mw_run *later)
{
    return (!earlier->alternative.size && !later->alternative.size) ||
           mw_issue_follows(&earlier->alternative_range.last, &later->alternative_range.first);
}

static void add_run(writer *w, place next)
{
    const mw_run *run = next.entry->run;
    bool continues = w->from.entry != NULL;
    if (continues && w->to.extent == next.extent) {
        const mw_range *reached = &w->to.entry->run->range;
        if (mw_range_covers(reached, &run->range))
            return;
        bool overlaps = run->range.first.from >= reached->first.from &&
                        run->range.first.from <= reached->last.to &&
                        !mw_may_hold_year(&reached->last);
        continues = overlaps || mw_issue_follows(&reached->last, &run->range.first);
    }
    if (!continues || !alternatives_continue(w->to.entry->run, run)) {
        close_range(w, next.entry, false);
        w->from = next;
    }
    w->to = next;
}

static void add_extent(writer *w, const mw_extent *extent)
{
    for (const mw_entry *entry = extent->begin; entry < extent->end; entry++) {
        if (!is_name(entry) && !entry->is_repeat)
            add_run(w, (place){extent, entry});
        if (entry->after)
            close_range(w, entry + 1, entry->after == MW_GAP);
    }
    if (extent->joint != MW_PROVEN_UNBROKEN || w->to.entry != extent->last)
        close_range(w, extent->end, extent->joint < MW_NO_SIGN_OF_GAP);
}

mw_statement mw_serial_statement(const mw_serial *serial, mw_level_marks marks, mw_arena *arena)
{
    writer w = {.marks = marks, .arena = arena, .unwritten = serial->entries};
    w.clauses = serial->entry_count ? MW_NEW(arena, clause, serial->entry_count) : NULL;
    if (!w.clauses)
        return (mw_statement){0};
    for (size_t i = 0; i < serial->extent_count; i++)
        add_extent(&w, &serial->extents[i]);
    return in_pieces(w.clauses, w.count, arena);
}

static int by_first_year(const void *left, const void *right)
{
    const mw_years *a = left, *b = right;
    int order = mw_compare_numbers(a->first.from, b->first.from);
    if (!order)
        order = mw_compare_numbers(a->first.to, b->first.to);
    return order ? order : mw_text_compare(a->first.text, b->first.text);
}

static mw_text years_text(const mw_years *years, mw_arena *arena)
{
    mw_wording text = mw_wording_in(arena);
    mw_wording_add(&text, years->first.text);
    if (years->open)
        mw_wording_add(&text, MW_TEXT("-"));
    else if (years->last.to > years->first.to)
        mw_wording_join(&text, MW_TEXT("-"), years->last.text);
    return text.text;
}

mw_statement mw_years_statement(mw_years *years, size_t count, mw_arena *arena)
{
    clause *clauses = count ? MW_NEW(arena, clause, count) : NULL;
    if (!clauses)
        return (mw_statement){0};
    qsort(years, count, sizeof *years, by_first_year);
    size_t written = 0;
    for (size_t i = 0; i < count;) {
        mw_years range = years[i++];
        for (; i < count && (range.open || mw_years_adjoin(range.last, years[i].first)); i++) {
            range.open |= years[i].open;
            if (years[i].last.to > range.last.to)
                range.last = years[i].last;
        }
        clauses[written++] = (clause){years_text(&range, arena), true};
    }
    return in_pieces(clauses, written, arena);
}

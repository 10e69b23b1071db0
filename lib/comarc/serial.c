/* The volumes of one serial together: reading order, caption patterns and the breaks between. */
#include "comarc/serial.h"

#include <stdlib.h>

#include "comarc/issues.h"
#include "comarc/succession.h"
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

/* By year where that can be done, since a new series numbers its volumes from 1 again. */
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
        order = mw_text_compare(a->year, b->year);
    if (!order)
        order = mw_compare_numbers(b->is_refused, a->is_refused);
    if (!order)
        order = mw_compare_numbers(a->has_issues, b->has_issues);
    if (!order)
        order = mw_text_compare(a->issue_caption, b->issue_caption);
    return order ? order : (a > b) - (a < b);
}

/* Gives the number of volumes put on the shelf. */
static size_t shelve(const mw_volume *volumes, size_t count, shelved *shelf)
{
    size_t held = 0;
    bool dated = true;
    for (const mw_volume *volume = volumes; volume < volumes + count; volume++) {
        if (volume->run_count || volume->is_refused)
            shelf[held++] = (shelved){volume, volume->years.first.from};
        if (volume->run_count)
            dated &= volume->years.first.from > 0;
    }
    for (size_t i = 0; !dated && i < held; i++)
        shelf[i].year = 0;
    qsort(shelf, held, sizeof *shelf, in_reading_order);
    return held;
}

static int by_issue(const void *left, const void *right)
{
    const mw_entry *a = left, *b = right;
    int order = mw_compare_ranges(&a->run->range, &b->run->range);
    if (!order)
        order = (a->volume > b->volume) - (a->volume < b->volume);
    return order ? order : (a->run > b->run) - (a->run < b->run);
}

static bool adds_to(mw_text text, mw_text known)
{
    return text.size && !mw_text_equal(text, known);
}

static bool adds_notes(mw_notes notes, mw_notes known)
{
    return adds_to(notes.public_note, known.public_note) ||
           adds_to(notes.staff_note, known.staff_note);
}

static bool says_more(const mw_entry *entry, const mw_entry *cover)
{
    return adds_notes(entry->run->notes, cover->run->notes) ||
           adds_notes(entry->volume->notes, cover->volume->notes) ||
           adds_to(entry->run->alternative, cover->run->alternative) ||
           adds_to(entry->run->chronology, cover->run->chronology) ||
           adds_to(entry->volume->unpaired_alternative, cover->volume->unpaired_alternative);
}

/* `cover` sorts before `range`. */
static bool covers(const mw_range *cover, const mw_range *range)
{
    if (range->first.kind == MW_NO_ISSUE || range->first.kind == MW_NUMBERED)
        return cover->first.kind == MW_NO_ISSUE || range->last.to <= cover->last.to;
    return mw_text_equal(cover->first.label, range->first.label);
}

/* The break between the furthest run so far and `next`, when they may be of different copies. */
static mw_break break_between(const mw_entry *furthest, const mw_issue *next)
{
    const mw_issue *last = &furthest->run->range.last;
    if (last->kind != MW_NUMBERED || next->kind != MW_NUMBERED || next->from <= last->to + 1)
        return MW_NO_BREAK;
    return furthest->run->after == MW_NON_GAP ? MW_NON_GAP : MW_GAP;
}

/* Makes one sequence of the runs of several fields for one volume. Gives how many are left. */
static size_t unite(mw_entry *entries, size_t count)
{
    qsort(entries, count, sizeof *entries, by_issue);
    mw_entry furthest = entries[0];
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        mw_entry entry = entries[i];
        bool covered = covers(&furthest.run->range, &entry.run->range);
        if (covered && !says_more(&entry, &furthest))
            continue;
        entries[kept - 1].after = break_between(&furthest, &entry.run->range.first);
        entries[kept++] = entry;
        if (!covered)
            furthest = entry;
    }
    bool ends_its_field = furthest.run == furthest.volume->runs + furthest.volume->run_count - 1;
    entries[kept - 1].after = ends_its_field ? furthest.run->after : MW_NO_BREAK;
    return kept;
}

static void mark_break(mw_entry *last, const mw_volume *reached, const mw_volume *next)
{
    mw_succession step = mw_succession_of(reached, next);
    mw_break between = step == MW_SOME_SKIPPED     ? MW_GAP
                       : step == MW_NONE_PUBLISHED ? MW_NON_GAP
                                                   : MW_NO_BREAK;
    if (last->after < between)
        last->after = between;
    if (last->after < next->before)
        last->after = next->before;
}

/* A refused volume has no entry. It is held all the same, so it leaves no gap. */
static const mw_volume *reach_past(const mw_volume *reached, const mw_volume *refused)
{
    mw_succession step = reached ? mw_succession_of(reached, refused) : MW_UNRELATED;
    return step == MW_NEXT_VOLUME || step == MW_SAME_NUMBER ? refused : reached;
}

/* Gives the number of entries. */
static size_t list_entries(const shelved *shelf, size_t held, mw_entry *entries)
{
    size_t count = 0;
    const mw_volume *reached = NULL;
    for (size_t first = 0, next; first < held; first = next) {
        size_t start = count;
        next = first;
        if (shelf[first].volume->is_refused) {
            reached = reach_past(reached, shelf[next++].volume);
            continue;
        }
        do {
            const mw_volume *volume = shelf[next++].volume;
            for (const mw_run *run = volume->runs; run < volume->runs + volume->run_count; run++)
                entries[count++] = (mw_entry){.volume = volume, .run = run, .after = run->after};
        } while (next < held &&
                 mw_succession_of(shelf[next - 1].volume, shelf[next].volume) == MW_SAME_VOLUME);
        if (next - first > 1)
            count = start + unite(entries + start, count - start);
        if (reached)
            mark_break(&entries[start - 1], reached, entries[start].volume);
        reached = entries[count - 1].volume;
    }
    return count;
}

/* A volume that lists no issues fits the pattern of those that do. */
static bool fits(const mw_entry *previous, const mw_volume *volume)
{
    const mw_pattern *pattern = previous->pattern;
    return mw_same_captions(previous->volume, volume) &&
           (!pattern->has_issues || !volume->has_issues ||
            mw_text_equal(pattern->captions[volume->level_count], volume->issue_caption));
}

static void widen(mw_pattern *pattern, const mw_entry *entry)
{
    const mw_volume *volume = entry->volume;
    for (size_t i = 0; i < volume->level_count; i++)
        pattern->captions[i] = volume->levels[i].caption;
    if (volume->has_issues)
        pattern->captions[volume->level_count] = volume->issue_caption;
    pattern->has_issues |= volume->has_issues;
    pattern->level_count = volume->level_count + pattern->has_issues;
    pattern->has_year |= volume->year.size > 0;
    pattern->has_chronology |= entry->run->chronology.size > 0;
    pattern->has_alternative |= entry->run->alternative.size > 0;
}

mw_serial mw_arrange_serial(const mw_volume *volumes, size_t count, size_t first_link,
                            mw_arena *arena)
{
    size_t runs = 0;
    for (size_t i = 0; i < count; i++)
        runs += volumes[i].run_count;
    if (!runs)
        return (mw_serial){0};
    shelved *shelf = MW_NEW(arena, shelved, count);
    bool *opened = MW_NEW(arena, bool, count);
    mw_entry *entries = MW_NEW(arena, mw_entry, runs);
    mw_pattern *patterns = MW_NEW(arena, mw_pattern, runs);
    if (!shelf || !opened || !entries || !patterns)
        return (mw_serial){0};

    mw_serial serial = {.patterns = patterns, .entries = entries};
    serial.entry_count = list_entries(shelf, shelve(volumes, count, shelf), entries);
    for (mw_entry *entry = entries; entry < entries + serial.entry_count; entry++) {
        bool starts_pattern = entry == entries || !fits(entry - 1, entry->volume);
        serial.pattern_count += starts_pattern;
        mw_pattern *pattern = &patterns[serial.pattern_count - 1];
        pattern->link = first_link + serial.pattern_count - 1;
        widen(pattern, entry);
        entry->pattern = pattern;
        entry->sequence = starts_pattern ? 1 : entry[-1].sequence + 1;
        entry->opens_volume = !opened[entry->volume - volumes];
        opened[entry->volume - volumes] = true;
    }
    return serial;
}

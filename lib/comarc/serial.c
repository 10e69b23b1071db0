/* The account of what one shelf holds of one series. */
#include "comarc/serial.h"

#include <stdlib.h>

#include "comarc/extent.h"
#include "comarc/issues.h"
#include "comarc/succession.h"
#include "comarc/tokens.h"
#include "core/hash_table.h"

/* Until they are numbered, the entries of a volume have their fields' order as their sequence. */
static int by_issue(const void *left, const void *right)
{
    const mw_entry *a = left, *b = right;
    int order = mw_compare_ranges(&a->run->range, &b->run->range);
    return order ? order : mw_compare_numbers(a->sequence, b->sequence);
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

/* The break between the furthest run so far and `next`, when they may be of different copies. */
static mw_break break_between(const mw_entry *furthest, const mw_entry *next)
{
    const mw_issue *last = &furthest->run->range.last, *first = &next->run->range.first;
    if (last->kind != first->kind || first->from <= last->to + 1)
        return MW_NO_BREAK;
    mw_break before = next->run == next->volume->runs ? next->volume->before : MW_NO_BREAK;
    return furthest->run->after == MW_NON_GAP || before == MW_NON_GAP ? MW_NON_GAP : MW_GAP;
}

/* Makes one sequence of the runs of several fields for one volume. Gives how many are left. */
static size_t unite(mw_entry *entries, size_t count)
{
    qsort(entries, count, sizeof *entries, by_issue);
    mw_entry furthest = entries[0];
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        mw_entry entry = entries[i];
        bool covered = mw_range_covers(&furthest.run->range, &entry.run->range);
        if (covered && !says_more(&entry, &furthest))
            continue;
        entries[kept - 1].after = break_between(&furthest, &entry);
        entry.is_repeat = covered;
        entries[kept++] = entry;
        if (!covered && (entry.run->range.first.kind != MW_NUMBERED ||
                         entry.run->range.last.to > furthest.run->range.last.to))
            furthest = entry;
    }
    bool ends_its_field = furthest.run == furthest.volume->runs + furthest.volume->run_count - 1;
    entries[kept - 1].after = ends_its_field ? furthest.run->after : MW_NO_BREAK;
    return kept;
}

static bool comes_next(const mw_volume *reached, const mw_volume *volume)
{
    mw_succession step = reached ? mw_succession_of(reached, volume) : MW_UNRELATED;
    return step == MW_NEXT_VOLUME || step == MW_SAME_NUMBER;
}

/* Lists the runs of the fields for one volume at `entries`. Gives how many fields those are. */
static size_t list_extent(const mw_volume *const *volumes, size_t count, mw_entry *entries,
                          mw_extent *extent)
{
    size_t fields = 0, listed = 0;
    do {
        const mw_volume *volume = volumes[fields++];
        for (const mw_run *run = volume->runs; run < volume->runs + volume->run_count;
             run++, listed++)
            entries[listed] =
                (mw_entry){.volume = volume, .run = run, .sequence = listed, .after = run->after};
    } while (fields < count && volumes[fields]->run_count &&
             mw_succession_of(volumes[fields - 1], volumes[fields]) == MW_SAME_VOLUME);
    *extent = (mw_extent){.begin = entries,
                          .end = entries + (fields > 1 ? unite(entries, listed) : listed)};
    return fields;
}

/* Gives the number of extents. */
static size_t list_extents(const mw_volume *const *volumes, size_t count, mw_entry *entries,
                           mw_extent *extents)
{
    mw_extent *extent = extents;
    const mw_volume *reached = NULL;
    for (size_t i = 0; i < count;) {
        if (!volumes[i]->run_count) {
            /* A refused volume has no entry. It is held all the same, so it leaves no gap. */
            if (volumes[i]->is_refused && comes_next(reached, volumes[i]))
                reached = volumes[i];
            i++;
            continue;
        }
        if (reached && reached->is_refused && comes_next(reached, volumes[i]))
            extent[-1].joint = MW_UNREADABLE_BETWEEN;
        i += list_extent(volumes + i, count - i, entries, extent);
        reached = volumes[i - 1];
        entries = extent++->end;
    }
    return (size_t)(extent - extents);
}

/* The joint decides between a gap and none. A break that is no gap must be in the source. */
static void mark_break(const mw_extent *extent)
{
    const mw_volume *next = extent[1].begin->volume;
    mw_entry *last = extent->end - 1;
    mw_break between = extent->joint == MW_GAP_OR_DOUBT                            ? MW_GAP
                       : mw_succession_of(last->volume, next) == MW_NONE_PUBLISHED ? MW_NON_GAP
                                                                                   : MW_NO_BREAK;
    if (last->after < between)
        last->after = between;
    if (last->after < next->before)
        last->after = next->before;
}

static bool is_by_year(const mw_volume *volume)
{
    return !volume->level_count && volume->year.size;
}

/* A volume that lists no issues fits the pattern of those that do. */
static bool fits(const mw_entry *previous, const mw_volume *volume)
{
    const mw_pattern *pattern = previous->pattern;
    return mw_same_captions(previous->volume, volume) &&
           pattern->is_by_year == is_by_year(volume) &&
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
    pattern->is_by_year = is_by_year(volume);
    pattern->has_year |= volume->year.size > 0;
    pattern->has_chronology |= entry->run->chronology.size > 0;
    pattern->has_alternative |= entry->run->alternative.size > 0;
}

/* Gives the number of patterns. */
static size_t number_entries(mw_entry *entries, size_t count, mw_pattern *patterns,
                             size_t first_link)
{
    size_t found = 0;
    for (mw_entry *entry = entries; entry < entries + count; entry++) {
        bool starts_pattern = entry == entries || !fits(entry - 1, entry->volume);
        found += starts_pattern;
        mw_pattern *pattern = &patterns[found - 1];
        pattern->link = first_link + found - 1;
        widen(pattern, entry);
        entry->pattern = pattern;
        entry->sequence = starts_pattern ? 1 : entry[-1].sequence + 1;
    }
    return found;
}

static void find_openings(mw_entry *entries, size_t count, mw_arena *arena)
{
    mw_hash_table opened = {.arena = arena};
    for (mw_entry *entry = entries; entry < entries + count; entry++) {
        const mw_notes *notes = &entry->volume->notes;
        mw_hash_entry *seen = notes->public_note.size || notes->staff_note.size
                                  ? mw_hash_add(&opened, mw_number_key((uintptr_t)entry->volume))
                                  : NULL;
        entry->opens_volume = seen && !seen->number++;
    }
}

mw_serial mw_arrange_serial(const mw_volume *const *volumes, size_t count, const mw_title *title,
                            size_t first_link, mw_arena *arena)
{
    size_t runs = 0;
    for (size_t i = 0; i < count; i++)
        runs += volumes[i]->run_count;
    if (!runs)
        return (mw_serial){0};
    mw_entry *entries = MW_NEW(arena, mw_entry, runs);
    mw_extent *extents = MW_NEW(arena, mw_extent, count);
    mw_pattern *patterns = MW_NEW(arena, mw_pattern, runs);
    if (!entries || !extents || !patterns)
        return (mw_serial){0};

    mw_serial serial = {.patterns = patterns, .entries = entries, .extents = extents};
    serial.extent_count = list_extents(volumes, count, entries, extents);
    serial.entry_count = (size_t)(extents[serial.extent_count - 1].end - entries);
    if (serial.extent_count > 1)
        mw_weigh_extents(extents, serial.extent_count, title);
    for (size_t i = 0; i + 1 < serial.extent_count; i++)
        mark_break(&extents[i]);
    serial.pattern_count = number_entries(entries, serial.entry_count, patterns, first_link);
    find_openings(entries, serial.entry_count, arena);
    return serial;
}

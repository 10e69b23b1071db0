/* From a volume's issues as written, which follow the binding, to its unbroken runs. */
#include "comarc/issues.h"
#include "comarc/tokens.h"

/* Walks the alternative numbering in step with the issues. */
typedef struct pairing {
    const mw_span *span; /* NULL if the two do not match */
    size_t used;
    bool skips_names;
} pairing;

static pairing pair_numberings(const mw_issue_list *list)
{
    size_t names = 0;
    for (size_t i = 0; i < list->own.count; i++)
        names += list->own.spans[i].range.first.kind == MW_NAMED;
    size_t alternatives = list->alternative.issue_count;
    bool skips_names = alternatives != list->own.issue_count;
    if (!alternatives || (skips_names && alternatives + names != list->own.issue_count))
        return (pairing){0};
    return (pairing){list->alternative.spans, 0, skips_names};
}

static mw_range part_of(const mw_range *range, size_t start, size_t count, mw_arena *arena)
{
    return (mw_range){mw_range_issue(range, start, arena),
                      mw_range_issue(range, start + count - 1, arena)};
}

/* Gives the run up to `wanted` alternative numbers, and says how many. */
static size_t take_alternatives(pairing *pairs, size_t wanted, mw_run *run, mw_arena *arena)
{
    size_t left = mw_range_size(&pairs->span->range) - pairs->used;
    size_t count = wanted < left ? wanted : left;
    run->alternative_range = part_of(&pairs->span->range, pairs->used, count, arena);
    pairs->used += count;
    if (count == left)
        *pairs = (pairing){pairs->span + 1, 0, pairs->skips_names};
    return count;
}

static size_t dated_ends(const mw_range *range)
{
    return (size_t)(range->first.chronology.size > 0) + (range->last.chronology.size > 0);
}

/* Whether one range could stand for both, and say as much. */
static bool range_continues(const mw_range *earlier, const mw_range *later)
{
    return mw_issue_follows(&earlier->last, &later->first) &&
           mw_issue_width(&earlier->last) == mw_issue_width(&later->first) &&
           dated_ends(earlier) == dated_ends(later) && dated_ends(later) != 1;
}

static bool has_notes(const mw_run *run)
{
    return run->notes.public_note.size || run->notes.staff_note.size;
}

static bool run_continues(const mw_run *earlier, const mw_run *later)
{
    bool alternatives =
        earlier->alternative_range.first.kind || later->alternative_range.first.kind;
    return !earlier->after && !has_notes(earlier) && !has_notes(later) &&
           range_continues(&earlier->range, &later->range) &&
           (!alternatives ||
            range_continues(&earlier->alternative_range, &later->alternative_range));
}

typedef struct run_list {
    mw_run *runs;
    size_t count;
} run_list;

/* A span gives several runs where its alternative numbering is broken. */
static void add_span(run_list *list, const mw_span *span, pairing *pairs, mw_arena *arena)
{
    bool paired = pairs->span && !(pairs->skips_names && span->range.first.kind == MW_NAMED);
    mw_notes notes = mw_notes_of(&span->source, 1, arena);
    size_t size = mw_range_size(&span->range);
    for (size_t done = 0, count; done < size; done += count) {
        mw_run *run = &list->runs[list->count];
        *run = (mw_run){0};
        count = paired ? take_alternatives(pairs, size - done, run, arena) : size;
        run->range = part_of(&span->range, done, count, arena);
        if (done + count == size)
            run->notes = notes;
        if (list->count && run_continues(run - 1, run)) {
            run[-1].range.last = run->range.last;
            run[-1].alternative_range.last = run->alternative_range.last;
        } else {
            list->count++;
        }
    }
}

/* Binding hides the reason for a missing issue (1-4+6-10), so it is a gap (997 m, under ","). */
static bool jumps(const mw_range *earlier, const mw_issue *later)
{
    return later->from > earlier->last.to + 1 || later->from < earlier->first.from;
}

static void spell_out(mw_run *run, mw_arena *arena)
{
    const mw_range *other = &run->alternative_range;
    run->issues = mw_range_text(&run->range.first, &run->range.last, arena);
    run->alternative = mw_range_text(&other->first, &other->last, arena);
    const mw_range *dated = dated_ends(&run->range) ? &run->range : other;
    run->chronology = mw_range_chronology(&dated->first, &dated->last, arena);
}

void mw_make_runs(const mw_issue_list *list, mw_volume *volume, mw_arena *arena)
{
    run_list made = {MW_NEW(arena, mw_run, list->own.count + list->alternative.count), 0};
    if (!made.runs)
        return;
    pairing pairs = pair_numberings(list);
    const mw_range *numbered = NULL; /* the last since any break */
    for (const mw_span *span = list->own.spans; span < list->own.spans + list->own.count; span++) {
        mw_break before = span->before;
        bool named = span->range.first.kind == MW_NAMED;
        if (!before && !named && numbered && jumps(numbered, &span->range.first))
            before = MW_GAP;
        if (before || !named)
            numbered = named ? NULL : &span->range;
        *(made.count ? &made.runs[made.count - 1].after : &volume->before) = before;
        add_span(&made, span, &pairs, arena);
    }
    made.runs[made.count - 1].after = list->own.after;
    for (size_t i = 0; i < made.count; i++)
        spell_out(&made.runs[i], arena);
    volume->runs = made.runs;
    volume->run_count = made.count;
    if (!pairs.span) {
        mw_notes notes;
        volume->unpaired_alternative = mw_split_notes(list->alternative_source, &notes, arena);
    }
}

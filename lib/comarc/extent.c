/*
 * The evidence on which a statement may run from one volume into the next. No field says how many
 * issues a volume had, so a volume counts as whole only when it is marked so, when the next one
 * continues its numbering, or when its neighbours end at the same number.
 */
#include "comarc/extent.h"

#include "comarc/issues.h"
#include "comarc/succession.h"
#include "comarc/tokens.h"

/* So many volumes with fewer issues than a neighbour show another frequency, not a loss. */
#define LASTING_DIP 3

static void find_ends(mw_extent *extent)
{
    for (const mw_entry *entry = extent->begin; entry < extent->end; entry++) {
        const mw_range *range = &entry->run->range;
        if (range->first.kind == MW_NO_ISSUE) {
            extent->first = extent->last = entry;
            return;
        }
        if (range->first.kind != MW_NUMBERED)
            continue;
        if (!extent->first)
            extent->first = entry;
        if (!extent->last || range->last.to > extent->last->run->range.last.to)
            extent->last = entry;
    }
}

static uint32_t first_number(const mw_extent *extent)
{
    return extent->first ? extent->first->run->range.first.from : 0;
}

static uint32_t last_number(const mw_extent *extent)
{
    return extent->last ? extent->last->run->range.last.to : 0;
}

static bool marked_incomplete(const mw_entry *entry)
{
    return entry->volume->source.completeness == MW_INCOMPLETE;
}

static bool may_end_whole(const mw_extent *extent)
{
    const mw_entry *last = extent->last;
    return last && !last->volume->more_expected && !marked_incomplete(last) && !last->run->after;
}

/* The number at which a volume may have ended, or 0 if it bears no witness. */
static uint32_t closing_number(const mw_extent *extent)
{
    return may_end_whole(extent) ? last_number(extent) : 0;
}

static void weigh_alone(mw_extent *extent)
{
    find_ends(extent);
    if (!extent->first)
        return;
    const mw_volume *opening = extent->first->volume, *closing = extent->last->volume;
    extent->starts_whole = !marked_incomplete(extent->first) && !opening->before &&
                           (!opening->has_issues || first_number(extent) == 1);
    extent->ends_whole = may_end_whole(extent) &&
                         (!closing->has_issues || closing->source.completeness == MW_COMPLETE);
}

/* Stretches of volumes that end at one number vouch for each other. */
static void weigh_stretches(mw_extent *extents, size_t count)
{
    for (size_t first = 0, next; first < count; first = next) {
        uint32_t number = closing_number(&extents[first]);
        for (next = first + 1; next < count && closing_number(&extents[next]) == number;)
            next++;
        bool dip = (first && last_number(&extents[first - 1]) > number) ||
                   (next < count && last_number(&extents[next]) > number);
        if (!number || next - first < (dip ? LASTING_DIP : 2))
            continue;
        for (size_t i = first; i < next; i++)
            extents[i].ends_whole = true;
    }
}

/* A volume with more issues than the whole ones on both sides: a weekly's year of 53. */
static void weigh_peaks(mw_extent *extents, size_t count)
{
    for (mw_extent *extent = extents + 1; extent + 1 < extents + count; extent++) {
        uint32_t before = closing_number(extent - 1), after = closing_number(extent + 1);
        if (extent[-1].ends_whole && before && before == after && closing_number(extent) > before)
            extent->ends_whole = true;
    }
}

/* Moves over the volumes that share the top level's number, and gives their highest second one. */
static uint32_t highest_part(const mw_extent *extents, size_t count, size_t *at, bool forward)
{
    uint32_t highest = 0;
    const mw_volume *start = *at < count ? extents[*at].begin->volume : NULL;
    for (; *at < count; *at = forward ? *at + 1 : *at - 1) {
        const mw_volume *volume = extents[*at].begin->volume;
        if (volume->levels[0].from != start->levels[0].from)
            break;
        if (volume->levels[1].to > highest)
            highest = volume->levels[1].to;
    }
    return highest;
}

/* With two levels above the issues, 6:1 follows 5:2 only if years end with their second part. */
static bool parts_are_whole(const mw_extent *extents, size_t count, size_t index)
{
    const mw_level *a = extents[index].begin->volume->levels;
    const mw_level *b = extents[index + 1].begin->volume->levels;
    if (!b[1].numbered || a[0].from == b[0].from || b[1].from == a[1].to + 1)
        return true;
    size_t back = index, ahead = index + 1;
    highest_part(extents, count, &back, false);
    uint32_t before = highest_part(extents, count, &back, false);
    uint32_t after = highest_part(extents, count, &ahead, true);
    return a[1].to == (before > after ? before : after);
}

/* Among volumes of 1-12, one of 1-6 and one of 7-12 are two halves, not continuous numbering. */
static bool numbering_continues(const mw_extent *extents, size_t count, size_t index)
{
    const mw_extent *extent = &extents[index], *next = extent + 1;
    if (!may_end_whole(extent) || !next->first || marked_incomplete(next->first) ||
        !mw_issue_follows(&extent->last->run->range.last, &next->first->run->range.first))
        return false;
    const mw_volume *a = extent->begin->volume, *b = next->begin->volume;
    if (mw_succession_of(a, b) == MW_SAME_NUMBER ||
        (a->year.size && mw_text_equal(a->year, b->year)))
        return true;
    bool restarted = index && last_number(extent - 1) > last_number(extent);
    bool restarts = index + 2 < count && first_number(next + 1) &&
                    first_number(next + 1) <= last_number(extent);
    return !restarted && !restarts;
}

/* A volume that is itself a range, such as 1-3 or 2016-, cannot be the end of another. */
static bool can_end_range(const mw_volume *volume)
{
    for (size_t i = 0; i < volume->level_count; i++)
        if (mw_contains(volume->levels[i].value, '-'))
            return false;
    return !mw_contains(volume->year, '-');
}

/* Where neither neighbour lists its issues, any that are missing make the end doubtful too. */
static bool falls_short(const mw_extent *extents, size_t index)
{
    const mw_extent *extent = &extents[index];
    uint32_t before = index ? last_number(extent - 1) : 0, after = last_number(extent + 1);
    if (before || after)
        return last_number(extent) < (before > after ? before : after);
    for (const mw_entry *entry = extent->first; entry < extent->last; entry++)
        if (entry->after == MW_GAP)
            return true;
    return !extent->starts_whole;
}

static void weigh_joint(mw_extent *extents, size_t count, size_t index)
{
    mw_extent *extent = &extents[index], *next = extent + 1;
    const mw_volume *a = extent->begin->volume, *b = next->begin->volume;
    mw_succession step = mw_succession_of(a, b);
    if ((step != MW_NEXT_VOLUME && step != MW_SAME_NUMBER) ||
        !parts_are_whole(extents, count, index))
        return;
    bool proven = numbering_continues(extents, count, index) ||
                  (step == MW_NEXT_VOLUME && extent->ends_whole && next->starts_whole);
    extent->joins_next = proven && mw_same_captions(a, b) && can_end_range(a) && can_end_range(b);
    extent->abuts_next =
        proven || (may_end_whole(extent) && next->starts_whole && !falls_short(extents, index));
}

const mw_extent *mw_weigh_extents(const mw_serial *serial, size_t *count, mw_arena *arena)
{
    *count = 0;
    mw_extent *extents = serial->entry_count ? MW_NEW(arena, mw_extent, serial->entry_count) : NULL;
    if (!extents)
        return NULL;
    const mw_entry *end = serial->entries + serial->entry_count;
    for (const mw_entry *entry = serial->entries; entry < end;) {
        mw_extent *extent = &extents[(*count)++];
        extent->begin = entry++;
        while (entry < end && mw_succession_of(entry[-1].volume, entry->volume) == MW_SAME_VOLUME)
            entry++;
        extent->end = entry;
        weigh_alone(extent);
    }
    weigh_stretches(extents, *count);
    weigh_peaks(extents, *count);
    for (size_t i = 0; i + 1 < *count; i++)
        weigh_joint(extents, *count, i);
    return extents;
}

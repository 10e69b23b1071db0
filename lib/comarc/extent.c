/*
 * How much of each volume is held, and how it stands to the next. No field says how many issues a
 * volume had. It counts as whole only when it is marked so, or when its neighbours vouch for it and
 * no field of the title speaks against it.
 */
#include "comarc/extent.h"

#include "comarc/issues.h"
#include "comarc/succession.h"
#include "comarc/tokens.h"

/* So many volumes in a row show how the serial is numbered. Fewer may agree by chance. */
#define LASTING 4

static const mw_volume *volume_of(const mw_extent *extent)
{
    return extent->begin->volume;
}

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

static bool is_marked(const mw_entry *entry, mw_completeness completeness)
{
    return entry->volume->source.completeness == completeness;
}

/* A field that cannot be read may list more issues than those that can. */
static bool may_have_more(const mw_extent *extent)
{
    return extent->evidence.has_unreadable_part && last_number(extent) &&
           !is_marked(extent->last, MW_COMPLETE);
}

static bool had_earlier_issues(const mw_extent *extent)
{
    return extent->evidence.highest_issue && extent->evidence.lowest_issue < first_number(extent);
}

static bool had_later_issues(const mw_extent *extent)
{
    return last_number(extent) && extent->evidence.highest_issue > last_number(extent);
}

/* Whether its own field gives no sign that more follows. */
static bool stops_plainly(const mw_extent *extent)
{
    const mw_entry *last = extent->last;
    return last && !last->volume->more_expected && !is_marked(last, MW_INCOMPLETE) &&
           !last->run->after;
}

static bool may_end_whole(const mw_extent *extent)
{
    return stops_plainly(extent) && !had_later_issues(extent) && !may_have_more(extent);
}

static bool may_start_whole(const mw_extent *extent)
{
    return extent->first && !is_marked(extent->first, MW_INCOMPLETE) &&
           !extent->first->volume->before && !had_earlier_issues(extent);
}

/* The number at which a volume may have ended, or 0 if it bears no witness. */
static uint32_t closing_number(const mw_extent *extent)
{
    return may_end_whole(extent) ? last_number(extent) : 0;
}

static void weigh_alone(mw_extent *extent, const mw_title *title)
{
    extent->evidence = mw_run_evidence_for(title, volume_of(extent));
    find_ends(extent);
    if (!extent->first)
        return;
    bool lists_issues = extent->first->volume->has_issues;
    extent->starts_whole = may_start_whole(extent) && (!lists_issues || first_number(extent) == 1);
    extent->ends_whole =
        may_end_whole(extent) && (!lists_issues || is_marked(extent->last, MW_COMPLETE));
}

/*
 * Volumes in a row that end at one number vouch for each other. It takes more of them where the
 * title has longer volumes, or the summary says that something is missing.
 */
static void weigh_stretch(mw_extent *extents, size_t count)
{
    for (size_t first = 0, next; first < count; first = next + 1) {
        bool is_doubted = last_number(extents) < extents->evidence.issues_in_cycle;
        for (next = first; next < count && closing_number(&extents[next]); next++)
            is_doubted |= extents[next].evidence.is_in_incomplete_year;
        for (size_t i = first; i < next; i++)
            extents[i].ends_as_usual = next - first >= (is_doubted ? LASTING : 2);
    }
    /* A first issue may be kept as a sample. And if one volume is known to have had more, so may
     * all. */
    if (last_number(extents) == 1)
        return;
    for (size_t i = 0; i < count; i++)
        if (had_later_issues(&extents[i]))
            return;
    for (size_t i = 0; i < count; i++)
        extents[i].ends_whole |= extents[i].ends_as_usual;
}

static void weigh_stretches(mw_extent *extents, size_t count)
{
    for (size_t first = 0, next; first < count; first = next) {
        uint32_t number = last_number(&extents[first]);
        for (next = first + 1; next < count && last_number(&extents[next]) == number;)
            next++;
        weigh_stretch(extents + first, next - first);
    }
}

/* The longest volume of all, between whole ones: a weekly's year of 53. */
static void weigh_peaks(mw_extent *extents, size_t count)
{
    for (mw_extent *extent = extents + 1; extent + 1 < extents + count; extent++) {
        uint32_t before = closing_number(extent - 1), own = closing_number(extent);
        if (extent[-1].ends_whole && before && before == closing_number(extent + 1) &&
            own > before && own >= extent->evidence.issues_in_cycle)
            extent->ends_whole = true;
    }
}

/* Parts: the second of two levels above the issues */

/* Moves over the volumes that share the top level's number, and gives their highest part. */
static uint32_t highest_part(const mw_extent *extents, size_t count, size_t *at, bool forward)
{
    uint32_t highest = 0;
    const mw_volume *start = *at < count ? volume_of(&extents[*at]) : NULL;
    for (; *at < count; *at = forward ? *at + 1 : *at - 1) {
        const mw_volume *volume = volume_of(&extents[*at]);
        if (volume->levels[0].from != start->levels[0].from)
            break;
        if (volume->levels[1].to > highest)
            highest = volume->levels[1].to;
    }
    return highest;
}

/* 6:1 follows 5:2 only if years end with their second part. */
static mw_joint joint_of_parts(const mw_extent *extents, size_t count, size_t index)
{
    const mw_level *a = volume_of(&extents[index])->levels;
    const mw_level *b = volume_of(&extents[index + 1])->levels;
    const mw_run_evidence *known = &extents[index].evidence;
    if (!a[1].numbered || !b[1].numbered || a[0].from == b[0].from)
        return MW_PROVEN_UNBROKEN;
    if (a[1].to < known->highest_part)
        return MW_GAP_OR_DOUBT;
    if (b[1].from == 1 && a[1].to == known->parts_in_cycle)
        return MW_PROVEN_UNBROKEN;
    size_t back = index, ahead = index + 1;
    highest_part(extents, count, &back, false);
    uint32_t before = highest_part(extents, count, &back, false);
    uint32_t after = highest_part(extents, count, &ahead, true);
    bool is_usual = b[1].from == 1 ? a[1].to >= (before > after ? before : after)
                                   : b[1].from > known->parts_in_cycle;
    return is_usual ? MW_NO_SIGN_OF_GAP : MW_GAP_OR_DOUBT;
}

/* Numbers that go on from one volume to the next */

static bool issues_follow(const mw_extent *extent)
{
    const mw_extent *next = extent + 1;
    return stops_plainly(extent) && next->first && !is_marked(next->first, MW_INCOMPLETE) &&
           mw_issue_follows(&extent->last->run->range.last, &next->first->run->range.first);
}

/* How many volumes in a row are numbered on, up to LASTING, this one and the next included. */
static size_t volumes_numbered_on(const mw_extent *extents, size_t count, size_t index)
{
    size_t first = index, last = index + 1;
    while (first && last - first + 1 < LASTING && issues_follow(&extents[first - 1]))
        first--;
    while (last + 1 < count && last - first + 1 < LASTING && issues_follow(&extents[last]))
        last++;
    return last - first + 1;
}

/* Issues 1-6 of one volume and 7-12 of the next may be all of both, or half of each. */
static mw_joint joint_of_numbers(const mw_extent *extents, size_t count, size_t index)
{
    const mw_extent *extent = &extents[index], *next = extent + 1;
    if (!may_end_whole(extent) || had_earlier_issues(next) || may_have_more(next))
        return MW_GAP_OR_DOUBT;
    size_t volumes = volumes_numbered_on(extents, count, index);
    bool is_past_cycle = first_number(next) > extent->evidence.issues_in_cycle;
    if ((is_marked(extent->last, MW_COMPLETE) && is_marked(next->first, MW_COMPLETE)) ||
        (is_past_cycle && volumes == LASTING))
        return MW_PROVEN_UNBROKEN;
    mw_text year = volume_of(extent)->year;
    bool is_alike =
        last_number(extent) - first_number(extent) == last_number(next) - first_number(next);
    bool is_likely =
        volumes == LASTING || (year.size && mw_text_equal(year, volume_of(next)->year)) ||
        (is_past_cycle && (volumes > 2 || is_alike || next->last->volume->more_expected));
    return is_likely ? MW_NO_SIGN_OF_GAP : MW_GAP_OR_DOUBT;
}

/* Numbers that start again */

/* Where neither neighbour lists its issues, any that are missing make the end doubtful too. */
static bool falls_short(const mw_extent *extents, size_t index)
{
    const mw_extent *extent = &extents[index];
    if (last_number(extent) < extent->evidence.issues_in_cycle)
        return true;
    if ((index && last_number(extent - 1)) || last_number(extent + 1))
        return false;
    for (const mw_entry *entry = extent->first; entry < extent->last; entry++)
        if (entry->after == MW_GAP)
            return true;
    return !extent->starts_whole;
}

static mw_joint joint_of_ends(const mw_extent *extents, size_t index, mw_succession step)
{
    const mw_extent *extent = &extents[index], *next = extent + 1;
    if (step == MW_NEXT_VOLUME && extent->ends_whole && next->starts_whole)
        return MW_PROVEN_UNBROKEN;
    /* A semicolon in the source says that nothing was published; so does a pause of years. */
    bool is_closed =
        extent->ends_whole || extent->ends_as_usual ||
        (extent->end[-1].run->after == MW_NON_GAP && !had_later_issues(extent)) ||
        (may_end_whole(extent) && (step == MW_NONE_PUBLISHED || !falls_short(extents, index)));
    bool is_opened = next->starts_whole ||
                     (next->begin->volume->before == MW_NON_GAP && !had_earlier_issues(next));
    return is_closed && is_opened ? MW_NO_SIGN_OF_GAP : MW_GAP_OR_DOUBT;
}

/* A volume that is itself a range, such as 1-3 or 2016-, cannot be the end of another. */
static bool can_end_range(const mw_volume *volume)
{
    for (size_t i = 0; i < volume->level_count; i++)
        if (mw_contains(volume->levels[i].value, '-'))
            return false;
    return !mw_contains(volume->year, '-');
}

static mw_joint weaker(mw_joint a, mw_joint b)
{
    return a < b ? a : b;
}

static mw_joint weigh_joint(const mw_extent *extents, size_t count, size_t index)
{
    const mw_extent *extent = &extents[index];
    const mw_volume *a = volume_of(extent), *b = volume_of(extent + 1);
    mw_succession step = mw_succession_of(a, b);
    if (step == MW_SOME_SKIPPED || step == MW_UNRELATED)
        return MW_GAP_OR_DOUBT;
    if (step != MW_SAME_NUMBER &&
        (extent->evidence.is_in_later_year || extent[1].evidence.is_in_earlier_year))
        return MW_GAP_OR_DOUBT;
    mw_joint joint = !issues_follow(extent)   ? joint_of_ends(extents, index, step)
                     : step == MW_SAME_NUMBER ? MW_PROVEN_UNBROKEN
                                              : joint_of_numbers(extents, count, index);
    if (step == MW_NONE_PUBLISHED || !mw_same_captions(a, b) || !can_end_range(a) ||
        !can_end_range(b))
        joint = weaker(joint, MW_NO_SIGN_OF_GAP);
    return weaker(joint, joint_of_parts(extents, count, index));
}

void mw_weigh_extents(mw_extent *extents, size_t count, const mw_title *title)
{
    for (size_t i = 0; i < count; i++)
        weigh_alone(&extents[i], title);
    weigh_stretches(extents, count);
    weigh_peaks(extents, count);
    for (size_t i = 0; i + 1 < count; i++)
        if (extents[i].joint != MW_UNREADABLE_BETWEEN)
            extents[i].joint = weigh_joint(extents, count, i);
}

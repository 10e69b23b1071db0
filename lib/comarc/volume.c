/* One volume of a serial: its levels of numbering, its year and its issues. */
#include "comarc/volume.h"

#include <stdlib.h>

#include "comarc/call_number.h"
#include "comarc/issues.h"
#include "comarc/tokens.h"

static bool take_level_number(mw_text *rest, uint32_t *number)
{
    if (mw_take_number(rest, number).size)
        return true;
    *number = mw_roman_value(mw_take_while(rest, mw_is_letter));
    return *number > 0;
}

static bool read_level_numbers(mw_level *level)
{
    mw_text rest = level->value;
    bool supplied = mw_take(&rest, '[');
    if (!take_level_number(&rest, &level->from))
        return false;
    level->to = level->from;
    if ((mw_take(&rest, '/') || mw_take(&rest, '-')) && !take_level_number(&rest, &level->to))
        return false;
    mw_take(&rest, '.');
    return supplied == mw_take(&rest, ']') && !rest.size && level->from <= level->to;
}

/* A caption with nothing after its backslash numbers nothing, and gives no level. */
static void add_level(mw_volume *volume, mw_text text, mw_arena *arena)
{
    mw_notes notes;
    mw_level level = {.value = mw_split_notes(text, &notes, arena)};
    if (mw_contains(level.value, '\\')) {
        level.caption = mw_text_trim(mw_take_until(&level.value, '\\'));
        level.value = mw_text_trim(mw_text_after(level.value, 1));
    }
    level.numbered = read_level_numbers(&level);
    if (!level.numbered)
        level.from = level.to = 0;
    if (level.value.size)
        volume->levels[volume->level_count++] = level;
}

/* Each run repeats these labels, so without a limit the output could grow quadratically. */
static bool labels_fit(const mw_volume *volume)
{
    for (size_t i = 0; i < volume->level_count; i++)
        if (volume->levels[i].caption.size > MW_MAX_LABEL ||
            volume->levels[i].value.size > MW_MAX_LABEL)
            return false;
    return volume->year.size <= MW_MAX_LABEL;
}

static int by_range(const void *a, const void *b)
{
    return mw_compare_ranges(a, b);
}

/* Section 997 m allows neither a number nor a name twice. */
static mw_text find_repeat(const mw_span_list *list, mw_arena *arena)
{
    mw_range *ranges = list->count > 1 ? MW_NEW(arena, mw_range, list->count) : NULL;
    if (!ranges)
        return MW_NO_TEXT;
    for (size_t i = 0; i < list->count; i++)
        ranges[i] = list->spans[i].range;
    qsort(ranges, list->count, sizeof *ranges, by_range);
    for (size_t i = 1; i < list->count; i++) {
        const mw_issue *earlier = &ranges[i - 1].last, *later = &ranges[i].first;
        if (later->kind == MW_NUMBERED ? later->from <= earlier->to
                                       : mw_text_equal(earlier->label, later->label))
            return later->label;
    }
    return MW_NO_TEXT;
}

static void set_issues(mw_volume *volume, const mw_issue_list *list, mw_arena *arena)
{
    const mw_volume_source *source = &volume->source;
    mw_text outside_runs[] = {source->third_level, source->second_level, source->year, list->head,
                              list->tail};
    volume->notes = mw_notes_of(outside_runs, MW_COUNT(outside_runs), arena);
    volume->has_issues = true;
    volume->issue_caption = list->caption;
    volume->spans = list->own.spans;
    volume->span_count = list->own.count;
    volume->repeated = find_repeat(&list->own, arena);
    mw_make_runs(list, volume, arena);
}

const char *mw_parse_volume(const mw_volume_source *source, mw_volume *volume, mw_arena *arena)
{
    static const mw_run whole_volume = {0};
    *volume = (mw_volume){.source = *source, .is_refused = true};
    add_level(volume, source->third_level, arena);
    add_level(volume, source->second_level, arena);
    volume->year = mw_split_notes(source->year, &volume->notes, arena);
    if (volume->year.size)
        volume->year_expected = mw_parse_years(volume->year, &volume->years);
    mw_text texts[] = {source->third_level, source->second_level, source->year, source->issues};
    volume->notes = volume->all_notes = mw_notes_of(texts, MW_COUNT(texts), arena);
    if (!labels_fit(volume))
        return "a caption, a volume number and a year of at most " MW_FIGURE(MW_MAX_LABEL) " bytes";

    mw_issue_list list;
    const char *expected = mw_parse_issues(source->issues, &list, arena);
    if (expected)
        return expected;
    volume->is_refused = false;
    volume->more_expected = list.more_expected;
    if (list.own.count) {
        set_issues(volume, &list, arena);
    } else if (!list.more_expected && (volume->level_count || volume->year.size)) {
        volume->runs = &whole_volume;
        volume->run_count = 1;
    }
    return NULL;
}

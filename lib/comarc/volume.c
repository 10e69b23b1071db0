/* One volume of a serial: its levels of numbering, its year and its issues. */
#include "comarc/volume.h"

#include <stdlib.h>

#include "comarc/call_number.h"
#include "comarc/issues.h"
#include "comarc/spelling.h"
#include "comarc/tokens.h"

/* A combined issue of more numbers than this is taken for a number and a year, as 1/98 is. */
#define WIDEST_COMBINED 24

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

mw_level mw_read_level(mw_text text, mw_arena *arena)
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
    return level;
}

/* A caption with nothing after its backslash numbers nothing, and gives no level. */
static void add_level(mw_volume *volume, mw_text text, mw_arena *arena)
{
    mw_level level = mw_read_level(text, arena);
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

/* What follows the slash of a single issue such as 3/98, if it could be a year. */
static mw_text possible_year(const mw_span *span, uint32_t *number, uint32_t *year)
{
    mw_text rest = span->range.first.label;
    if (mw_range_size(&span->range) > 1 || !mw_take_number(&rest, number).size ||
        !mw_take(&rest, '/'))
        return MW_NO_TEXT;
    mw_text digits = mw_take_number(&rest, year);
    return !rest.size && (digits.size == 2 || digits.size == 4) ? digits : MW_NO_TEXT;
}

/* Section 997 m has a slash only in combined issues, but libraries also type number/year. */
static void find_issues_with_years(mw_span_list *list, mw_volume *volume)
{
    uint32_t number, year;
    mw_text first = possible_year(list->spans, &number, &year);
    bool is_shared = list->count > 1;
    for (size_t i = 1; is_shared && i < list->count; i++)
        is_shared = mw_text_equal(first, possible_year(&list->spans[i], &number, &year));
    for (mw_span *span = list->spans; span < list->spans + list->count; span++) {
        mw_issue *issue = &span->range.first;
        mw_text digits = possible_year(span, &number, &year);
        if (!digits.size)
            continue;
        bool is_year = is_shared || issue->kind == MW_NAMED || year - number >= WIDEST_COMBINED ||
                       (digits.data[0] == '0' && issue->label.data[0] != '0');
        if (!is_year && list->count == 1 && year > number + 1 && volume->years.first.from &&
            year == volume->years.first.from % 100) {
            is_year = true;
            volume->other_reading = "a number and a year, not as a combined issue";
        }
        if (is_year) {
            issue->kind = MW_PART;
            issue->from = issue->to = number;
            span->range.last = *issue;
        }
    }
}

static void find_numbers(mw_volume *volume)
{
    for (const mw_span *span = volume->spans; span < volume->spans + volume->span_count; span++) {
        const mw_range *range = &span->range;
        volume->has_names |= range->first.kind == MW_NAMED;
        if (range->first.kind == MW_NAMED)
            continue;
        if (!volume->highest_issue || range->first.from < volume->lowest_issue)
            volume->lowest_issue = range->first.from;
        if (range->last.to > volume->highest_issue)
            volume->highest_issue = range->last.to;
    }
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
    volume->alternatives = list->alternative.spans;
    volume->alternative_count = list->alternative.count;
    find_numbers(volume);
    volume->repeated = find_repeat(&list->own, arena);
    mw_make_runs(list, volume, arena);
}

/* All but the issues, which are left in `list`. */
static const char *read_volume(const mw_volume_source *source, mw_volume *volume,
                               mw_issue_list *list, mw_arena *arena)
{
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
    return mw_parse_issues(source->issues, list, arena);
}

const char *mw_parse_volume(const mw_volume_source *source, mw_volume *volume, mw_arena *arena)
{
    static const mw_run whole_volume = {0};
    bool is_guess;
    mw_volume_source clean = *source;
    clean.third_level = mw_clean_level(source->third_level, arena);
    clean.second_level = mw_clean_level(source->second_level, arena);
    clean.year = mw_plain_marks(source->year, arena);
    clean.issues = mw_clean_issues(source->issues, &is_guess, arena);
    mw_issue_list list;
    const char *expected = read_volume(&clean, volume, &list, arena);
    volume->series_key = mw_spelling_key(source->series, arena);
    if (expected)
        return expected;
    volume->is_refused = false;
    volume->more_expected = list.more_expected;
    if (is_guess)
        volume->other_reading = "a caption that lacks its backslash, not as a name";
    if (list.own.count) {
        find_issues_with_years(&list.own, volume);
        set_issues(volume, &list, arena);
    } else if (!list.more_expected && (volume->level_count || volume->year.size)) {
        volume->runs = &whole_volume;
        volume->run_count = 1;
    }
    return NULL;
}

mw_text mw_cutting_key(const mw_volume_source *source, mw_arena *arena)
{
    mw_volume volume;
    mw_issue_list list;
    bool has_issues = !read_volume(source, &volume, &list, arena) && list.own.count;
    return mw_arena_format(arena, "%04u %09u %09u %09u", (unsigned)volume.years.first.from,
                           (unsigned)volume.levels[0].from, (unsigned)volume.levels[1].from,
                           has_issues ? (unsigned)list.own.spans->range.first.from : 0);
}

static bool is_in_caption(char c)
{
    return mw_is_letter(c) || c == '.' || (unsigned char)c > 0x7F;
}

mw_text mw_write_level(mw_text shown, mw_arena *arena)
{
    mw_text rest = mw_text_trim(shown);
    mw_text caption = mw_take_while(&rest, is_in_caption);
    mw_text numbers = rest = mw_text_trim(rest);
    uint32_t first, last;
    bool is_sound = mw_take_number(&rest, &first).size > 0;
    if (is_sound && (mw_take(&rest, '-') || mw_take(&rest, '/')))
        is_sound = mw_take_number(&rest, &last).size && last > first;
    if (!caption.size || !is_sound || rest.size || mw_contains(numbers, ' '))
        return MW_NO_TEXT;
    return mw_arena_format(arena, "%.*s\\%.*s", MW_SHOW(caption), MW_SHOW(numbers));
}

/* The lendable units of a volume, and finding one by its name. */
#include "comarc/units.h"

#include <stdlib.h>

#include "comarc/display.h"
#include "comarc/issues.h"
#include "comarc/tokens.h"

/* The values of the binding indicator that divide a volume. */
#define UNBOUND '0'
#define PARTLY_BOUND '1'

static mw_units single_issues(const mw_volume *volume, mw_arena *arena)
{
    const mw_span *end = volume->spans + volume->span_count;
    size_t count = 0;
    for (const mw_span *span = volume->spans; span < end; span++)
        count += mw_range_size(&span->range);
    mw_unit *list = MW_NEW(arena, mw_unit, count);
    if (!list)
        return (mw_units){0};
    mw_unit *unit = list;
    for (const mw_span *span = volume->spans; span < end; span++) {
        mw_notes notes = mw_notes_of(&span->source, 1, arena);
        for (size_t i = 0; i < mw_range_size(&span->range); i++) {
            mw_issue issue = mw_range_issue(&span->range, i, arena);
            *unit++ = (mw_unit){issue.label, issue.label, issue.chronology, notes};
        }
        /* In 1-3(jan-mar) the chronology is the range's, not the last issue's. */
        if (!span->range.first.chronology.size && mw_contains(unit[-1].chronology, '-'))
            unit[-1].chronology = MW_NO_TEXT;
    }
    return (mw_units){.list = list, .count = count};
}

static mw_text separator_before(const mw_span *span)
{
    if (span->before)
        return span->before == MW_GAP ? MW_TEXT(",") : MW_TEXT(";");
    return span->after_plus ? MW_TEXT("+") : MW_TEXT("_");
}

static mw_unit bound_together(const mw_span *first, const mw_span *last, mw_arena *arena)
{
    mw_wording label = mw_wording_in(arena);
    for (const mw_span *span = first; span <= last; span++) {
        mw_wording_join(&label, separator_before(span), span->range.first.label);
        if (mw_range_size(&span->range) > 1)
            mw_wording_join(&label, MW_TEXT("-"), span->range.last.label);
    }
    mw_text source = {first->source.data,
                      (size_t)(last->source.data - first->source.data) + last->source.size};
    mw_unit unit = {label.text, mw_display_spans(first, last, arena), MW_NO_TEXT,
                    mw_notes_of(&source, 1, arena)};
    if (first == last || (first->range.first.chronology.size && last->range.last.chronology.size))
        unit.chronology = mw_range_chronology(&first->range.first, &last->range.last, arena);
    return unit;
}

mw_units mw_volume_units(const mw_volume *volume, mw_arena *arena)
{
    static const mw_unit whole_volume = {0};
    if (!volume->span_count)
        return (mw_units){.list = &whole_volume, .count = 1};
    if (volume->source.binding == UNBOUND)
        return single_issues(volume, arena);
    mw_unit *list = MW_NEW(arena, mw_unit, volume->span_count);
    if (!list)
        return (mw_units){0};
    size_t count = 0;
    const mw_span *first = volume->spans, *last = first + volume->span_count - 1;
    for (const mw_span *span = first; span <= last; span++) {
        if (span == last || (span[1].after_plus && volume->source.binding == PARTLY_BOUND)) {
            list[count++] = bound_together(first, span, arena);
            first = span + 1;
        }
    }
    return (mw_units){.list = list, .count = count};
}

struct mw_unit_key {
    mw_text key;
    size_t index;
};

/* A name reduced to what tells one unit from another. */
static mw_text key_of(mw_text name, mw_arena *arena)
{
    char *key = mw_arena_alloc(arena, name.size + 1);
    if (!key)
        return MW_NO_TEXT;
    size_t size = 0;
    bool in_chronology = false;
    for (size_t i = 0; i < name.size; i++) {
        char c = name.data[i];
        bool ignored = in_chronology || mw_is_space(c) || mw_contains(MW_TEXT("[]()"), c) ||
                       (!size && (c == ',' || c == ';'));
        in_chronology = c == '(' || (in_chronology && c != ')');
        if (ignored)
            continue;
        if (mw_is_digit(c) && size && key[size - 1] == '0' &&
            (size == 1 || !mw_is_digit(key[size - 2])))
            size--;
        key[size++] = (char)(mw_is_letter(c) ? c | 0x20 : c);
        if (c == '\\')
            size = 0;
    }
    return (mw_text){key, size};
}

static int by_key(const void *left, const void *right)
{
    const mw_unit_key *a = left, *b = right;
    int order = mw_text_compare(a->key, b->key);
    return order ? order : mw_compare_numbers(a->index, b->index);
}

static mw_unit_key *sorted_keys(const mw_units *units, mw_arena *arena)
{
    mw_unit_key *keys = MW_NEW(arena, mw_unit_key, units->count);
    if (!keys)
        return NULL;
    for (size_t i = 0; i < units->count; i++)
        keys[i] = (mw_unit_key){key_of(units->list[i].label, arena), i};
    qsort(keys, units->count, sizeof *keys, by_key);
    return keys;
}

size_t mw_find_unit(mw_units *units, mw_text name, mw_arena *arena)
{
    mw_notes notes;
    name = mw_split_notes(name, &notes, arena);
    if (!name.size)
        return units->count == 1 ? 0 : units->count;
    if (!units->keys)
        units->keys = sorted_keys(units, arena);
    if (!units->keys)
        return units->count;
    mw_text key = key_of(name, arena);
    size_t low = 0, high = units->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (mw_text_compare(units->keys[middle].key, key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    /* Names that differ only in what is ignored, such as 1|a and 1|A, are still told apart. */
    size_t found = units->count;
    for (; low < units->count && mw_text_equal(units->keys[low].key, key); low++) {
        size_t index = units->keys[low].index;
        if (mw_text_equal(units->list[index].label, name))
            return index;
        if (found == units->count)
            found = index;
    }
    return found;
}

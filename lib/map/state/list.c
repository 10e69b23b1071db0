/* Making lists of values. */
#include "map/state/list.h"

enum {
    FEW_VALUES = 6 /* to compare each with each */
};

#define TIMES_4(each, c) each(c), each((c) + 1), each((c) + 2), each((c) + 3)
#define TIMES_16(each, c)                                                                          \
    TIMES_4(each, c), TIMES_4(each, (c) + 4), TIMES_4(each, (c) + 8), TIMES_4(each, (c) + 12)
#define TIMES_64(each, c)                                                                          \
    TIMES_16(each, c), TIMES_16(each, (c) + 16), TIMES_16(each, (c) + 32), TIMES_16(each, (c) + 48)
#define BYTE(c) (c)
#define CHARACTER(c)                                                                               \
    {                                                                                              \
        .text = { &ascii[c], 1 }                                                                   \
    }

static const char ascii[] = {TIMES_64(BYTE, 0), TIMES_64(BYTE, 64)};
_Alignas(64) const mw_value mw_characters[] = {TIMES_64(CHARACTER, 0), TIMES_64(CHARACTER, 64)};

void mw_collect_copy(mw_step *step, mw_collector *collector, mw_list values)
{
    size_t count = collector->list.count;
    if (!collector->own || count + values.count > collector->capacity) {
        size_t capacity = 2 * (count + values.count);
        mw_value *larger = mw_new_values(step, capacity);
        if (!larger)
            return;
        for (size_t i = 0; i < count; i++)
            larger[i] = collector->list.items[i];
        *collector = (mw_collector){{larger, count}, larger, capacity};
    }
    mw_value *end = collector->own + count;
    collector->list.count = count + values.count;
    for (size_t i = 0; i < values.count; i++)
        end[i] = values.items[i];
}

mw_list mw_collect_each(mw_step *step, const mw_op *op, mw_list values, mw_value_evaluator *each)
{
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++)
        mw_collect(step, &found, each(step, op, &values.items[i]));
    return found.list;
}

mw_list mw_number_of(mw_step *step, uint64_t number, mw_lineage origin)
{
    enum {
        MOST_DIGITS = 20
    };
    if (number < 10)
        return mw_list_of(step, mw_characters['0' + number].text, origin);
    char *digits = mw_arena_alloc(&step->text, MOST_DIGITS);
    if (!digits)
        return MW_NOTHING;
    size_t start = MOST_DIGITS;
    do
        digits[--start] = (char)('0' + number % 10);
    while (number /= 10);
    return mw_list_of(step, (mw_text){digits + start, MOST_DIGITS - start}, origin);
}

mw_lineage mw_origin_of(mw_step *step, mw_list list)
{
    mw_lineage origin = 0;
    for (size_t i = 0; i < list.count; i++)
        origin = mw_origin_join(&step->tree, origin, list.items[i].origin);
    return origin;
}

mw_list mw_concatenate_lists(mw_step *step, const mw_list *lists, size_t count)
{
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += lists[i].count;
    mw_value *values = mw_new_values(step, total), *next = values;
    for (size_t i = 0; values && i < count; i++)
        for (size_t k = 0; k < lists[i].count; k++)
            *next++ = lists[i].items[k];
    return (mw_list){values, values ? total : 0};
}

mw_list mw_join_lists(mw_step *step, const mw_list *lists, size_t count, mw_text separator)
{
    size_t size = 0;
    mw_lineage origin = 0;
    for (const mw_list *list = lists; list < lists + count; list++) {
        const mw_value *value = list->items, *last = value + list->count;
        do {
            size += value->text.size + separator.size;
            origin = mw_origin_join(&step->tree, origin, value->origin);
        } while (++value < last);
    }
    char *text = mw_arena_alloc(&step->text, size), *end = text;
    if (!text)
        return MW_NOTHING;
    for (const mw_list *list = lists; list < lists + count; list++) {
        const mw_value *value = list->items, *last = value + list->count;
        do
            end = mw_put_text(mw_put_text(end, value->text), separator);
        while (++value < last);
    }
    return mw_list_of(step, (mw_text){text, size - separator.size}, origin);
}

mw_text mw_concatenate(mw_step *step, mw_text a, mw_text b, mw_text c)
{
    size_t size = a.size + b.size + c.size;
    char *text = mw_arena_alloc(&step->text, size);
    if (!text)
        return MW_NO_TEXT;
    mw_put_text(mw_put_text(mw_put_text(text, a), b), c);
    return (mw_text){text, size};
}

static size_t *classify_few(mw_step *step, mw_list list, size_t *class_count)
{
    size_t *classes = mw_arena_alloc(&step->scratch, list.count * sizeof *classes);
    *class_count = 0;
    for (size_t i = 0; classes && i < list.count; i++) {
        size_t same = 0;
        while (same < i && !mw_text_equal(list.items[same].text, list.items[i].text))
            same++;
        classes[i] = same < i ? classes[same] : (*class_count)++;
    }
    return classes;
}

size_t *mw_classify(mw_step *step, mw_list list, size_t *class_count)
{
    if (list.count <= FEW_VALUES)
        return classify_few(step, list, class_count);
    size_t size = 4;
    while (size < 2 * list.count)
        size *= 2;
    size_t *classes = MW_NEW(&step->scratch, size_t, list.count + size);
    if (!classes)
        return NULL;
    size_t *firsts = classes + list.count; /* a hash table of the values' indexes, from 1 */
    *class_count = 0;
    for (size_t i = 0; i < list.count; i++) {
        mw_text text = list.items[i].text;
        size_t at = (size_t)(mw_text_hash(MW_HASH_START, text) >> 24) & (size - 1);
        while (firsts[at] && !mw_text_equal(list.items[firsts[at] - 1].text, text))
            at = (at + 1) & (size - 1);
        if (!firsts[at]) {
            firsts[at] = i + 1;
            classes[i] = (*class_count)++;
        }
        classes[i] = classes[firsts[at] - 1];
    }
    return classes;
}

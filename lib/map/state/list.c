/* Making lists of values. */
#include "map/state/list.h"

void mw_collect_copy(mw_exec *exec, mw_collector *collector, mw_list values)
{
    size_t count = collector->list.count;
    if (!collector->own || count + values.count > collector->capacity) {
        size_t capacity = 2 * (count + values.count);
        mw_value *larger = mw_new_values(exec, capacity);
        if (!larger)
            return;
        for (size_t i = 0; i < count; i++)
            larger[i] = collector->list.items[i];
        collector->list.items = collector->own = larger;
        collector->capacity = capacity;
    }
    mw_value *end = collector->own + count;
    collector->list.count = count + values.count;
    for (size_t i = 0; i < values.count; i++)
        end[i] = values.items[i];
}

mw_list mw_number_of(mw_exec *exec, uint64_t number, mw_origin origin)
{
    enum {
        MOST_DIGITS = 20
    };
    char *digits = mw_arena_alloc(&exec->text, MOST_DIGITS);
    if (!digits)
        return MW_NOTHING;
    size_t start = MOST_DIGITS;
    do
        digits[--start] = (char)('0' + number % 10);
    while (number /= 10);
    return mw_list_of(exec, (mw_text){digits + start, MOST_DIGITS - start}, origin);
}

mw_origin mw_origin_of(mw_exec *exec, mw_list list)
{
    mw_origin origin = 0;
    for (size_t i = 0; i < list.count; i++)
        origin = mw_origin_join(&exec->tree, origin, list.items[i].origin);
    return origin;
}

mw_list mw_join(mw_exec *exec, mw_list list, mw_text separator)
{
    if (list.count <= 1)
        return list;
    size_t size = 0;
    for (size_t i = 0; i < list.count; i++)
        size += list.items[i].text.size + separator.size;
    char *text = mw_arena_alloc(&exec->text, size), *end = text;
    if (!text)
        return MW_NOTHING;
    for (size_t i = 0; i < list.count; i++)
        end = mw_put_text(mw_put_text(end, list.items[i].text), separator);
    return mw_list_of(exec, (mw_text){text, size - separator.size}, mw_origin_of(exec, list));
}

mw_text mw_concatenate(mw_exec *exec, mw_text a, mw_text b, mw_text c)
{
    size_t size = a.size + b.size + c.size;
    char *text = mw_arena_alloc(&exec->text, size);
    if (!text)
        return MW_NO_TEXT;
    mw_put_text(mw_put_text(mw_put_text(text, a), b), c);
    return (mw_text){text, size};
}

size_t *mw_classify(mw_exec *exec, mw_list list, size_t *class_count)
{
    size_t *classes = mw_arena_alloc(&exec->scratch, list.count * sizeof *classes);
    mw_hash_table seen = {.arena = &exec->scratch}; /* each text's class, from 1 */
    for (size_t i = 0; classes && i < list.count; i++) {
        mw_hash_entry *entry = mw_hash_add(&seen, mw_text_key(list.items[i].text));
        if (!entry)
            return NULL;
        if (!entry->number)
            entry->number = seen.count;
        classes[i] = entry->number - 1;
    }
    *class_count = seen.count;
    return classes;
}

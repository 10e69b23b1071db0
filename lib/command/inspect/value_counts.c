/* How often each of some texts occurs. */
#include "command/inspect/value_counts.h"

#include <stdlib.h>

#include "core/buffer.h"

bool mw_value_counts_add(mw_value_counts *values, mw_text text)
{
    mw_hash_key key = mw_text_key(text);
    mw_hash_entry *entry = mw_hash_find(&values->index, key);
    if (entry) {
        values->items[entry->number].count++;
        return true;
    }
    if (values->count == MW_COUNTED_VALUE_LIMIT || text.size > MW_COUNTED_VALUE_SIZE) {
        values->unlisted++;
        return true;
    }
    key.text = mw_arena_copy(&values->arena, text);
    if (values->arena.failed || !MW_RESERVE(values->items, values->capacity, values->count + 1) ||
        !(entry = mw_hash_add(&values->index, key)))
        return false;
    entry->number = values->count;
    values->items[values->count++] = (mw_value_count){key.text, 1};
    return true;
}

static int compare(const void *left, const void *right)
{
    const mw_value_count *a = left, *b = right;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return mw_text_compare(a->text, b->text);
}

void mw_value_counts_sort(mw_value_counts *values)
{
    if (values->count)
        qsort(values->items, values->count, sizeof *values->items, compare);
}

void mw_value_counts_free(mw_value_counts *values)
{
    free(values->items);
    mw_hash_free(&values->index);
    mw_arena_free(&values->arena);
}

/* How often each of some texts occurs. */
#include "command/inspect/value_counts.h"

#include <stdlib.h>

#include "core/buffer.h"

enum {
    INDEX_SIZE = 3 * MW_COUNTED_VALUE_LIMIT + 11 /* a prime */
};

bool mw_value_counts_add(mw_value_counts *values, mw_text text)
{
    if (!values->index && !(values->index = MW_NEW(&values->arena, uint16_t, INDEX_SIZE)))
        return false;
    size_t at = (size_t)(mw_text_hash(MW_HASH_START, text) % INDEX_SIZE);
    for (; values->index[at]; at = (at + 1) % INDEX_SIZE) {
        mw_value_count *item = &values->items[values->index[at] - 1];
        if (mw_text_equal(item->text, text)) {
            item->count++;
            return true;
        }
    }
    if (values->count == MW_COUNTED_VALUE_LIMIT || text.size > MW_COUNTED_VALUE_SIZE) {
        values->unlisted++;
        return true;
    }
    if (!MW_RESERVE(values->items, values->capacity, values->count + 1))
        return false;
    values->items[values->count++] = (mw_value_count){mw_arena_copy(&values->arena, text), 1};
    values->index[at] = (uint16_t)values->count;
    return !values->arena.failed;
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
    mw_arena_free(&values->arena);
}

/* Making lists of values. When memory runs out they come out short, and the record fails later. */
#ifndef MW_MAP_STATE_LIST_H
#define MW_MAP_STATE_LIST_H

#include "map/state/exec_context.h"

/* Starts zeroed. Values that lie side by side in memory are not copied. */
typedef struct mw_collector {
    mw_list list;
    mw_value *own;
    size_t capacity;
} mw_collector;

void mw_collect_copy(mw_exec *exec, mw_collector *collector, mw_list values);

/* The values must last as long as the list. */
static inline void mw_collect(mw_exec *exec, mw_collector *collector, mw_list values)
{
    if (!values.count)
        return;
    if (!collector->list.count)
        collector->list = values;
    else if (!collector->own && collector->list.items + collector->list.count == values.items)
        collector->list.count += values.count;
    else
        mw_collect_copy(exec, collector, values);
}

static inline mw_list mw_one(const mw_value *value)
{
    return (mw_list){value, 1};
}

typedef mw_list mw_value_evaluator(mw_exec *exec, const mw_op *op, const mw_value *value);

/* What `each` gives for the values, in turn. */
static inline mw_list mw_for_each(mw_exec *exec, const mw_op *op, mw_list values,
                                  mw_value_evaluator *each)
{
    if (values.count == 1)
        return each(exec, op, values.items);
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++)
        mw_collect(exec, &found, each(exec, op, &values.items[i]));
    return found.list;
}

/* Uninitialised values, or NULL. */
static inline mw_value *mw_new_values(mw_exec *exec, size_t count)
{
    return mw_arena_alloc(&exec->scratch, count * sizeof(mw_value));
}

/* A list of one text, or nothing if the text is empty. */
static inline mw_list mw_list_of(mw_exec *exec, mw_text text, mw_origin origin)
{
    mw_value *value = text.size ? mw_new_values(exec, 1) : NULL;
    if (value)
        *value = (mw_value){.text = text, .origin = origin};
    return (mw_list){value, value != NULL};
}

static inline mw_text mw_first_text(mw_list list)
{
    return list.count ? list.items[0].text : MW_NO_TEXT;
}

static inline mw_list mw_yes_if(bool holds)
{
    static const mw_value yes = {.text = {"yes", 3}};
    return (mw_list){&yes, holds};
}

mw_list mw_number_of(mw_exec *exec, uint64_t number, mw_origin origin);
mw_origin mw_origin_of(mw_exec *exec, mw_list list);

static inline bool mw_is_ascii(mw_text text)
{
    uint64_t all = 0, word;
    if (text.size < sizeof word) {
        for (size_t i = 0; i < text.size; i++)
            all |= (unsigned char)text.data[i];
        return all < 0x80;
    }
    memcpy(&all, text.data + text.size - sizeof word, sizeof word);
    for (size_t i = 0; i + sizeof word < text.size; i += sizeof word) {
        memcpy(&word, text.data + i, sizeof word);
        all |= word;
    }
    return !(all & UINT64_C(0x8080808080808080));
}

/* All the texts as one value. */
mw_list mw_join(mw_exec *exec, mw_list list, mw_text separator);

/* Where a list must become one text and the table has not said how. */
#define MW_LIST_SEPARATOR MW_TEXT("; ")

mw_text mw_concatenate(mw_exec *exec, mw_text a, mw_text b, mw_text c);

static inline mw_text mw_append(mw_exec *exec, mw_text text, mw_text separator, mw_text more)
{
    return text.size ? mw_concatenate(exec, text, separator, more) : more;
}

/* For each value, which of the different texts it has, counted in order of appearance. Or NULL. */
size_t *mw_classify(mw_exec *exec, mw_list list, size_t *class_count);

#endif

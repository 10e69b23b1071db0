/* The built-in functions that work on a list as a whole. */
#include <stdlib.h>

#include "map/builtin/function.h"

static mw_list first(mw_step *step, mw_list list, const mw_list *arguments)
{
    (void)step, (void)arguments;
    return (mw_list){list.items, list.count > 0};
}

static mw_list last(mw_step *step, mw_list list, const mw_list *arguments)
{
    (void)step, (void)arguments;
    return list.count ? mw_one(&list.items[list.count - 1]) : list;
}

static mw_list others(mw_step *step, mw_list list, const mw_list *arguments)
{
    (void)step, (void)arguments;
    return list.count ? (mw_list){list.items + 1, list.count - 1} : list;
}

static mw_list only(mw_step *step, mw_list list, const mw_list *arguments)
{
    (void)step, (void)arguments;
    return (mw_list){list.items, list.count == 1};
}

static mw_list count(mw_step *step, mw_list list, const mw_list *arguments)
{
    (void)arguments;
    return mw_number_of(step, list.count, 0);
}

static mw_list join(mw_step *step, mw_list list, const mw_list *arguments)
{
    return mw_join(step, list, mw_first_text(arguments[0]));
}

/* The one value that stands for several equal ones accounts for them all. */
static mw_list distinct(mw_step *step, mw_list list, const mw_list *arguments)
{
    (void)arguments;
    if (list.count <= 1)
        return list;
    size_t total = 0;
    const size_t *classes = mw_classify(step, list, &total);
    mw_value *values = classes ? mw_new_values(step, total) : NULL;
    for (size_t i = 0, seen = 0; values && i < list.count; i++) {
        mw_value *value = &values[classes[i]];
        if (classes[i] == seen)
            values[seen++] = list.items[i];
        else if (!value->is_field)
            value->origin = mw_origin_join(&step->tree, value->origin, list.items[i].origin);
    }
    return (mw_list){values, values ? total : 0};
}

static mw_list repeated(mw_step *step, mw_list list, const mw_list *arguments)
{
    (void)arguments;
    size_t total;
    const size_t *classes = list.count > 1 ? mw_classify(step, list, &total) : NULL;
    mw_collector found = {0};
    for (size_t i = 0, seen = 0; classes && i < list.count; i++) {
        if (classes[i] == seen)
            seen++;
        else
            mw_collect(step, &found, mw_one(&list.items[i]));
    }
    return found.list;
}

/* Numbers come first, by size, and then other texts, by their bytes. */
static int compare_values(const void *left, const void *right)
{
    const mw_value *a = left, *b = right;
    uint64_t x = UINT64_MAX, y = UINT64_MAX;
    if (!mw_text_number(a->text, &x))
        x = UINT64_MAX;
    if (!mw_text_number(b->text, &y))
        y = UINT64_MAX;
    int order = x != y ? (x > y) - (x < y) : mw_text_compare(a->text, b->text);
    return order ? order : (a->origin > b->origin) - (a->origin < b->origin);
}

static mw_list sorted(mw_step *step, mw_list list, const mw_list *arguments)
{
    (void)arguments;
    size_t in_order = 1;
    while (in_order < list.count &&
           compare_values(&list.items[in_order - 1], &list.items[in_order]) <= 0)
        in_order++;
    mw_value *values = in_order < list.count ? mw_new_values(step, list.count) : NULL;
    if (!values)
        return list;
    memcpy(values, list.items, list.count * sizeof *values);
    qsort(values, list.count, sizeof *values, compare_values);
    return (mw_list){values, list.count};
}

static mw_list sum(mw_step *step, mw_list list, const mw_list *arguments)
{
    (void)arguments;
    uint64_t total = 0, number = 0;
    mw_lineage origin = 0;
    for (size_t i = 0; i < list.count; i++) {
        const mw_value *value = &list.items[i];
        bool is_number = mw_text_number(value->text, &number) && number <= UINT32_MAX;
        if (mw_is_sound(step, value, MW_PROBLEM_BAD_VALUE, is_number ? NULL : "a number")) {
            total += number;
            origin = mw_origin_join(&step->tree, origin, value->origin);
        }
    }
    return list.count ? mw_number_of(step, total, origin) : list;
}

/*
 * Twelve hexadecimal digits from the values and their subfield or element codes, in whatever order
 * they come. Other systems keep the identifiers that are made of this, so it must never change.
 */
static mw_list digest(mw_step *step, mw_list list, const mw_list *arguments)
{
    enum {
        DIGITS = 12
    };
    (void)arguments;
    uint64_t total = 0;
    for (size_t i = 0; i < list.count; i++) {
        uint64_t hash = mw_text_hash(MW_HASH_START, (mw_text){&list.items[i].code, 1});
        hash = mw_text_hash(hash, list.items[i].text);
        hash = (hash ^ hash >> 32) * UINT64_C(0x9E3779B97F4A7C15);
        total += hash ^ hash >> 29;
    }
    char *text = mw_arena_alloc(&step->text, DIGITS);
    for (size_t i = 0; text && i < DIGITS; i++)
        text[i] = "0123456789abcdef"[total >> (60 - 4 * i) & 15];
    return mw_list_of(step, (mw_text){text, text ? DIGITS : 0}, 0);
}

/*
 * A generous guess at the bytes that a field becomes in any holdings format: its values with their
 * labels, and a field of its own for each break in a numbering and for each loan number. It sets
 * where records are cut, and so their identifiers, and must never change either.
 */
static size_t weight(const mw_value *field)
{
    size_t total = 40;
    for (size_t i = 0; i < field->count; i++) {
        mw_text text = field->children[i].text;
        total += 24 + 2 * text.size;
        for (size_t k = 0; k < text.size; k++) {
            char c = text.data[k];
            total += c == ',' || c == ';' || c == '+' || c == '_' || c == '#' || c == '<' ? 60 : 0;
        }
    }
    return total;
}

/* Whether the group would weigh at most so much even if every character were a break. */
static bool is_surely_lighter(const mw_value *group, uint64_t most)
{
    uint64_t total = 0;
    for (size_t i = 0; i < group->count && total <= most; i++) {
        total += 40;
        for (size_t k = 0; k < group->children[i].count; k++)
            total += 24 + 62 * group->children[i].children[k].text.size;
    }
    return total <= most;
}

/* Cuts each group into groups that weigh at most so much. The second is KEY-2, and so on. */
static mw_list batches(mw_step *step, mw_list groups, const mw_list *arguments)
{
    uint64_t most;
    if (!mw_number_argument(step, arguments[0], &most))
        return groups;
    mw_collector found = {0};
    for (size_t i = 0; i < groups.count; i++) {
        const mw_value *group = &groups.items[i];
        if (group->count == 1 || is_surely_lighter(group, most)) {
            mw_collect(step, &found, mw_one(group));
            continue;
        }
        for (size_t start = 0, end = 0, part = 1; start < group->count; start = end, part++) {
            size_t total = 0;
            while (end < group->count &&
                   ((total += weight(&group->children[end])) <= most || end == start))
                end++;
            mw_value batch = {.text = group->text,
                              .children = group->children + start,
                              .presence = group->presence,
                              .count = (uint32_t)(end - start)};
            if (part > 1)
                batch.text = mw_arena_format(&step->text, "%.*s-%zu", MW_SHOW(group->text), part);
            mw_collect_copy(step, &found, mw_one(&batch));
        }
    }
    return found.list;
}

const mw_function mw_list_functions[] = {
    {{"first", .keeps_shape = true, .keeps_one = true, .takes_first = true}, .of_list = first},
    {{"last", .keeps_shape = true, .keeps_one = true}, .of_list = last},
    {{"others", .keeps_shape = true}, .of_list = others},
    {{"only", .keeps_shape = true, .keeps_one = true}, .of_list = only},
    {{"distinct", .keeps_shape = true, .keeps_one = true}, .of_list = distinct},
    {{"repeated", .keeps_shape = true}, .of_list = repeated},
    {{"sorted", .keeps_shape = true, .keeps_one = true}, .of_list = sorted},
    {{"count", .always_gives = true}, .of_list = count},
    {{.name = "sum"}, .of_list = sum},
    {{"join", .most = 1, .keeps_one = true, .joins = true}, .of_list = join},
    {{"digest", .always_gives = true}, .of_list = digest},
    {{"batches", 1, 1, &mw_group_shape, .keeps_shape = true}, .of_list = batches},
    {{NULL}, NULL, NULL},
};

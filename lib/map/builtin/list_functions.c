/* The built-in functions that work on a list as a whole. */
#include "map/builtin/function.h"

static mw_list first(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    uint64_t wanted = 1;
    if (arguments[0].count && !mw_number_argument(exec, arguments[0], &wanted))
        return MW_NOTHING;
    return (mw_list){list.items, list.count < wanted ? list.count : (size_t)wanted};
}

static mw_list last(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    (void)exec, (void)arguments;
    return list.count ? mw_one(&list.items[list.count - 1]) : list;
}

static mw_list others(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    (void)exec, (void)arguments;
    return list.count ? (mw_list){list.items + 1, list.count - 1} : list;
}

static mw_list only(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    (void)exec, (void)arguments;
    return (mw_list){list.items, list.count == 1};
}

static mw_list count(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    (void)arguments;
    return mw_number_of(exec, list.count, 0);
}

static mw_list join(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    return mw_join(exec, list, mw_first_text(arguments[0]));
}

/* The one value that stands for several equal ones accounts for them all. */
static mw_list distinct(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    (void)arguments;
    if (list.count <= 1)
        return list;
    size_t total = 0;
    const size_t *classes = mw_classify(exec, list, &total);
    mw_value *values = classes ? mw_new_values(exec, total) : NULL;
    for (size_t i = 0, seen = 0; values && i < list.count; i++) {
        mw_value *value = &values[classes[i]];
        if (classes[i] == seen)
            values[seen++] = list.items[i];
        else if (!value->is_field)
            value->origin = mw_origin_join(&exec->tree, value->origin, list.items[i].origin);
    }
    return (mw_list){values, values ? total : 0};
}

static mw_list repeated(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    (void)arguments;
    size_t total;
    const size_t *classes = list.count > 1 ? mw_classify(exec, list, &total) : NULL;
    mw_collector found = {0};
    for (size_t i = 0, seen = 0; classes && i < list.count; i++) {
        if (classes[i] == seen)
            seen++;
        else
            mw_collect(exec, &found, mw_one(&list.items[i]));
    }
    return found.list;
}

static mw_list sum(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    (void)arguments;
    uint64_t total = 0, number = 0;
    mw_origin origin = 0;
    for (size_t i = 0; i < list.count; i++) {
        const mw_value *value = &list.items[i];
        bool is_number = mw_text_number(value->text, &number) && number <= UINT32_MAX;
        if (mw_is_sound(exec, value, MW_PROBLEM_BAD_VALUE, is_number ? NULL : "a number")) {
            total += number;
            origin = mw_origin_join(&exec->tree, origin, value->origin);
        }
    }
    return list.count ? mw_number_of(exec, total, origin) : list;
}

/*
 * Twelve hexadecimal digits from the values and their subfield or element codes, in whatever order
 * they come. Other systems keep the identifiers that are made of this, so it must never change.
 */
static mw_list digest(mw_exec *exec, mw_list list, const mw_list *arguments)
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
    char *text = mw_arena_alloc(&exec->text, DIGITS);
    for (size_t i = 0; text && i < DIGITS; i++)
        text[i] = "0123456789abcdef"[total >> (60 - 4 * i) & 15];
    return mw_list_of(exec, (mw_text){text, text ? DIGITS : 0}, 0);
}

const mw_function mw_list_functions[] = {
    {{"first", .most = 1, .keeps_shape = true, .takes_first = true, .words = "the first %",
      .picks = "the first"},
     .of_list = first},
    {{"last", .keeps_shape = true, .words = "the last", .picks = "the last"}, .of_list = last},
    {{"others", .keeps_shape = true, .words = "all but the first", .picks = "a later"},
     .of_list = others},
    {{"only", .keeps_shape = true, .words = "if there is just one"}, .of_list = only},
    {{"distinct", .keeps_shape = true, .words = "without repeats"}, .of_list = distinct},
    {{"repeated", .keeps_shape = true, .words = "those that repeat"}, .of_list = repeated},
    {{"count", .always_gives = true, .words = "a count", .effect = MW_MAKES}, .of_list = count},
    {{"sum", .words = "added up"}, .of_list = sum},
    {{"join", .most = 1, .words = "joined", .effect = MW_ASSEMBLES}, .of_list = join},
    {{"digest", .always_gives = true, .words = "a digest", .effect = MW_MAKES}, .of_list = digest},
    {{NULL}, NULL, NULL},
};

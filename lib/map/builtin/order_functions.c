/* The built-in functions that compare and order values, and tell their place in an order. */
#include <stdlib.h>

#include "core/accents.h"
#include "map/builtin/function.h"

/* A text, and if it is a decimal number, its digits without the zeros that say nothing. */
typedef struct sort_key {
    mw_text text;
    bool is_number;
    bool is_negative;
    mw_text whole;
    mw_text fraction;
    size_t index; /* of its value */
} sort_key;

static bool is_digits(mw_text text)
{
    for (size_t i = 0; i < text.size; i++)
        if (!mw_is_digit(text.data[i]))
            return false;
    return text.size > 0;
}

static sort_key key_of(mw_exec *exec, mw_text text, size_t index)
{
    sort_key key = {mw_composed(text, &exec->scratch), .index = index};
    text = mw_text_trim(text);
    key.is_negative = mw_text_starts(text, MW_TEXT("-"));
    text = mw_text_after(text, key.is_negative);
    key.whole = mw_text_head(text, mw_text_find(text, MW_TEXT(".")));
    key.fraction = mw_text_after(text, key.whole.size + 1);
    key.is_number =
        is_digits(key.whole) && (key.whole.size == text.size || is_digits(key.fraction));
    while (mw_text_starts(key.whole, MW_TEXT("0")))
        key.whole = mw_text_after(key.whole, 1);
    while (mw_text_ends(key.fraction, MW_TEXT("0")))
        key.fraction.size--;
    key.is_negative &= key.whole.size || key.fraction.size;
    return key;
}

static int compare_numbers(const sort_key *a, const sort_key *b)
{
    if (a->is_negative != b->is_negative)
        return a->is_negative ? -1 : 1;
    int order = (a->whole.size > b->whole.size) - (a->whole.size < b->whole.size);
    order = order ? order : mw_text_compare(a->whole, b->whole);
    order = order ? order : mw_text_compare(a->fraction, b->fraction);
    return a->is_negative ? -order : order;
}

/* Numbers come first, then other texts, then values that have no key. */
static int rank_of(const sort_key *key)
{
    return key->is_number ? 0 : key->text.size ? 1 : 2;
}

static int compare_keys(const sort_key *a, const sort_key *b)
{
    if (rank_of(a) != rank_of(b))
        return rank_of(a) - rank_of(b);
    return a->is_number ? compare_numbers(a, b) : mw_text_compare(a->text, b->text);
}

enum {
    BELOW = 1,
    EQUAL = 2,
    ABOVE = 4
};

/* Only a number compares with a number: "19uu" is neither before 2000 nor after it. */
static mw_list those_that_are(mw_exec *exec, mw_list values, mw_list limits, int wanted)
{
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++) {
        sort_key value = key_of(exec, values.items[i].text, i);
        bool holds = false;
        for (size_t k = 0; k < limits.count && !holds && value.text.size; k++) {
            sort_key limit = key_of(exec, limits.items[k].text, k);
            if (limit.is_number && !value.is_number)
                continue;
            int order = limit.is_number ? compare_numbers(&value, &limit)
                                        : mw_text_compare(value.text, limit.text);
            holds = wanted & (order < 0 ? BELOW : order > 0 ? ABOVE : EQUAL);
        }
        mw_collect(exec, &found, (mw_list){&values.items[i], holds});
    }
    return found.list;
}

static mw_list below(mw_exec *exec, mw_list values, const mw_list *arguments)
{
    return those_that_are(exec, values, arguments[0], BELOW);
}

static mw_list at_most(mw_exec *exec, mw_list values, const mw_list *arguments)
{
    return those_that_are(exec, values, arguments[0], BELOW | EQUAL);
}

static mw_list above(mw_exec *exec, mw_list values, const mw_list *arguments)
{
    return those_that_are(exec, values, arguments[0], ABOVE);
}

static mw_list at_least(mw_exec *exec, mw_list values, const mw_list *arguments)
{
    return those_that_are(exec, values, arguments[0], ABOVE | EQUAL);
}

/* The first value with the least key, or the greatest. A text counts only if no key is a number. */
static mw_list extreme(mw_exec *exec, mw_list values, mw_list keys, bool is_greatest)
{
    keys = keys.count ? keys : values;
    sort_key best = {MW_NO_TEXT, .index = 0};
    for (size_t i = 0; i < keys.count; i++) {
        sort_key key = key_of(exec, keys.items[i].text, i);
        int order = compare_keys(&key, &best);
        if (is_greatest && rank_of(&key) == rank_of(&best) ? order > 0 : order < 0)
            best = key;
    }
    return best.text.size ? mw_one(&values.items[best.index]) : MW_NOTHING;
}

static mw_list least(mw_exec *exec, mw_list values, const mw_list *arguments)
{
    return extreme(exec, values, arguments[0], false);
}

static mw_list greatest(mw_exec *exec, mw_list values, const mw_list *arguments)
{
    return extreme(exec, values, arguments[0], true);
}

/* With no key, only whole numbers count as such, and texts go by their bytes. */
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

static mw_list sorted_by_text(mw_exec *exec, mw_list list)
{
    size_t in_order = 1;
    while (in_order < list.count &&
           compare_values(&list.items[in_order - 1], &list.items[in_order]) <= 0)
        in_order++;
    mw_value *values = in_order < list.count ? mw_new_values(exec, list.count) : NULL;
    if (!values)
        return list;
    memcpy(values, list.items, list.count * sizeof *values);
    qsort(values, list.count, sizeof *values, compare_values);
    return (mw_list){values, list.count};
}

static int compare_stably(const void *left, const void *right)
{
    const sort_key *a = left, *b = right;
    int order = compare_keys(a, b);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

static mw_list sorted(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    if (!arguments[0].count)
        return sorted_by_text(exec, list);
    sort_key *keys = MW_NEW(&exec->scratch, sort_key, list.count);
    mw_value *values = mw_new_values(exec, list.count);
    if (!keys || !values)
        return MW_NOTHING;
    for (size_t i = 0; i < list.count; i++)
        keys[i] = key_of(exec, arguments[0].items[i].text, i);
    qsort(keys, list.count, sizeof *keys, compare_stably);
    for (size_t i = 0; i < list.count; i++)
        values[i] = list.items[keys[i].index];
    return (mw_list){values, list.count};
}

/* From 1, or 0 if it is not there. A field is sought as itself, and any other value by its text. */
static size_t place_among(const mw_value *value, mw_list list)
{
    for (size_t i = 0; i < list.count; i++)
        if (value->is_field ? value->origin == list.items[i].origin
                            : mw_text_equal(value->text, list.items[i].text))
            return i + 1;
    return 0;
}

static size_t place_under_tag(const mw_tree *tree, const mw_value *field)
{
    if (!field->is_field || field->is_embedded || field->number == MW_HIDDEN_TAG)
        return 0;
    size_t place = 0;
    for (size_t i = tree->tag_ranges[field->number].first; i <= field->origin; i++)
        place += tree->values[i].number == field->number;
    return place;
}

static bool position(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    size_t place =
        arguments[0].count ? place_among(value, arguments[0]) : place_under_tag(&exec->tree, value);
    *value = (mw_value){.text = mw_first_text(mw_number_of(exec, place, 0))};
    return place > 0;
}

const mw_function mw_order_functions[] = {
    {{"<", 1, 1, .keeps_shape = true, .only_tests = true, .words = "if it is below %"},
     .of_list = below},
    {{"<=", 1, 1, .keeps_shape = true, .only_tests = true, .words = "if it is at most %"},
     .of_list = at_most},
    {{">", 1, 1, .keeps_shape = true, .only_tests = true, .words = "if it is above %"},
     .of_list = above},
    {{">=", 1, 1, .keeps_shape = true, .only_tests = true, .words = "if it is at least %"},
     .of_list = at_least},
    {{"min", .keeps_shape = true, .words = "the least", .picks = "the least"}, .of_list = least},
    {{"max", .keeps_shape = true, .words = "the greatest", .picks = "the greatest"},
     .of_list = greatest},
    {{"sorted", .keeps_shape = true, .words = "sorted", .picks = ""}, .of_list = sorted},
    {{"position", .most = 1, .only_tests = true, .words = "a running number", .effect = MW_MAKES},
     .of_value = position},
    {{NULL}, NULL, NULL},
};

/* The built-in function that cuts a title's holdings into batches that each fit a record. */
#include "map/builtin/function.h"

enum {
    FIELD_WEIGHT = 40,
    SUBFIELD_WEIGHT = 24,
    BYTE_WEIGHT = 2,
    BREAK_WEIGHT = 60
};

static bool is_break(char c)
{
    return c == ',' || c == ';' || c == '+' || c == '_' || c == '#' || c == '<';
}

/*
 * A generous guess at the bytes that a field becomes in any holdings format: its values with their
 * labels, and a field of its own for each break in a numbering and for each loan number. It sets
 * where records are cut, and so their identifiers, and must never change.
 */
static size_t weight(const mw_value *field)
{
    size_t total = FIELD_WEIGHT;
    for (size_t i = 0; i < field->count; i++) {
        mw_text text = field->children[i].text;
        total += SUBFIELD_WEIGHT + BYTE_WEIGHT * text.size;
        for (size_t k = 0; k < text.size; k++)
            total += is_break(text.data[k]) ? BREAK_WEIGHT : 0;
    }
    return total;
}

/* Cuts each group into groups that weigh at most so much. The second is KEY-2, and so on. */
static mw_list batches(mw_exec *exec, mw_list groups, const mw_list *arguments)
{
    uint64_t most;
    if (!mw_number_argument(exec, arguments[0], &most))
        return groups;
    mw_collector found = {0};
    for (size_t i = 0; i < groups.count; i++) {
        const mw_value *group = &groups.items[i];
        if (group->count == 1) {
            mw_collect(exec, &found, mw_one(group));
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
                batch.text = mw_arena_format(&exec->text, "%.*s-%zu", MW_SHOW(group->text), part);
            mw_collect_copy(exec, &found, mw_one(&batch));
        }
    }
    return found.list;
}

const mw_function mw_batch_functions[] = {
    {{"batches", 1, 1, &mw_group_shape, .keeps_shape = true}, .of_list = batches},
    {{NULL}, NULL, NULL},
};

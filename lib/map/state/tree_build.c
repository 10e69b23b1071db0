/* Makes a tree of values from the source record. */
#include <stdlib.h>

#include "map/state/leaf.h"

void mw_tree_plan_make(mw_tree_plan *plan, mw_build *build, const mw_table *table)
{
    plan->table = table;
    for (size_t tag = 0; tag < MW_TAG_COUNT; tag++) {
        const mw_selector *elements = table->plans[tag].elements;
        if (tag && elements == table->plans[tag - 1].elements)
            plan->charts[tag] = plan->charts[tag - 1];
        else if (elements)
            plan->charts[tag] = mw_chart_elements(build, table, elements);
    }
}

void mw_tree_free(mw_tree *tree)
{
    free(tree->values);
    free(tree->pairs);
    *tree = (mw_tree){0};
}

/* The arrays share one allocation, and hold nothing from one record to the next. */
static bool reserve(mw_tree *tree, size_t needed)
{
    enum {
        VALUE_LIMIT = 3 * 1000 * 1000
    };
    if ((tree->is_full = needed > VALUE_LIMIT))
        return false;
    if (needed <= tree->capacity)
        return true;
    size_t capacity = needed + needed / 2 < VALUE_LIMIT ? needed + needed / 2 : VALUE_LIMIT;
    free(tree->values);
    tree->values = malloc(capacity * (sizeof(mw_value) + sizeof(void *) + sizeof(mw_state)));
    tree->capacity = tree->values ? capacity : 0;
    if (!tree->values)
        return false;
    tree->dropped_by = (const mw_rule **)(void *)(tree->values + capacity);
    tree->states = (mw_state *)(void *)(tree->dropped_by + capacity);
    return true;
}

/* "2001#" or "001" and its data. Anything else in that subfield, such as a bare number, is not. */
static bool opens_field(mw_text text)
{
    unsigned tag = text.size >= 3 ? mw_tag_number(text.data) : MW_OTHER_TAG;
    return tag < 10 || (tag != MW_OTHER_TAG && mw_text_trim(text).size <= 5);
}

static void find_embedded(mw_value *subfields, size_t count, const mw_rule *declaration)
{
    bool inside = false;
    for (size_t i = 0; i < count; i++) {
        if (subfields[i].code == declaration->to.code)
            inside = opens_field(subfields[i].text);
        subfields[i].is_embedded =
            inside && !mw_code_set_has(&declaration->selector->whole, subfields[i].code);
    }
}

static void add_field(mw_tree *tree, const mw_table *table, const mw_record *record,
                      mw_value *value)
{
    mw_origin origin = value->origin;
    const mw_field *field = &record->fields[origin - 1];
    unsigned number = mw_field_number(field);
    mw_tag_range *range = &tree->tag_ranges[number];
    bool is_repeat = range->serial == tree->serial;
    *range = (mw_tag_range){tree->serial, is_repeat ? range->first : origin, origin};
    mw_presence presence = mw_presence_of_tag(number) | (is_repeat ? MW_REPEAT : 0);
    value->number = (uint16_t)number;
    memcpy(value->tag, field->tag, sizeof value->tag);
    memcpy(value->indicators, field->indicators, sizeof value->indicators);
    if (field->count) {
        size_t first = 1 + record->field_count + field->first;
        const mw_subfield *from = record->subfields + field->first;
        value->children = &tree->values[first];
        value->count = field->count;
        for (size_t i = 0; i < value->count; i++) {
            mw_set_leaf(tree, first + i, from[i].value, from[i].code, origin);
            presence |= mw_presence_of_subfield(from[i].code);
        }
        if (table->plans[number].embedded)
            find_embedded(&tree->values[first], value->count, table->plans[number].embedded);
    } else if (field->is_control) {
        value->text = field->data;
        tree->states[origin] = field->data.size ? MW_UNTOUCHED : MW_DROPPED;
        tree->dropped_by[origin] = NULL;
    }
    value->presence = presence;
    tree->presence |= presence;
}

/* Gives the most elements that there can be: each takes two bytes, but for a subfield's first. */
static size_t add_fields(mw_tree *tree, const mw_tree_plan *plan, const mw_record *record)
{
    tree->presence = 0;
    tree->serial++;
    tree->field_count = record->field_count;
    tree->count = 1 + record->field_count + record->subfield_count;
    tree->values[0] = (mw_value){0};
    memset(tree->states, MW_NOT_A_VALUE, tree->count);

    size_t most_elements = 0;
    for (mw_origin origin = 1; origin <= record->field_count; origin++) {
        unsigned number = mw_field_number(&record->fields[origin - 1]);
        mw_value *value = &tree->values[origin];
        *value = (mw_value){.origin = origin,
                            .number = MW_HIDDEN_TAG,
                            .is_field = true,
                            .is_accounted = mw_tag_set_has(&plan->table->accounted, number)};
        if (!mw_tag_set_has(&plan->table->wanted, number))
            continue;
        add_field(tree, plan->table, record, value);
        for (size_t i = 0; plan->charts[number] && i < value->count; i++)
            most_elements += value->children[i].text.size / 2 + 1;
    }
    return most_elements;
}

bool mw_tree_build(mw_tree *tree, const mw_tree_plan *plan, const mw_record *record, mw_arena *text,
                   mw_problems *problems)
{
    tree->failed = false;
    tree->count = tree->field_count = tree->pair_count = 0;
    size_t needed = 1 + record->field_count + record->subfield_count;
    do { /* a second time only if the elements need more than any record before */
        if (!reserve(tree, needed)) {
            tree->count = tree->field_count = 0;
            return false;
        }
        size_t most_elements = add_fields(tree, plan, record);
        needed = tree->count + most_elements;
    } while (needed > tree->capacity);

    mw_splitter splitter = {tree, text, problems};
    for (size_t i = 1; i <= tree->field_count; i++) {
        mw_value *field = &tree->values[i];
        if (field->number != MW_HIDDEN_TAG && plan->charts[field->number])
            mw_split_field(&splitter, plan->charts[field->number], field);
    }
    return true;
}

/* Makes a tree of values from the source record. */
#include <stdlib.h>

#include "map/state/leaf.h"

enum trait {
    ACCOUNTED = 1,
    WANTED = 2,
    EMBEDS = 4,
    HAS_ELEMENTS = 8
};

void mw_tree_prepare(mw_build *build, mw_table *table)
{
    const mw_tag_plan *charted = NULL;
    for (unsigned number = 0; number < MW_TAG_COUNT; number++) {
        mw_tag_plan *plan = &table->plans[number];
        if (!mw_tag_set_has(&table->wanted, number))
            continue;
        table->traits[number] = WANTED |
                                (mw_tag_set_has(&table->accounted, number) ? ACCOUNTED : 0) |
                                (plan->embedded ? EMBEDS : 0) | (plan->elements ? HAS_ELEMENTS : 0);
        if (!plan->elements)
            continue;
        plan->chart = charted && charted->elements == plan->elements
                          ? charted->chart
                          : mw_chart_elements(build, table, plan->elements);
        charted = plan;
    }
}

void mw_tree_free(mw_tree *tree)
{
    free(tree->finders);
    free(tree->pairs);
    *tree = (mw_tree){0};
}

/* The arrays share one allocation, and hold nothing from one record to the next. */
static bool make_room(mw_tree *tree, size_t needed)
{
    enum {
        VALUE_LIMIT = 3 * 1000 * 1000
    };
    if ((tree->is_full = needed > VALUE_LIMIT))
        return false;
    if (needed <= tree->capacity)
        return true;
    size_t capacity = needed + needed / 2 < VALUE_LIMIT ? needed + needed / 2 : VALUE_LIMIT;
    size_t size = MW_FINDER_COUNT * sizeof(mw_finder) +
                  capacity * (sizeof(mw_value) + sizeof(void *) + sizeof(mw_state));
    free(tree->finders);
    tree->finders = aligned_alloc(MW_CACHE_LINE, size + -size % MW_CACHE_LINE);
    tree->capacity = tree->finders ? capacity : 0;
    if (!tree->finders)
        return false;
    tree->values = (mw_value *)(void *)(tree->finders + MW_FINDER_COUNT);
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

static void mark_embedded(mw_value *field, const mw_rule *declaration)
{
    mw_value *subfields = (mw_value *)field->children;
    field->finder = 0;
    bool inside = false;
    for (size_t i = 0; i < field->count; i++) {
        if (subfields[i].code == declaration->to.code)
            inside = opens_field(subfields[i].text);
        subfields[i].is_embedded =
            inside && !mw_code_set_has(&declaration->selector->whole, subfields[i].code);
    }
}

/* Gives the bits of their codes. */
MW_OUT_OF_LINE static mw_presence add_subfields(mw_tree *tree, const mw_value *field,
                                                const mw_subfield *from, size_t first)
{
    const mw_leaves all = mw_leaves_of(tree);
    const mw_lineage parent = field->origin;
    mw_finder *finder = &tree->finders[field->finder];
    mw_presence seen = 0, again = field->finder ? MW_OTHER_CODES : UINT64_MAX;
    for (size_t i = 0, count = field->count; i < count; i++) {
        char code = from[i].code;
        again |= seen & mw_presence_of_subfield(code);
        seen |= mw_presence_of_subfield(code);
        finder->places[mw_bit_of_subfield(code)] = (uint8_t)i;
        mw_set_leaf(tree, all, first + i, from[i].value, code, parent);
    }
    finder->unsure = again;
    return seen;
}

static inline void add_field(mw_tree *tree, const mw_record *record, const mw_field *field,
                             mw_value *value, mw_lineage origin, unsigned number)
{
    mw_tag_range *range = &tree->tag_ranges[number];
    bool is_repeat = range->serial == tree->serial;
    *range = (mw_tag_range){tree->serial, is_repeat ? range->first : origin, origin};
    mw_presence presence = mw_presence_of_tag(number) | (is_repeat ? MW_REPEAT : 0);
    value->number = (uint16_t)number;
    memcpy(value->tag, field->tag, sizeof value->tag);
    memcpy(value->indicators, field->indicators, sizeof value->indicators);
    size_t first = field->is_control ? origin : 1 + record->field_count + field->first;
    if (field->count) {
        value->children = &tree->values[first];
        value->count = field->count;
        value->finder =
            origin < MW_FINDER_COUNT && field->count <= MW_FINDER_REACH ? (uint8_t)origin : 0;
        presence |= add_subfields(tree, value, record->subfields + field->first, first);
    } else if (field->is_control) {
        value->text = field->data;
        tree->states[origin] = field->data.size ? MW_UNTOUCHED : MW_DROPPED;
        tree->dropped_by[origin] = NULL;
    }
    value->presence = presence;
    tree->presence |= presence;
}

/* What is left to do once the fields and subfields are in the tree. */
typedef struct unsplit {
    size_t first; /* the first field that may have elements */
    size_t room;  /* the most that there can be: each takes two bytes, but for a subfield's first */
} unsplit;

static inline void note_elements(unsplit *left, const mw_field *source, const mw_value *field)
{
    left->first = left->first < field->origin ? left->first : field->origin;
    left->room += source->raw.size / 2;
    for (size_t i = 0; !source->raw.size && i < field->count; i++)
        left->room += field->children[i].text.size / 2 + 1;
}

MW_OUT_OF_LINE static unsplit add_fields(mw_tree *tree, const mw_table *table,
                                         const mw_record *record)
{
    static const mw_value hidden[] = {
        {.number = MW_HIDDEN_TAG, .is_field = true},
        {.number = MW_HIDDEN_TAG, .is_field = true, .is_accounted = true}};
    tree->presence = 0;
    tree->serial++;
    tree->field_count = record->field_count;
    tree->count = 1 + record->field_count + record->subfield_count;
    tree->values[0] = (mw_value){0};
    tree->finders[0].unsure = UINT64_MAX;
    memset(tree->states, MW_NOT_A_VALUE, tree->count);

    unsplit left = {SIZE_MAX, 0};
    const mw_field *field = record->fields;
    mw_value *value = tree->values + 1;
    for (mw_lineage origin = 1, last = (mw_lineage)record->field_count; origin <= last;
         origin++, field++, value++) {
        unsigned number = mw_field_number(field), traits = table->traits[number];
        *value = hidden[traits & ACCOUNTED];
        value->origin = origin;
        if (!traits)
            continue;
        add_field(tree, record, field, value, origin, number);
        if (traits & EMBEDS)
            mark_embedded(value, table->plans[number].embedded);
        if (traits & HAS_ELEMENTS)
            note_elements(&left, field, value);
    }
    return left;
}

bool mw_tree_build(mw_tree *tree, const mw_table *table, const mw_record *record, mw_arena *text,
                   mw_problems *problems)
{
    tree->failed = false;
    tree->count = tree->field_count = tree->pair_count = 0;
    size_t needed = 1 + record->field_count + record->subfield_count;
    unsplit left;
    do { /* a second time only if the elements need more room than any record before */
        if (!make_room(tree, needed)) {
            tree->count = tree->field_count = 0;
            return false;
        }
        left = add_fields(tree, table, record);
        needed = tree->count + left.room;
    } while (needed > tree->capacity);

    mw_splitter splitter = {tree, text, problems};
    for (size_t i = left.first; i <= tree->field_count; i++) {
        mw_value *field = &tree->values[i];
        if (field->number != MW_HIDDEN_TAG && (table->traits[field->number] & HAS_ELEMENTS))
            mw_split_field(&splitter, table->plans[field->number].chart, field);
    }
    return true;
}

/* The source record as a tree of values. */
#include "map/tree.h"

#include <stdlib.h>

#include "text/cyrillic.h"
#include "text/vector.h"

void mw_tree_free(mw_tree *tree)
{
    free(tree->values);
    free(tree->pairs);
    *tree = (mw_tree){0};
}

/* The four arrays share one allocation, and hold nothing from one record to the next. */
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
    free(tree->values);
    tree->values =
        calloc(capacity + MW_LANES, sizeof(mw_value) + sizeof(void *) + sizeof(mw_state) + 1);
    tree->capacity = tree->values ? capacity : 0;
    if (!tree->values)
        return false;
    tree->dropped_by = (const mw_rule **)(void *)(tree->values + capacity);
    tree->states = (mw_state *)(void *)(tree->dropped_by + capacity);
    tree->codes = (char *)(tree->states + capacity);
    return true;
}

/* The arrays of a tree, where the compiler can keep them in registers. */
typedef struct leaves {
    mw_value *values;
    mw_state *states;
    char *codes;
    const mw_rule **dropped_by;
} leaves;

static inline leaves leaves_of(const mw_tree *tree)
{
    return (leaves){tree->values, tree->states, tree->codes, tree->dropped_by};
}

/* Gives the leaf's presence. */
MW_IN_LINE static mw_presence set_leaf(leaves all, size_t origin, mw_text text, char code,
                                       mw_lineage parent)
{
    mw_presence presence = mw_presence_of_subfield(code);
    all.values[origin] = (mw_value){.text = text,
                                    .presence = presence,
                                    .origin = (mw_lineage)origin,
                                    .parent = parent,
                                    .code = code};
    all.codes[origin] = code;
    all.states[origin] = MW_UNTOUCHED;
    if (!text.size) {
        all.states[origin] = MW_DROPPED;
        all.dropped_by[origin] = NULL;
    }
    return presence;
}

typedef struct splitter {
    mw_tree *tree;
    const mw_table *table;
    const mw_code_set *known;
    mw_lineage subfield;
    mw_arena *text;
    mw_problems *problems;
} splitter;

MW_OUT_OF_LINE static char take_irregular_code(const splitter *s, mw_text *text, bool only_known)
{
    mw_text typed = mw_text_characters(mw_text_trim(*text), 1), code = typed;
    if (typed.size > 1)
        code = mw_fold_lookalikes(typed, s->text);
    if (code.size != 1 || !(mw_code_set_has(s->known, code.data[0]) ||
                            (!only_known && (mw_is_letter(*code.data) || mw_is_digit(*code.data)))))
        return '\0';
    if (typed.size > 1) {
        if (only_known)
            return '\0'; /* more likely text in Cyrillic that has no elements */
        mw_warn(s->problems, MW_PROBLEM_LOOK_ALIKE, mw_tree_place(s->tree, s->subfield),
                "the element code \\%.*s is Cyrillic, and was read as \\%c", MW_SHOW(typed),
                code.data[0]);
    }
    *text = mw_text_after(*text, (size_t)(typed.data - text->data) + typed.size);
    return code.data[0];
}

/* Takes the element code that `*text` opens with, or gives 0. Blanks before it are slips. */
static inline char take_code(const splitter *s, mw_text *text, bool only_known)
{
    if (!text->size || *text->data <= ' ' || *text->data > '~' ||
        !mw_code_set_has(s->known, *text->data)) {
        mw_text rest = *text;
        char code = take_irregular_code(s, &rest, only_known);
        *text = rest;
        return code;
    }
    text->size--;
    return *text->data++;
}

static inline size_t find_backslash(mw_text text, size_t at)
{
    while (at < text.size && text.data[at] != '\\')
        at++;
    return at;
}

/*
 * "lP\f2\n123": the first element needs no backslash. Text that opens with no known code is the
 * subfield's own, and stands before the elements with a code of 0.
 */
static void split_elements(const splitter *s)
{
    mw_tree *tree = s->tree;
    mw_value *subfield = &tree->values[s->subfield];
    size_t first = tree->count;
    mw_text rest = subfield->text;
    char code = take_code(s, &rest, true);
    for (size_t searched = 0;;) {
        size_t end = find_backslash(rest, searched);
        mw_text after = mw_text_after(rest, end + 1);
        char next = '\0';
        if (end < rest.size && !(next = take_code(s, &after, false)) && mw_text_trim(after).size) {
            searched = end + 1; /* a backslash that starts no element is text */
            continue;
        }
        mw_text text = mw_text_trim(mw_text_head(rest, end));
        if (!code && !next)
            return;
        if (code || text.size) {
            set_leaf(leaves_of(tree), tree->count++, text, code, s->subfield);
            subfield->presence |= mw_presence_of_element(s->table, subfield->code, code);
        }
        if (!next)
            break;
        code = next;
        rest = after;
        searched = 0;
    }
    subfield->children = &tree->values[first];
    subfield->count = (uint32_t)(tree->count - first);
    tree->states[s->subfield] = MW_NOT_A_VALUE;
}

/* "2001#" or "001" and its data. Anything else in that subfield, such as a bare number, is not. */
static bool opens_field(mw_text text)
{
    unsigned tag = text.size >= 3 ? mw_tag_number(text.data) : MW_OTHER_TAG;
    return tag < 10 || (tag != MW_OTHER_TAG && mw_text_trim(text).size <= 5);
}

static void mark_embedded(mw_value *subfields, size_t count, const mw_rule *declaration)
{
    bool inside = false;
    for (size_t i = 0; i < count; i++) {
        if (subfields[i].code == declaration->to.code)
            inside = opens_field(subfields[i].text);
        subfields[i].is_embedded =
            inside && !mw_code_set_has(&declaration->selector->whole, subfields[i].code);
    }
}

static inline void add_subfields(leaves all, const mw_subfield *from, size_t count, size_t origin,
                                 mw_value *field)
{
    mw_lineage parent = field->origin;
    mw_presence presence = field->presence;
    field->children = &all.values[origin];
    field->count = (uint32_t)count;
    for (size_t end = origin + count; origin < end; origin++, from++)
        presence |= set_leaf(all, origin, from->value, from->code, parent);
    field->presence = presence;
}

static inline void add_field(mw_tree *tree, const mw_record *record, const mw_field *field,
                             mw_value *value, unsigned number)
{
    mw_lineage origin = value->origin;
    value->number = (uint16_t)number;
    value->presence = mw_presence_of_tag(number);
    memcpy(value->tag, field->tag, sizeof value->tag);
    memcpy(value->indicators, field->indicators, sizeof value->indicators);
    if (field->is_control) {
        value->text = field->data;
        tree->states[origin] = field->data.size ? MW_UNTOUCHED : MW_DROPPED;
        tree->dropped_by[origin] = NULL;
    }
    if (field->count)
        add_subfields(leaves_of(tree), record->subfields + field->first, field->count,
                      1 + record->field_count + field->first, value);
    tree->presence |= value->presence;
    mw_tag_range *range = &tree->tag_ranges[number];
    if (range->serial != tree->serial)
        *range = (mw_tag_range){tree->serial, origin, 0};
    range->last = origin;
}

/* What is left to do once the fields and subfields are in the tree. */
typedef struct unsplit {
    size_t first; /* the first field that may have elements */
    size_t room;  /* the most that there can be: each takes two bytes, but for a subfield's first */
} unsplit;

static unsplit add_fields(mw_tree *tree, const mw_table *table, const mw_record *record)
{
    tree->presence = 0;
    tree->serial++;
    tree->field_count = record->field_count;
    tree->count = 1 + record->field_count + record->subfield_count;
    tree->values[0] = (mw_value){0};
    memset(tree->states, MW_NOT_A_VALUE, tree->count);

    unsplit left = {SIZE_MAX, 0};
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        mw_value *value = &tree->values[i + 1];
        unsigned number = mw_tag_number(field->tag);
        *value =
            (mw_value){.origin = (mw_lineage)(i + 1), .number = MW_HIDDEN_TAG, .is_field = true};
        if (!mw_tag_set_has(&table->wanted, number))
            continue;
        add_field(tree, record, field, value, number);
        value->is_accounted = mw_tag_set_has(&table->accounted, number);
        const mw_tag_plan *plan = &table->plans[number];
        if (plan->embedded)
            mark_embedded((mw_value *)value->children, value->count, plan->embedded);
        if (!plan->elements)
            continue;
        left.first = left.first == SIZE_MAX ? i + 1 : left.first;
        for (size_t k = 0; k < value->count; k++)
            left.room += value->children[k].text.size / 2 + 1;
    }
    return left;
}

static void split_field(splitter *s, mw_value *field, const mw_selector *elements)
{
    for (size_t i = 0; i < field->count; i++) {
        const mw_value *subfield = &field->children[i];
        if (!mw_code_set_has(&elements->partial, subfield->code))
            continue;
        s->known = mw_chosen_elements(elements, subfield->code);
        s->subfield = subfield->origin;
        split_elements(s);
        field->presence |= subfield->presence;
    }
    s->tree->presence |= field->presence;
}

bool mw_tree_build(mw_tree *tree, const mw_table *table, const mw_record *record, mw_arena *text,
                   mw_problems *problems)
{
    tree->failed = tree->is_rewritten = false;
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

    splitter s = {.tree = tree, .table = table, .text = text, .problems = problems};
    for (size_t i = left.first; i <= tree->field_count; i++) {
        mw_value *field = &tree->values[i];
        if (field->number != MW_HIDDEN_TAG && table->plans[field->number].elements)
            split_field(&s, field, table->plans[field->number].elements);
    }
    return true;
}

size_t mw_tree_next_unused(const mw_tree *tree, size_t origin)
{
    /* Eight at a time: 0x80 - MW_DROPPED carries into the top bit of each that is past that. */
    const uint64_t ones = UINT64_C(0x0101010101010101);
    for (uint64_t states; origin + sizeof states <= tree->count; origin += sizeof states) {
        memcpy(&states, tree->states + origin, sizeof states);
        if (~(states + (0x80 - MW_DROPPED) * ones) & 0x80 * ones)
            break;
    }
    while (origin < tree->count && tree->states[origin] >= MW_DROPPED)
        origin++;
    return origin;
}

/* A subfield's own text must never show an element that has been changed or dropped. */
static void respell(mw_value *subfield, mw_arena *arena)
{
    size_t size = 0;
    for (size_t i = 0; i < subfield->count; i++)
        size += subfield->children[i].text.size + 2;
    char *text = mw_arena_alloc(arena, size), *end = text;
    for (size_t i = 0; text && i < subfield->count; i++) {
        const mw_value *element = &subfield->children[i];
        if (!element->text.size)
            continue;
        if (end > text)
            *end++ = '\\';
        if (element->code)
            *end++ = element->code;
        memcpy(end, element->text.data, element->text.size);
        end += element->text.size;
    }
    subfield->text = text ? (mw_text){text, (size_t)(end - text)} : MW_NO_TEXT;
}

void mw_tree_rewrite(mw_tree *tree, mw_lineage origin, mw_text text, const mw_rule *rule,
                     mw_arena *arena)
{
    mw_value *value = &tree->values[origin], *parent = &tree->values[value->parent];
    if (!text.size)
        mw_origin_raise_all(tree, origin, MW_DROPPED, rule);
    value->text = text;
    tree->is_rewritten = true;
    if (value->parent && !parent->is_field)
        respell(parent, arena);
}

static void hide(mw_tree *tree, const mw_value *value, const mw_rule *rule)
{
    const mw_value *child = value->children;
    for (size_t left = value->count; left; left--, child++) {
        if (child->count || child->is_field) {
            hide(tree, child, rule);
            continue;
        }
        if (tree->states[child->origin] < MW_DROPPED) {
            tree->states[child->origin] = MW_DROPPED;
            tree->dropped_by[child->origin] = rule;
        }
        tree->values[child->origin].text = MW_NO_TEXT;
    }
    if (!value->origin)
        return;
    mw_origin_raise_all(tree, value->origin, MW_DROPPED, rule);
    if (value->origin >= tree->count)
        return;
    mw_value *original = &tree->values[value->origin];
    original->text = MW_NO_TEXT;
    if (original->is_field)
        original->number = MW_HIDDEN_TAG;
}

void mw_tree_drop(mw_tree *tree, const mw_value *value, const mw_rule *rule, mw_arena *arena)
{
    hide(tree, value, rule);
    mw_lineage parent = value->origin < tree->count ? tree->values[value->origin].parent : 0;
    if (parent && !tree->values[parent].is_field)
        respell(&tree->values[parent], arena);
}

mw_place mw_tree_place(const mw_tree *tree, mw_lineage origin)
{
    mw_place place = MW_WHOLE_RECORD;
    for (; origin; origin = tree->values[origin].parent) {
        const mw_value *value = &tree->values[origin];
        if (value->is_field) {
            memcpy(place.tag, value->tag, sizeof value->tag);
            place.field = origin - 1;
        } else {
            place.element = place.subfield;
            place.subfield = value->code;
        }
    }
    return place;
}

/* The built-in functions that look at fields, and at where a value stands in the source. */
#include "core/format.h"
#include "map/builtin/function.h"

static mw_list embedded(mw_exec *exec, mw_list fields, const mw_list *arguments)
{
    (void)arguments;
    return mw_embedded_fields(exec, fields);
}

/* Something that the field has besides its values, and that the ledger does not count. */
static inline bool become(mw_exec *exec, mw_value *field, const char *text, size_t size)
{
    char *copy = mw_arena_alloc(&exec->text, size);
    if (!copy)
        return false;
    *field = (mw_value){.text = {memcpy(copy, text, size), size}};
    return true;
}

static bool tag(mw_exec *exec, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    unsigned number = field->number; /* which `read-as` may have changed */
    char digits[] = {(char)('0' + number / 100), (char)('0' + number / 10 % 10),
                     (char)('0' + number % 10)};
    return number != MW_HIDDEN_TAG &&
           become(exec, field, number < MW_OTHER_TAG ? digits : field->tag, 3);
}

/* The field keeps its own tag for the ledger and for messages. Only the rules see the other. */
static bool read_as(mw_exec *exec, mw_value *field, const mw_list *arguments)
{
    mw_tree *tree = &exec->tree;
    mw_text other = mw_first_text(arguments[0]);
    unsigned number = other.size == 3 ? mw_tag_number(other.data) : MW_OTHER_TAG;
    if (number == MW_OTHER_TAG || field->number == MW_HIDDEN_TAG || field->is_embedded ||
        !field->origin || field->origin > tree->field_count)
        return false;
    mw_tag_range *range = &tree->tag_ranges[number];
    if (range->serial != tree->serial)
        *range = (mw_tag_range){tree->serial, field->origin, field->origin};
    mw_value *own = &tree->values[field->origin];
    own->presence |= mw_presence_of_tag(number) | (range->first < own->origin ? MW_REPEAT : 0);
    own->number = (uint16_t)number;
    range->first = own->origin < range->first ? own->origin : range->first;
    range->last = own->origin > range->last ? own->origin : range->last;
    exec->variables[MW_RECORD_SLOT].presence = tree->presence |= own->presence;
    *field = *own;
    return true;
}

static bool indicators(mw_exec *exec, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    return become(exec, field, field->indicators, 2);
}

static bool first_indicator(mw_exec *exec, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    return become(exec, field, field->indicators, 1);
}

static bool second_indicator(mw_exec *exec, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    return become(exec, field, field->indicators + 1, 1);
}

static mw_list data(mw_exec *exec, mw_list fields, const mw_list *arguments)
{
    (void)arguments;
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count; i++)
        mw_collect(exec, &found, mw_list_of(exec, fields.items[i].text, fields.items[i].origin));
    return found.list;
}

/* Each search ends at the tag's last field, so those for one tag pass over the record once. */
static bool is_repeat(mw_exec *exec, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    if (field->is_embedded || field->origin > exec->tree.field_count ||
        (field->number != MW_HIDDEN_TAG &&
         exec->tree.tag_ranges[field->number].first == field->origin))
        return false;
    for (mw_origin earlier = field->origin; earlier-- > 1;)
        if (exec->tree.values[earlier].number == field->number)
            return become(exec, field, field->tag, 3);
    return false;
}

static bool is_reported(mw_exec *exec, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    return field->origin && exec->tree.values[field->origin].is_reported &&
           become(exec, field, field->tag, 3);
}

/* Lets a stock rule give way to a user's. */
static bool has_own_rule(mw_exec *exec, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    if (field->number == MW_HIDDEN_TAG)
        return false;
    for (const mw_rule_list *link = exec->table->plans[field->number].rules; link;
         link = link->next)
        if (!link->rule->at.file->is_stock)
            return become(exec, field, field->tag, 3);
    return false;
}

static bool is_written(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    const mw_draft *draft = &exec->draft;
    for (size_t i = draft->first_field; i < draft->all.field_count; i++)
        if (mw_text_equal(value->text, (mw_text){draft->all.fields[i].tag, 3}))
            return true;
    return false;
}

static mw_list record_id(mw_exec *exec, mw_list fields, const mw_list *arguments)
{
    (void)fields, (void)arguments;
    return mw_list_of(exec, mw_record_id(exec->source, &exec->text), 0);
}

/* Whether it is a subfield whose elements have all been written or dropped. */
static inline bool is_spent(const mw_tree *tree, const mw_value *value)
{
    if (value->is_field)
        return false;
    const mw_state *states = tree->states + value->children->origin;
    for (size_t i = 0; i < value->count; i++)
        if (states[i] <= MW_SET_ASIDE)
            return false;
    return true;
}

/* Collects the values in `value`, or itself, whose state is at most `most`. NULL only looks. */
static bool find_values(mw_exec *exec, const mw_value *value, mw_state most, mw_collector *found)
{
    bool any = false;
    for (size_t i = 0; i < value->count && (found || !any); i++) {
        const mw_value *child = &value->children[i];
        if (child->count ? !is_spent(&exec->tree, child) : exec->tree.states[child->origin] <= most)
            any |= find_values(exec, child, most, found);
    }
    if (value->count || !value->text.size || exec->tree.states[value->origin] > most)
        return any;
    if (found)
        mw_collect(exec, found, mw_one(value));
    return true;
}

static mw_list values_up_to(mw_exec *exec, mw_list fields, mw_state most)
{
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count; i++)
        find_values(exec, &fields.items[i], most, &found);
    return found.list;
}

static mw_list unused(mw_exec *exec, mw_list fields, const mw_list *arguments)
{
    (void)arguments;
    return values_up_to(exec, fields, MW_SET_ASIDE);
}

static mw_list unforeseen(mw_exec *exec, mw_list fields, const mw_list *arguments)
{
    (void)arguments;
    return values_up_to(exec, fields, MW_UNTOUCHED);
}

static mw_list unfinished(mw_exec *exec, mw_list fields, const mw_list *arguments)
{
    (void)arguments;
    mw_collector found = {0};
    if (fields.count > 1 && mw_tree_next_unused(&exec->tree, 1) == exec->tree.count)
        return MW_NOTHING;
    for (size_t i = 0; i < fields.count; i++)
        if (find_values(exec, &fields.items[i], MW_SET_ASIDE, NULL))
            mw_collect(exec, &found, mw_one(&fields.items[i]));
    return found.list;
}

/* Each piece is a field like the whole, with only its own subfields. */
static mw_list stretches(mw_exec *exec, mw_list fields, const mw_list *arguments)
{
    mw_text openers = mw_first_text(arguments[0]);
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        for (size_t start = 0, end = 1; start < field->count; start = end++) {
            while (end < field->count &&
                   mw_text_find(openers, (mw_text){&field->children[end].code, 1}) == openers.size)
                end++;
            mw_value piece = *field;
            piece.children += start;
            piece.count = (uint32_t)(end - start);
            mw_collect_copy(exec, &found, mw_one(&piece));
        }
    }
    return found.list;
}

static bool place(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    mw_place_name name = mw_place_show(mw_source_place(exec, value->origin));
    return become(exec, value, name.text, strlen(name.text));
}

static bool code(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    return value->code && become(exec, value, &value->code, 1);
}

/* The field that a subfield stands in, which inside a link is the embedded one. */
static mw_list parent_fields(mw_exec *exec, mw_list subfields, const mw_list *arguments)
{
    (void)arguments;
    mw_collector found = {0};
    for (size_t i = 0; i < subfields.count; i++) {
        const mw_value *value = &subfields.items[i], *field = &exec->tree.values[value->parent];
        if (!value->parent || !field->is_field)
            continue;
        mw_list inner = value->is_embedded ? mw_embedded_fields(exec, mw_one(field)) : MW_NOTHING;
        for (size_t k = 0; k < inner.count && inner.items[k].origin <= value->origin; k++)
            field = &inner.items[k];
        mw_collect_copy(exec, &found, mw_one(field));
    }
    return found.list;
}

/* What a subfield has that is in no element. */
static mw_list bare(mw_exec *exec, mw_list subfields, const mw_list *arguments)
{
    (void)arguments;
    mw_collector found = {0};
    for (size_t i = 0; i < subfields.count; i++) {
        const mw_value *value = &subfields.items[i];
        if (!value->count)
            mw_collect(exec, &found, mw_one(value));
        else if (!value->children->code && value->children->text.size)
            mw_collect(exec, &found, mw_one(value->children));
    }
    return found.list;
}

const mw_function mw_field_functions[] = {
    {{"tag", .takes = &mw_field_shape, .attribute = MW_ATTRIBUTE_TAG, .words = "the source's tag",
      .effect = MW_MAKES},
     .of_value = tag},
    {{"ind1", .takes = &mw_field_shape, .attribute = MW_ATTRIBUTE_FIRST_INDICATOR, .words = " ind1",
      .effect = MW_READS_INDICATOR},
     .of_value = first_indicator},
    {{"ind2", .takes = &mw_field_shape, .attribute = MW_ATTRIBUTE_SECOND_INDICATOR,
      .words = " ind2", .effect = MW_READS_INDICATOR},
     .of_value = second_indicator},
    {{"indicators", .takes = &mw_field_shape, .words = " indicators", .effect = MW_READS_INDICATOR},
     .of_value = indicators},
    {{"is-repeat", .takes = &mw_field_shape, .needs = MW_REPEAT, .words = "the tag",
      .effect = MW_MAKES},
     .of_value = is_repeat},
    {{"is-reported", .takes = &mw_field_shape, .words = "the tag", .effect = MW_MAKES},
     .of_value = is_reported},
    {{"has-own-rule", .takes = &mw_field_shape, .words = "the tag, if a profile has a rule for it",
      .effect = MW_MAKES},
     .of_value = has_own_rule},
    {{"read-as", 1, 1, &mw_field_shape, .keeps_shape = true, .only_tests = true,
      .words = "read under the tag %"},
     .of_value = read_as},
    {{"is-written", .words = "if such a field is written already"}, .of_value = is_written},
    {{"data", .takes = &mw_field_shape}, .of_list = data},
    {{"embedded", .takes = &mw_field_shape, .gives = &mw_field_shape, .effect = MW_OPENS_LINK},
     .of_list = embedded},
    {{"stretches", 1, 1, &mw_field_shape, .keeps_shape = true}, .of_list = stretches},
    {{"unused", .takes = &mw_field_shape, .effect = MW_TAKES_LEFTOVERS}, .of_list = unused},
    {{"unforeseen", .takes = &mw_field_shape, .effect = MW_TAKES_LEFTOVERS}, .of_list = unforeseen},
    {{"unfinished", .takes = &mw_field_shape, .keeps_shape = true, .effect = MW_TAKES_UNFINISHED},
     .of_list = unfinished},
    {{"record-id", .takes = &mw_field_shape, .always_gives = true,
      .words = "the record's identifier or digest", .effect = MW_MAKES},
     .of_list = record_id},
    {{"place", .words = "the name of the source's place", .effect = MW_MAKES}, .of_value = place},
    {{"code", .attribute = MW_ATTRIBUTE_CODE, .words = "the subfield's code", .effect = MW_MAKES},
     .of_value = code},
    {{"bare", .words = "the text that is in no element"}, .of_list = bare},
    {{"parent-field", .gives = &mw_field_shape, .words = "its field"}, .of_list = parent_fields},
    {{NULL}, NULL, NULL},
};

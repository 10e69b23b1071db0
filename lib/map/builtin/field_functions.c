/* The built-in functions that look at fields, and at where a value stands in the source. */
#include "map/builtin/field_functions.h"

#include "core/format.h"

static char indicator_at(mw_text text, size_t at)
{
    char c = (char)(at < text.size ? text.data[at] : ' ');
    return (char)(c == '#' || c == '_' || (unsigned char)c > '~' || c < ' ' ? ' ' : c);
}

static mw_value embedded_field(const mw_value *opener)
{
    mw_text text = opener->text;
    mw_value field = {.children = opener + 1,
                      .presence = UINT64_MAX,
                      .origin = opener->origin,
                      .number = (uint16_t)mw_tag_number(text.data),
                      .indicators = {indicator_at(text, 3), indicator_at(text, 4)},
                      .is_field = true,
                      .is_embedded = true};
    memcpy(field.tag, text.data, sizeof field.tag);
    if (field.number < 10)
        field.text = mw_text_after(text, 3);
    return field;
}

mw_list mw_embedded_fields(mw_step *step, mw_list links)
{
    mw_collector found = {0};
    for (const mw_value *link = links.items; link && link < links.items + links.count; link++) {
        const mw_rule *declaration =
            link->number < MW_TAG_COUNT ? step->table->plans[link->number].embedded : NULL;
        for (size_t i = 0; declaration && !link->is_embedded && i < link->count; i++) {
            const mw_value *opener = &link->children[i];
            if (opener->code != declaration->to.code || !opener->is_embedded ||
                opener->text.size < 3)
                continue;
            mw_value field = embedded_field(opener);
            while (i + 1 + field.count < link->count &&
                   field.children[field.count].code != opener->code)
                field.count++;
            mw_collect_copy(step, &found, mw_one(&field));
        }
    }
    return found.list;
}

static mw_list embedded(mw_step *step, mw_list fields, const mw_list *arguments)
{
    (void)arguments;
    return mw_embedded_fields(step, fields);
}

/* Something that the field has besides its values, and that the ledger does not count. */
static inline bool become(mw_step *step, mw_value *field, const char *text, size_t size)
{
    char *copy = mw_arena_alloc(&step->text, size);
    if (!copy)
        return false;
    *field = (mw_value){.text = {memcpy(copy, text, size), size}};
    return true;
}

static bool tag(mw_step *step, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    return field->number != MW_HIDDEN_TAG && become(step, field, field->tag, 3);
}

static bool indicators(mw_step *step, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    return become(step, field, field->indicators, 2);
}

static bool first_indicator(mw_step *step, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    return become(step, field, field->indicators, 1);
}

static bool second_indicator(mw_step *step, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    return become(step, field, field->indicators + 1, 1);
}

static mw_list data(mw_step *step, mw_list fields, const mw_list *arguments)
{
    (void)arguments;
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count; i++)
        mw_collect(step, &found, mw_list_of(step, fields.items[i].text, fields.items[i].origin));
    return found.list;
}

/* Each search ends at the tag's last field, so those for one tag pass over the record once. */
static bool is_repeat(mw_step *step, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    if (field->is_embedded || field->origin > step->tree.field_count ||
        (field->number != MW_HIDDEN_TAG &&
         step->tree.tag_ranges[field->number].first == field->origin))
        return false;
    for (mw_lineage earlier = field->origin; earlier-- > 1;)
        if (step->tree.values[earlier].number == field->number)
            return become(step, field, field->tag, 3);
    return false;
}

static bool is_reported(mw_step *step, mw_value *field, const mw_list *arguments)
{
    (void)arguments;
    return field->origin && step->tree.values[field->origin].is_reported &&
           become(step, field, field->tag, 3);
}

static mw_list record_id(mw_step *step, mw_list fields, const mw_list *arguments)
{
    (void)fields, (void)arguments;
    return mw_list_of(step, mw_record_id(step->source, &step->text), 0);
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
static bool find_values(mw_step *step, const mw_value *value, mw_state most, mw_collector *found)
{
    bool any = false;
    for (size_t i = 0; i < value->count && (found || !any); i++) {
        const mw_value *child = &value->children[i];
        if (child->count ? !is_spent(&step->tree, child) : step->tree.states[child->origin] <= most)
            any |= find_values(step, child, most, found);
    }
    if (value->count || !value->text.size || step->tree.states[value->origin] > most)
        return any;
    if (found)
        mw_collect(step, found, mw_one(value));
    return true;
}

static mw_list values_up_to(mw_step *step, mw_list fields, mw_state most)
{
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count; i++)
        find_values(step, &fields.items[i], most, &found);
    return found.list;
}

static mw_list unused(mw_step *step, mw_list fields, const mw_list *arguments)
{
    (void)arguments;
    return values_up_to(step, fields, MW_SET_ASIDE);
}

static mw_list unforeseen(mw_step *step, mw_list fields, const mw_list *arguments)
{
    (void)arguments;
    return values_up_to(step, fields, MW_UNTOUCHED);
}

static mw_list unfinished(mw_step *step, mw_list fields, const mw_list *arguments)
{
    (void)arguments;
    mw_collector found = {0};
    if (fields.count > 1 && mw_tree_next_unused(&step->tree, 1) == step->tree.count)
        return MW_NOTHING;
    for (size_t i = 0; i < fields.count; i++)
        if (find_values(step, &fields.items[i], MW_SET_ASIDE, NULL))
            mw_collect(step, &found, mw_one(&fields.items[i]));
    return found.list;
}

/* Each stretch is a field like the whole, with only its own subfields. */
static mw_list stretches(mw_step *step, mw_list fields, const mw_list *arguments)
{
    mw_text openers = mw_first_text(arguments[0]);
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        for (size_t start = 0, end = 1; start < field->count; start = end++) {
            while (end < field->count &&
                   mw_text_find(openers, (mw_text){&field->children[end].code, 1}) == openers.size)
                end++;
            mw_value stretch = *field;
            stretch.finder = 0;
            stretch.children += start;
            stretch.count = (uint32_t)(end - start);
            mw_collect_copy(step, &found, mw_one(&stretch));
        }
    }
    return found.list;
}

static bool place(mw_step *step, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    mw_place_name name = mw_place_show(mw_source_place(step, value->origin));
    return become(step, value, name.text, strlen(name.text));
}

static bool code(mw_step *step, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    return value->code && become(step, value, &value->code, 1);
}

/* What a subfield has that is in no element. */
static mw_list bare(mw_step *step, mw_list subfields, const mw_list *arguments)
{
    (void)arguments;
    mw_collector found = {0};
    for (size_t i = 0; i < subfields.count; i++) {
        const mw_value *value = &subfields.items[i];
        if (!value->count)
            mw_collect(step, &found, mw_one(value));
        else if (!value->children->code && value->children->text.size)
            mw_collect(step, &found, mw_one(value->children));
    }
    return found.list;
}

const mw_function mw_field_functions[] = {
    {{"tag", .takes = &mw_field_shape, .mark = MW_MARK_TAG}, .of_value = tag},
    {{"ind1", .takes = &mw_field_shape, .mark = MW_MARK_FIRST_INDICATOR},
     .of_value = first_indicator},
    {{"ind2", .takes = &mw_field_shape, .mark = MW_MARK_SECOND_INDICATOR},
     .of_value = second_indicator},
    {{"indicators", .takes = &mw_field_shape}, .of_value = indicators},
    {{"is-repeat", .takes = &mw_field_shape, .needs = MW_REPEAT}, .of_value = is_repeat},
    {{"is-reported", .takes = &mw_field_shape}, .of_value = is_reported},
    {{"data", .takes = &mw_field_shape}, .of_list = data},
    {{"embedded", .takes = &mw_field_shape, .gives = &mw_field_shape}, .of_list = embedded},
    {{"stretches", 1, 1, &mw_field_shape, .keeps_shape = true}, .of_list = stretches},
    {{"unused", .takes = &mw_field_shape}, .of_list = unused},
    {{"unforeseen", .takes = &mw_field_shape}, .of_list = unforeseen},
    {{"unfinished", .takes = &mw_field_shape, .keeps_shape = true}, .of_list = unfinished},
    {{"record-id", .takes = &mw_field_shape, .always_gives = true}, .of_list = record_id},
    {{.name = "place"}, .of_value = place},
    {{"code", .mark = MW_MARK_CODE}, .of_value = code},
    {{.name = "bare"}, .of_list = bare},
    {{NULL}, NULL, NULL},
};

/* `tidy`: changes source values for all later rules, and passes quickly over those it would not. */
#include "map/list.h"
#include "map/select.h"
#include "text/scan.h"

static inline bool is_graphic(char c)
{
    return (signed char)c > ' ';
}

static inline bool is_plain(mw_text text)
{
    return text.size && is_graphic(text.data[0]) && is_graphic(text.data[text.size - 1]) &&
           (text.size <= 2 || mw_is_ascii(text));
}

static inline bool is_spared(const mw_rule *rule, mw_text text)
{
    if (rule->spares_plain_text && is_plain(text))
        return true;
    return rule->sought[0] && !mw_has_any_of(text, rule->sought);
}

MW_OUT_OF_LINE static void rewrite(mw_step *step, const mw_rule *rule, const mw_value *value)
{
    mw_arena_mark mark = mw_arena_here(&step->scratch);
    mw_bind_value(step, rule->variable, value);
    mw_text text = mw_first_text(mw_join(step, mw_evaluate(step, rule->value), MW_LIST_SEPARATOR));
    if (text.data != value->text.data || text.size != value->text.size)
        mw_tree_rewrite(&step->tree, value->origin, text, rule, &step->text);
    mw_arena_rewind(&step->scratch, mark);
}

static inline void tidy_value(mw_step *step, const mw_rule *rule, const mw_value *value)
{
    if (value->text.size && !is_spared(rule, value->text))
        rewrite(step, rule, value);
}

MW_OUT_OF_LINE static void tidy_subfield(mw_step *step, const mw_rule *rule, const mw_value *field,
                                         const mw_value *subfield)
{
    const mw_selector *selector = rule->selector;
    if (!mw_belongs(subfield, field, selector))
        return;
    bool is_whole = mw_code_set_has(&selector->whole, subfield->code);
    if (is_whole && !subfield->count) {
        tidy_value(step, rule, subfield);
    } else if (is_whole || mw_code_set_has(&selector->partial, subfield->code)) {
        for (size_t k = 0; k < subfield->count; k++)
            if (is_whole || mw_code_set_has(mw_chosen_elements(selector, subfield->code),
                                            subfield->children[k].code))
                tidy_value(step, rule, &subfield->children[k]);
    }
}

static inline void tidy_field(mw_step *step, const mw_action *action, const mw_value *field)
{
    const mw_presence needs = action->tidy.needs;
    for (const mw_value *subfield = field->children, *end = subfield + field->count; subfield < end;
         subfield++)
        if ((subfield->presence & needs) &&
            !(action->tidy.spares_plain_text && !subfield->count && is_plain(subfield->text)))
            tidy_subfield(step, action->rule, field, subfield);
}

/* One look at the field's bytes does for all its values. */
static inline bool is_spared_whole(const mw_step *step, const mw_action *action,
                                   const mw_value *field)
{
    mw_text bytes = action->tidy.sought[0] ? mw_source_bytes(step, field) : MW_NO_TEXT;
    return bytes.size && !mw_has_any_of(bytes, action->tidy.sought);
}

/* Likewise one look at many fields, if they stand side by side in the source as ISO 2709's do. */
static bool are_all_spared(const mw_step *step, const mw_action *action, mw_list fields)
{
    if (!action->tidy.sought[0] || fields.count < 2 || step->tree.is_rewritten)
        return false;
    const mw_field *field = &step->source->fields[fields.items->origin - 1];
    mw_text bytes = field->raw;
    for (size_t left = fields.count - 1; left; left--) {
        mw_text next = (++field)->is_control ? field->data : field->raw;
        if (!bytes.size || next.data != bytes.data + bytes.size + 1)
            return false;
        bytes.size += 1 + next.size;
    }
    return !mw_has_any_of(bytes, action->tidy.sought);
}

/* From the first field that the rule is about to the last. */
static inline mw_list fields_concerned(const mw_step *step, const mw_search *search)
{
    mw_list fields = mw_fields_in_reach(step, search, MW_RECORD_SLOT);
    while (fields.count && !mw_has_sought_tag(&fields.items[fields.count - 1], search))
        fields.count--;
    while (fields.count && !mw_has_sought_tag(fields.items, search))
        fields = (mw_list){fields.items + 1, fields.count - 1};
    return fields;
}

void mw_tidy(mw_step *step, const mw_action *action)
{
    const mw_search search = action->value->search;
    mw_list fields = action->tidy.sought[0] ? fields_concerned(step, &search)
                                            : mw_fields_in_reach(step, &search, MW_RECORD_SLOT);
    if (are_all_spared(step, action, fields))
        return;
    for (const mw_value *field = fields.items; fields.count; fields.count--, field++)
        if (mw_has_sought_tag(field, &search) && (field->presence & action->tidy.needs) &&
            field->count && !is_spared_whole(step, action, field))
            tidy_field(step, action, field);
}

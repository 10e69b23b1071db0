/* `tidy`: changes source values for all later rules, and passes quickly over those it would not. */
#include "map/list.h"
#include "map/select.h"
#include "text/scan.h"

static inline bool is_graphic(char c)
{
    return (signed char)c > ' ';
}

static inline bool is_spared(const mw_rule *rule, mw_text text)
{
    if (rule->sought[0])
        return !mw_has_any_of(text, rule->sought);
    return rule->spares_plain_text && is_graphic(text.data[0]) &&
           is_graphic(text.data[text.size - 1]) && (text.size <= 2 || mw_is_ascii(text));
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

static void tidy_field(mw_step *step, const mw_rule *rule, const mw_value *field, mw_presence needs)
{
    const mw_selector *selector = rule->selector;
    const mw_value *subfield = field->children;
    for (size_t left = field->count; left; left--, subfield++) {
        if (!(subfield->presence & needs) || !mw_belongs(subfield, field, selector))
            continue;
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
}

/* One look at the field's bytes does for all its values. */
static bool is_spared_whole(const mw_step *step, const mw_rule *rule, const mw_value *field)
{
    mw_text bytes = rule->sought[0] ? mw_source_bytes(step, field) : MW_NO_TEXT;
    return bytes.size && !mw_has_any_of(bytes, rule->sought);
}

void mw_tidy(mw_step *step, const mw_action *action)
{
    const mw_search *search = &action->value->search;
    mw_list fields = mw_fields_in_reach(step, action->value);
    for (const mw_value *field = fields.items; fields.count; fields.count--, field++)
        if (mw_has_sought_tag(field, search) && (field->presence & search->needs) &&
            !is_spared_whole(step, action->rule, field))
            tidy_field(step, action->rule, field, search->needs);
}

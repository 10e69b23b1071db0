/* `tidy`: changes source values for all later rules, and passes quickly over those it would not. */
#include "map/exec/operations.h"

static inline bool is_graphic(char c)
{
    return (signed char)c > ' ';
}

static inline bool is_plain(mw_text text)
{
    return text.size && is_graphic(text.data[0]) && is_graphic(text.data[text.size - 1]) &&
           (text.size <= 2 || mw_is_ascii(text));
}

void mw_note_change(mw_exec *exec, const mw_value *value, mw_text after, const mw_rule *tidy)
{
    if (mw_text_equal(value->text, after))
        return;
    exec->tree.values[value->origin].is_changed = true;
    for (size_t i = 0; i < value->count && !value->is_field;
         i++) /* the ledger counts its elements */
        if (mw_text_find(after, value->children[i].text) == after.size)
            exec->tree.values[value->children[i].origin].is_changed = true;
    if (MW_RESERVE(exec->changes, exec->change_capacity, exec->change_count + 1))
        exec->changes[exec->change_count++] = (mw_change){value->origin, value->text, after, tidy};
    else
        exec->failed = true;
}

static void tidy_value(mw_exec *exec, const mw_action *action, const mw_value *value)
{
    if (!value->text.size || (action->rule->spares_plain_text && is_plain(value->text)))
        return;
    mw_arena_checkpoint checkpoint = mw_arena_here(&exec->scratch);
    mw_bind_slot(exec, action->slot, value);
    mw_text text = mw_first_text(mw_join(exec, mw_run_op(exec, action->value), MW_LIST_SEPARATOR));
    if (!mw_text_equal(text, value->text)) {
        mw_note_change(exec, value, text, action->rule);
        mw_tree_rewrite(&exec->tree, value->origin, text, action->rule, &exec->text);
    }
    mw_arena_rewind(&exec->scratch, checkpoint);
}

static void tidy_subfield(mw_exec *exec, const mw_action *action, const mw_value *subfield)
{
    const mw_selector *selector = action->rule->selector;
    bool is_whole = mw_code_set_has(&selector->whole, subfield->code);
    if (is_whole && !subfield->count) {
        tidy_value(exec, action, subfield);
    } else if (is_whole || mw_code_set_has(&selector->partial, subfield->code)) {
        for (size_t k = 0; k < subfield->count; k++)
            if (is_whole || mw_code_set_has(mw_chosen_elements(selector, subfield->code),
                                            subfield->children[k].code))
                tidy_value(exec, action, &subfield->children[k]);
    }
}

void mw_tidy(mw_exec *exec, const mw_action *action)
{
    const mw_search *search = &action->search;
    mw_list fields =
        search->is_by_tag ? mw_fields_by_tag(&exec->tree, search) : mw_tree_fields(&exec->tree);
    for (const mw_value *field = fields.items; fields.count; fields.count--, field++) {
        if (!(field->presence & search->needs) || !mw_tag_set_has(search->tags, field->number))
            continue;
        for (size_t i = 0; i < field->count; i++)
            if ((field->children[i].presence & search->needs) &&
                mw_belongs(&field->children[i], field, action->rule->selector))
                tidy_subfield(exec, action, &field->children[i]);
    }
}

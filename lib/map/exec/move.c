/* Moves, which take subfields and elements to the field being written, in the source's order. */
#include "map/exec/operations.h"

/* Adds the value to the field's last subfield with this code, if it has one. */
static bool join_subfield(mw_exec *exec, const mw_action *move, char code, const mw_value *value)
{
    mw_subfield *subfields = exec->draft.all.subfields;
    for (size_t i = exec->draft.all.subfield_count; i-- > exec->draft.field->first;) {
        if (subfields[i].code != code)
            continue;
        subfields[i].value = mw_append(exec, subfields[i].value, move->rule->text, value->text);
        mw_note_written(exec, move, value->origin,
                        (mw_trace){.code = code, .text = subfields[i].value, .subfield = i});
        return true;
    }
    return false;
}

static void move_value(mw_exec *exec, const mw_action *move, const mw_value *value)
{
    const mw_rule *rule = move->rule;
    char code = (char)(rule->to.code ? rule->to.code : value->code);
    mw_list values = mw_one(value);
    if (move->value) {
        mw_bind_slot(exec, move->slot, value);
        values = mw_run_op(exec, move->value);
    }
    for (size_t i = 0; i < values.count; i++)
        if (!rule->text.data || !join_subfield(exec, move, code, &values.items[i]))
            mw_put_subfield(exec, move, code, &values.items[i]);
}

static void move_elements(mw_exec *exec, const mw_action *moves, const mw_value *subfield)
{
    for (size_t i = 0; i < subfield->count; i++) {
        const mw_value *element = &subfield->children[i];
        for (const mw_action *move = moves; move; move = move->next) {
            const mw_selector *selector = move->rule->selector;
            if (element->text.size && mw_code_set_has(&selector->partial, subfield->code) &&
                mw_code_set_has(mw_chosen_elements(selector, subfield->code), element->code))
                move_value(exec, move, element);
        }
    }
}

static void move_subfield(mw_exec *exec, const mw_action *moves, const mw_value *field,
                          const mw_value *subfield)
{
    for (const mw_action *move = moves; move; move = move->next)
        if ((subfield->presence & move->moved) && subfield->text.size &&
            mw_code_set_has(&move->rule->selector->whole, subfield->code) &&
            mw_belongs(subfield, field, move->rule->selector))
            move_value(exec, move, subfield);
    if (subfield->count)
        move_elements(exec, moves, subfield);
}

void mw_move(mw_exec *exec, const mw_action *action)
{
    mw_list fields = mw_run_op(exec, action->value);
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        for (size_t k = 0; k < field->count; k++)
            move_subfield(exec, action->body, field, &field->children[k]);
    }
}

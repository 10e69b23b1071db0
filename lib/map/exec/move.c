/* Moves, which take subfields and elements to the field being written, in the source's order. */
#include "map/exec/operations.h"

/* Adds the value to the field's last subfield with this code, if it has one. */
static bool join_subfield(mw_exec *exec, const mw_action *move, char code, const mw_value *value)
{
    mw_subfield *subfields = exec->draft.all.subfields;
    for (size_t i = exec->draft.all.subfield_count; i-- > exec->draft.field->first;) {
        if (subfields[i].code != code)
            continue;
        exec->draft.field->raw_end = 0;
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
    move_elements(exec, moves, subfield);
}

/* If the field being written has a whole source field and no more, a writer can copy its bytes. */
static void offer_bytes(mw_exec *exec, const mw_value *field)
{
    mw_open_field *open = exec->draft.field;
    size_t end = exec->draft.all.subfield_count;
    if (end - open->first != field->count || field->is_embedded ||
        field->count != exec->tree.values[field->origin].count)
        return;
    open->raw = mw_source_bytes(exec, field);
    open->raw_end = open->raw.size ? end : 0;
}

/* Copies subfields for as long as that is all there is to do with them, and gives how many. */
static size_t copy_subfields(mw_exec *exec, const mw_action *action, const mw_value *field)
{
    mw_record *all = &exec->draft.all;
    if (exec->is_traced || all->subfield_capacity - all->subfield_count < field->count)
        return 0;
    size_t count = 0;
    for (const mw_value *from = field->children; count < field->count; count++, from++) {
        mw_state *state = &exec->tree.states[from->origin];
        if (!(from->presence & action->copied) || from->is_embedded || *state != MW_UNTOUCHED)
            return count;
        *state = action->state;
        all->subfields[all->subfield_count++] = (mw_subfield){from->text, from->code};
    }
    if (count)
        offer_bytes(exec, field);
    return count;
}

void mw_move(mw_exec *exec, const mw_action *action)
{
    mw_list fields = mw_run_op(exec, action->value);
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        for (size_t k = copy_subfields(exec, action, field); k < field->count; k++)
            move_subfield(exec, action->body, field, &field->children[k]);
    }
}

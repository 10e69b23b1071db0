/* Moves, which take subfields and elements over to the field being written, in the source's order.
 */
#include "map/exec/write.h"

/* Adds the value to the field's last subfield with this code, if it has one. */
static bool join_subfield(mw_step *step, const mw_rule *rule, char code, const mw_value *value)
{
    mw_subfield *subfields = step->draft.all.subfields;
    for (size_t i = step->draft.all.subfield_count; i-- > step->draft.field->first;) {
        if (subfields[i].code != code)
            continue;
        step->draft.field->raw_end = 0;
        subfields[i].value = mw_append(step, subfields[i].value, rule->text, value->text);
        mw_note_written(step, rule, value->origin,
                        (mw_trace){.code = code, .text = subfields[i].value, .subfield = i});
        return true;
    }
    return false;
}

static inline void move_value(mw_step *step, const mw_move_plan *move, const mw_value *value)
{
    char code = (char)(move->code ? move->code : value->code);
    mw_list values = mw_one(value);
    if (move->value) {
        mw_bind_slot(step, move->slot, value);
        values = mw_run_op(step, move->value);
    }
    for (size_t i = 0; i < values.count; i++)
        if (!move->joins || !join_subfield(step, move->rule, code, &values.items[i]))
            mw_put_subfield(step, move->rule, move->state, code, &values.items[i]);
}

static bool takes_element(const mw_move_plan *move, char subfield, char element)
{
    const mw_selector *selector = move->rule->selector;
    return move->partial && mw_code_set_has(&selector->partial, subfield) &&
           mw_code_set_has(mw_chosen_elements(selector, subfield), element);
}

MW_OUT_OF_LINE static void move_elements(mw_step *step, const mw_move_plan *moves,
                                         const mw_value *subfield)
{
    for (size_t i = 0; i < subfield->count; i++) {
        const mw_value *element = &subfield->children[i];
        const mw_move_plan *move = moves;
        do
            if (element->text.size && takes_element(move, subfield->code, element->code))
                move_value(step, move, element);
        while (!move++->is_last);
    }
}

/* The rule itself is only looked at for a code that has no bit, or a subfield that is embedded. */
static inline bool takes_subfield(const mw_move_plan *move, const mw_value *field,
                                  const mw_value *subfield)
{
    mw_presence taken = subfield->presence & move->whole;
    if (!taken || !subfield->text.size)
        return false;
    if (taken != MW_OTHER_CODES && subfield->is_embedded == field->is_embedded)
        return true;
    return mw_code_set_has(&move->rule->selector->whole, subfield->code) &&
           mw_belongs(subfield, field, move->rule->selector);
}

MW_OUT_OF_LINE static void move_rest(mw_step *step, const mw_action *action, const mw_value *field,
                                     size_t first)
{
    for (size_t i = first; i < field->count; i++) {
        const mw_value *subfield = &field->children[i];
        const mw_move_plan *move = action->moves.plans;
        do
            if (takes_subfield(move, field, subfield))
                move_value(step, move, subfield);
        while (!move++->is_last);
        if (subfield->count)
            move_elements(step, action->moves.plans, subfield);
    }
}

/* If the field being written has a whole source field and no more, a writer can copy its bytes. */
static inline void offer_bytes(mw_step *step, const mw_value *field)
{
    mw_open_field *open = step->draft.field;
    size_t end = step->draft.all.subfield_count;
    if (end - open->first != field->count)
        return;
    open->raw = mw_source_bytes(step, field);
    open->raw_end = open->raw.size ? end : 0;
}

/*
 * Copies subfields for as long as that is all there is to do with them, and gives how many. A field
 * that has a finder is one of the tree's own, and embeds none.
 */
static inline size_t copy_subfields(mw_step *step, const mw_action *action, const mw_value *field)
{
    mw_record *all = &step->draft.all;
    const size_t total = field->count;
    if (step->is_traced || !field->finder || all->subfield_capacity - all->subfield_count < total)
        return 0;
    const mw_presence copied = action->moves.copied;
    const mw_state state = action->state;
    const mw_value *from = field->children;
    mw_state *states = step->tree.states + from->origin;
    mw_subfield *to = all->subfields + all->subfield_count;
    size_t count = 0;
    for (; count < total && (from->presence & copied) && states[count] == MW_UNTOUCHED;
         count++, from++, to++) {
        states[count] = state;
        to->value = from->text;
        to->code = from->code;
    }
    all->subfield_count += count;
    if (count == total)
        offer_bytes(step, field);
    return count;
}

void mw_move_own(mw_step *step, const mw_action *action)
{
    const mw_value *field = mw_value_in(step, action->moves.source_slot);
    size_t copied = copy_subfields(step, action, field);
    if (copied < field->count)
        move_rest(step, action, field, copied);
}

void mw_move(mw_step *step, const mw_action *action)
{
    mw_list fields = mw_run_op(step, action->value);
    for (size_t i = 0; i < fields.count; i++)
        move_rest(step, action, &fields.items[i], 0);
}

/* The rules that put values into the draft: assignments to subfields, positions and whole texts. */
#ifndef MW_MAP_EXEC_WRITE_H
#define MW_MAP_EXEC_WRITE_H

#include "map/state/list.h"

mw_runner mw_assign_positions, mw_assign_subfields, mw_assign_listed_subfields, mw_assign_whole;

mw_runner *mw_assigner_for(const mw_action *assignment);

/* An embedded field describes another item, and says nothing about this record. */
MW_IN_LINE static bool mw_is_out_of_place(const mw_step *step, mw_write_place_kind to)
{
    return to > MW_TO_DATA && MW_SELDOM(step->draft.embed_code);
}

/* `state` is the rule's. */
static inline void mw_put_subfield(mw_step *step, const mw_rule *rule, mw_state state, char code,
                                   const mw_value *value)
{
    if (!value->text.size)
        return;
    if (step->is_traced)
        mw_note_written(step, rule, value->origin,
                        (mw_trace){.code = code,
                                   .text = value->text,
                                   .subfield = step->draft.all.subfield_count});
    else if (value->origin)
        mw_origin_raise(&step->tree, value->origin, state);
    mw_draft_add_subfield(&step->draft, code, value->text);
}

void mw_put_subfields(mw_step *step, const mw_action *action, mw_list values);

/* A control field, a line, or a column. */
void mw_put_wholes(mw_step *step, const mw_action *action, mw_list values);

/* The slow half of mw_open_layout. */
char *mw_start_layout(mw_step *step, const mw_write_place *to);

/*
 * The text that an action's positions are in, which the first value to be written brings about, or
 * NULL. Here and below, `to` is the action's own.
 */
MW_IN_LINE static char *mw_open_layout(mw_step *step, const mw_action *action,
                                       mw_write_place_kind to)
{
    if (to == MW_TO_INDICATOR)
        return step->draft.field->indicators + action->code;
    if (to == MW_TO_LEADER)
        return step->draft.all.leader;
    char *layout = step->layouts[action->positions.layout];
    return layout ? layout : mw_start_layout(step, &action->rule->to);
}

/* Writes text that fits. */
MW_IN_LINE static void mw_put_positions(mw_step *step, const mw_action *action,
                                        mw_write_place_kind to, mw_text text)
{
    char *layout = mw_open_layout(step, action, to);
    if (layout)
        mw_put_text(layout + action->positions.start, text);
}

MW_IN_LINE static bool mw_is_printable_ascii(mw_text text)
{
    bool is_printable = true;
    for (size_t i = 0; i < text.size; i++)
        is_printable &= (unsigned char)(text.data[i] - ' ') <= '~' - ' ';
    return is_printable;
}

/* The slow half of mw_try_positions. */
bool mw_put_fitting(mw_step *step, const mw_action *action, mw_list values);

/*
 * Writes those of the values that fit, and warns of the others. Gives whether any did. `width` is
 * that of one code.
 */
MW_IN_LINE static bool mw_try_positions(mw_step *step, const mw_action *action,
                                        mw_write_place_kind to, size_t width, mw_list values)
{
    if (!values.count)
        return false;
    mw_text text = {values.items->text.data, width};
    if (MW_SELDOM(values.count > 1 || values.items->text.size != width ||
                  !mw_is_printable_ascii(text) || step->is_traced))
        return mw_put_fitting(step, action, values);
    mw_origin_raise(&step->tree, values.items->origin, action->state);
    mw_put_positions(step, action, to, text);
    return true;
}

static inline size_t mw_code_width(const mw_action *action)
{
    return action->positions.step ? action->positions.step : action->positions.width;
}

#endif

/* The rules that steer: blocks, names, branches, loops, and the fields that are written. */
#ifndef MW_MAP_EXEC_RUN_H
#define MW_MAP_EXEC_RUN_H

#include "map/state/list.h"
#include "map/state/memory_limit.h"

mw_runner mw_run_block, mw_run_let, mw_run_when, mw_run_for_each, mw_run_field;
mw_runner mw_run_record, mw_run_write, mw_run_raise;

/* The function for an action that has a rule. */
mw_runner *mw_runner_for(const mw_action *action);

/* `needs` and `slot` are the action's guard. */
MW_IN_LINE static void mw_run_action(mw_step *step, const mw_action *action, mw_presence needs,
                                     uint32_t slot)
{
    if (!mw_is_ruled_out(step, needs, slot) && !MW_SELDOM(step->is_stopped))
        action->run(step, action);
}

MW_IN_LINE static void mw_let(mw_step *step, size_t slot, mw_list list)
{
    step->variables[slot] = (mw_slot){list, mw_presence_of(list)};
}

/* A turn of a loop gives back the lists that it made. */
MW_IN_LINE static mw_arena_mark mw_begin_turn(mw_step *step, size_t slot, const mw_value *value)
{
    mw_bind_slot(step, slot, value);
    return mw_arena_here(&step->scratch);
}

MW_IN_LINE static void mw_end_turn(mw_step *step, mw_arena_mark mark)
{
    mw_arena_rewind(&step->scratch, mark);
    mw_step_count_turn(step);
}

/* Forgets the positions that a record or a field has been given. */
MW_IN_LINE static void mw_start_layouts(mw_step *step, mw_span layouts)
{
    for (size_t i = 0; i < layouts.width; i++)
        step->layouts[layouts.start + i] = NULL;
}

/* Which of a field's tag and indicators are those of its source. */
enum {
    MW_SAME_TAG = 1,
    MW_SAME_FIRST_INDICATOR = 2,
    MW_SAME_SECOND_INDICATOR = 4
};

/* `same` is the action's own. `source` is only looked at if that is not 0. */
MW_IN_LINE static void mw_begin_field(mw_step *step, const mw_action *action, mw_open_field *field,
                                      unsigned same, const mw_value *source)
{
    *field =
        (mw_open_field){.indicators = {action->write.indicators[0], action->write.indicators[1]}};
    memcpy(field->tag, same & MW_SAME_TAG ? source->tag : action->write.tag, sizeof source->tag);
    if (same & MW_SAME_FIRST_INDICATOR)
        field->indicators[0] = source->indicators[0];
    if (same & MW_SAME_SECOND_INDICATOR)
        field->indicators[1] = source->indicators[1];
    mw_draft_open_field(&step->draft, field);
}

#endif

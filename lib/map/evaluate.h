/* The ops that neither select nor call: constants, lists, choices, comparisons and loops. */
#ifndef MW_MAP_EVALUATE_H
#define MW_MAP_EVALUATE_H

#include "map/step.h"

mw_evaluator mw_give_constant, mw_give_variable, mw_give_leader;
mw_evaluator mw_fill_template, mw_list_items, mw_list_few_items, mw_first_of;
mw_evaluator mw_choose, mw_negate;
mw_evaluator mw_choose_by_mark, mw_choose_by_tag, mw_select_own_mark; /* of one value */
mw_evaluator mw_select_equal, mw_select_among_constants, mw_select_marked;
mw_evaluator mw_apply_to_each, mw_select_holding, mw_group, mw_raise_problem;
mw_evaluator mw_spell_phrase;

extern const mw_op mw_nothing_op;

/* Evaluates the items of a short list, and gives how many of them gave anything. */
MW_IN_LINE static size_t mw_run_items(mw_step *step, const mw_op *op, mw_list lists[MW_SHORT_LIST])
{
    mw_presence presence = step->variables[op->input_slot].presence | MW_OTHER_CODES;
    const mw_presence *needs = op->items.needs;
    mw_list *next = lists;
    for (const mw_op *item = op->items.first, *end = item + op->items.count; item < end; item++)
        if (*needs++ & presence) {
            *next = mw_run_op(step, item);
            next += next->count > 0;
        }
    return (size_t)(next - lists);
}

#endif

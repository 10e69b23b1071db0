/* The ops that neither select nor call: constants, lists, choices, comparisons and loops. */
#ifndef MW_MAP_EXEC_EVALUATE_H
#define MW_MAP_EXEC_EVALUATE_H

#include "map/state/list.h"

mw_evaluator mw_give_constant, mw_give_variable, mw_give_leader;
mw_evaluator mw_fill_template, mw_list_items, mw_list_few_items, mw_first_of;
mw_evaluator mw_choose, mw_negate;
mw_evaluator mw_choose_by_mark, mw_choose_by_tag, mw_select_own_mark; /* of one value */
mw_evaluator mw_select_equal, mw_select_among_constants, mw_select_marked;
mw_evaluator mw_apply_to_each, mw_select_holding, mw_group, mw_raise_problem;
mw_evaluator mw_spell_phrase;

extern const mw_op mw_nothing_op;

static inline bool mw_is_literal(const mw_op *op)
{
    return op->evaluate == mw_give_constant && op->constant.list.count == 1;
}

/* Templates */

/* Gives false if there is no such piece, and so no text. */
MW_IN_LINE static bool mw_take_piece(mw_step *step, mw_list list, mw_text *piece,
                                     mw_lineage *origin)
{
    list = mw_join(step, list, MW_LIST_SEPARATOR);
    if (!list.count)
        return false;
    *piece = list.items->text;
    *origin = mw_origin_join(&step->tree, *origin, list.items->origin);
    return true;
}

mw_list mw_join_pieces(mw_step *step, const mw_text *pieces, size_t count, mw_lineage origin);

/* Short lists */

MW_IN_LINE static mw_list mw_concatenate_items(mw_step *step, const mw_list *lists, size_t count)
{
    if (count > 1)
        return mw_concatenate_lists(step, lists, count);
    return count ? lists[0] : MW_NOTHING;
}

MW_IN_LINE static mw_list mw_join_items(mw_step *step, const mw_list *lists, size_t count,
                                        const mw_text *separator)
{
    if (!count)
        return MW_NOTHING;
    return count == 1 && lists[0].count == 1 ? lists[0]
                                             : mw_join_lists(step, lists, count, *separator);
}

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

/* Comparisons */

mw_list mw_if_among(const mw_value *value, mw_list wanted);
mw_list mw_those_among(mw_step *step, mw_list values, mw_list wanted);

/* `singles` has those of the wanted that are one character. */
MW_IN_LINE static mw_list mw_if_among_codes(const mw_value *value, const mw_code_set *singles,
                                            mw_list wanted)
{
    if (mw_is_single(value->text))
        return (mw_list){value, mw_code_set_has(singles, value->text.data[0])};
    return mw_if_among(value, wanted);
}

mw_value_evaluator mw_if_among_constants;

MW_IN_LINE static char mw_mark_of(const mw_value *value, mw_mark mark)
{
    return (char)(mark == MW_MARK_CODE ? value->code
                                       : value->indicators[mark == MW_MARK_SECOND_INDICATOR]);
}

MW_IN_LINE static mw_list mw_first_marked(mw_list values, mw_mark mark, const mw_code_set *wanted)
{
    for (size_t i = 0; i < values.count; i++)
        if (mw_code_set_has(wanted, mw_mark_of(&values.items[i], mark)))
            return mw_one(&values.items[i]);
    return MW_NOTHING;
}

/* An indicator as a text, if it is wanted. */
MW_IN_LINE static mw_list mw_mark_if_among(const mw_value *field, mw_mark mark,
                                           const mw_code_set *wanted)
{
    char indicator = mw_mark_of(field, mark);
    return (mw_list){&mw_characters[indicator & 0x7F], mw_code_set_has(wanted, indicator)};
}

MW_IN_LINE static bool mw_has_tag_from(const mw_value *field, uint16_t lowest, uint16_t span)
{
    return (uint16_t)(field->number - lowest) <= span;
}

/* Loops whose bodies they run themselves */

mw_list mw_groups_of(mw_step *step, const mw_op *op, mw_list fields);
mw_list mw_raise_for_each(mw_step *step, const mw_op *op, mw_list values);

#endif

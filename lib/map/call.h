/* Calls of the built-in functions, and look-ups in code lists. */
#ifndef MW_MAP_CALL_H
#define MW_MAP_CALL_H

#include "map/list.h"

mw_evaluator mw_call;
mw_evaluator mw_call_on_each, mw_call_on_list, mw_call_on_several; /* with constant arguments */
mw_evaluator mw_look_up;

/* Gives whether the function made anything of the value. */
MW_IN_LINE static bool mw_change(mw_step *step, const mw_op *op, const mw_value *value,
                                 mw_value *result, const mw_list *arguments, bool gives_text)
{
    *result = *value;
    if (gives_text)
        result->count = 0; /* new text has no elements */
    return op->call.of_value(step, result, arguments) && (result->text.size || !gives_text);
}

/* The slow half of mw_change_each. */
mw_list mw_change_several(mw_step *step, const mw_op *op, mw_list input, const mw_list *arguments);

/* What a function of one value gives for the input. `gives_text` is the op's. */
MW_IN_LINE static mw_list mw_change_each(mw_step *step, const mw_op *op, mw_list input,
                                         const mw_list *arguments, bool gives_text)
{
    if (input.count != 1)
        return input.count ? mw_change_several(step, op, input, arguments) : input;
    mw_value *result = mw_new_values(step, 1);
    return (mw_list){result,
                     result && mw_change(step, op, input.items, result, arguments, gives_text)};
}

/* The slow half of mw_look_up_one. */
mw_value_evaluator mw_translate_code;

MW_IN_LINE static mw_list mw_look_up_one(mw_step *step, const mw_op *op, const mw_value *value)
{
    if (mw_is_single(value->text) && mw_code_set_has(&op->codes.singles, value->text.data[0]))
        return mw_one(value);
    return mw_translate_code(step, op, value);
}

#endif

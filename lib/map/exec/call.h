/* Calls of the built-in functions. */
#ifndef MW_MAP_EXEC_CALL_H
#define MW_MAP_EXEC_CALL_H

#include "map/state/list.h"

mw_evaluator mw_call;
mw_evaluator mw_call_on_each, mw_call_on_list, mw_call_on_several; /* with constant arguments */

/* Gives whether the function made anything of the value. */
MW_IN_LINE static bool mw_change(mw_step *step, mw_value_function *function, const mw_value *value,
                                 mw_value *result, const mw_list *arguments, bool gives_text)
{
    *result = *value;
    if (gives_text)
        result->count = 0; /* new text has no elements */
    return function(step, result, arguments) && (result->text.size || !gives_text);
}

/* The slow half of mw_change_each. */
mw_list mw_change_several(mw_step *step, mw_value_function *function, mw_list input,
                          const mw_list *arguments, bool gives_text);

/* What a function of one value gives for the input. */
MW_IN_LINE static mw_list mw_change_each(mw_step *step, mw_value_function *function, mw_list input,
                                         const mw_list *arguments, bool gives_text)
{
    if (MW_SELDOM(input.count != 1))
        return input.count ? mw_change_several(step, function, input, arguments, gives_text)
                           : input;
    mw_value *result = mw_new_values(step, 1);
    return (mw_list){
        result, result && mw_change(step, function, input.items, result, arguments, gives_text)};
}

#endif

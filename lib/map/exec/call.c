/* Calls of the built-in functions. */
#include "map/exec/call.h"

mw_list mw_change_several(mw_step *step, mw_value_function *function, mw_list input,
                          const mw_list *arguments, bool gives_text)
{
    mw_value *results = mw_new_values(step, input.count);
    size_t count = 0;
    for (size_t i = 0; results && i < input.count; i++)
        count += mw_change(step, function, &input.items[i], &results[count], arguments, gives_text);
    return (mw_list){results, count};
}

mw_list mw_call(mw_step *step, const mw_op *op)
{
    mw_list input = mw_input_of(step, op);
    if (!input.count && !op->call.always_gives)
        return input;
    mw_list arguments[MW_ARGUMENT_LIMIT];
    for (size_t i = 0; i < op->call.count; i++)
        arguments[i] = mw_run_op(step, &op->call.arguments[i]);
    return op->call.takes_list
               ? op->call.of_list(step, input, arguments)
               : mw_change_each(step, op->call.of_value, input, arguments, op->call.gives_text);
}

mw_list mw_call_on_list(mw_step *step, const mw_op *op)
{
    mw_list input = mw_input_of(step, op);
    if (!input.count && !op->call.always_gives)
        return input;
    return op->call.of_list(step, input, op->call.constants);
}

mw_list mw_call_on_several(mw_step *step, const mw_op *op)
{
    mw_list input = mw_input_of(step, op);
    return input.count <= 1 ? input : op->call.of_list(step, input, op->call.constants);
}

mw_list mw_call_on_each(mw_step *step, const mw_op *op)
{
    return mw_change_each(step, op->call.of_value, mw_input_of(step, op), op->call.constants,
                          op->call.gives_text);
}

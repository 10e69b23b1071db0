/* Calls of the built-in functions, and look-ups in code lists. */
#include "map/call.h"

mw_list mw_change_several(mw_step *step, const mw_op *op, mw_list input, const mw_list *arguments)
{
    mw_value *results = mw_new_values(step, input.count);
    size_t count = 0;
    for (size_t i = 0; results && i < input.count; i++)
        count +=
            mw_change(step, op, &input.items[i], &results[count], arguments, op->call.gives_text);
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
    return op->call.takes_list ? op->call.of_list(step, input, arguments)
                               : mw_change_each(step, op, input, arguments, op->call.gives_text);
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
    return mw_change_each(step, op, mw_input_of(step, op), op->call.constants, op->call.gives_text);
}

static void warn_of_code(mw_step *step, const mw_code_list *list, const mw_code *code,
                         const mw_value *value)
{
    if (code == list->otherwise)
        mw_warn_about(step, value->origin, MW_PROBLEM_UNKNOWN_CODE,
                      "\"%.*s\" is not in the code list %.*s", MW_SHOW(mw_excerpt(value->text)),
                      MW_SHOW(list->name));
    else
        mw_warn_about(step, value->origin, MW_PROBLEM_NO_EQUIVALENT,
                      "\"%.*s\" has no exact equivalent in the code list %.*s",
                      MW_SHOW(value->text), MW_SHOW(list->name));
}

mw_list mw_translate_code(mw_step *step, const mw_op *op, const mw_value *value)
{
    const mw_code_list *list = op->codes.list;
    const mw_code *code = mw_code_find(list, value->text);
    if (code->warns)
        warn_of_code(step, list, code, value);
    /* A stand-in does not account for the code, which stays for the table's fallback. */
    bool stands_in = code->is_nearest || (!code->is_same && (code->warns || !code->value.size));
    if (stands_in)
        mw_origin_raise(&step->tree, value->origin, MW_SET_ASIDE);
    if (code->is_same && !stands_in)
        return mw_one(value);
    return mw_list_of(step, code->is_same ? value->text : code->value,
                      stands_in ? 0 : value->origin);
}

mw_list mw_look_up(mw_step *step, const mw_op *op)
{
    return mw_for_each(step, op, mw_input_of(step, op), mw_look_up_one);
}

/* Calls of the built-in functions, and look-ups in code lists. */
#include "map/call.h"

#include "map/function.h"

static inline const mw_function *function_of(const mw_expr *call)
{
    return (const mw_function *)call->function;
}

/* Gives whether the function made anything of the value. */
static inline bool change(mw_step *step, const mw_expr *call, const mw_value *value,
                          mw_value *result, const mw_list *arguments)
{
    *result = *value;
    if (!call->shape)
        result->count = 0; /* new text has no elements */
    return function_of(call)->of_value(step, result, arguments) &&
           (result->text.size || call->shape);
}

MW_OUT_OF_LINE static mw_list change_each(mw_step *step, const mw_expr *call, mw_list input,
                                          const mw_list *arguments)
{
    mw_value *results = mw_new_values(step, input.count);
    size_t count = 0;
    for (size_t i = 0; results && i < input.count; i++)
        count += change(step, call, &input.items[i], &results[count], arguments);
    return (mw_list){results, count};
}

mw_list mw_call(mw_step *step, const mw_expr *expr)
{
    const mw_function *function = function_of(expr);
    mw_list input = mw_evaluate(step, expr->left);
    if (!input.count && !function->signature.always_gives)
        return input;
    mw_list arguments[MW_ARGUMENT_LIMIT];
    const mw_operand *item = expr->items;
    for (size_t i = 0; i < function->signature.most; i++) {
        arguments[i] = item ? mw_evaluate(step, item->expr) : MW_NOTHING;
        item = item ? item->next : NULL;
    }
    return function->of_list ? function->of_list(step, input, arguments)
                             : change_each(step, expr, input, arguments);
}

mw_list mw_call_on_list(mw_step *step, const mw_expr *expr)
{
    mw_list input = mw_evaluate(step, expr->left);
    if (!input.count && !expr->function->always_gives)
        return input;
    return function_of(expr)->of_list(step, input, expr->arguments);
}

mw_list mw_call_on_several(mw_step *step, const mw_expr *expr)
{
    mw_list input = mw_evaluate(step, expr->left);
    return input.count <= 1 ? input : function_of(expr)->of_list(step, input, expr->arguments);
}

mw_list mw_call_on_each(mw_step *step, const mw_expr *expr)
{
    mw_list input = mw_evaluate(step, expr->left);
    if (input.count != 1)
        return input.count ? change_each(step, expr, input, expr->arguments) : input;
    mw_value *result = mw_new_values(step, 1);
    return (mw_list){result, result && change(step, expr, input.items, result, expr->arguments)};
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

MW_OUT_OF_LINE static mw_list translate(mw_step *step, const mw_code_list *list,
                                        const mw_code *code, const mw_value *value)
{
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

static inline mw_list look_up_one(mw_step *step, const mw_expr *expr, const mw_value *value)
{
    const mw_code *code = mw_code_find(expr->codes, value->text);
    if (code->is_same && !code->warns && !code->is_nearest)
        return mw_one(value);
    return translate(step, expr->codes, code, value);
}

mw_list mw_look_up(mw_step *step, const mw_expr *expr)
{
    return mw_for_each(step, expr, mw_evaluate(step, expr->left), look_up_one);
}

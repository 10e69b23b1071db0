/* Look-ups in code lists. */
#include "map/exec/operations.h"

static void warn_of_code(mw_exec *exec, const mw_code_list *list, const mw_code *code,
                         const mw_value *value)
{
    if (code == list->otherwise)
        mw_warn_about(exec, value->origin, MW_PROBLEM_UNKNOWN_CODE,
                      "\"%.*s\" is not in the code list %.*s", MW_SHOW(mw_excerpt(value->text)),
                      MW_SHOW(list->name));
    else
        mw_warn_about(exec, value->origin, MW_PROBLEM_NO_EQUIVALENT,
                      "\"%.*s\" has no exact equivalent in the code list %.*s",
                      MW_SHOW(value->text), MW_SHOW(list->name));
}

static mw_list translate(mw_exec *exec, const mw_op *op, const mw_value *value)
{
    const mw_code_list *list = op->expr->codes;
    const mw_code *code = mw_code_find(list, value->text);
    if (code->warns)
        warn_of_code(exec, list, code, value);
    /* A stand-in does not account for the code, which stays for the table's fallback. */
    bool stands_in = code->is_nearest || (!code->is_same && (code->warns || !code->value.size));
    if (stands_in)
        mw_origin_raise(&exec->tree, value->origin, MW_SET_ASIDE);
    if (code->is_same && !stands_in)
        return mw_one(value);
    return mw_list_of(exec, code->is_same ? value->text : code->value,
                      stands_in ? 0 : value->origin);
}

mw_list mw_look_up(mw_exec *exec, const mw_op *op)
{
    return mw_for_each(exec, op, mw_input_of(exec, op), translate);
}

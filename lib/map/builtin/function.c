/* The list of the built-in functions, and what they share. */
#include "map/builtin/function.h"

const mw_signature *mw_function_after(mw_function_walk *walk)
{
    static const mw_function *const families[] = {
        mw_field_functions,   mw_list_functions,  mw_order_functions,  mw_text_functions,
        mw_pattern_functions, mw_copy_functions,  mw_volume_functions, mw_serial_functions,
        mw_check_functions,   mw_batch_functions, mw_key_functions,    mw_mark_functions,
        mw_lookup_functions};
    for (; walk->family < MW_COUNT(families); *walk = (mw_function_walk){walk->family + 1, 0})
        if (families[walk->family][walk->index].signature.name)
            return &families[walk->family][walk->index++].signature;
    return NULL;
}

mw_list mw_decoded(mw_exec *exec, mw_text text, mw_origin origin, const void *detail)
{
    mw_value *value = mw_new_values(exec, 1);
    if (value)
        *value = (mw_value){.text = text, .origin = origin, .detail = detail};
    return (mw_list){value, value != NULL};
}

bool mw_number_argument(mw_exec *exec, mw_list argument, uint64_t *number)
{
    mw_text text = mw_first_text(argument);
    if (mw_text_number(text, number) && *number > 0)
        return true;
    mw_warn_about(exec, 0, MW_PROBLEM_BAD_VALUE,
                  "a table gives \"%.*s\" to a function that needs a number from 1 up",
                  MW_SHOW(mw_excerpt(text)));
    return false;
}

bool mw_is_sound(mw_exec *exec, const mw_value *value, mw_problem_code code, const char *expected)
{
    if (expected)
        mw_warn_about(exec, value->origin, code, "expected %s, but found \"%.*s\"", expected,
                      MW_SHOW(mw_excerpt(value->text)));
    return !expected;
}

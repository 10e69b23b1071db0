/* Makes expressions and statements. */
#include "table/syntax/syntax.h"

const mw_shape mw_field_shape = {.name = "fields", .is_field = true};
const mw_shape mw_group_shape = {.name = "groups of fields", .is_group = true};

mw_expr *mw_expr_new(mw_build *build, mw_expr_kind kind, mw_location at)
{
    mw_expr *expr = MW_BUILD_NEW(build, mw_expr);
    expr->kind = kind;
    expr->at = at;
    return expr;
}

mw_expr *mw_expr_constant(mw_build *build, mw_text text, mw_location at)
{
    mw_expr *expr = mw_expr_new(build, MW_EXPR_CONSTANT, at);
    if (text.size) {
        mw_value *value = MW_BUILD_NEW(build, mw_value);
        value->text = text;
        expr->constant = (mw_list){value, 1};
    }
    return expr;
}

mw_rule *mw_rule_new(mw_build *build, mw_rule_kind kind, mw_location at)
{
    mw_rule *statement = MW_BUILD_NEW(build, mw_rule);
    statement->kind = kind;
    statement->at = at;
    return statement;
}

/*
 * Makes a compiled table ready to run. Whatever can be told from the table alone is settled here,
 * once, by choosing a function for each expression and rule. No choice changes a result.
 */
#include "map/tune.h"

#include <limits.h>

#include "map/call.h"
#include "map/function.h"
#include "map/select.h"

typedef struct tuner {
    mw_build *build;
    const mw_table *table;
} tuner;

/* How much of an expression's list its user looks at. A condition needs only the first value. */
typedef enum demand {
    EVERY_VALUE,
    FIRST_VALUE
} demand;

static void search_record(mw_search *search, const mw_tag_set *tags)
{
    *search = (mw_search){.reach = MW_IN_VARIABLE, .slot = MW_RECORD_SLOT, .tags = tags};
    size_t count = 0;
    for (size_t word = 0; word < MW_COUNT(tags->bits); word++)
        for (uint64_t bits = tags->bits[word]; bits; bits &= bits - 1) {
            if (count == MW_COUNT(search->few_tags))
                return;
            search->few_tags[count++] = (uint16_t)(64 * word + (size_t)__builtin_ctzll(bits));
        }
    search->few_tag_count = count;
    search->reach = MW_UNDER_TAGS;
}

static bool is_one_value(const mw_expr *expr)
{
    return expr->kind == MW_EXPR_VARIABLE && expr->variable->is_single;
}

/* Looks for a way to reach `fields` without evaluating them. */
static void plan_search(mw_search *search, const mw_expr *fields, const mw_tag_set *tags)
{
    *search = (mw_search){.tags = tags};
    if (fields->kind == MW_EXPR_FIELDS && !tags) {
        if (fields->search.reach != MW_BY_EVALUATING)
            *search = fields->search;
    } else if (fields->kind == MW_EXPR_RECORD && tags) {
        search_record(search, tags);
    } else if (fields->kind == MW_EXPR_VARIABLE) {
        search->reach = MW_IN_VARIABLE;
        search->slot = (uint32_t)fields->variable->slot;
    } else if (fields->kind == MW_EXPR_MEMBERS && is_one_value(fields->left)) {
        search->reach = MW_IN_GROUP;
        search->slot = (uint32_t)fields->left->variable->slot;
    }
}

static mw_evaluator *for_fields(mw_expr *expr, demand wanted)
{
    plan_search(&expr->search, expr->left, expr->tags);
    return wanted == FIRST_VALUE && expr->search.reach != MW_BY_EVALUATING ? mw_select_first_field
                                                                           : mw_select_fields;
}

static mw_evaluator *for_subfields(const tuner *t, mw_expr *expr, demand wanted)
{
    plan_search(&expr->search, expr->left, NULL);
    expr->search.selector = expr->selector;
    expr->search.needs = mw_presence_of_selector(t->table, expr->selector);
    if (is_one_value(expr->left))
        return wanted == FIRST_VALUE ? mw_select_first_own_subfield : mw_select_own_subfields;
    return wanted == FIRST_VALUE && expr->search.reach != MW_BY_EVALUATING
               ? mw_select_first_subfield
               : mw_select_subfields;
}

static mw_evaluator *for_call(const tuner *t, mw_expr *call)
{
    mw_evaluator *input = call->left->evaluate;
    if (call->function->takes_first &&
        (input == mw_select_first_field || input == mw_select_first_subfield ||
         input == mw_select_first_own_subfield)) {
        call->search = call->left->search;
        return input;
    }
    for (const mw_operand *item = call->items; item; item = item->next)
        if (item->expr->kind != MW_EXPR_CONSTANT)
            return mw_call;
    mw_list *arguments = mw_build_array(t->build, call->function->most + 1, sizeof *arguments);
    call->arguments = arguments;
    for (const mw_operand *item = call->items; item; item = item->next)
        *arguments++ = item->expr->constant;
    if (((const mw_function *)call->function)->of_value)
        return mw_call_on_each;
    return call->function->keeps_one ? mw_call_on_several : mw_call_on_list;
}

static demand demand_on_left(const mw_expr *expr, demand wanted)
{
    switch (expr->kind) {
    case MW_EXPR_NOT:
    case MW_EXPR_IF:
        return FIRST_VALUE;
    case MW_EXPR_OR:
        return wanted;
    case MW_EXPR_CALL:
        return expr->function->takes_first ? FIRST_VALUE : EVERY_VALUE;
    default:
        return EVERY_VALUE;
    }
}

static demand demand_on_right(const mw_expr *expr, demand wanted)
{
    if (expr->kind == MW_EXPR_OR || expr->kind == MW_EXPR_IF)
        return wanted;
    return expr->kind == MW_EXPR_WHERE ? FIRST_VALUE : EVERY_VALUE;
}

/*
 * `passed` is a guard that has just been passed whenever the expression is reached. Only variables,
 * constants and a group's members have several users, and they have neither guard nor choice.
 */
static void tune_expr(const tuner *t, const mw_expr *compiled, demand wanted, mw_guard passed)
{
    if (!compiled || compiled->evaluate)
        return;
    mw_expr *expr = (mw_expr *)compiled;
    mw_guard own = expr->guard;
    if (passed.needs && own.slot == passed.slot && !(passed.needs & ~own.needs))
        expr->guard = (mw_guard){0, 0};
    else if (own.needs)
        passed = own;

    tune_expr(t, expr->left, demand_on_left(expr, wanted), passed);
    tune_expr(t, expr->right, demand_on_right(expr, wanted), passed);
    tune_expr(t, expr->otherwise, wanted, passed);
    for (const mw_operand *item = expr->items; item; item = item->next)
        tune_expr(t, item->expr, expr->kind == MW_EXPR_LIST ? wanted : EVERY_VALUE, passed);

    expr->evaluate = expr->kind == MW_EXPR_FIELDS      ? for_fields(expr, wanted)
                     : expr->kind == MW_EXPR_SUBFIELDS ? for_subfields(t, expr, wanted)
                     : expr->kind == MW_EXPR_CALL      ? for_call(t, expr)
                                                       : mw_evaluators[expr->kind];
}

/* Finds the subfields that just one of a block's moves takes, and takes as they are. */
static void plan_moves(const tuner *t, mw_rule *moves)
{
    mw_code_set seen = {{0}}, involved = {{0}};
    for (const mw_rule *move = moves->body; move; move = move->next) {
        const mw_selector *selector = move->selector;
        moves->search.needs |= mw_presence_of_selector(t->table, selector);
        mw_code_set_merge(&involved, selector->partial);
        if (move->value || move->text.data || move->is_kept != moves->body->is_kept)
            mw_code_set_merge(&involved, selector->whole);
        for (size_t word = 0; word < MW_COUNT(seen.bits); word++)
            involved.bits[word] |= seen.bits[word] & selector->whole.bits[word];
        mw_code_set_merge(&seen, selector->whole);
    }
    char *copies = mw_build_array(t->build, UCHAR_MAX + 1, 1);
    for (const mw_rule *move = moves->body; move; move = move->next)
        for (size_t word = 0; word < MW_COUNT(seen.bits); word++)
            for (uint64_t bits = move->selector->whole.bits[word] & ~involved.bits[word]; bits;
                 bits &= bits - 1) {
                int code = 64 * (int)word + __builtin_ctzll(bits);
                copies[code] = (char)(move->to.code ? move->to.code : code);
            }
    moves->copies = copies;
}

static void tune_rules(const tuner *t, const mw_rule *compiled, mw_guard outer);

static void tune_rule(const tuner *t, const mw_rule *compiled, mw_guard outer)
{
    mw_rule *rule = (mw_rule *)compiled;
    mw_guard passed = rule->guard.needs && rule->kind != MW_RULE_FIELD ? rule->guard : outer;
    tune_expr(t, rule->value, rule->kind == MW_RULE_WHEN ? FIRST_VALUE : EVERY_VALUE, passed);
    tune_expr(t, rule->condition, FIRST_VALUE, passed);
    for (size_t i = 0; i < MW_COUNT(rule->axes); i++)
        tune_expr(t, rule->axes[i], EVERY_VALUE, passed);
    tune_rules(t, rule->body, passed);
    tune_rules(t, rule->otherwise, passed);
    if (rule->kind == MW_RULE_MOVES)
        plan_moves(t, rule);
    if (rule->kind == MW_RULE_TIDY) {
        search_record(&rule->search, rule->tags);
        rule->search.needs = mw_presence_of_selector(t->table, rule->selector);
    }
    rule->run = mw_runner_for(rule);
}

static void tune_rules(const tuner *t, const mw_rule *compiled, mw_guard outer)
{
    for (; compiled; compiled = compiled->next)
        tune_rule(t, compiled, outer);
}

void mw_tune(mw_build *build, mw_table *table)
{
    const tuner t = {build, table};
    const mw_guard none = {0, 0};
    tune_rules(&t, table->body, none);
    for (const mw_rule_list *link = table->tabulations; link; link = link->next)
        tune_rule(&t, link->rule, none);
    for (size_t tag = 0; tag < MW_TAG_COUNT; tag++)
        for (const mw_rule_list *link = table->plans[tag].rules; link; link = link->next)
            if (!link->rule->run)
                tune_rule(&t, link->rule, none);
}

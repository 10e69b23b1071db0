/* Compiles punctuation: gathers the clauses of the blocks named, and hands them to the moves. */
#include "table/compile/compiler.h"
#include "table/syntax/punctuation.h"

static void add_clauses(mw_compiler *compiler, mw_punctuation *punctuation,
                        const mw_clause *clauses);

static void push(mw_clause **list, mw_clause *clause)
{
    clause->next = *list;
    *list = clause;
}

static mw_clause *reversed(mw_clause *list)
{
    mw_clause *turned = NULL;
    while (list) {
        mw_clause *clause = list;
        list = clause->next;
        push(&turned, clause);
    }
    return turned;
}

static void add_named(mw_compiler *compiler, mw_punctuation *punctuation, const mw_clause *use)
{
    const mw_definition *named = mw_definition_use(compiler, use->mark, MW_NAME_OF_VALUE, use->at);
    if (!named || named->statement->kind != MW_DECLARE_PUNCTUATION) {
        if (named)
            mw_refuse_clash(compiler, named, use->at);
        mw_suggestion suggestion = {.typed = use->mark};
        if (!named)
            mw_definitions_suggest(compiler, &suggestion, MW_NAME_OF_VALUE, use->at);
        mw_build_fail(compiler->build, use->at, "there is no punctuation \"%.*s\"%s",
                      MW_SHOW(use->mark), mw_suggestion_hint(&suggestion).text);
    }
    add_clauses(compiler, punctuation, named->statement->clauses);
}

static bool is_omitted(mw_compiler *compiler, const mw_clause *clause)
{
    const mw_expr *test = mw_compile_condition(compiler, &(mw_scope){0}, clause->condition);
    if (test->kind != MW_EXPR_CONSTANT)
        mw_build_fail(compiler->build, clause->condition->at,
                      "only parameters can decide whether punctuation is omitted");
    return test->constant.count > 0;
}

static void add_clause(mw_compiler *compiler, mw_punctuation *punctuation, mw_clause *clause)
{
    switch (clause->kind) {
    case MW_CLAUSE_BEFORE:
        push(&punctuation->marks, clause);
        mw_code_set_merge(&punctuation->listed, clause->codes);
        break;
    case MW_CLAUSE_GROUP:
        push(&punctuation->groups, clause);
        break;
    case MW_CLAUSE_TYPED:
    case MW_CLAUSE_PREVAILING:
        push(&punctuation->typed, clause);
        mw_code_set_add(&punctuation->sign_bytes, clause->sign.data[0]);
        mw_code_set_add(&punctuation->sign_bytes, clause->sign.data[clause->sign.size - 1]);
        break;
    case MW_CLAUSE_CHANGE:
        push(&punctuation->changes, clause);
        break;
    case MW_CLAUSE_END:
        push(&punctuation->end, clause);
        break;
    case MW_CLAUSE_ORDER:
        push(&punctuation->order, clause);
        break;
    case MW_CLAUSE_OMITTED:
        punctuation->is_omitted |= is_omitted(compiler, clause);
        break;
    case MW_CLAUSE_USE:
        add_named(compiler, punctuation, clause);
        break;
    }
}

static void add_clauses(mw_compiler *compiler, mw_punctuation *punctuation,
                        const mw_clause *clauses)
{
    for (const mw_clause *clause = clauses; clause; clause = clause->next) {
        mw_build_enter(compiler->build, clause->at);
        mw_clause *copy = MW_BUILD_NEW(compiler->build, mw_clause);
        *copy = *clause;
        add_clause(compiler, punctuation, copy);
        mw_build_leave(compiler->build);
    }
}

static const mw_punctuation *gather_clauses(mw_compiler *compiler, const mw_rule *onwards,
                                            const mw_rule *statement)
{
    mw_punctuation *punctuation = MW_BUILD_NEW(compiler->build, mw_punctuation);
    punctuation->onwards = statement->run_on == MW_ONWARDS ? statement : onwards;
    if (onwards)
        add_clauses(compiler, punctuation, onwards->clauses);
    add_clauses(compiler, punctuation, statement->clauses);
    mw_clause **lists[] = {&punctuation->marks,   &punctuation->groups, &punctuation->typed,
                           &punctuation->changes, &punctuation->end,    &punctuation->order};
    for (size_t i = 0; i < MW_COUNT(lists); i++)
        *lists[i] = reversed(*lists[i]);
    return punctuation;
}

const mw_punctuation *mw_compile_punctuation(mw_compiler *compiler, const mw_rule *statement)
{
    return gather_clauses(compiler, NULL, statement);
}

void mw_compile_punctuate(mw_compiler *compiler, mw_scope *scope, const mw_rule *rule,
                          const mw_sequence *out)
{
    if (!scope->write || out->moves)
        mw_build_fail(compiler->build, rule->at,
                      "\"punctuate\" belongs inside a field, before the moves that it is for");
    const mw_rule *onwards = scope->punctuation ? scope->punctuation->onwards : NULL;
    scope->punctuation = gather_clauses(compiler, onwards, rule);
}

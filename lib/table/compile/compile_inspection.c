/* Parses and compiles `tally` and `known`. */
#include "table/compile/compile_inspection.h"

/* tally NAME "words" [for CODE-LIST] <- VALUES */
void mw_parse_tally(mw_lexer *lexer, mw_rule *statement)
{
    statement->name = mw_lex_name(lexer, "a name");
    statement->text = mw_lex_string(lexer, "what the values are, in double quotes");
    if (mw_lex_take(lexer, "for")) {
        statement->words = MW_BUILD_NEW(lexer->build, mw_word);
        statement->words->at = lexer->at;
        statement->words->text = mw_lex_name(lexer, "the name of a code list");
    }
    mw_lex_need(lexer, "<-");
    mw_lex_skip_newlines(lexer);
    statement->value = mw_parse_expr(lexer);
}

void mw_compile_tally(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                      mw_sequence *out)
{
    if (!compiler->table->writes_nothing)
        mw_build_fail(compiler->build, rule->at, "only the tables of check and survey can tally");
    mw_rule *tally = mw_emit(compiler, scope, rule, out);
    tally->value = mw_compile_expr(compiler, scope, rule->value);
    tally->guard = tally->value->guard;
    if (!rule->words)
        return;
    const mw_definition *list =
        mw_definition_use(compiler, rule->words->text, MW_NAME_OF_VALUE, rule->at);
    if (!list || list->statement->kind != MW_DECLARE_CODES)
        mw_build_fail(compiler->build, rule->words->at, "there is no code list \"%.*s\"",
                      MW_SHOW(rule->words->text));
    tally->codes = list->statement->codes;
}

/* known TAGS R|NR { NR SUBFIELDS; R SUBFIELDS } */
void mw_parse_known(mw_lexer *lexer, mw_rule *statement)
{
    mw_known_field *known = MW_BUILD_NEW(lexer->build, mw_known_field);
    statement->known = known;
    statement->tags = mw_parse_tags(lexer);
    known->repeats = mw_lex_take(lexer, "R");
    if (!known->repeats && !mw_lex_take(lexer, "NR"))
        mw_lex_expected(lexer, "R if the field is repeatable, or NR if it is not");
    mw_lex_need(lexer, "{");
    for (mw_lex_skip_newlines(lexer); !mw_lex_take(lexer, "}"); mw_lex_skip_newlines(lexer)) {
        bool repeats = mw_lex_take(lexer, "R");
        if (!repeats && !mw_lex_take(lexer, "NR"))
            mw_lex_expected(lexer, "R or NR and their subfields, or \"}\"");
        mw_location at = lexer->at;
        const mw_selector *selector = mw_parse_selector(lexer);
        if (selector->choices)
            mw_build_fail(lexer->build, at, "name whole subfields; \"elements\" declares the rest");
        mw_code_set_merge(&known->subfields, selector->whole);
        if (repeats)
            mw_code_set_merge(&known->repeatable, selector->whole);
    }
}

void mw_declare_known(mw_table *table, const mw_rule *declaration)
{
    for (unsigned tag = 0; tag < MW_TAG_COUNT; tag++)
        if (mw_tag_set_has(declaration->tags, tag))
            table->plans[tag].known = declaration->known;
}

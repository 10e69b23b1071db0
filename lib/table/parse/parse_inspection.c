/* Parses the statements of the tables that only look at records: `tally` and `known`. */
#include "table/parse/parser.h"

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

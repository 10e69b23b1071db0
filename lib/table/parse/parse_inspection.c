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

/* Such as "#0-7", in which # is a blank. */
static void parse_indicator_values(mw_lexer *lexer, mw_code_set *values)
{
    mw_location at = lexer->at;
    mw_text text = mw_lex_string(lexer, "the second indicator's values");
    for (size_t i = 0; i < text.size; i++) {
        char first = text.data[i], last = first;
        if (i + 2 < text.size && text.data[i + 1] == '-')
            last = text.data[i += 2];
        if (first <= ' ' || last > '~' || first > last)
            mw_build_fail(lexer->build, at, "write an indicator's values as in \"#0-7\"");
        for (; first <= last; first++)
            mw_code_set_add(values, (char)(first == '#' ? ' ' : first));
    }
}

/* known TAGS R|NR ["INDICATORS" "INDICATORS"] { NR SUBFIELDS; R SUBFIELDS } */
void mw_parse_known(mw_lexer *lexer, mw_rule *statement)
{
    mw_known_field *known = MW_BUILD_NEW(lexer->build, mw_known_field);
    statement->known = known;
    statement->tags = mw_parse_tags(lexer);
    known->repeats = mw_lex_take(lexer, "R");
    if (!known->repeats && !mw_lex_take(lexer, "NR"))
        mw_lex_expected(lexer, "R if the field is repeatable, or NR if it is not");
    known->has_indicators = lexer->kind == MW_TOKEN_STRING;
    if (known->has_indicators)
        for (size_t i = 0; i < MW_COUNT(known->indicators); i++)
            parse_indicator_values(lexer, &known->indicators[i]);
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

/* Parses `punctuation` blocks, and the rules `punctuate` and `unmark`. */
#include <limits.h>

#include "table/parse/parser.h"
#include "table/syntax/punctuation.h"

typedef struct code_order {
    char codes[CHAR_BIT * sizeof(mw_code_set)]; /* each at most once */
} code_order;

static mw_text parse_mark(mw_lexer *lexer)
{
    return mw_lex_string(lexer, "a mark in double quotes");
}

static mw_text parse_visible_mark(mw_lexer *lexer)
{
    mw_location at = lexer->at;
    mw_text mark = parse_mark(lexer);
    if (!mw_text_trim(mark).size)
        mw_build_fail(lexer->build, at, "this mark needs more than blanks");
    return mark;
}

static mw_code_set parse_whole_subfields(mw_lexer *lexer)
{
    mw_location at = lexer->at;
    const mw_selector *selector = mw_parse_selector(lexer);
    if (selector->choices)
        mw_build_fail(lexer->build, at, "punctuation goes between subfields, not elements");
    return selector->whole;
}

static void parse_subfield_clause(mw_lexer *lexer, mw_clause *clause)
{
    clause->codes = parse_whole_subfields(lexer);
    clause->previous = MW_ALL_CODES;
    if (mw_lex_take(lexer, "together"))
        clause->kind = MW_CLAUSE_GROUP;
    else if (mw_lex_take(lexer, "after"))
        clause->previous = parse_whole_subfields(lexer);
    clause->mark = parse_mark(lexer);
    if (clause->kind == MW_CLAUSE_GROUP || mw_lex_is(lexer, "in")) {
        mw_lex_need(lexer, "in");
        clause->open = parse_visible_mark(lexer);
        clause->close = parse_mark(lexer);
    }
}

static mw_clause *repeat(mw_lexer *lexer, mw_clause *clause)
{
    mw_clause *another = MW_BUILD_NEW(lexer->build, mw_clause);
    *another = *clause;
    return clause->next = another;
}

static void parse_typed(mw_lexer *lexer, mw_clause *clause, mw_clause_kind kind)
{
    clause->kind = kind;
    clause->mark = parse_visible_mark(lexer);
    while (lexer->kind == MW_TOKEN_STRING) {
        clause = repeat(lexer, clause);
        clause->mark = parse_visible_mark(lexer);
    }
}

static void parse_change(mw_lexer *lexer, mw_clause *first)
{
    first->kind = MW_CLAUSE_CHANGE;
    first->mark = parse_visible_mark(lexer);
    mw_lex_need(lexer, "after");
    first->ending = parse_visible_mark(lexer);
    for (mw_clause *clause = first; lexer->kind == MW_TOKEN_STRING;) {
        clause = repeat(lexer, clause);
        clause->ending = parse_visible_mark(lexer);
    }
    mw_lex_need(lexer, "->");
    mw_text changed = parse_mark(lexer);
    for (mw_clause *clause = first; clause; clause = clause->next)
        clause->changed = changed;
}

static void parse_order(mw_lexer *lexer, mw_clause *clause)
{
    char *codes = MW_BUILD_NEW(lexer->build, code_order)->codes;
    clause->kind = MW_CLAUSE_ORDER;
    clause->mark.data = codes;
    do {
        mw_location at = lexer->at;
        char code = mw_parse_subfield_code(lexer);
        if (mw_code_set_has(&clause->codes, code))
            mw_build_fail(lexer->build, at, "$%c has a place in this order already", code);
        mw_code_set_add(&clause->codes, code);
        codes[clause->mark.size++] = code;
    } while (lexer->kind == MW_TOKEN_SUBFIELD);
}

static void parse_clause(mw_lexer *lexer, mw_clause *clause)
{
    clause->at = lexer->at;
    if (lexer->kind == MW_TOKEN_SUBFIELD) {
        parse_subfield_clause(lexer, clause);
    } else if (lexer->kind == MW_TOKEN_STRING) {
        parse_change(lexer, clause);
    } else if (mw_lex_take(lexer, "typed")) {
        parse_typed(lexer, clause, MW_CLAUSE_TYPED);
    } else if (mw_lex_take(lexer, "prevailing")) {
        parse_typed(lexer, clause, MW_CLAUSE_PREVAILING);
    } else if (mw_lex_take(lexer, "end")) {
        clause->kind = MW_CLAUSE_END;
        clause->mark = parse_mark(lexer);
    } else if (mw_lex_take(lexer, "order")) {
        parse_order(lexer, clause);
    } else if (mw_lex_take(lexer, "omitted")) {
        clause->kind = MW_CLAUSE_OMITTED;
        mw_lex_need(lexer, "when");
        clause->condition = mw_parse_expr(lexer);
    } else if (mw_lex_take(lexer, "use")) {
        clause->kind = MW_CLAUSE_USE;
        clause->at = lexer->at;
        clause->mark = mw_lex_name(lexer, "the name of a punctuation");
    } else {
        mw_lex_expected(lexer, "a subfield, a mark, \"typed\", \"prevailing\", \"end\", "
                               "\"order\", \"omitted\", \"use\" or \"}\"");
    }
}

void mw_parse_punctuation(mw_lexer *lexer, mw_rule *statement)
{
    statement->name = mw_lex_name(lexer, "a name");
    mw_lex_need(lexer, "{");
    mw_clause **end = &statement->clauses;
    for (mw_lex_skip_newlines(lexer); !mw_lex_take(lexer, "}"); mw_lex_skip_newlines(lexer)) {
        parse_clause(lexer, *end = MW_BUILD_NEW(lexer->build, mw_clause));
        for (; *end; end = &(*end)->next)
            (*end)->sign = mw_text_trim((*end)->mark);
        if (lexer->kind > MW_TOKEN_NEWLINE && !mw_lex_is(lexer, "}"))
            mw_lex_expected(lexer, "the end of the line");
    }
}

void mw_parse_punctuate(mw_lexer *lexer, mw_rule *statement)
{
    mw_clause **end = &statement->clauses;
    do {
        mw_clause *use = *end = MW_BUILD_NEW(lexer->build, mw_clause);
        use->kind = MW_CLAUSE_USE;
        use->at = lexer->at;
        use->mark = mw_lex_name(lexer, "the name of a punctuation");
        end = &use->next;
    } while (mw_lex_take(lexer, ","));
    if (mw_lex_take(lexer, "onwards"))
        statement->run_on = MW_ONWARDS;
}

mw_run_on mw_parse_run_on(mw_lexer *lexer)
{
    if (mw_lex_take(lexer, "continued"))
        return MW_CONTINUED;
    if (mw_lex_take(lexer, "once"))
        return MW_ONCE;
    return mw_lex_take(lexer, "onwards") ? MW_ONWARDS : MW_APART;
}

void mw_parse_unmark(mw_lexer *lexer, mw_rule *statement)
{
    statement->tags = mw_parse_tags(lexer);
    if (lexer->kind != MW_TOKEN_STRING)
        return;
    statement->clauses = MW_BUILD_NEW(lexer->build, mw_clause);
    statement->clauses->open = parse_visible_mark(lexer);
    statement->clauses->close = parse_visible_mark(lexer);
}

/* Parses code lists. */
#include "table/parse/parser.h"
#include "table/syntax/spellings.h"

/* What follows `codes NAME from`: "FILE" [charset "NAME"] [with header | without header] */
static void parse_code_file(mw_lexer *lexer, mw_rule *statement)
{
    mw_code_file *source = MW_BUILD_NEW(lexer->build, mw_code_file);
    statement->code_file = source;
    source->at = lexer->at;
    source->path = mw_lex_string(lexer, "the name of a CSV file in double quotes");
    while (lexer->kind == MW_TOKEN_WORD) {
        if (!source->charset.size && mw_lex_take(lexer, "charset")) {
            source->charset_at = lexer->at;
            source->charset = mw_lex_string(lexer, "a charset, such as \"windows-1250\"");
        } else if (!source->header && (mw_lex_is(lexer, "with") || mw_lex_is(lexer, "without"))) {
            source->header = mw_lex_is(lexer, "with") ? MW_WITH_HEADER : MW_WITHOUT_HEADER;
            mw_lex_next(lexer);
            mw_lex_need(lexer, "header");
        } else {
            mw_lex_expected(lexer,
                            "charset \"NAME\", \"with header\", \"without header\" or \"{\"");
        }
    }
}

static mw_code parse_column(mw_lexer *lexer)
{
    mw_code outcome = {.at = lexer->at};
    outcome.warns = mw_lex_take(lexer, "warn");
    outcome.is_nearest = !outcome.warns && mw_lex_take(lexer, "nearest");
    if (mw_lex_take(lexer, "same"))
        outcome.is_same = true;
    else if (!mw_lex_take(lexer, "nothing") && (!outcome.warns || lexer->kind == MW_TOKEN_STRING))
        outcome.value = mw_lex_string(lexer, "a value in double quotes, \"same\" or \"nothing\"");
    return outcome;
}

/* `-> "x", same`. Where the list names its columns, only `else` may give one outcome for all. */
static mw_code parse_outcome(mw_lexer *lexer, const mw_code_list *list, bool is_else)
{
    mw_location at = lexer->at;
    mw_lex_need(lexer, "->");
    mw_code first = parse_column(lexer), *last = &first;
    first.at = at;
    size_t count = 1, named = 0;
    for (; mw_lex_take(lexer, ","); count++) {
        mw_code *column = MW_BUILD_NEW(lexer->build, mw_code);
        *column = parse_column(lexer);
        last->next_column = column;
        last = column;
    }
    for (const mw_column_name *name = list->columns; name; name = name->next)
        named++;
    if (named && count != named && !(is_else && count == 1))
        mw_build_fail(lexer->build, at, "give a value for each of the %zu columns", named);
    return first;
}

/* `a (b) c -> "x"`. Returns the list's new end. */
static mw_code **parse_entry(mw_lexer *lexer, const mw_code_list *list, mw_code **end)
{
    mw_code **first = end;
    do {
        *end = MW_BUILD_NEW(lexer->build, mw_code);
        (*end)->comes_back = mw_lex_take(lexer, "(");
        (*end)->at = lexer->at;
        lexer->takes_controls = true;
        (*end)->key = mw_lex_code(lexer, "a code, or \"->\" and what it becomes");
        lexer->takes_controls = false;
        if ((*end)->comes_back)
            mw_lex_need(lexer, ")");
        end = &(*end)->next;
        mw_lex_skip_newlines(lexer);
    } while (!mw_lex_is(lexer, "->"));
    mw_code outcome = parse_outcome(lexer, list, false);
    for (mw_code *code = *first; code; code = code->next) {
        outcome.key = code->key;
        outcome.at = code->at;
        outcome.comes_back = code->comes_back;
        outcome.next = code->next;
        *code = outcome;
    }
    return end;
}

void mw_parse_code_block(mw_lexer *lexer, mw_rule *statement, bool needs_else)
{
    mw_code_list *list = statement->codes = MW_BUILD_NEW(lexer->build, mw_code_list);
    list->name = statement->name;
    mw_column_name **last = &list->columns;
    if (statement->kind == MW_DECLARE_CODES && !statement->code_file &&
        mw_lex_take(lexer, "columns"))
        do {
            *last = MW_BUILD_NEW(lexer->build, mw_column_name);
            (*last)->text = mw_lex_name(lexer, "the name of a column");
            last = &(*last)->next;
        } while (mw_lex_take(lexer, ","));
    mw_code **end = &list->codes;
    if (statement->code_file && !mw_lex_is(lexer, "{")) {
        if (needs_else)
            mw_build_fail(lexer->build, lexer->at,
                          "say what happens to an unknown code: add { else -> warn same }");
        return;
    }
    mw_lex_need(lexer, "{");
    for (mw_lex_skip_newlines(lexer); !mw_lex_is(lexer, "}"); mw_lex_skip_newlines(lexer)) {
        if (list->otherwise)
            mw_lex_expected(lexer, "\"}\", since \"else\" comes last");
        if (mw_lex_take(lexer, "else")) {
            mw_code *otherwise = MW_BUILD_NEW(lexer->build, mw_code);
            *otherwise = parse_outcome(lexer, list, true);
            list->otherwise = otherwise;
        } else {
            end = parse_entry(lexer, list, end);
        }
    }
    if (needs_else && !list->otherwise)
        mw_build_fail(lexer->build, lexer->at,
                      "say what happens to an unknown code: add \"else -> same\" or "
                      "\"else -> warn same\"");
    mw_lex_next(lexer);
}

void mw_parse_codes(mw_lexer *lexer, mw_rule *statement)
{
    statement->name = mw_lex_name(lexer, "the name of a code list");
    if (mw_lex_take(lexer, "from"))
        parse_code_file(lexer, statement);
    mw_parse_code_block(lexer, statement, statement->kind == MW_DECLARE_CODES);
    mw_add_spellings(lexer->build, statement->codes);
}

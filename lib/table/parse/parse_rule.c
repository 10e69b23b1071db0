/* Parses rules: the statements that run for each record. */
#include "table/parse/parser.h"

mw_rule *mw_parse_sequence(mw_lexer *lexer, mw_rule_parser *parse)
{
    mw_rule *first = NULL, **end = &first;
    mw_lex_skip_newlines(lexer);
    while (lexer->kind != MW_TOKEN_END && !mw_lex_is(lexer, "}")) {
        mw_location start = lexer->at;
        mw_build_enter(lexer->build, start);
        *end = parse(lexer);
        mw_build_leave(lexer->build);
        (*end)->at = mw_lex_since(lexer, start);
        end = &(*end)->next;
        if (lexer->kind > MW_TOKEN_NEWLINE && !mw_lex_is(lexer, "}"))
            mw_lex_expected(lexer, "the end of the rule");
        mw_lex_skip_newlines(lexer);
    }
    return first;
}

mw_rule *mw_parse_block(mw_lexer *lexer, mw_rule_parser *parse)
{
    mw_location brace = lexer->at;
    mw_lex_need(lexer, "{");
    mw_rule *body = mw_parse_sequence(lexer, parse);
    if (!mw_lex_take(lexer, "}"))
        mw_build_fail(lexer->build, brace, "this brace is never closed");
    return body;
}

static void parse_body(mw_lexer *lexer, mw_rule *statement)
{
    statement->body = mw_parse_block(lexer, mw_parse_rule);
}

static void parse_let(mw_lexer *lexer, mw_rule *statement)
{
    statement->name = mw_lex_name(lexer, "a name");
    mw_lex_need(lexer, "=");
    mw_lex_skip_newlines(lexer);
    statement->value = mw_parse_expr(lexer);
}

static void parse_private_let(mw_lexer *lexer, mw_rule *statement)
{
    mw_lex_need(lexer, "let");
    statement->is_private = true;
    parse_let(lexer, statement);
}

static void parse_when(mw_lexer *lexer, mw_rule *statement)
{
    statement->value = mw_parse_expr(lexer);
    parse_body(lexer, statement);
    if (!mw_lex_take(lexer, "else"))
        return;
    mw_build_enter(lexer->build, lexer->at);
    statement->otherwise =
        mw_lex_is(lexer, "when") ? mw_parse_rule(lexer) : mw_parse_block(lexer, mw_parse_rule);
    mw_build_leave(lexer->build);
}

static void parse_for_each_head(mw_lexer *lexer, mw_rule *statement)
{
    mw_lex_need(lexer, "each");
    mw_lexer ahead = mw_lex_peek(lexer);
    if (mw_lex_is(lexer, "private") && ahead.kind == MW_TOKEN_WORD && !mw_lex_is_keyword(&ahead) &&
        !mw_at_tags(&ahead)) {
        statement->is_private = true;
        *lexer = ahead;
        mw_lex_next(&ahead);
    }
    if (lexer->kind == MW_TOKEN_WORD && mw_lex_is(&ahead, "in")) {
        statement->name = mw_lex_name(lexer, "a name");
        mw_lex_next(lexer);
    }
    statement->value = mw_parse_expr(lexer);
}

static void parse_for_each(mw_lexer *lexer, mw_rule *statement)
{
    parse_for_each_head(lexer, statement);
    parse_body(lexer, statement);
}

static void parse_record(mw_lexer *lexer, mw_rule *statement)
{
    if (mw_lex_take(lexer, "for")) {
        statement->kind = MW_RULE_FOR_EACH;
        parse_for_each_head(lexer, statement);
        statement = statement->body = mw_rule_new(lexer->build, MW_RULE_RECORD, statement->at);
    }
    parse_body(lexer, statement);
}

/* After `word`, turns `statement` into `when CONDITION { ... }`, and gives the inner one. */
static mw_rule *parse_trailing(mw_lexer *lexer, const char *word, mw_rule *statement)
{
    if (!mw_lex_take(lexer, word))
        return statement;
    mw_rule *inner = MW_BUILD_NEW(lexer->build, mw_rule);
    *inner = *statement;
    *statement = (mw_rule){.kind = MW_RULE_WHEN, .body = inner, .at = inner->at};
    statement->value = mw_parse_expr(lexer);
    return inner;
}

/* A line that starts with `when` is a rule of its own only if it has a block. */
static bool has_condition_below(const mw_lexer *lexer)
{
    if (lexer->kind != MW_TOKEN_NEWLINE || mw_text_is(lexer->text, ";"))
        return false;
    mw_lexer ahead = mw_lex_peek(lexer);
    if (!mw_lex_is(&ahead, "when"))
        return false;
    while (ahead.kind > MW_TOKEN_NEWLINE && !mw_lex_is(&ahead, "{") && !mw_lex_is(&ahead, "}"))
        mw_lex_next(&ahead);
    return !mw_lex_is(&ahead, "{");
}

static mw_rule *parse_trailing_when(mw_lexer *lexer, mw_rule *statement)
{
    if (has_condition_below(lexer))
        mw_lex_next(lexer);
    return parse_trailing(lexer, "when", statement);
}

static void parse_tabulate(mw_lexer *lexer, mw_rule *statement)
{
    statement->text = mw_lex_string(lexer, "a title in double quotes");
    mw_lex_need(lexer, "for");
    parse_for_each_head(lexer, statement);
    mw_lex_need(lexer, "->");
    const mw_expr *both = mw_parse_expr(lexer);
    if (both->kind != MW_EXPR_LIST || both->items->next->next)
        mw_build_fail(lexer->build, both->at, "give a row and a column, with a comma between them");
    statement->axes[0] = both->items->expr;
    statement->axes[1] = both->items->next->expr;
}

static void parse_indicators(mw_lexer *lexer, mw_rule *statement, char unless_given)
{
    memset(statement->indicators, unless_given, 2);
    if (lexer->kind != MW_TOKEN_WORD || mw_lex_is_keyword(lexer))
        return;
    if (lexer->text.size != 2 || (unsigned char)lexer->text.data[0] >= 0x80)
        mw_lex_expected(lexer, "two indicators, with # for a blank and * for the source's");
    memcpy(statement->indicators, mw_lex_code(lexer, "indicators").data, 2);
}

static void parse_written_tag(mw_lexer *lexer, mw_rule *write)
{
    if (mw_lex_take(lexer, "(")) {
        write->condition = mw_parse_expr(lexer);
        mw_lex_need(lexer, ")");
    } else if (!mw_lex_take(lexer, "same")) {
        mw_parse_tag(lexer, write->to.tag);
    }
}

/* `853 33 if A else 854 33 { ... }` is a `when` whose branches share the block, which it gives. */
static mw_rule *parse_tag_choice(mw_lexer *lexer, mw_rule *write)
{
    parse_written_tag(lexer, write);
    parse_indicators(lexer, write, ' ');
    if (!mw_lex_is(lexer, "if")) {
        parse_body(lexer, write);
        return write->body;
    }
    mw_rule *when = write;
    write = parse_trailing(lexer, "if", when);
    mw_lex_need(lexer, "else");
    when->otherwise = mw_rule_new(lexer->build, MW_RULE_WRITE, write->at);
    mw_build_enter(lexer->build, lexer->at);
    write->body = parse_tag_choice(lexer, when->otherwise);
    mw_build_leave(lexer->build);
    return write->body;
}

static void parse_write(mw_lexer *lexer, mw_rule *statement)
{
    parse_tag_choice(lexer, statement);
}

/* The rule of a field that has no block: its data or its subfields, as they are. */
static mw_rule *copy_all(mw_lexer *lexer, mw_location at)
{
    mw_rule *data = mw_rule_new(lexer->build, MW_RULE_ASSIGN, at);
    mw_expr *name = mw_expr_new(lexer->build, MW_EXPR_NAME, at);
    name->name = MW_TEXT("data");
    data->to.kind = MW_TO_DATA;
    data->value = name;
    data->next = mw_rule_new(lexer->build, MW_RULE_MOVE, at);
    return data;
}

static void parse_field(mw_lexer *lexer, mw_rule *statement)
{
    statement->tags = mw_parse_tags(lexer);
    if (mw_lex_take(lexer, "where"))
        statement->condition = mw_parse_expr(lexer);
    if (mw_lex_is(lexer, "{")) {
        parse_body(lexer, statement);
        return;
    }
    mw_lex_need(lexer, "->");
    mw_rule *write = mw_rule_new(lexer->build, MW_RULE_WRITE, statement->at);
    statement->body = write;
    write->takes_field = true;
    parse_written_tag(lexer, write);
    parse_indicators(lexer, write, '*');
    if (mw_lex_is(lexer, "{"))
        parse_body(lexer, write);
    else
        write->body = copy_all(lexer, mw_lex_since(lexer, statement->at));
}

static void parse_embed(mw_lexer *lexer, mw_rule *statement)
{
    mw_lex_need(lexer, "as");
    statement->to.code = mw_parse_subfield_code(lexer);
}

static void parse_reason(mw_lexer *lexer, mw_rule *statement)
{
    mw_lex_take(lexer, "because");
    mw_location at = lexer->at;
    statement->text = mw_lex_string(lexer, "\"because\" and a reason in double quotes");
    if (!statement->text.size)
        mw_build_fail(lexer->build, at, "give a reason, for the report");
}

static void parse_tidy(mw_lexer *lexer, mw_rule *statement)
{
    statement->tags = mw_parse_tags(lexer);
    statement->selector = mw_parse_selector(lexer);
    if (!(statement->value = mw_parse_stages(lexer)))
        mw_lex_expected(lexer, "\"|\" and a function");
    if (mw_lex_is(lexer, "because"))
        parse_reason(lexer, statement);
}

static void parse_drop(mw_lexer *lexer, mw_rule *statement)
{
    statement->value = mw_parse_expr(lexer);
    parse_reason(lexer, statement);
}

static void parse_skip(mw_lexer *lexer, mw_rule *statement)
{
    parse_reason(lexer, parse_trailing_when(lexer, statement));
}

static void parse_raise(mw_lexer *lexer, mw_rule *statement, bool rejects)
{
    mw_expr *problem = mw_parse_problem(lexer, rejects);
    if (mw_lex_take(lexer, "about"))
        problem->left = mw_parse_expr(lexer);
    statement->value = problem;
    parse_trailing_when(lexer, statement);
}

static void parse_warn(mw_lexer *lexer, mw_rule *statement)
{
    parse_raise(lexer, statement, false);
}

static void parse_reject(mw_lexer *lexer, mw_rule *statement)
{
    parse_raise(lexer, statement, true);
}

/* 008/18, $a/05, or /01 of the control field being written. */
static mw_write_place parse_position(mw_lexer *lexer)
{
    mw_write_place place = {.kind = MW_TO_DATA};
    if (lexer->kind == MW_TOKEN_SUBFIELD) {
        place = (mw_write_place){MW_TO_SUBFIELD, .code = mw_parse_subfield_code(lexer)};
    } else if (mw_at_tag(lexer)) {
        place.kind = MW_TO_CONTROL;
        mw_parse_tag(lexer, place.tag);
    }
    place.span = mw_lex_span(lexer);
    return place;
}

static void parse_use(mw_lexer *lexer, mw_rule *statement)
{
    statement->value = mw_parse_call(lexer, "the name of a rule");
    statement->name = statement->value->name;
    if (!mw_lex_take(lexer, "moving"))
        return;
    mw_write_place *moved = MW_BUILD_NEW(lexer->build, mw_write_place);
    *moved = parse_position(lexer);
    statement->moved = moved;
    mw_lex_need(lexer, "to");
    statement->to = parse_position(lexer);
}

static void parse_guard(mw_lexer *lexer, mw_rule *statement)
{
    (void)statement;
    mw_lex_need(lexer, "formulas");
}

static void parse_rest(mw_lexer *lexer, mw_rule *statement)
{
    (void)statement;
    if (mw_lex_take(lexer, "->"))
        mw_lex_need(lexer, "same");
}

/* From the positions, if any, to the end of `$a/09-12 <- value`. */
static void parse_assignment(mw_lexer *lexer, mw_rule *statement)
{
    mw_write_place *to = &statement->to;
    if (lexer->kind == MW_TOKEN_SPAN || to->kind == MW_TO_LEADER) {
        to->span = mw_lex_span(lexer);
        uint64_t width;
        if (mw_lex_take(lexer, "by")) {
            if (!mw_text_number(lexer->text, &width) || !width || to->span.width % width)
                mw_lex_expected(lexer, "the width of one code, which must divide the positions");
            to->code_width = (size_t)width;
            mw_lex_next(lexer);
        }
    }
    mw_lex_need(lexer, "<-");
    mw_lex_skip_newlines(lexer);
    statement->value = mw_parse_expr(lexer);
}

static void parse_whole_assignment(mw_lexer *lexer, mw_rule *statement, mw_write_place_kind kind)
{
    statement->to.kind = kind;
    if (!mw_lex_is(lexer, "<-"))
        mw_lex_expected(lexer, "\"<-\"");
    parse_assignment(lexer, statement);
}

static void parse_leader(mw_lexer *lexer, mw_rule *statement)
{
    statement->to = (mw_write_place){.kind = MW_TO_LEADER, .tag = "LDR"};
    parse_assignment(lexer, statement);
}

static void parse_first_indicator(mw_lexer *lexer, mw_rule *statement)
{
    parse_whole_assignment(lexer, statement, MW_TO_INDICATOR);
}

static void parse_second_indicator(mw_lexer *lexer, mw_rule *statement)
{
    statement->to.code = 1;
    parse_whole_assignment(lexer, statement, MW_TO_INDICATOR);
}

static void parse_data(mw_lexer *lexer, mw_rule *statement)
{
    parse_whole_assignment(lexer, statement, MW_TO_DATA);
}

static void parse_column(mw_lexer *lexer, mw_rule *statement)
{
    statement->name = mw_lex_code(lexer, "the column's name");
    parse_whole_assignment(lexer, statement, MW_TO_COLUMN);
}

static void parse_line(mw_lexer *lexer, mw_rule *statement)
{
    parse_whole_assignment(lexer, statement, MW_TO_LINE);
}

static void parse_move(mw_lexer *lexer, mw_rule *statement)
{
    statement->selector = mw_parse_selector(lexer);
    statement->value = mw_parse_stages(lexer);
    if (!mw_lex_take(lexer, "->"))
        mw_lex_expected(lexer, "\"->\" and where these subfields go");
    if (!mw_lex_take(lexer, "same"))
        statement->to.code = mw_parse_subfield_code(lexer);
    if (mw_lex_take(lexer, "joined"))
        statement->text = mw_lex_string(lexer, "the text to join with, in double quotes");
    else
        statement->run_on = mw_parse_run_on(lexer);
}

/* Whether an arrow or a brace comes before the end of the rule. */
static bool writes_something(const mw_lexer *lexer)
{
    for (mw_lexer ahead = *lexer; ahead.kind > MW_TOKEN_NEWLINE && !mw_lex_is(&ahead, "}");
         mw_lex_next(&ahead))
        if (mw_lex_is(&ahead, "<-") || mw_lex_is(&ahead, "->") || mw_lex_is(&ahead, "{"))
            return true;
    return false;
}

static mw_rule *parse_modified(mw_lexer *lexer)
{
    mw_build_enter(lexer->build, lexer->at);
    mw_rule *rule = mw_parse_rule(lexer);
    mw_build_leave(lexer->build);
    return rule;
}

static void parse_keep(mw_lexer *lexer, mw_rule *statement)
{
    if (mw_lex_is(lexer, "use") || writes_something(lexer)) {
        *statement = *parse_modified(lexer);
        statement->is_kept = true;
    } else {
        statement->value = mw_parse_expr(lexer);
    }
}

static void parse_replace(mw_lexer *lexer, mw_rule *statement)
{
    *statement = *parse_modified(lexer);
    statement->replaces = true;
    for (mw_rule *rule = statement->kind == MW_RULE_FIELD ? statement->body : NULL; rule;
         rule = rule->next)
        rule->takes_field = rule->kind == MW_RULE_WRITE;
    if (statement->kind != MW_RULE_FIELD && statement->kind != MW_RULE_ASSIGN &&
        (statement->kind != MW_RULE_MOVE || !statement->selector))
        mw_build_fail(lexer->build, statement->at,
                      "\"replace\" goes before a field rule, or a rule with <- or ->");
}

static const mw_opening openings[] = {
    {"field", MW_RULE_FIELD, parse_field},
    {"write", MW_RULE_WRITE, parse_write},
    {"record", MW_RULE_RECORD, parse_record},
    {"for", MW_RULE_FOR_EACH, parse_for_each},
    {"when", MW_RULE_WHEN, parse_when},
    {"let", MW_RULE_LET, parse_let},
    {"private", MW_RULE_LET, parse_private_let},
    {"tabulate", MW_RULE_TABULATE, parse_tabulate},
    {"use", MW_RULE_USE, parse_use},
    {"finally", MW_RULE_FINALLY, parse_body},
    {"rest", MW_RULE_MOVE, parse_rest},
    {"embed", MW_RULE_EMBED, parse_embed},
    {"tidy", MW_RULE_TIDY, parse_tidy},
    {"unmark", MW_RULE_UNMARK, mw_parse_unmark},
    {"punctuate", MW_RULE_PUNCTUATE, mw_parse_punctuate},
    {"drop", MW_RULE_DROP, parse_drop},
    {"keep", MW_RULE_KEEP, parse_keep},
    {"replace", MW_RULE_ASSIGN, parse_replace},
    {"skip", MW_RULE_SKIP, parse_skip},
    {"warn", MW_RULE_RAISE, parse_warn},
    {"reject", MW_RULE_RAISE, parse_reject},
    {"tally", MW_RULE_TALLY, mw_parse_tally},
    {"guard", MW_RULE_GUARD, parse_guard},
    {"LDR", MW_RULE_ASSIGN, parse_leader},
    {"ind1", MW_RULE_ASSIGN, parse_first_indicator},
    {"ind2", MW_RULE_ASSIGN, parse_second_indicator},
    {"data", MW_RULE_ASSIGN, parse_data},
    {"column", MW_RULE_ASSIGN, parse_column},
    {"line", MW_RULE_ASSIGN, parse_line},
    {NULL, 0, NULL},
};

mw_rule *mw_parse_opened(mw_lexer *lexer, const mw_opening *opening)
{
    while (opening->word && !mw_lex_is(lexer, opening->word))
        opening++;
    if (!opening->word)
        return NULL;
    mw_rule *statement = mw_rule_new(lexer->build, opening->kind, lexer->at);
    mw_lex_next(lexer);
    opening->parse(lexer, statement);
    return statement;
}

_Noreturn static void fail_unknown(const mw_lexer *lexer)
{
    if (lexer->kind != MW_TOKEN_WORD)
        mw_lex_expected(lexer, "a rule");
    if (lexer->text.data[0] == '#')
        mw_build_fail(lexer->build, lexer->at, "a comment starts with //");
    mw_suggestion suggestion = {.typed = lexer->text};
    for (const mw_opening *opening = openings; opening->word; opening++)
        mw_suggest(&suggestion, mw_text_of(opening->word));
    for (const mw_opening *opening = mw_declarations; opening->word; opening++)
        mw_suggest(&suggestion, mw_text_of(opening->word));
    if (mw_text_equal(suggestion.best, lexer->text))
        mw_build_fail(lexer->build, lexer->at, "\"%.*s\" belongs at the top level, not in a block",
                      MW_SHOW(lexer->text));
    mw_build_fail(lexer->build, lexer->at, "no rule starts with \"%.*s\"%s",
                  MW_SHOW(mw_excerpt(lexer->text)), mw_suggestion_hint(&suggestion).text);
}

mw_rule *mw_parse_rule(mw_lexer *lexer)
{
    mw_rule *statement = mw_parse_opened(lexer, openings);
    if (statement)
        return statement;
    statement = mw_rule_new(lexer->build, MW_RULE_ASSIGN, lexer->at);
    mw_lexer ahead = mw_lex_peek(lexer);
    bool is_assigned = ahead.kind == MW_TOKEN_SPAN || mw_lex_is(&ahead, "<-");
    if (lexer->kind == MW_TOKEN_SPAN) {
        statement->to.kind = MW_TO_DATA;
    } else if (lexer->kind == MW_TOKEN_SUBFIELD && is_assigned) {
        statement->to.code = mw_parse_subfield_code(lexer);
    } else if (lexer->kind == MW_TOKEN_SUBFIELD) {
        statement->kind = MW_RULE_MOVE;
        parse_move(lexer, statement);
        return statement;
    } else if (mw_at_tag(lexer) && is_assigned) {
        statement->to.kind = MW_TO_CONTROL;
        mw_parse_tag(lexer, statement->to.tag);
    } else if (mw_at_tags(lexer)) {
        mw_build_fail(lexer->build, lexer->at,
                      "a rule for a data field starts with \"field\", \"write\" or \"amend\"");
    } else {
        fail_unknown(lexer);
    }
    parse_assignment(lexer, statement);
    return statement;
}

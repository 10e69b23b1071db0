/* Parses expressions. The functions stand in order of precedence, tightest first. */
#include "table/parse/parser.h"

/* An expression that runs from `start` to the last token taken. */
static mw_expr *node(mw_lexer *lexer, mw_expr_kind kind, mw_location start, const mw_expr *left,
                     const mw_expr *right)
{
    mw_expr *expr = mw_expr_new(lexer->build, kind, mw_lex_since(lexer, start));
    expr->left = left;
    expr->right = right;
    return expr;
}

/* Returns the list's new end. */
static const mw_operand **append(mw_lexer *lexer, const mw_operand **end, const mw_expr *expr)
{
    mw_operand *operand = MW_BUILD_NEW(lexer->build, mw_operand);
    operand->expr = expr;
    *end = operand;
    return &operand->next;
}

/* Passes over an operator, after which a rule may go on on the next line. */
static bool take_operator(mw_lexer *lexer, const char *text)
{
    bool found = mw_lex_take(lexer, text);
    if (found)
        mw_lex_skip_newlines(lexer);
    return found;
}

static const mw_expr *parse_choice(mw_lexer *lexer);
static const mw_expr *parse_row_part(mw_lexer *lexer);

/* Digits, with a minus or not, to which no subfield or position is joined. */
static bool at_number(const mw_lexer *lexer)
{
    uint64_t number;
    if (lexer->kind != MW_TOKEN_WORD ||
        !mw_text_number(mw_text_after(lexer->text, lexer->text.data[0] == '-'), &number))
        return false;
    mw_lexer ahead = mw_lex_peek(lexer);
    return ahead.kind != MW_TOKEN_SPAN &&
           (ahead.kind != MW_TOKEN_SUBFIELD || ahead.at.start > lexer->at.end);
}

static const mw_expr *parse_number(mw_lexer *lexer)
{
    mw_location start = lexer->at;
    mw_lex_next(lexer);
    if (mw_lex_is(lexer, ".")) {
        mw_lex_next(lexer);
        if (!at_number(lexer))
            mw_lex_expected(lexer, "digits after the decimal point");
        mw_lex_next(lexer);
    }
    start = mw_lex_since(lexer, start);
    return mw_expr_constant(lexer->build, mw_location_text(start), start);
}

static bool at_ordering(const mw_lexer *lexer)
{
    return mw_lex_is(lexer, "<") || mw_lex_is(lexer, "<=") || mw_lex_is(lexer, ">") ||
           mw_lex_is(lexer, ">=");
}

static bool at_ordering_next(const mw_lexer *lexer)
{
    mw_lexer ahead = mw_lex_peek(lexer);
    return at_ordering(&ahead);
}

static const mw_expr *parse_string(mw_lexer *lexer)
{
    mw_expr *template = mw_expr_new(lexer->build, MW_EXPR_TEMPLATE, lexer->at);
    const mw_operand **end = &template->items;
    const mw_expr *result = template;
    for (size_t at = lexer->at.start + 1;;) {
        mw_expr *piece = mw_expr_constant(lexer->build, mw_lex_string_piece(lexer, &at), lexer->at);
        bool is_last = at + 1 >= lexer->at.end;
        if (is_last && !template->items)
            result = piece;
        else if (piece->constant.count)
            end = append(lexer, end, piece);
        if (is_last)
            break;
        size_t close = mw_lex_placeholder_end(lexer, at);
        mw_lexer inner = mw_lex_start(lexer->build, lexer->at.file, at + 1, close);
        if (at_number(&inner) && !mw_at_tags(&inner) && !at_ordering_next(&inner))
            mw_build_fail(lexer->build, inner.at,
                          "braces in text hold a placeholder; write \\{ for a brace, or put a "
                          "pattern in backquotes: `[0-9]{4}`");
        end = append(lexer, end, mw_parse_expr(&inner));
        if (inner.kind != MW_TOKEN_END)
            mw_lex_expected(&inner, "the end of the placeholder");
        at = close + 1;
    }
    mw_lex_next(lexer);
    return result;
}

static mw_expr *parse_name(mw_lexer *lexer, const char *what)
{
    mw_expr *expr = mw_expr_new(lexer->build, MW_EXPR_NAME, lexer->at);
    expr->name = mw_lex_name(lexer, what);
    return expr;
}

/* Here a number is a number, unless it has the three digits of a tag. */
static const mw_expr *parse_listed_argument(mw_lexer *lexer)
{
    if (at_number(lexer) && !mw_at_tags(lexer) && !at_ordering_next(lexer))
        return parse_number(lexer);
    return parse_choice(lexer);
}

mw_expr *mw_parse_call(mw_lexer *lexer, const char *what)
{
    mw_expr *call = parse_name(lexer, what);
    if (!mw_lex_take(lexer, "("))
        return call;
    const mw_operand **end = &call->items;
    do
        end = append(lexer, end, parse_listed_argument(lexer));
    while (mw_lex_take(lexer, ","));
    mw_lex_need(lexer, ")");
    call->at = mw_lex_since(lexer, call->at);
    return call;
}

/* `first of { CONDITION -> VALUE;  else -> VALUE }` is a ladder of `if` and `else`. */
static const mw_expr *parse_decision(mw_lexer *lexer)
{
    unsigned parentheses = lexer->parentheses;
    lexer->parentheses = 0; /* a line break ends a row */
    mw_lex_need(lexer, "first");
    mw_lex_need(lexer, "of");
    mw_lex_need(lexer, "{");
    const mw_expr *ladder = NULL, **end = &ladder;
    for (mw_lex_skip_newlines(lexer); !ladder || !mw_lex_is(lexer, "}");
         mw_lex_skip_newlines(lexer)) {
        if (!end)
            mw_lex_expected(lexer, "\"}\", since \"else\" comes last");
        mw_location start = lexer->at;
        const mw_expr *condition = mw_lex_take(lexer, "else") ? NULL : parse_row_part(lexer);
        mw_lex_need(lexer, "->");
        const mw_expr *value = parse_row_part(lexer);
        mw_expr *row = condition ? node(lexer, MW_EXPR_IF, start, condition, value) : NULL;
        *end = row ? row : value;
        end = row ? &row->otherwise : NULL;
        if (lexer->kind != MW_TOKEN_NEWLINE && !mw_lex_is(lexer, "}") && !mw_lex_is(lexer, "else"))
            mw_lex_expected(lexer,
                            "the end of the row; an \"if\" or a list needs parentheses here");
    }
    lexer->parentheses = parentheses;
    mw_lex_next(lexer);
    return ladder;
}

static bool at_words(const mw_lexer *lexer, const char *one, const char *other)
{
    if (!mw_lex_is(lexer, one))
        return false;
    mw_lexer ahead = mw_lex_peek(lexer);
    return mw_lex_is(&ahead, other);
}

/* Tags, subfields, elements, positions and parts, of `base` or of the current field. */
static const mw_expr *parse_selections(mw_lexer *lexer, const mw_expr *base, mw_location start,
                                       bool is_argument)
{
    for (;;) {
        /* Among arguments, `x $a` is two of them. */
        bool is_apart = is_argument && base && lexer->at.start > lexer->last_end;
        mw_expr selection = {.left = base};
        if (!is_apart && mw_at_tags(lexer)) {
            selection.kind = MW_EXPR_FIELDS;
            selection.tags = mw_parse_tags(lexer);
        } else if (!is_apart && lexer->kind == MW_TOKEN_SUBFIELD) {
            selection.kind = MW_EXPR_SUBFIELDS;
            selection.selector =
                is_argument ? mw_parse_short_selector(lexer) : mw_parse_selector(lexer);
        } else if (base && lexer->kind == MW_TOKEN_ELEMENT) {
            mw_selector *selector = MW_BUILD_NEW(lexer->build, mw_selector);
            for (; lexer->kind == MW_TOKEN_ELEMENT; mw_lex_next(lexer))
                mw_code_set_add(&selector->whole, lexer->text.data[1]);
            if (mw_code_set_has(&selector->whole, '*'))
                selector->whole = MW_ALL_CODES;
            selection.kind = MW_EXPR_ELEMENTS;
            selection.selector = selector;
        } else if (base && lexer->kind == MW_TOKEN_SPAN) {
            selection.kind = MW_EXPR_POSITIONS;
            selection.span = mw_lex_span(lexer);
        } else if (base && mw_lex_take(lexer, ".")) {
            selection.kind = MW_EXPR_PART;
            selection.name = mw_lex_name(lexer, "the name of a part");
        } else {
            return base;
        }
        selection.at = mw_lex_since(lexer, start);
        base = memcpy(MW_BUILD_NEW(lexer->build, mw_expr), &selection, sizeof selection);
    }
}

static const mw_expr *parse_term(mw_lexer *lexer, bool is_argument)
{
    mw_location start = lexer->at;
    const mw_expr *base = NULL;
    if (lexer->kind == MW_TOKEN_STRING)
        return parse_string(lexer);
    if (mw_lex_take(lexer, "(")) {
        base = mw_parse_expr(lexer);
        mw_lex_need(lexer, ")");
    } else if (mw_lex_take(lexer, "LDR")) {
        base = node(lexer, MW_EXPR_LEADER, start, NULL, NULL);
    } else if (mw_lex_take(lexer, "all")) {
        base = node(lexer, MW_EXPR_RECORD, start, NULL, NULL);
    } else if (!is_argument && at_words(lexer, "first", "of")) {
        return parse_decision(lexer);
    } else if (!mw_at_tags(lexer) && lexer->kind != MW_TOKEN_SUBFIELD) {
        const char *what = "a value: text in double quotes, a tag, a subfield or a name";
        base = is_argument ? parse_name(lexer, what) : mw_parse_call(lexer, what);
    }
    return parse_selections(lexer, base, start, is_argument);
}

static bool at_argument(const mw_lexer *lexer)
{
    return lexer->kind == MW_TOKEN_STRING || lexer->kind == MW_TOKEN_SUBFIELD ||
           mw_lex_is(lexer, "(") || (lexer->kind == MW_TOKEN_WORD && !mw_lex_is_keyword(lexer));
}

/* Here a number is a number, unless a subfield or a position is joined to it. */
static const mw_expr *parse_argument(mw_lexer *lexer)
{
    return at_number(lexer) ? parse_number(lexer) : parse_term(lexer, true);
}

mw_expr *mw_parse_problem(mw_lexer *lexer, bool rejects)
{
    mw_expr *expr = mw_expr_new(lexer->build, MW_EXPR_PROBLEM, lexer->at);
    mw_suggestion suggestion = {.typed = mw_lex_name(lexer, "a problem code, such as bad-value")};
    if (!mw_problem_named(suggestion.typed, &expr->problem)) {
        for (mw_problem_code code = 0; code < MW_PROBLEM_COUNT; code++)
            mw_suggest(&suggestion, mw_text_of(mw_problem_kind_of(code)->code));
        mw_build_fail(lexer->build, expr->at, "there is no problem code \"%.*s\"%s",
                      MW_SHOW(suggestion.typed), mw_suggestion_hint(&suggestion).text);
    }
    mw_lex_skip_newlines(lexer);
    if (lexer->kind != MW_TOKEN_STRING)
        mw_lex_expected(lexer, "a message in double quotes");
    expr->right = parse_string(lexer);
    expr->rejects = rejects;
    return expr;
}

/* What follows a `|`. */
static const mw_expr *parse_pipe(mw_lexer *lexer, const mw_expr *left)
{
    if (lexer->kind == MW_TOKEN_STRING || mw_lex_is(lexer, "(")) {
        const mw_expr *right = parse_term(lexer, false);
        return node(lexer, MW_EXPR_EACH, left->at, left, right);
    }
    mw_expr *stage;
    if (mw_lex_take(lexer, "warn")) {
        stage = mw_parse_problem(lexer, false);
    } else {
        stage = parse_name(lexer, "a function, a code list, or text in double quotes");
        bool orders = mw_text_is(stage->name, "sorted") || mw_text_is(stage->name, "min") ||
                      mw_text_is(stage->name, "max");
        if (orders && mw_lex_take(lexer, "by"))
            stage->right = parse_term(lexer, true);
        /* In `drop $a | f "reason"` the reason would be an argument, so `because` is required. */
        for (const mw_operand **end = &stage->items; at_argument(lexer);)
            end = append(lexer, end, parse_argument(lexer));
    }
    stage->left = left;
    return stage;
}

static const mw_expr *parse_pipeline(mw_lexer *lexer, const mw_expr *left)
{
    while (take_operator(lexer, "|"))
        left = parse_pipe(lexer, left);
    return left;
}

static const mw_expr *parse_side(mw_lexer *lexer, bool is_number)
{
    return parse_pipeline(lexer, is_number ? parse_number(lexer) : parse_term(lexer, false));
}

/* `A < B` calls the function that has the sign for its name. */
static const mw_expr *parse_ordering(mw_lexer *lexer, const mw_expr *left)
{
    mw_text sign = lexer->text;
    mw_lex_next(lexer);
    mw_lex_skip_newlines(lexer);
    const mw_expr *right = parse_side(lexer, at_number(lexer));
    mw_expr *call = node(lexer, MW_EXPR_NAME, left->at, left, NULL);
    call->name = sign;
    append(lexer, &call->items, right);
    return call;
}

static const mw_expr *parse_comparison(mw_lexer *lexer)
{
    mw_location start = lexer->at;
    const mw_expr *left = parse_side(lexer, at_number(lexer) && at_ordering_next(lexer)), *right;
    if (at_ordering(lexer))
        return parse_ordering(lexer, left);
    bool is_negated = mw_lex_is(lexer, "!=");
    if (take_operator(lexer, "=") || take_operator(lexer, "!=")) {
        right = parse_side(lexer, at_number(lexer) && !mw_at_tags(lexer));
    } else if (mw_lex_take(lexer, "in")) {
        mw_expr *codes = mw_expr_new(lexer->build, MW_EXPR_LIST, lexer->at);
        const mw_operand **end = &codes->items;
        do {
            mw_location at = lexer->at;
            end = append(lexer, end,
                         mw_expr_constant(lexer->build, mw_lex_code(lexer, "a code"), at));
        } while (lexer->kind == MW_TOKEN_STRING ||
                 (lexer->kind == MW_TOKEN_WORD && !mw_lex_is_keyword(lexer)));
        right = codes;
    } else {
        return left;
    }
    const mw_expr *equal = node(lexer, MW_EXPR_EQUAL, start, left, right);
    return is_negated ? node(lexer, MW_EXPR_NOT, start, equal, NULL) : equal;
}

static const mw_expr *parse_not(mw_lexer *lexer)
{
    mw_location start = lexer->at;
    mw_build_enter(lexer->build, start);
    const mw_expr *expr;
    if (mw_lex_take(lexer, "not")) {
        const mw_expr *operand = parse_not(lexer);
        expr = node(lexer, MW_EXPR_NOT, start, operand, NULL);
    } else {
        expr = parse_comparison(lexer);
    }
    mw_build_leave(lexer->build);
    return expr;
}

typedef const mw_expr *level_parser(mw_lexer *lexer);

static const mw_expr *parse_operands(mw_lexer *lexer, const char *word, mw_expr_kind kind,
                                     level_parser *parse_operand)
{
    mw_location start = lexer->at;
    const mw_expr *left = parse_operand(lexer);
    while (take_operator(lexer, word)) {
        const mw_expr *right = parse_operand(lexer);
        left = node(lexer, kind, start, left, right);
    }
    return left;
}

static const mw_expr *parse_and(mw_lexer *lexer)
{
    return parse_operands(lexer, "and", MW_EXPR_IF, parse_not);
}

static const mw_expr *parse_or(mw_lexer *lexer)
{
    return parse_operands(lexer, "or", MW_EXPR_OR, parse_and);
}

static const mw_expr *parse_filters(mw_lexer *lexer, const mw_expr *left)
{
    for (;;) {
        mw_expr_kind kind = MW_EXPR_WHERE;
        if (mw_lex_take(lexer, "grouped")) {
            mw_lex_need(lexer, "by");
            kind = MW_EXPR_GROUP;
        } else if (!take_operator(lexer, "where")) {
            return left;
        }
        const mw_expr *right = parse_or(lexer);
        left = node(lexer, kind, left->at, left, right);
    }
}

static const mw_expr *parse_row_part(mw_lexer *lexer)
{
    return parse_filters(lexer, parse_or(lexer));
}

const mw_expr *mw_parse_stages(mw_lexer *lexer)
{
    mw_expr *it = mw_expr_new(lexer->build, MW_EXPR_NAME, lexer->at);
    it->name = MW_TEXT("it");
    const mw_expr *stages = parse_filters(lexer, parse_pipeline(lexer, it));
    return stages == it ? NULL : stages;
}

static const mw_expr *parse_choice(mw_lexer *lexer)
{
    mw_location start = lexer->at;
    const mw_expr *value = parse_filters(lexer, parse_or(lexer));
    if (!take_operator(lexer, "if"))
        return value;
    mw_build_enter(lexer->build, start);
    const mw_expr *condition = parse_filters(lexer, parse_or(lexer));
    const mw_expr *otherwise = take_operator(lexer, "else") ? parse_choice(lexer) : NULL;
    mw_build_leave(lexer->build);
    mw_expr *choice = node(lexer, MW_EXPR_IF, start, condition, value);
    choice->otherwise = otherwise;
    return choice;
}

const mw_expr *mw_parse_expr(mw_lexer *lexer)
{
    mw_location start = lexer->at;
    const mw_expr *first = parse_choice(lexer);
    if (!mw_lex_is(lexer, ","))
        return first;
    mw_expr *list = mw_expr_new(lexer->build, MW_EXPR_LIST, start);
    const mw_operand **end = append(lexer, &list->items, first);
    while (take_operator(lexer, ","))
        end = append(lexer, end, parse_choice(lexer));
    list->at = mw_lex_since(lexer, start);
    return list;
}

/* Parses `format` and `recognise` into the plain data that lib/core/format.h works from. */
#include "core/format.h"
#include "table/parse/parser.h"

static const char *terminated(mw_build *build, mw_text text)
{
    return mw_build_format(build, "%.*s", MW_SHOW(text)).data;
}

_Noreturn static void fail_not_simple(mw_build *build, const mw_expr *expr)
{
    mw_build_fail(build, expr->at,
                  "a format can name only one place here, such as 001, 000$x or LDR/06");
}

static void take_tag(mw_build *build, const mw_expr *expr, mw_address *address)
{
    if (!expr || expr->kind != MW_EXPR_FIELDS || expr->left)
        return;
    for (unsigned number = 0; number < MW_TAG_COUNT; number++) {
        if (!mw_tag_set_has(expr->tags, number))
            continue;
        if (address->tag[0] || number == MW_OTHER_TAG)
            fail_not_simple(build, expr);
        memcpy(address->tag, mw_build_format(build, "%03u", number).data, sizeof address->tag);
    }
}

/* The selector's only subfield, '*' if it takes all, or else 0. */
static char only_code(const mw_selector *selector)
{
    char found = 0;
    size_t count = 0;
    for (int code = 0; code < 128; code++)
        if (mw_code_set_has(&selector->whole, (char)code)) {
            found = (char)code;
            count++;
        }
    return (char)(selector->choices ? 0 : count == 1 ? found : count == 128 ? '*' : 0);
}

static mw_address address_of(mw_build *build, const mw_expr *whole)
{
    mw_address address = {.subfield = 0};
    const mw_expr *expr = whole;
    if (expr->kind == MW_EXPR_POSITIONS) {
        address.start = expr->span.start;
        address.width = expr->span.width;
        expr = expr->left;
    }
    if (expr->kind == MW_EXPR_LEADER)
        memcpy(address.tag, "LDR", sizeof address.tag);
    if (expr->kind == MW_EXPR_SUBFIELDS) {
        address.subfield = only_code(expr->selector);
        expr = address.subfield && address.subfield != '*' ? expr->left : NULL;
    }
    take_tag(build, expr, &address);
    if (!address.tag[0])
        fail_not_simple(build, whole);
    return address;
}

static void take_values(mw_build *build, const mw_expr *list, mw_clue *clue)
{
    const mw_operand single = {list, NULL};
    const mw_operand *first = list->kind == MW_EXPR_LIST ? list->items : &single;
    for (const mw_operand *item = first; item; item = item->next)
        clue->value_count++;
    mw_text *value = mw_build_array(build, clue->value_count, sizeof *value);
    clue->values = value;
    for (const mw_operand *item = first; item; item = item->next) {
        if (item->expr->kind != MW_EXPR_CONSTANT)
            mw_build_fail(build, item->expr->at, "a format can compare only with a fixed text");
        *value++ = item->expr->constant.count ? item->expr->constant.items->text : MW_NO_TEXT;
    }
}

static const mw_clue *clue_of(mw_build *build, const mw_expr *expr)
{
    mw_clue *clue = MW_BUILD_NEW(build, mw_clue);
    mw_build_enter(build, expr->at);
    if (expr->kind == MW_EXPR_NOT) {
        *clue = (mw_clue){MW_CLUE_NOT, .left = clue_of(build, expr->left)};
    } else if (expr->kind == MW_EXPR_OR || (expr->kind == MW_EXPR_IF && !expr->otherwise)) {
        clue->kind = expr->kind == MW_EXPR_OR ? MW_CLUE_OR : MW_CLUE_AND;
        clue->left = clue_of(build, expr->left);
        clue->right = clue_of(build, expr->right);
    } else if (expr->kind == MW_EXPR_FIELDS && !expr->left) {
        *clue = (mw_clue){MW_CLUE_FIELD, .tags = expr->tags};
    } else if (expr->kind == MW_EXPR_SUBFIELDS && only_code(expr->selector) == '*') {
        clue->kind = MW_CLUE_DATA_FIELD;
        take_tag(build, expr->left, &clue->address);
        if (!clue->address.tag[0])
            fail_not_simple(build, expr);
    } else {
        clue->kind = MW_CLUE_VALUE;
        clue->address = address_of(build, expr->kind == MW_EXPR_EQUAL ? expr->left : expr);
        if (expr->kind == MW_EXPR_EQUAL)
            take_values(build, expr->right, clue);
    }
    mw_build_leave(build);
    return clue;
}

mw_word *mw_parse_format_name(mw_lexer *lexer)
{
    mw_word *word = MW_BUILD_NEW(lexer->build, mw_word);
    word->at = lexer->at;
    word->text = mw_lex_name(lexer, "the name of a format");
    return word;
}

/* recognise FORMAT [when CONDITION] */
void mw_parse_recognition(mw_lexer *lexer, mw_rule *statement)
{
    statement->words = mw_parse_format_name(lexer);
    if (mw_lex_take(lexer, "when"))
        statement->clue = clue_of(lexer->build, mw_parse_expr(lexer));
}

/* PLACE or PLACE ... */
static const mw_address *parse_addresses(mw_lexer *lexer, size_t *count)
{
    const mw_expr *expr = mw_parse_expr(lexer);
    *count = 1;
    for (const mw_expr *rest = expr; rest->kind == MW_EXPR_OR; rest = rest->left)
        ++*count;
    mw_address *addresses = mw_build_array(lexer->build, *count, sizeof *addresses);
    for (size_t i = *count; i-- > 0; expr = expr->left) {
        const mw_expr *place = i ? expr->right : expr;
        addresses[i] = address_of(lexer->build, place);
        if (addresses[i].width) /* they count bytes, and could cut a character in two */
            mw_build_fail(lexer->build, place->at, "name a whole subfield or field");
    }
    return addresses;
}

static void parse_ids(mw_lexer *lexer, mw_format *format)
{
    format->ids = parse_addresses(lexer, &format->id_count);
}

static void parse_headings(mw_lexer *lexer, mw_format *format)
{
    format->headings = parse_addresses(lexer, &format->heading_count);
}

static void parse_charset(mw_lexer *lexer, mw_format *format, bool is_read_only)
{
    mw_build *build = lexer->build;
    mw_rule declaration = {.kind = MW_DECLARE_CHARSET};
    mw_parse_charset(lexer, &declaration);
    const mw_write_place *place = &declaration.to;
    size_t count = 1;
    for (const mw_code *code = declaration.codes->codes; code; code = code->next)
        count++;
    mw_charset_code *codes = mw_build_array(build, count, sizeof *codes);
    const mw_code *next = declaration.codes->codes;
    for (size_t i = 0; i < count; i++) {
        const mw_code *code = next ? next : declaration.codes->otherwise;
        if (code->value.size != place->span.width && (next || !is_read_only))
            mw_build_fail(build, code->at, "this code must fill its positions exactly");
        codes[i] = (mw_charset_code){mw_text_of(terminated(build, code->key)), code->value};
        next = code->next;
    }
    mw_address address = {
        .subfield = place->code, .start = place->span.start, .width = place->span.width};
    memcpy(address.tag, place->tag, sizeof address.tag);
    format->charset = (mw_charset_statement){address, codes, count, .is_read_only = is_read_only};
}

static void parse_written_charset(mw_lexer *lexer, mw_format *format)
{
    parse_charset(lexer, format, false);
}

/* escapes 066$c */
static void parse_escapes(mw_lexer *lexer, mw_format *format)
{
    const mw_expr *expr = mw_parse_expr(lexer);
    format->escapes = address_of(lexer->build, expr);
    if (!format->escapes.subfield || format->escapes.width)
        mw_build_fail(lexer->build, expr->at, "escape sequences are listed in a whole subfield");
}

/* nothing, TAG INDICATORS, or [TAG]$c[\e] [date | amount | named] [shared] [unless "text"] */
static mw_key_rule parse_key_place(mw_lexer *lexer)
{
    mw_key_rule rule = {.indicators = {' ', ' '}};
    if (mw_lex_take(lexer, "nothing"))
        return rule;
    if (lexer->kind == MW_TOKEN_WORD && lexer->text.size == 3) {
        memcpy(rule.tag, lexer->text.data, 3);
        mw_lex_next(lexer);
    }
    if (rule.tag[0] && lexer->kind == MW_TOKEN_WORD && lexer->text.size == 2) {
        for (size_t i = 0; i < 2; i++)
            rule.indicators[i] = (char)(lexer->text.data[i] == '#' ? ' ' : lexer->text.data[i]);
        mw_lex_next(lexer);
        return rule;
    }
    if (lexer->kind != MW_TOKEN_SUBFIELD)
        mw_lex_expected(lexer, "a subfield, a tag with its indicators, or nothing");
    rule.subfield = lexer->text.data[1];
    mw_lex_next(lexer);
    if (lexer->kind == MW_TOKEN_ELEMENT) {
        rule.element = lexer->text.data[1];
        mw_lex_next(lexer);
    }
    rule.form = mw_lex_take(lexer, "date")     ? MW_KEY_DATE
                : mw_lex_take(lexer, "amount") ? MW_KEY_AMOUNT
                : mw_lex_take(lexer, "named")  ? MW_KEY_NAMED
                                               : MW_KEY_TEXT;
    rule.is_shared = mw_lex_take(lexer, "shared");
    if (mw_lex_take(lexer, "unless"))
        rule.unless = mw_lex_string(lexer, "text in double quotes");
    return rule;
}

/* keys { KEY... -> PLACE ... }, where a KEY may be "else" */
static void parse_keys(mw_lexer *lexer, mw_format *format)
{
    const mw_key_rule **end = &format->keys;
    mw_lex_need(lexer, "{");
    for (mw_lex_skip_newlines(lexer); !mw_lex_take(lexer, "}"); mw_lex_skip_newlines(lexer)) {
        mw_lexer names = *lexer;
        do
            (void)mw_lex_code(lexer, "a key");
        while (!mw_lex_take(lexer, "->"));
        mw_key_rule place = parse_key_place(lexer);
        const char *printable = (char[]){place.tag[0], place.tag[1], place.tag[2],
                                         place.indicators[0], place.indicators[1]};
        for (size_t i = place.tag[0] ? 0 : 3; i < 5; i++)
            if (printable[i] < ' ' || printable[i] > '~')
                mw_build_fail(lexer->build, names.at, "a tag and its indicators are ASCII");
        while (!mw_lex_is(&names, "->")) {
            mw_key_rule *rule = MW_BUILD_NEW(lexer->build, mw_key_rule);
            *rule = place;
            rule->key = mw_lex_take(&names, "else") ? MW_NO_TEXT : mw_lex_code(&names, "a key");
            *end = rule;
            end = &rule->next;
        }
    }
}

static void parse_divisible(mw_lexer *lexer, mw_format *format)
{
    mw_tag_set *tags = MW_BUILD_NEW(lexer->build, mw_tag_set);
    *tags = *mw_parse_tags(lexer);
    if (format->divisible)
        mw_tag_set_merge(tags, format->divisible);
    format->divisible = tags;
}

static void parse_items(mw_lexer *lexer, mw_format *format)
{
    format->items = mw_parse_tags(lexer);
}

/* LDR/20-23 <- "4500" */
static void parse_positions(mw_lexer *lexer, mw_format *format, bool is_read_only)
{
    mw_location at = lexer->at;
    mw_position_range span = mw_lex_span(lexer);
    size_t end = span.start + span.width;
    if (span.start < 5 || (span.start <= 16 && end > 10) || end > MW_LEADER_SIZE)
        mw_build_fail(lexer->build, at, "a format can fix LDR/05-09 and LDR/17-23 only");
    mw_lex_need(lexer, "<-");
    at = lexer->at;
    mw_text text = mw_lex_string(lexer, "text in double quotes");
    if (text.size != span.width || mw_text_length(text) != span.width)
        mw_build_fail(lexer->build, at, "this text must fill its positions exactly, in ASCII");
    memcpy(format->read_leader + span.start, text.data, text.size);
    if (!is_read_only)
        memcpy(format->leader + span.start, text.data, text.size);
}

static void parse_leader(mw_lexer *lexer, mw_format *format)
{
    parse_positions(lexer, format, false);
}

static void parse_read(mw_lexer *lexer, mw_format *format)
{
    if (mw_lex_take(lexer, "LDR")) {
        parse_positions(lexer, format, true);
        return;
    }
    mw_lex_need(lexer, "charset");
    parse_charset(lexer, format, true);
}

static void parse_xml(mw_lexer *lexer, mw_format *format)
{
    if (mw_lex_take(lexer, "marcxml")) {
        format->fits_marcxml = true;
        return;
    }
    if (!mw_lex_take(lexer, "marcxchange"))
        mw_lex_expected(lexer, "marcxml or marcxchange");
    mw_location at = lexer->at;
    const char *name =
        terminated(lexer->build, mw_lex_string(lexer, "its name there, in double quotes"));
    const char *end = name;
    while (mw_is_letter(*end) || mw_is_digit(*end) || (*end && strchr("-._:", *end)))
        end++;
    if (*end || !*name)
        mw_build_fail(lexer->build, at, "MarcXchange takes a name of letters, digits and - . _ :");
    format->marcxchange = name;
}

static void parse_title(mw_lexer *lexer, mw_format *format)
{
    format->title = terminated(lexer->build, mw_lex_string(lexer, "text in double quotes"));
}

static void parse_series(mw_lexer *lexer, mw_format *format)
{
    format->series = terminated(lexer->build, mw_lex_string(lexer, "text in double quotes"));
}

static void parse_scoped(mw_lexer *lexer, mw_format *format)
{
    (void)lexer;
    format->is_scoped = true;
}

static void parse_status(mw_lexer *lexer, mw_format *format)
{
    format->feed.status = address_of(lexer->build, mw_parse_expr(lexer));
}

static void parse_long_charset(mw_lexer *lexer, mw_format *format)
{
    mw_lex_need(lexer, "charset");
    mw_location at = lexer->at;
    mw_address address = address_of(lexer->build, mw_parse_expr(lexer));
    if (!address.width || address.width != format->charset.address.width)
        mw_build_fail(lexer->build, at,
                      "this needs a \"charset\" before it, with as many positions");
    format->charset.long_address = address;
}

static void parse_entered(mw_lexer *lexer, mw_format *format)
{
    format->feed.entered = address_of(lexer->build, mw_parse_expr(lexer));
}

static void parse_changed(mw_lexer *lexer, mw_format *format)
{
    mw_location at = lexer->at;
    mw_address address = address_of(lexer->build, mw_parse_expr(lexer));
    if (address.subfield || address.width || !mw_is_digit(address.tag[0]))
        mw_build_fail(lexer->build, at, "this must be a whole control field, such as 005");
    format->feed.changed = address;
}

static void parse_deletion(mw_lexer *lexer, mw_format *format)
{
    format->feed.deletion = mw_parse_tags(lexer);
}

static const char *parse_path(mw_lexer *lexer)
{
    mw_location at = lexer->at;
    bool is_stock;
    return mw_build_locate(lexer->build, mw_lex_string(lexer, "a path in double quotes"), at,
                           &is_stock);
}

static void parse_survey(mw_lexer *lexer, mw_format *format)
{
    format->survey = parse_path(lexer);
}

static void parse_check(mw_lexer *lexer, mw_format *format)
{
    format->check = parse_path(lexer);
}

static void parse_line(mw_lexer *lexer, mw_format *format)
{
    static const struct {
        const char *word;
        void (*parse)(mw_lexer *lexer, mw_format *format);
    } lines[] = {{"title", parse_title},
                 {"id", parse_ids},
                 {"heading", parse_headings},
                 {"LDR", parse_leader},
                 {"charset", parse_written_charset},
                 {"read", parse_read},
                 {"escapes", parse_escapes},
                 {"keys", parse_keys},
                 {"divisible", parse_divisible},
                 {"items", parse_items},
                 {"xml", parse_xml},
                 {"survey", parse_survey},
                 {"check", parse_check},
                 {"series", parse_series},
                 {"scoped", parse_scoped},
                 {"status", parse_status},
                 {"long", parse_long_charset},
                 {"entered", parse_entered},
                 {"changed", parse_changed},
                 {"deletion", parse_deletion}};
    for (size_t i = 0; i < MW_COUNT(lines); i++)
        if (mw_lex_take(lexer, lines[i].word)) {
            lines[i].parse(lexer, format);
            return;
        }
    mw_lex_expected(lexer,
                    "title, id, heading, LDR, charset, long, escapes, keys, divisible, items, "
                    "xml, survey, check, series, scoped, "
                    "status, entered, changed, deletion or \"}\"");
}

/* format NAME [kind of FORMAT] [{ ... }] */
void mw_parse_format(mw_lexer *lexer, mw_rule *statement)
{
    mw_format *format = statement->format = MW_BUILD_NEW(lexer->build, mw_format);
    if (mw_lex_is(lexer, "csv") || mw_lex_is(lexer, "text") || mw_lex_is(lexer, "nothing"))
        mw_lex_expected(lexer, "a name that \"to\" does not take already");
    format->title = format->name = terminated(lexer->build, mw_parse_format_name(lexer)->text);
    format->series = "";
    if (mw_lex_take(lexer, "kind")) {
        mw_lex_need(lexer, "of");
        statement->words = mw_parse_format_name(lexer);
    }
    if (!mw_lex_take(lexer, "{"))
        return;
    for (mw_lex_skip_newlines(lexer); !mw_lex_take(lexer, "}"); mw_lex_skip_newlines(lexer))
        parse_line(lexer, format);
}

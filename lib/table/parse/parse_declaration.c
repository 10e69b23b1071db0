/* Parses a file, and the declarations that stand at its top level. */
#include <utf8proc.h>

#include "table/parse/parser.h"

enum {
    LANGUAGE_VERSION = 1
};

static mw_rule *parse_top_level(mw_lexer *lexer)
{
    mw_rule *declaration = mw_parse_opened(lexer, mw_declarations);
    return declaration ? declaration : mw_parse_rule(lexer);
}

static void parse_text(mw_lexer *lexer, mw_rule *statement)
{
    statement->text = mw_lex_string(lexer, "text in double quotes");
}

static void parse_from(mw_lexer *lexer, mw_rule *statement)
{
    statement->words = mw_parse_format_name(lexer);
    if (mw_lex_is(lexer, "via") || mw_lex_is(lexer, "by")) {
        statement->kind = mw_lex_is(lexer, "via") ? MW_DECLARE_VIA : MW_DECLARE_BY;
        mw_lex_next(lexer);
        parse_text(lexer, statement);
        for (mw_rule *step = statement; step->kind == MW_DECLARE_VIA && mw_lex_take(lexer, ",");) {
            step = step->body = mw_rule_new(lexer->build, MW_DECLARE_VIA, lexer->at);
            step->words = statement->words;
            parse_text(lexer, step);
        }
    } else if (mw_lex_is(lexer, "{")) {
        statement->kind = MW_DECLARE_IN;
        statement->only_on_source = true;
        statement->body = mw_parse_block(lexer, parse_top_level);
    }
}

static void parse_to(mw_lexer *lexer, mw_rule *statement)
{
    statement->words = mw_parse_format_name(lexer);
}

static void parse_complete(mw_lexer *lexer, mw_rule *statement)
{
    statement->name = mw_lex_name(lexer, "the name of a tally");
}

static mw_word *parse_words(mw_lexer *lexer, const char *what)
{
    mw_word *first = NULL, **end = &first;
    do {
        *end = MW_BUILD_NEW(lexer->build, mw_word);
        (*end)->at = lexer->at;
        (*end)->text = mw_lex_code(lexer, what);
        end = &(*end)->next;
    } while (lexer->kind == MW_TOKEN_WORD && !mw_lex_is_keyword(lexer));
    return first;
}

static void parse_in(mw_lexer *lexer, mw_rule *statement)
{
    statement->words = parse_words(lexer, "the name of a target");
    statement->body = mw_parse_block(lexer, parse_top_level);
}

static void parse_identify(mw_lexer *lexer, mw_rule *statement)
{
    mw_lex_need(lexer, "by");
    statement->words = parse_words(lexer, "the name of a column");
}

/* lookup NAME [keeping TAGS] by KEYS */
static void parse_lookup(mw_lexer *lexer, mw_rule *statement)
{
    statement->name = mw_lex_name(lexer, "the name of a look-up");
    if (mw_lex_take(lexer, "keeping"))
        statement->tags = mw_parse_tags(lexer);
    mw_lex_need(lexer, "by");
    mw_lex_skip_newlines(lexer);
    statement->value = mw_parse_expr(lexer);
}

static void parse_set(mw_lexer *lexer, mw_rule *statement)
{
    statement->name = mw_lex_name(lexer, "the name of a parameter");
    mw_lex_need(lexer, "=");
    parse_text(lexer, statement);
}

static void parse_parameter(mw_lexer *lexer, mw_rule *statement)
{
    parse_set(lexer, statement);
    statement->value = mw_expr_constant(lexer->build, statement->text, statement->at);
    statement->text = MW_NO_TEXT;
    if (mw_lex_take(lexer, "in"))
        statement->words = parse_words(lexer, "the values allowed");
    if (mw_lex_take(lexer, "about"))
        parse_text(lexer, statement);
}

/* NAME, or NAME(PARAMETER, ...). */
static void parse_head(mw_lexer *lexer, mw_rule *statement)
{
    statement->name = mw_lex_name(lexer, "a name");
    if (!mw_lex_take(lexer, "("))
        return;
    mw_word **end = &statement->words;
    do {
        mw_word *word = MW_BUILD_NEW(lexer->build, mw_word);
        word->at = lexer->at;
        word->text = mw_lex_name(lexer, "a name for an argument");
        bool is_taken = mw_text_is(word->text, "it");
        for (const mw_word *earlier = statement->words; earlier; earlier = earlier->next)
            is_taken |= mw_text_equal(earlier->text, word->text);
        if (is_taken)
            mw_build_fail(lexer->build, word->at, "this name is taken; choose another");
        *end = word;
        end = &word->next;
    } while (mw_lex_take(lexer, ","));
    mw_lex_need(lexer, ")");
}

static void parse_define(mw_lexer *lexer, mw_rule *statement)
{
    parse_head(lexer, statement);
    mw_lex_need(lexer, "=");
    mw_lex_skip_newlines(lexer);
    statement->value = mw_parse_expr(lexer);
}

static void parse_named_rule(mw_lexer *lexer, mw_rule *statement)
{
    parse_head(lexer, statement);
    statement->body = mw_parse_block(lexer, mw_parse_rule);
}

static void parse_private(mw_lexer *lexer, mw_rule *statement)
{
    if (!mw_lex_is(lexer, "define") && !mw_lex_is(lexer, "rule") && !mw_lex_is(lexer, "codes") &&
        !mw_lex_is(lexer, "punctuation") && !mw_lex_is(lexer, "let"))
        mw_lex_expected(lexer, "\"define\", \"rule\", \"codes\", \"punctuation\" or \"let\"");
    *statement = *parse_top_level(lexer);
    statement->is_private = true;
}

static void parse_amend(mw_lexer *lexer, mw_rule *statement)
{
    if (mw_lex_take(lexer, "codes")) {
        statement->kind = MW_DECLARE_MORE_CODES;
        mw_parse_codes(lexer, statement);
        return;
    }
    if (mw_at_tag(lexer))
        mw_parse_tag(lexer, statement->to.tag);
    else if (!mw_lex_take(lexer, "record"))
        mw_lex_expected(lexer, "a tag, \"record\" or \"codes\"");
    statement->body = mw_parse_block(lexer, mw_parse_rule);
}

static void parse_tags(mw_lexer *lexer, mw_rule *statement)
{
    statement->tags = mw_parse_tags(lexer);
}

static void parse_elements(mw_lexer *lexer, mw_rule *statement)
{
    statement->tags = mw_parse_tags(lexer);
    lexer->parentheses++; /* the list may take several lines */
    mw_lex_need(lexer, "{");
    statement->selector = mw_parse_selector(lexer);
    lexer->parentheses--;
    mw_lex_need(lexer, "}");
}

static void parse_embedded(mw_lexer *lexer, mw_rule *statement)
{
    statement->tags = mw_parse_tags(lexer);
    statement->to.code = mw_parse_subfield_code(lexer);
    statement->selector = mw_lex_take(lexer, "except") ? mw_parse_selector(lexer)
                                                       : MW_BUILD_NEW(lexer->build, mw_selector);
}

static void parse_spread(mw_lexer *lexer, mw_rule *statement)
{
    statement->tags = mw_parse_tags(lexer);
    if (mw_lex_take(lexer, "numbering"))
        mw_parse_tag(lexer, statement->to.tag);
}

void mw_parse_charset(mw_lexer *lexer, mw_rule *statement)
{
    if (mw_lex_take(lexer, "LDR")) {
        statement->to = (mw_write_place){.kind = MW_TO_LEADER, .tag = "LDR"};
    } else {
        mw_parse_tag(lexer, statement->to.tag);
        statement->to.code = mw_parse_subfield_code(lexer);
    }
    statement->to.span = mw_lex_span(lexer);
    mw_parse_code_block(lexer, statement, true);
}

/* Its lines are in the notation of records, so they are left to lib/map/expectation.c. */
static void parse_example(mw_lexer *lexer, mw_rule *statement)
{
    parse_text(lexer, statement);
    mw_lex_need(lexer, "{");
    mw_word **end = &statement->words;
    for (mw_lex_skip_newlines(lexer); !mw_lex_take(lexer, "}"); mw_lex_skip_newlines(lexer)) {
        mw_word *line = *end = MW_BUILD_NEW(lexer->build, mw_word);
        end = &line->next;
        line->name = lexer->text;
        if (mw_lex_take(lexer, "set")) {
            mw_rule *set = mw_rule_new(lexer->build, MW_DECLARE_SET, lexer->at);
            parse_set(lexer, set);
            set->next = statement->body;
            statement->body = set;
        } else if (mw_lex_is(lexer, "given") || mw_lex_is(lexer, "expect")) {
            line->at = mw_lex_rest_of_line(lexer);
            line->text = mw_location_text(line->at);
        } else {
            mw_lex_expected(lexer, "\"given\", \"set\", \"expect\" or \"}\"");
        }
    }
}

const mw_opening mw_declarations[] = {
    {"title", MW_DECLARE_TITLE, parse_text},
    {"from", MW_DECLARE_FROM, parse_from},
    {"to", MW_DECLARE_TO, parse_to},
    {"format", MW_DECLARE_FORMAT, mw_parse_format},
    {"recognise", MW_DECLARE_RECOGNITION, mw_parse_recognition},
    {"complete", MW_DECLARE_COMPLETE, parse_complete},
    {"include", MW_DECLARE_INCLUDE, parse_text},
    {"in", MW_DECLARE_IN, parse_in},
    {"parameter", MW_DECLARE_PARAMETER, parse_parameter},
    {"set", MW_DECLARE_SET, parse_set},
    {"codes", MW_DECLARE_CODES, mw_parse_codes},
    {"punctuation", MW_DECLARE_PUNCTUATION, mw_parse_punctuation},
    {"define", MW_DECLARE_DEFINE, parse_define},
    {"rule", MW_DECLARE_RULE, parse_named_rule},
    {"private", MW_DECLARE_DEFINE, parse_private},
    {"amend", MW_DECLARE_AMEND, parse_amend},
    {"elements", MW_DECLARE_ELEMENTS, parse_elements},
    {"embedded", MW_DECLARE_EMBEDDED, parse_embedded},
    {"known", MW_DECLARE_KNOWN, mw_parse_known},
    {"account", MW_DECLARE_ACCOUNT, parse_tags},
    {"unsorted", MW_DECLARE_UNSORTED, parse_tags},
    {"spread", MW_DECLARE_SPREAD, parse_spread},
    {"identify", MW_DECLARE_IDENTIFY, parse_identify},
    {"lookup", MW_DECLARE_LOOKUP, parse_lookup},
    {"divisible", MW_DECLARE_DIVISIBLE, parse_tags},
    {"charset", MW_DECLARE_CHARSET, mw_parse_charset},
    {"example", MW_DECLARE_EXAMPLE, parse_example},
    {NULL, 0, NULL},
};

/* A table's text goes into records, so it must be sound. */
static void check_characters(mw_build *build, const mw_file *file)
{
    const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)file->text.data;
    for (size_t at = 0; at < file->text.size;) {
        utf8proc_int32_t point = bytes[at];
        utf8proc_ssize_t size =
            point < 0x80
                ? 1
                : utf8proc_iterate(bytes + at, (utf8proc_ssize_t)(file->text.size - at), &point);
        if (size < 0 || (point < ' ' && !mw_is_space((char)point))) {
            mw_file sound = {.path = file->path, .text = mw_text_head(file->text, at)};
            mw_build_fail(build, (mw_location){&sound, (uint32_t)at, (uint32_t)at},
                          "this is not text in UTF-8; save the table as UTF-8");
        }
        at += (size_t)size;
    }
}

mw_rule *mw_parse_condition(mw_build *build, const mw_file *file)
{
    check_characters(build, file);
    mw_lexer lexer = mw_lex_start(build, file, 0, file->text.size);
    mw_lex_skip_newlines(&lexer);
    mw_rule *when = mw_rule_new(build, MW_RULE_WHEN, lexer.at);
    when->value = mw_parse_expr(&lexer);
    mw_lex_skip_newlines(&lexer);
    if (lexer.kind != MW_TOKEN_END)
        mw_lex_expected(&lexer, "the end of the condition, or \"and\" or \"or\"");
    when->otherwise = mw_rule_new(build, MW_RULE_SKIP, when->at);
    return when;
}

mw_rule *mw_parse_table(mw_build *build, const mw_file *file)
{
    if (!file->is_stock)
        check_characters(build, file);
    mw_lexer lexer = mw_lex_start(build, file, 0, file->text.size);
    mw_lex_skip_newlines(&lexer);
    uint64_t version;
    if (!mw_lex_take(&lexer, "map") || !mw_text_number(lexer.text, &version))
        mw_build_fail(build, lexer.at, "a table opens with the line \"map %d\"", LANGUAGE_VERSION);
    if (version != LANGUAGE_VERSION)
        mw_build_fail(build, lexer.at, "this release reads version %d of the table language only",
                      LANGUAGE_VERSION);
    mw_lex_next(&lexer);
    mw_rule *statements = mw_parse_sequence(&lexer, parse_top_level);
    if (lexer.kind != MW_TOKEN_END)
        mw_build_fail(build, lexer.at, "this brace closes nothing");
    return statements;
}

mw_rule *mw_parse_stock_aside(mw_build *build, mw_text path)
{
    mw_file *files = build->files;
    const mw_file *file = mw_build_stock(build, path);
    build->files = files;
    return mw_parse_table(build, file);
}

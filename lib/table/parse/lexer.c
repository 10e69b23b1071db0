/* Cuts a table into tokens. */
#include "table/parse/lexer.h"

/* A line that starts with one of these carries on the rule above it. */
static const char *const joining_words[] = {"or",      "and",    "if",     "else",  "where",
                                            "grouped", "joined", "except", "about", "because"};
static const char *const other_keywords[] = {"not", "in", "when"};

static mw_location location(const mw_lexer *lexer, size_t start, size_t end)
{
    return (mw_location){lexer->at.file, (uint32_t)start, (uint32_t)end};
}

/* The byte at an offset, or 0 past the end. */
static char byte_at(const mw_lexer *lexer, size_t at)
{
    if (at >= lexer->limit)
        return '\0';
    return lexer->at.file->text.data[at];
}

static bool is_among(mw_text word, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (word.size && word.data[0] == words[i][0] && mw_text_is(word, words[i]))
            return true;
    return false;
}

static size_t word_end(const mw_lexer *lexer, size_t at)
{
    for (;; at++) {
        char c = byte_at(lexer, at);
        bool is_mark = c == '_' || c == '#' || c == '*' || c == '+' ||
                       (c == '-' && byte_at(lexer, at + 1) != '>');
        if (!mw_is_letter(c) && !mw_is_digit(c) && !is_mark && (unsigned char)c < 0x80)
            return at;
    }
}

static size_t line_end(const mw_lexer *lexer, size_t at)
{
    mw_text rest = mw_text_after(mw_text_head(lexer->at.file->text, lexer->limit), at);
    return at + mw_text_find(rest, MW_TEXT("\n"));
}

/* Passes over blanks and comments, and notes the first line break among them. */
static size_t skip_blanks(const mw_lexer *lexer, size_t at, size_t *line_break)
{
    for (;;) {
        char c = byte_at(lexer, at);
        if (c == '\n' && *line_break == SIZE_MAX)
            *line_break = at;
        if (mw_is_space(c))
            at++;
        else if (c == '/' && byte_at(lexer, at + 1) == '/')
            at = line_end(lexer, at);
        else
            return at;
    }
}

static bool carries_on(const mw_lexer *lexer, size_t at)
{
    char c = byte_at(lexer, at);
    mw_text word = mw_location_text(location(lexer, at, word_end(lexer, at)));
    return c == '|' || (c == '-' && byte_at(lexer, at + 1) == '>') ||
           is_among(word, joining_words, MW_COUNT(joining_words));
}

/* Between backquotes, every character stands for itself. */
static size_t raw_end(const mw_lexer *lexer, size_t start)
{
    size_t at = start + 1;
    for (char c; (c = byte_at(lexer, at)) != '`'; at++)
        if (c == '\n' || at >= lexer->limit)
            mw_build_fail(lexer->build, location(lexer, start, at),
                          "this text has no closing backquote on its line");
    return at + 1;
}

static bool is_quote(char c)
{
    return c == '"' || c == '`';
}

static size_t string_end(const mw_lexer *lexer, size_t start)
{
    if (byte_at(lexer, start) == '`')
        return raw_end(lexer, start);
    mw_build_enter(lexer->build, location(lexer, start, start));
    size_t at = start + 1;
    for (char c; (c = byte_at(lexer, at)) != '"'; at++) {
        if (c == '\n' || at >= lexer->limit)
            mw_build_fail(lexer->build, location(lexer, start, at),
                          "this text has no closing quote on its line");
        if (c == '{')
            at = mw_lex_placeholder_end(lexer, at);
        else if (c == '\\' && byte_at(lexer, at + 1) != '\n')
            at++;
    }
    mw_build_leave(lexer->build);
    return at + 1;
}

size_t mw_lex_placeholder_end(const mw_lexer *lexer, size_t at)
{
    size_t start = at++, end = line_end(lexer, at);
    mw_text rest = mw_location_text(location(lexer, at, end));
    bool closes = mw_text_find(rest, MW_TEXT("}")) < rest.size;
    while (closes && at < end && byte_at(lexer, at) != '}')
        at = is_quote(byte_at(lexer, at)) ? string_end(lexer, at) : at + 1;
    if (!closes || at >= end)
        mw_build_fail(lexer->build, location(lexer, start, at),
                      "this placeholder has no closing brace; write \\{ for a brace in text");
    return at;
}

static size_t digits_end(const mw_lexer *lexer, size_t at)
{
    while (mw_is_digit(byte_at(lexer, at)))
        at++;
    return at;
}

/* Finds the kind and the end of the token that starts at `at`. */
static mw_token_kind scan(const mw_lexer *lexer, size_t at, size_t *end)
{
    char c = byte_at(lexer, at), next = byte_at(lexer, at + 1);
    if ((*end = word_end(lexer, at)) > at)
        return MW_TOKEN_WORD;
    if (at >= lexer->limit)
        return MW_TOKEN_END;
    if (is_quote(c)) {
        *end = string_end(lexer, at);
        return MW_TOKEN_STRING;
    }
    if (c == '/' && mw_is_digit(next)) {
        *end = digits_end(lexer, at + 1);
        if (byte_at(lexer, *end) == '-' && mw_is_digit(byte_at(lexer, *end + 1)))
            *end = digits_end(lexer, *end + 1);
        return MW_TOKEN_SPAN;
    }
    *end = at + 2;
    if (c == '$' || c == '\\') {
        if (!mw_is_letter(next) && !mw_is_digit(next) && next != '*')
            mw_build_fail(lexer->build, location(lexer, at, at),
                          "expected a Latin letter, a digit or * after %c", c);
        return c == '$' ? MW_TOKEN_SUBFIELD : MW_TOKEN_ELEMENT;
    }
    if ((c == '<' && next == '-') || (c == '-' && next == '>') ||
        ((c == '!' || c == '<' || c == '>') && next == '='))
        return MW_TOKEN_SIGN;
    *end = at + 1;
    if (!c || !strchr("{}(),|.=;<>", c))
        mw_build_fail(lexer->build, location(lexer, at, at), "%s",
                      c == '\'' ? "text goes in double quotes"
                                : "this character means nothing here; text goes in double quotes");
    return c == ';' ? MW_TOKEN_NEWLINE : MW_TOKEN_SIGN;
}

void mw_lex_next(mw_lexer *lexer)
{
    if (lexer->kind != MW_TOKEN_NEWLINE)
        lexer->last_end = lexer->at.end;
    size_t line_break = SIZE_MAX, end;
    size_t start = skip_blanks(lexer, lexer->at.end, &line_break);
    if (line_break != SIZE_MAX && !lexer->parentheses && !carries_on(lexer, start)) {
        lexer->kind = MW_TOKEN_NEWLINE;
        lexer->at = location(lexer, line_break, start);
    } else {
        lexer->kind = scan(lexer, start, &end);
        lexer->at = location(lexer, start, end);
    }
    lexer->text = mw_location_text(lexer->at);
    if (mw_lex_is(lexer, "("))
        lexer->parentheses++;
    else if (lexer->parentheses && mw_lex_is(lexer, ")"))
        lexer->parentheses--;
}

mw_lexer mw_lex_start(mw_build *build, const mw_file *file, size_t start, size_t limit)
{
    mw_lexer lexer = {
        .build = build, .at = {file, (uint32_t)start, (uint32_t)start}, .limit = limit};
    mw_lex_next(&lexer);
    return lexer;
}

mw_lexer mw_lex_peek(const mw_lexer *lexer)
{
    mw_lexer ahead = *lexer;
    mw_lex_next(&ahead);
    return ahead;
}

void mw_lex_need(mw_lexer *lexer, const char *text)
{
    if (!mw_lex_take(lexer, text))
        mw_lex_expected(lexer, mw_build_format(lexer->build, "\"%s\"", text).data);
}

bool mw_lex_is_keyword(const mw_lexer *lexer)
{
    return lexer->kind == MW_TOKEN_WORD &&
           (is_among(lexer->text, joining_words, MW_COUNT(joining_words)) ||
            is_among(lexer->text, other_keywords, MW_COUNT(other_keywords)));
}

void mw_lex_skip_newlines(mw_lexer *lexer)
{
    while (lexer->kind == MW_TOKEN_NEWLINE)
        mw_lex_next(lexer);
}

void mw_lex_expected(const mw_lexer *lexer, const char *what)
{
    mw_text found = mw_excerpt(lexer->text);
    if (lexer->kind == MW_TOKEN_END)
        found = MW_TEXT("nothing more");
    else if (lexer->kind == MW_TOKEN_NEWLINE && !mw_text_is(found, ";"))
        found = MW_TEXT("the end of the line");
    mw_build_fail(lexer->build, lexer->at, "expected %s, but found %.*s", what, MW_SHOW(found));
}

mw_location mw_lex_since(const mw_lexer *lexer, mw_location start)
{
    return location(lexer, start.start, lexer->last_end);
}

mw_text mw_lex_name(mw_lexer *lexer, const char *what)
{
    mw_text name = lexer->text;
    if (lexer->kind != MW_TOKEN_WORD || mw_lex_is_keyword(lexer) ||
        (!mw_is_letter(name.data[0]) && (unsigned char)name.data[0] < 0x80))
        mw_lex_expected(lexer, what);
    mw_lex_next(lexer);
    return name;
}

/* Writes the character of a \uXXXX escape, whose digits start at `at`, and returns its size. */
static size_t put_code_point(const mw_lexer *lexer, size_t at, char *out)
{
    static const char digits[] = "0123456789abcdef";
    unsigned point = 0;
    for (size_t i = 0; i < 4; i++) {
        char c = byte_at(lexer, at + i);
        const char *digit = c ? strchr(digits, mw_is_letter(c) ? c | 0x20 : c) : NULL;
        point = digit ? point * 16 + (unsigned)(digit - digits) : 0x10000;
    }
    if ((point < ' ' && !lexer->takes_controls) || point > 0xFFFD ||
        (point >= 0xD800 && point < 0xE000))
        mw_build_fail(lexer->build, location(lexer, at, at),
                      "expected four hexadecimal digits that name a character from 0020 up");
    size_t size = point < 0x80 ? 1 : point < 0x800 ? 2 : 3;
    for (size_t i = size - 1; i > 0; i--, point >>= 6)
        out[i] = (char)(0x80 | (point & 0x3F));
    out[0] = (char)(size == 1 ? point : point | (size == 2 ? 0xC0 : 0xE0));
    return size;
}

mw_text mw_lex_string_piece(const mw_lexer *lexer, size_t *at)
{
    size_t start = *at, end = start;
    if (lexer->text.data[0] == '`') {
        *at = lexer->at.end - 1;
        return mw_location_text(location(lexer, start, *at));
    }
    for (char c; (c = byte_at(lexer, end)) != '"' && c != '{' && end < lexer->limit;)
        end += c == '\\' ? 2 : 1;
    *at = end;
    mw_text written = mw_location_text(location(lexer, start, end));
    if (mw_text_find(written, MW_TEXT("\\")) == written.size)
        return written;

    char *text = mw_build_array(lexer->build, written.size, 1);
    size_t size = 0;
    for (size_t i = start; i < end; i++) {
        bool is_escaped = byte_at(lexer, i) == '\\';
        char c = byte_at(lexer, is_escaped ? ++i : i);
        if (is_escaped && c == 'u') {
            size += put_code_point(lexer, i + 1, text + size);
            i += 4;
        } else if (!is_escaped || c == '\\' || c == '"' || c == '{' || c == '}') {
            text[size++] = c;
        } else {
            mw_build_fail(
                lexer->build, location(lexer, i - 1, i),
                "write \\\\ for a backslash in text, or put a pattern in backquotes: `\\d+`");
        }
    }
    return (mw_text){text, size};
}

mw_text mw_lex_string(mw_lexer *lexer, const char *what)
{
    if (lexer->kind != MW_TOKEN_STRING)
        mw_lex_expected(lexer, what);
    size_t at = lexer->at.start + 1;
    mw_text text = mw_lex_string_piece(lexer, &at);
    if (byte_at(lexer, at) == '{')
        mw_build_fail(lexer->build, location(lexer, at, at),
                      "this text takes no placeholders; write \\{ for a brace");
    mw_lex_next(lexer);
    return text;
}

mw_text mw_lex_code(mw_lexer *lexer, const char *what)
{
    if (lexer->kind != MW_TOKEN_WORD)
        return mw_lex_string(lexer, what);
    mw_text word = lexer->text;
    mw_lex_next(lexer);
    if (mw_text_find(word, MW_TEXT("#")) == word.size)
        return word;
    char *code = memcpy(mw_build_array(lexer->build, word.size, 1), word.data, word.size);
    for (size_t i = 0; i < word.size; i++)
        if (code[i] == '#')
            code[i] = ' ';
    return (mw_text){code, word.size};
}

mw_position_range mw_lex_span(mw_lexer *lexer)
{
    enum {
        LAST_POSITION = 999
    };
    if (lexer->kind != MW_TOKEN_SPAN)
        mw_lex_expected(lexer, "positions, such as /05 or /09-12");
    mw_text text = mw_text_after(lexer->text, 1);
    size_t dash = mw_text_find(text, MW_TEXT("-"));
    uint64_t first, last;
    if (!mw_text_number(mw_text_head(text, dash), &first) ||
        !mw_text_number(dash < text.size ? mw_text_after(text, dash + 1) : text, &last) ||
        last < first || last > LAST_POSITION)
        mw_build_fail(lexer->build, lexer->at, "positions run upwards, from 0 to %d at most",
                      LAST_POSITION);
    mw_lex_next(lexer);
    return (mw_position_range){(size_t)first, (size_t)(last - first) + 1};
}

mw_location mw_lex_rest_of_line(mw_lexer *lexer)
{
    mw_location rest = location(lexer, lexer->at.end, line_end(lexer, lexer->at.end));
    while (rest.start < rest.end && mw_is_space(byte_at(lexer, rest.start)))
        rest.start++;
    lexer->at.end = rest.end;
    rest.end = rest.start + (uint32_t)mw_text_trim(mw_location_text(rest)).size;
    mw_lex_next(lexer);
    return rest;
}

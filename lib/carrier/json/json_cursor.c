/* Takes the values of one record's JSON. */
#include "carrier/json/json_cursor.h"

#include <inttypes.h>
#include <utf8proc.h>

#include "carrier/common/ascii.h"
#include "carrier/json/json.h"

char mw_json_peek(mw_json_cursor *parser)
{
    for (; parser->at < parser->end; parser->at++) {
        if (!mw_is_space(*parser->at))
            return *parser->at;
        parser->line += *parser->at == '\n';
    }
    return '\0';
}

/* Enough of `text` to find it by, as far as it is printable ASCII. */
static mw_text sample(const char *text, const char *end)
{
    size_t size = 0;
    while (size < 40 && size < (size_t)(end - text) && text[size] >= ' ' && text[size] <= '~')
        size++;
    return (mw_text){text, size};
}

static void stop(mw_json_cursor *parser, mw_status status)
{
    if (parser->status == MW_OK)
        parser->status = status;
    parser->at = parser->end;
}

void mw_json_expected(mw_json_cursor *parser, const char *what)
{
    mw_problems *problems = parser->target->problems;
    if (parser->status != MW_OK)
        return;
    if (parser->at == parser->end)
        stop(parser, mw_reject(problems, MW_PROBLEM_TRUNCATED, parser->place,
                               "the record breaks off on line %" PRIu64 ", where %s was expected",
                               parser->line, what));
    else
        stop(parser, mw_reject(problems, MW_PROBLEM_BAD_JSON, parser->place,
                               "line %" PRIu64 ": expected %s at \"%.*s\"", parser->line, what,
                               MW_SHOW(sample(parser->at, parser->end))));
}

void mw_json_refuse(mw_json_cursor *parser, mw_text value, const char *why)
{
    if (parser->status == MW_OK)
        stop(parser, mw_reject(parser->target->problems, MW_PROBLEM_BAD_JSON, parser->place,
                               "line %" PRIu64 ": \"%.*s\" %s", parser->line,
                               MW_SHOW(mw_excerpt(value)), why));
}

void mw_json_check_memory(mw_json_cursor *parser, bool is_enough)
{
    if (!is_enough)
        stop(parser, MW_NO_MEMORY);
}

static bool take(mw_json_cursor *parser, char sign)
{
    if (mw_json_peek(parser) != sign)
        return false;
    parser->at++;
    return true;
}

/* Takes an escape such as \u010d. */
static bool take_code_unit(mw_json_cursor *parser, int32_t *unit)
{
    if (parser->end - parser->at < 6 || parser->at[0] != '\\' || parser->at[1] != 'u' ||
        !mw_read_hex((mw_text){parser->at + 2, 4}, unit))
        return false;
    parser->at += 6;
    return true;
}

/* Takes an escape, or the two of a surrogate pair (RFC 8259, section 7). */
static int32_t take_escape(mw_json_cursor *parser)
{
    static const char meanings[128] = {['"'] = '"',  ['\\'] = '\\', ['/'] = '/',  ['b'] = '\b',
                                       ['f'] = '\f', ['n'] = '\n',  ['r'] = '\r', ['t'] = '\t'};
    unsigned char letter = (unsigned char)parser->at[1];
    int32_t high = 0;
    int32_t low = 0;
    if (letter < sizeof meanings && meanings[letter]) {
        parser->at += 2;
        return (unsigned char)meanings[letter];
    }
    if (!take_code_unit(parser, &high))
        mw_json_expected(parser, "an escape such as \\n or \\u010d");
    if (high < 0xD800 || high > 0xDFFF)
        return high;
    const char *second = parser->at;
    if (high < 0xDC00 && take_code_unit(parser, &low) && low >= 0xDC00 && low <= 0xDFFF)
        return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
    parser->at = second;
    mw_warn(parser->target->problems, MW_PROBLEM_BAD_JSON, parser->place,
            "line %" PRIu64 ": \\u%04" PRIx32 " is half of a surrogate pair, and became U+FFFD",
            parser->line, (uint32_t)high);
    return 0xFFFD;
}

/* No escape is shorter than what it stands for. */
static mw_text unescape(mw_json_cursor *parser, const char *close)
{
    char *data = mw_arena_alloc(parser->target->arena, (size_t)(close - parser->at));
    size_t size = 0;
    mw_json_check_memory(parser, data);
    while (data && parser->at < close) {
        if (*parser->at == '\\')
            size += (size_t)utf8proc_encode_char(take_escape(parser), (uint8_t *)data + size);
        else
            data[size++] = *parser->at++;
    }
    if (parser->status != MW_OK)
        return MW_NO_TEXT;
    parser->at++;
    return (mw_text){data, size};
}

mw_text mw_json_take_string(mw_json_cursor *parser, const char *what)
{
    static const bool stops[256] = {['"'] = true, ['\\'] = true, ['\n'] = true};
    if (!take(parser, '"')) {
        mw_json_expected(parser, what);
        return MW_NO_TEXT;
    }
    bool has_escapes = false;
    const char *close = parser->at;
    for (; close < parser->end; close++) {
        if (!stops[(unsigned char)*close])
            continue;
        if (*close != '\\')
            break;
        has_escapes = true;
        close += close + 1 < parser->end;
    }
    if (close == parser->end || *close != '"') {
        parser->at = close == parser->end ? close : parser->at;
        mw_json_expected(parser, "a closing quote");
        return MW_NO_TEXT;
    }
    if (has_escapes)
        return unescape(parser, close);
    mw_text text = {parser->at, (size_t)(close - parser->at)};
    parser->at = close + 1;
    return text;
}

mw_text mw_json_take_word(mw_json_cursor *parser)
{
    mw_text word = {parser->at, 0};
    for (; parser->at < parser->end; parser->at++, word.size++) {
        char c = *parser->at;
        if (!mw_is_digit(c) && !mw_is_letter(c) && c != '-' && c != '+' && c != '.')
            break;
    }
    return word;
}

mw_text mw_json_take_text(mw_json_cursor *parser)
{
    if (!mw_is_digit(mw_json_peek(parser)))
        return mw_json_take_string(parser, "a string");
    return mw_json_take_word(parser);
}

bool mw_json_has_next(mw_json_cursor *parser, char open, bool is_first)
{
    char close = open == '{' ? '}' : ']';
    if (is_first && !take(parser, open))
        mw_json_expected(parser, open == '{' ? "an object" : "an array");
    else if (take(parser, close))
        return false;
    else if (!is_first && !take(parser, ','))
        mw_json_expected(parser, open == '{' ? "\",\" or \"}\"" : "\",\" or \"]\"");
    return parser->status == MW_OK;
}

bool mw_json_next_key(mw_json_cursor *parser, bool is_first, mw_text *key)
{
    if (!mw_json_has_next(parser, '{', is_first))
        return false;
    *key = mw_json_take_string(parser, "a key in quotes");
    if (!take(parser, ':'))
        mw_json_expected(parser, "\":\"");
    return parser->status == MW_OK;
}

void mw_json_skip_value(mw_json_cursor *parser, size_t depth)
{
    mw_text key;
    char first = mw_json_peek(parser);
    if (depth == MW_JSON_DEPTH_LIMIT && (first == '{' || first == '[')) {
        stop(parser, mw_reject(parser->target->problems, MW_PROBLEM_BAD_JSON, parser->place,
                               "line %" PRIu64 ": values are nested deeper than the limit of %d",
                               parser->line, MW_JSON_DEPTH_LIMIT));
    } else if (first == '{') {
        for (bool is_first = true; mw_json_next_key(parser, is_first, &key); is_first = false)
            mw_json_skip_value(parser, depth + 1);
    } else if (first == '[') {
        for (bool is_first = true; mw_json_has_next(parser, '[', is_first); is_first = false)
            mw_json_skip_value(parser, depth + 1);
    } else if (first == '"' || !mw_json_take_word(parser).size) {
        (void)mw_json_take_string(parser, "a value");
    }
}

void mw_json_skip_unknown(mw_json_cursor *parser, mw_text key, size_t depth)
{
    uint64_t line = parser->line;
    (void)mw_json_peek(parser);
    const char *value = parser->at;
    mw_json_skip_value(parser, depth);
    if (parser->status == MW_OK)
        mw_warn(parser->target->problems, MW_PROBLEM_UNKNOWN_KEY, parser->place,
                "line %" PRIu64 ": the key \"%.*s\" was left out, with its value %.*s", line,
                MW_SHOW(mw_excerpt(key)), MW_SHOW(sample(value, parser->at)));
}

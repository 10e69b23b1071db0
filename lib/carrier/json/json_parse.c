/* Parses one record of MARC-in-JSON. Strings without escapes stay slices of the frame. */
#include <inttypes.h>
#include <utf8proc.h>

#include "carrier/common/ascii.h"
#include "carrier/common/fields.h"
#include "carrier/json/json.h"

/* Once `status` is not MW_OK, every step fails, so that only the loops need to look. */
typedef struct json_parser {
    const mw_parse_target *target;
    const char *at;
    const char *end;
    uint64_t line;
    mw_place place;
    mw_status status;
} json_parser;

/* The next byte that is not white space, or 0 at the end. */
static char peek(json_parser *parser)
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

static void stop(json_parser *parser, mw_status status)
{
    if (parser->status == MW_OK)
        parser->status = status;
    parser->at = parser->end;
}

static void expected(json_parser *parser, const char *what)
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

static void refuse(json_parser *parser, mw_text value, const char *why)
{
    if (parser->status == MW_OK)
        stop(parser, mw_reject(parser->target->problems, MW_PROBLEM_BAD_JSON, parser->place,
                               "line %" PRIu64 ": \"%.*s\" %s", parser->line,
                               MW_SHOW(mw_excerpt(value)), why));
}

static void check_memory(json_parser *parser, bool is_enough)
{
    if (!is_enough)
        stop(parser, MW_NO_MEMORY);
}

static bool take(json_parser *parser, char sign)
{
    if (peek(parser) != sign)
        return false;
    parser->at++;
    return true;
}

/* Takes an escape such as \u010d. */
static bool take_code_unit(json_parser *parser, int32_t *unit)
{
    if (parser->end - parser->at < 6 || parser->at[0] != '\\' || parser->at[1] != 'u' ||
        !mw_read_hex((mw_text){parser->at + 2, 4}, unit))
        return false;
    parser->at += 6;
    return true;
}

/* Takes an escape, or the two of a surrogate pair (RFC 8259, section 7). */
static int32_t take_escape(json_parser *parser)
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
        expected(parser, "an escape such as \\n or \\u010d");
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
static mw_text unescape(json_parser *parser, const char *close)
{
    char *data = mw_arena_alloc(parser->target->arena, (size_t)(close - parser->at));
    size_t size = 0;
    check_memory(parser, data);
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

static mw_text take_string(json_parser *parser, const char *what)
{
    static const bool stops[256] = {['"'] = true, ['\\'] = true, ['\n'] = true};
    if (!take(parser, '"')) {
        expected(parser, what);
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
        expected(parser, "a closing quote");
        return MW_NO_TEXT;
    }
    if (has_escapes)
        return unescape(parser, close);
    mw_text text = {parser->at, (size_t)(close - parser->at)};
    parser->at = close + 1;
    return text;
}

/* A number, true, false or null, as it is spelled. */
static mw_text take_word(json_parser *parser)
{
    mw_text word = {parser->at, 0};
    for (; parser->at < parser->end; parser->at++, word.size++) {
        char c = *parser->at;
        if (!mw_is_digit(c) && !mw_is_letter(c) && c != '-' && c != '+' && c != '.')
            break;
    }
    return word;
}

/* A value. Some programs write identifiers and indicators as numbers. */
static mw_text take_text(json_parser *parser)
{
    if (!mw_is_digit(peek(parser)))
        return take_string(parser, "a string");
    return take_word(parser);
}

/* Whether the object or array has another member. The first call takes `open`. */
static bool has_next(json_parser *parser, char open, bool is_first)
{
    char close = open == '{' ? '}' : ']';
    if (is_first && !take(parser, open))
        expected(parser, open == '{' ? "an object" : "an array");
    else if (take(parser, close))
        return false;
    else if (!is_first && !take(parser, ','))
        expected(parser, open == '{' ? "\",\" or \"}\"" : "\",\" or \"]\"");
    return parser->status == MW_OK;
}

static bool next_key(json_parser *parser, bool is_first, mw_text *key)
{
    if (!has_next(parser, '{', is_first))
        return false;
    *key = take_string(parser, "a key in quotes");
    if (!take(parser, ':'))
        expected(parser, "\":\"");
    return parser->status == MW_OK;
}

static void skip_value(json_parser *parser, size_t depth)
{
    mw_text key;
    char first = peek(parser);
    if (depth == MW_JSON_DEPTH_LIMIT && (first == '{' || first == '[')) {
        stop(parser, mw_reject(parser->target->problems, MW_PROBLEM_BAD_JSON, parser->place,
                               "line %" PRIu64 ": values are nested deeper than the limit of %d",
                               parser->line, MW_JSON_DEPTH_LIMIT));
    } else if (first == '{') {
        for (bool is_first = true; next_key(parser, is_first, &key); is_first = false)
            skip_value(parser, depth + 1);
    } else if (first == '[') {
        for (bool is_first = true; has_next(parser, '[', is_first); is_first = false)
            skip_value(parser, depth + 1);
    } else if (first == '"' || !take_word(parser).size) {
        (void)take_string(parser, "a value");
    }
}

/* `depth` is that of the object that holds the key. */
static void skip_unknown(json_parser *parser, mw_text key, size_t depth)
{
    uint64_t line = parser->line;
    (void)peek(parser);
    const char *value = parser->at;
    skip_value(parser, depth);
    if (parser->status == MW_OK)
        mw_warn(parser->target->problems, MW_PROBLEM_UNKNOWN_KEY, parser->place,
                "line %" PRIu64 ": the key \"%.*s\" was left out, with its value %.*s", line,
                MW_SHOW(mw_excerpt(key)), MW_SHOW(sample(value, parser->at)));
}

static void read_subfields(json_parser *parser)
{
    mw_text code;
    for (bool is_first = true; has_next(parser, '[', is_first); is_first = false)
        for (bool is_first_key = true; next_key(parser, is_first_key, &code);
             is_first_key = false) {
            if (code.size != 1 || !mw_text_is_printable(code)) {
                refuse(parser, code, "is not a subfield code, which is one ASCII character");
                return;
            }
            parser->place.subfield = code.data[0];
            mw_text value = take_text(parser);
            check_memory(parser,
                         mw_record_add_subfield(parser->target->record, code.data[0], value));
            parser->place.subfield = '\0';
        }
}

static void read_indicator(json_parser *parser, char *indicator)
{
    mw_text text = peek(parser) == 'n' ? take_word(parser) : take_text(parser);
    if (!text.size || mw_text_is(text, "null"))
        return;
    if (text.size != 1 || !mw_text_is_printable(text))
        refuse(parser, text, "is not an indicator, which is one ASCII character");
    else if (*indicator != ' ')
        refuse(parser, text, "is a second value for one indicator");
    else
        *indicator = text.data[0];
}

static void read_data_field(json_parser *parser, const char tag[3])
{
    mw_field *field = mw_record_add_field(parser->target->record, tag, ' ', ' ');
    mw_text key;
    check_memory(parser, field);
    for (bool is_first = true; field && next_key(parser, is_first, &key); is_first = false) {
        if (mw_text_equal(key, MW_TEXT("subfields")))
            read_subfields(parser);
        else if (mw_text_equal(key, MW_TEXT("ind1")) || mw_text_equal(key, MW_TEXT("ind2")))
            read_indicator(parser, &field->indicators[key.data[3] - '1']);
        else
            skip_unknown(parser, key, 4);
    }
}

static void read_field(json_parser *parser, mw_text key)
{
    mw_record *record = parser->target->record;
    mw_text rest = key;
    char tag[3];
    if (key.size == 3 && mw_text_is_printable(key)) {
        memcpy(tag, key.data, 3);
    } else if (!mw_take_tag(&rest, tag) || rest.size) {
        refuse(parser, key, "is not a tag, which is three ASCII characters");
        return;
    }
    parser->place = mw_place_of(tag, '\0', record->field_count);
    if (peek(parser) == '{')
        read_data_field(parser, tag);
    else
        check_memory(parser, mw_record_add_control(record, tag, take_text(parser)));
    parser->place = MW_WHOLE_RECORD;
}

static void read_fields(json_parser *parser)
{
    mw_text key;
    for (bool is_first = true; has_next(parser, '[', is_first); is_first = false)
        for (bool is_first_key = true; next_key(parser, is_first_key, &key); is_first_key = false)
            read_field(parser, key);
}

static void read_leader(json_parser *parser)
{
    mw_record *record = parser->target->record;
    mw_text leader = take_string(parser, "the leader, as a string");
    bool lacks_last = leader.size == MW_LEADER_SIZE - 1 && mw_text_ends(leader, MW_TEXT("450"));
    if (record->has_leader) {
        refuse(parser, leader, "is a second leader");
    } else if ((leader.size == MW_LEADER_SIZE || lacks_last) && mw_text_is_printable(leader)) {
        memcpy(record->leader, leader.data, leader.size);
        record->odd_leader = lacks_last ? leader : MW_NO_TEXT;
        record->has_leader = true;
    } else if (leader.size) {
        refuse(parser, leader, "is not a leader, which is 24 ASCII characters");
    }
}

mw_status mw_json_parse(void *state, const mw_frame *frame, const mw_parse_target *target)
{
    (void)state;
    if (!frame->bytes.size)
        return mw_reject(target->problems, MW_PROBLEM_TRUNCATED, MW_WHOLE_RECORD,
                         "the input ends on line %" PRIu64
                         " before its array or object is closed, so "
                         "records may be missing",
                         frame->line);
    json_parser parser = {.target = target,
                          .at = frame->bytes.data,
                          .end = frame->bytes.data + frame->bytes.size,
                          .line = frame->line};
    bool has_fields = false;
    mw_text key;
    for (bool is_first = true; next_key(&parser, is_first, &key); is_first = false) {
        if (mw_text_equal(key, MW_TEXT("fields"))) {
            has_fields = true;
            read_fields(&parser);
        } else if (mw_text_equal(key, MW_TEXT("leader"))) {
            read_leader(&parser);
        } else {
            skip_unknown(&parser, key, 1);
        }
    }
    if (!has_fields)
        refuse(&parser, MW_TEXT("fields"), "is missing from the record");
    (void)peek(&parser);
    if (parser.at < parser.end)
        expected(&parser, "the next record");
    /* Other raw control characters are let pass, but zeros are what a lost block leaves. */
    if (parser.status == MW_OK && memchr(frame->bytes.data, '\0', frame->bytes.size))
        return mw_reject(target->problems, MW_PROBLEM_STRAY_BYTES, MW_WHOLE_RECORD,
                         "a string has NUL bytes in it, where text may have been lost");
    return parser.status;
}

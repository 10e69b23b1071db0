/* Reads MarcEdit's mnemonic text: "=200  1\$aTitle$fAuthor". */
#include <inttypes.h>

#include "carrier/notation/mnemonic.h"
#include "carrier/notation/notation.h"
#include "text/decode.h"

typedef struct mrk_parser {
    mw_buffer expanded;
    mw_buffer bytes; /* of MARC-8 */
    mw_decoder decoder;
    mw_charset marc8; /* found when it is first needed */
} mrk_parser;

static mw_notation_line classify(mw_text text)
{
    mw_notation_line line = {.kind = MW_LINE_UNKNOWN, .content = mw_text_trim_start(text)};
    bool is_indented = line.content.size < text.size;
    bool has_sign = mw_text_starts(line.content, MW_TEXT("="));
    line.content = mw_text_after(line.content, 1);
    if (!has_sign || !mw_take_tag(&line.content, line.tag) ||
        (line.content.size && !mw_is_space(line.content.data[0])))
        return (mw_notation_line){.kind = is_indented ? MW_LINE_CONTINUATION : MW_LINE_UNKNOWN};

    line.content = mw_text_after(line.content, mw_text_starts(line.content, MW_TEXT("  ")) ? 2 : 1);
    line.is_marked = mw_find_byte(line.content, 0, '$') < line.content.size;
    /* MARCMaker also knows the leader as field 000. */
    bool is_leader =
        memcmp(line.tag, "LDR", 3) == 0 ||
        (memcmp(line.tag, "000", 3) == 0 && !line.is_marked && line.content.size == MW_LEADER_SIZE);
    line.kind = is_leader ? MW_LINE_LEADER : MW_LINE_FIELD;
    return line;
}

/* After {esc}, plain letters stand for those of another script, as they do in MARC-8. */
static bool decode_marc8(mrk_parser *parser, mw_text value)
{
    mw_error error;
    mw_bad_bytes bad = {0};
    mw_buffer_clear(&parser->bytes);
    if (!mw_mnemonic_to_marc8(value, &parser->bytes) || parser->bytes.failed ||
        (parser->marc8.kind != MW_CHARSET_MARC8 &&
         mw_charset_find(&parser->marc8, "marc8", &error) != MW_OK))
        return false;
    mw_decode(&parser->decoder, &parser->marc8, mw_buffer_text(&parser->bytes), &parser->expanded,
              &bad);
    return !bad.count;
}

/* Expands the mnemonics of a value in the field added last. `code` is 0 in a control field. */
static mw_text expand(const mw_line_reading *reading, mw_text value, char code)
{
    mrk_parser *parser = reading->state;
    size_t at = mw_find_byte(value, 0, '{');
    if (code && at == value.size)
        return value;
    bool has_escape = false;
    for (; at < value.size; at = mw_find_byte(value, at + 1, '{')) {
        has_escape |= code && mw_text_starts(mw_text_after(value, at), MW_TEXT("{esc}"));
        mw_mnemonic mnemonic = mw_mnemonic_read(mw_text_after(value, at));
        if (mnemonic.size && !mw_mnemonic_is_known(mnemonic))
            mw_warn(reading->target->problems, MW_PROBLEM_BAD_LINE, mw_line_place(reading, code),
                    "%.*s on line %" PRIu64 " is no known mnemonic, and was kept as text",
                    (int)mnemonic.size, value.data + at, reading->number);
    }
    mw_buffer_clear(&parser->expanded);
    if (!has_escape || !decode_marc8(parser, value)) {
        mw_buffer_clear(&parser->expanded);
        mw_mnemonic_expand(value, !code, &parser->expanded);
        if (has_escape)
            mw_warn(reading->target->problems, MW_PROBLEM_BAD_LINE, mw_line_place(reading, code),
                    "the value with {esc} on line %" PRIu64
                    " is not MARC-8, so its escapes were kept",
                    reading->number);
    }
    reading->target->arena->failed |= parser->expanded.failed;
    return mw_arena_copy(reading->target->arena, mw_buffer_text(&parser->expanded));
}

/* Takes an indicator or a code, which may be a mnemonic. Gives 0 unless it is printable ASCII. */
static char take_sign(mw_text *text, bool is_indicator)
{
    if (!text->size)
        return '\0';
    char sign = text->data[0];
    mw_mnemonic mnemonic = sign == '{' ? mw_mnemonic_read(*text) : (mw_mnemonic){.letter = -1};
    bool is_mnemonic = mw_mnemonic_is_ascii(mnemonic);
    *text = mw_text_after(*text, is_mnemonic ? mnemonic.size : 1);
    if (is_mnemonic)
        sign = (char)mnemonic.letter;
    else if (is_indicator && mw_is_blank_sign(sign))
        sign = ' ';
    if (mw_is_graphic(sign) || (sign == ' ' && (is_indicator || is_mnemonic)))
        return sign;
    return '\0';
}

static bool read_indicators(mw_text signs, char indicators[2])
{
    indicators[0] = indicators[1] = ' ';
    for (size_t i = 0; i < 2 && signs.size; i++)
        indicators[i] = take_sign(&signs, true);
    return indicators[0] && indicators[1] && !mw_text_trim(signs).size;
}

/* The size of the value that starts `text`. A "$" that no code follows is part of it. */
static size_t value_size(const mw_line_reading *reading, mw_text text, char code)
{
    size_t at = mw_find_byte(text, 0, '$');
    for (; at < text.size; at = mw_find_byte(text, at + 1, '$')) {
        mw_text rest = mw_text_after(text, at + 1);
        if (take_sign(&rest, false))
            break;
        mw_warn(reading->target->problems, MW_PROBLEM_BAD_LINE, mw_line_place(reading, code),
                "a \"$\" on line %" PRIu64 " has no subfield code after it, and was kept as text",
                reading->number);
    }
    return at;
}

static mw_status read_subfields(const mw_line_reading *reading, mw_text marks)
{
    mw_record *record = reading->target->record;
    while (marks.size) {
        mw_text rest = mw_text_after(marks, 1);
        char code = take_sign(&rest, false);
        if (!code)
            return mw_reject(reading->target->problems, MW_PROBLEM_BAD_LINE,
                             mw_line_place(reading, 0),
                             "the first \"$\" on line %" PRIu64 " has no subfield code after it",
                             reading->number);
        mw_text value = mw_text_head(rest, value_size(reading, rest, code));
        if (!mw_record_add_subfield(record, code, expand(reading, value, code)))
            return MW_NO_MEMORY;
        marks = mw_text_after(rest, value.size);
    }
    return MW_OK;
}

static mw_status read_field(const mw_line_reading *reading, const mw_notation_line *line)
{
    mw_record *record = reading->target->record;
    mw_text signs = mw_text_head(line->content, mw_find_byte(line->content, 0, '$'));
    char indicators[2];
    bool has_indicators = read_indicators(signs, indicators);
    if (!line->is_marked && !(has_indicators && mw_is_data_tag(line->tag))) {
        mw_status status = mw_line_add_control(reading, line->tag, line->content);
        if (status == MW_OK)
            record->fields[record->field_count - 1].data = expand(reading, line->content, 0);
        return status;
    }
    if (!has_indicators)
        return mw_reject(reading->target->problems, MW_PROBLEM_BAD_LINE,
                         mw_place_of(line->tag, 0, record->field_count),
                         "line %" PRIu64 " has \"%.*s\" where two indicators belong; a dollar sign "
                         "in a value is written {dollar}",
                         reading->number, MW_SHOW(mw_excerpt(signs)));
    if (!mw_record_add_field(record, line->tag, indicators[0], indicators[1]))
        return MW_NO_MEMORY;
    return read_subfields(reading, mw_text_after(line->content, signs.size));
}

const mw_notation mw_mrk_notation = {
    .example = "=200  1\\$aTitle$fAuthor",
    .classify = classify,
    .read = read_field,
};

static int bid(mw_text head)
{
    return mw_notation_bid(&mw_mrk_notation, head);
}

static mw_status frame_record(void *framer, mw_input *input, mw_frame *frame, mw_error *error)
{
    return mw_notation_frame(&mw_mrk_notation, framer, input, frame, error);
}

static mw_status parse_record(void *parser, const mw_frame *frame, const mw_parse_target *target)
{
    return mw_notation_parse(&mw_mrk_notation, parser, frame, target);
}

static void free_parser(void *state)
{
    mrk_parser *parser = state;
    mw_buffer_free(&parser->expanded);
    mw_buffer_free(&parser->bytes);
    mw_decoder_free(&parser->decoder);
}

const mw_carrier_reader mw_mrk_reader = {
    .name = "mrk",
    .bid = bid,
    .framer_size = sizeof(mw_line_framer),
    .parser_size = sizeof(mrk_parser),
    .parser_free = free_parser,
    .frame = frame_record,
    .parse = parse_record,
    .rejects_add = mw_notation_rejects_add,
};

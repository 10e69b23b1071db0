/* Parses one record of MARC-in-JSON. */
#include <inttypes.h>

#include "carrier/common/ascii.h"
#include "carrier/common/fields.h"
#include "carrier/json/json.h"
#include "carrier/json/json_bisis.h"

static void read_subfields(mw_json_cursor *parser)
{
    mw_text code;
    for (bool is_first = true; mw_json_has_next(parser, '[', is_first); is_first = false)
        for (bool is_first_key = true; mw_json_next_key(parser, is_first_key, &code);
             is_first_key = false) {
            if (code.size != 1 || !mw_text_is_printable(code)) {
                mw_json_refuse(parser, code,
                               "is not a subfield code, which is one ASCII character");
                return;
            }
            parser->place.subfield = code.data[0];
            mw_text value = mw_json_take_text(parser);
            mw_json_check_memory(
                parser, mw_record_add_subfield(parser->target->record, code.data[0], value));
            parser->place.subfield = '\0';
        }
}

static void read_indicator(mw_json_cursor *parser, char *indicator)
{
    mw_text text =
        mw_json_peek(parser) == 'n' ? mw_json_take_word(parser) : mw_json_take_text(parser);
    if (!text.size || mw_text_is(text, "null"))
        return;
    if (text.size != 1 || !mw_text_is_printable(text))
        mw_json_refuse(parser, text, "is not an indicator, which is one ASCII character");
    else if (*indicator != ' ')
        mw_json_refuse(parser, text, "is a second value for one indicator");
    else
        *indicator = text.data[0];
}

static void read_data_field(mw_json_cursor *parser, const char tag[3])
{
    mw_field *field = mw_record_add_field(parser->target->record, tag, ' ', ' ');
    mw_text key;
    mw_json_check_memory(parser, field);
    for (bool is_first = true; field && mw_json_next_key(parser, is_first, &key);
         is_first = false) {
        if (mw_text_equal(key, MW_TEXT("subfields")))
            read_subfields(parser);
        else if (mw_text_equal(key, MW_TEXT("ind1")) || mw_text_equal(key, MW_TEXT("ind2")))
            read_indicator(parser, &field->indicators[key.data[3] - '1']);
        else
            mw_json_skip_unknown(parser, key, 4);
    }
}

static void read_field(mw_json_cursor *parser, mw_text key)
{
    mw_record *record = parser->target->record;
    mw_text rest = key;
    char tag[3];
    if (key.size == 3 && mw_text_is_printable(key)) {
        memcpy(tag, key.data, 3);
    } else if (!mw_take_tag(&rest, tag) || rest.size) {
        mw_json_refuse(parser, key, "is not a tag, which is three ASCII characters");
        return;
    }
    parser->place = mw_place_of(tag, '\0', record->field_count);
    if (mw_json_peek(parser) == '{')
        read_data_field(parser, tag);
    else
        mw_json_check_memory(parser, mw_record_add_control(record, tag, mw_json_take_text(parser)));
    parser->place = MW_WHOLE_RECORD;
}

static void read_fields(mw_json_cursor *parser)
{
    mw_text key;
    for (bool is_first = true; mw_json_has_next(parser, '[', is_first); is_first = false)
        for (bool is_first_key = true; mw_json_next_key(parser, is_first_key, &key);
             is_first_key = false)
            read_field(parser, key);
}

static void read_leader(mw_json_cursor *parser)
{
    mw_record *record = parser->target->record;
    mw_text leader = mw_json_take_string(parser, "the leader, as a string");
    bool lacks_last = leader.size == MW_LEADER_SIZE - 1 && mw_text_ends(leader, MW_TEXT("450"));
    if (record->has_leader) {
        mw_json_refuse(parser, leader, "is a second leader");
    } else if ((leader.size == MW_LEADER_SIZE || lacks_last) && mw_text_is_printable(leader)) {
        memcpy(record->leader, leader.data, leader.size);
        record->odd_leader = lacks_last ? leader : MW_NO_TEXT;
        record->has_leader = true;
    } else if (leader.size) {
        mw_json_refuse(parser, leader, "is not a leader, which is 24 ASCII characters");
    }
}

static void read_record(mw_json_cursor *parser)
{
    bool has_fields = false;
    mw_text key;
    for (bool is_first = true; mw_json_next_key(parser, is_first, &key); is_first = false) {
        if (mw_text_equal(key, MW_TEXT("fields"))) {
            has_fields = true;
            read_fields(parser);
        } else if (mw_text_equal(key, MW_TEXT("leader"))) {
            read_leader(parser);
        } else {
            mw_json_skip_unknown(parser, key, 1);
        }
    }
    if (!has_fields)
        mw_json_refuse(parser, MW_TEXT("fields"), "is missing from the record");
}

static mw_status read_frame(const mw_frame *frame, const mw_parse_target *target)
{
    mw_json_cursor parser = {.target = target,
                             .at = frame->bytes.data,
                             .end = frame->bytes.data + frame->bytes.size,
                             .line = frame->line};
    if (mw_is_bisis_json(frame->bytes))
        mw_read_bisis_json(&parser, frame->keys);
    else
        read_record(&parser);
    (void)mw_json_peek(&parser);
    if (parser.at < parser.end)
        mw_json_expected(&parser, "the next record");
    return parser.status;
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
    size_t zero = mw_find_byte(frame->bytes, 0, '\0');
    if (zero == frame->bytes.size)
        return read_frame(frame, target);
    /* Other raw control characters are let pass, but zeros are what a lost block leaves. */
    mw_problems ignored = {0};
    mw_status status =
        read_frame(frame, &(mw_parse_target){target->record, target->arena, &ignored});
    mw_problems_free(&ignored);
    if (status == MW_NO_MEMORY)
        return status;
    return mw_reject(target->problems, MW_PROBLEM_STRAY_BYTES, MW_WHOLE_RECORD,
                     "the record has NUL bytes from its byte %zu on, where text may have been lost",
                     zero);
}

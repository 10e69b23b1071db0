/* Makes valid UTF-8 of a frame or its record. */
#include "carrier/recode.h"

#include "text/scan.h"
#include "text/unicode.h"

#define REPLACEMENT MW_TEXT("\xEF\xBF\xBD")

void mw_recoder_free(mw_recoder *recoder)
{
    mw_decoder_free(&recoder->decoder);
    mw_buffer_free(&recoder->scratch);
}

/* Goes through the values of a record: each control field's data and each subfield. */
typedef struct cursor {
    mw_record *record;
    size_t field;
    size_t next; /* within the field */
} cursor;

static mw_text *next_value(cursor *at)
{
    for (; at->field < at->record->field_count; at->field++, at->next = 0) {
        mw_field *field = &at->record->fields[at->field];
        if (field->is_control ? at->next++ == 0 : at->next++ < field->count)
            return field->is_control ? &field->data
                                     : &mw_field_subfield(at->record, field, at->next - 1)->value;
    }
    return NULL;
}

static mw_place place_of(const cursor *at)
{
    const mw_field *field = &at->record->fields[at->field];
    char code =
        (char)(field->is_control ? 0 : mw_field_subfield(at->record, field, at->next - 1)->code);
    return mw_place_of(field->tag, code, at->field);
}

static void replace(const cursor *at, mw_text *value, const mw_buffer *with, mw_arena *arena)
{
    *value = mw_arena_copy(arena, mw_buffer_text(with));
    at->record->fields[at->field].raw = MW_NO_TEXT;
}

/* Some characters from a little before `at`. */
static mw_text words_around(mw_text text, size_t at)
{
    size_t start = at > 24 ? at - 24 : 0;
    while (start < at && mw_is_continuation(text.data[start]))
        start++;
    return mw_text_characters(mw_text_after(text, start), 40);
}

static void warn_of_bad_bytes(mw_problems *problems, mw_place place, const mw_charset *charset,
                              const mw_bad_bytes *bad, mw_text decoded)
{
    mw_text words = words_around(decoded, bad->first_at);
    if (bad->count == 1)
        mw_warn(problems, MW_PROBLEM_BAD_BYTE, place,
                "byte 0x%02X makes no character in %s, and was replaced: \"%.*s\"", bad->first,
                charset->name, MW_SHOW(words));
    else
        mw_warn(problems, MW_PROBLEM_BAD_BYTE, place,
                "byte 0x%02X and %zu more make no character in %s, and were replaced: \"%.*s\"",
                bad->first, bad->count - 1, charset->name, MW_SHOW(words));
}

static bool decode_values(mw_recoder *recoder, const mw_charset *charset,
                          const mw_parse_target *target)
{
    cursor at = {.record = target->record};
    size_t last_decoded = SIZE_MAX;
    for (mw_text *value; (value = next_value(&at));) {
        const mw_field *field = &target->record->fields[at.field];
        if (at.next == 1 && field->raw.size && mw_charset_leaves_alone(charset, field->raw)) {
            at.next = field->count;
            continue;
        }
        if (mw_charset_leaves_alone(charset, *value))
            continue;
        mw_bad_bytes bad = {0};
        mw_buffer_clear(&recoder->scratch);
        if (at.field == last_decoded)
            mw_decode_further(&recoder->decoder, charset, *value, &recoder->scratch, &bad);
        else
            mw_decode(&recoder->decoder, charset, *value, &recoder->scratch, &bad);
        last_decoded = at.field;
        if (recoder->scratch.failed)
            return false;
        replace(&at, value, &recoder->scratch, target->arena);
        if (bad.count)
            warn_of_bad_bytes(target->problems, place_of(&at), charset, &bad, *value);
    }
    return !target->arena->failed;
}

static mw_status decode_then_parse(mw_recoder *recoder, const mw_carrier_reader *carrier,
                                   void *parser, const mw_frame *frame,
                                   const mw_parse_target *target)
{
    mw_bad_bytes bad = {0};
    mw_frame decoded = *frame;
    mw_buffer_clear(&recoder->scratch);
    mw_decode(&recoder->decoder, frame->charset, frame->bytes, &recoder->scratch, &bad);
    decoded.bytes = mw_arena_copy(target->arena, mw_buffer_text(&recoder->scratch));
    if (recoder->scratch.failed || target->arena->failed)
        return MW_NO_MEMORY;
    mw_status status = carrier->parse(parser, &decoded, target);
    if (!bad.count || status == MW_NO_MEMORY)
        return status;
    cursor at = {.record = target->record};
    const mw_text *value;
    while ((value = next_value(&at)) && mw_text_find(*value, REPLACEMENT) == value->size)
        continue;
    if (value)
        bad.first_at = mw_text_find(*value, REPLACEMENT);
    warn_of_bad_bytes(target->problems, value ? place_of(&at) : MW_WHOLE_RECORD, frame->charset,
                      &bad, value ? *value : decoded.bytes);
    return status;
}

mw_status mw_parse_decoded(mw_recoder *recoder, const mw_carrier_reader *carrier, void *parser,
                           const mw_frame *frame, const mw_parse_target *target)
{
    enum {
        MOST_BAD_BYTES = 4
    };
    recoder->decoder.keeps_references = carrier->yields_utf8;
    mw_status status = carrier->counts_bytes
                           ? carrier->parse(parser, frame, target)
                           : decode_then_parse(recoder, carrier, parser, frame, target);
    if (carrier->counts_bytes && !decode_values(recoder, frame->charset, target))
        return MW_NO_MEMORY;
    if (status != MW_OK || frame->charset->kind != MW_CHARSET_UTF8)
        return status;
    mw_utf8_tally tally = mw_tally_utf8(frame->bytes);
    if (tally.bad <= MOST_BAD_BYTES || tally.good >= tally.bad)
        return MW_OK;
    return mw_reject(target->problems, MW_PROBLEM_OTHER_CHARSET, MW_WHOLE_RECORD,
                     "the record is not in UTF-8: %zu of its bytes make no character in it",
                     (size_t)tally.bad);
}

mw_status mw_check_sense(const mw_frame *frame, bool is_named, mw_problems *problems)
{
    const mw_charset *better;
    mw_doubt doubt = mw_doubt_charset(frame->guesser, frame->charset, frame->bytes, &better);
    if (doubt == MW_NONSENSE && !is_named)
        return mw_reject(problems, MW_PROBLEM_OTHER_CHARSET, MW_WHOLE_RECORD,
                         "the record makes no sense in %s; it looks like %s", frame->charset->name,
                         better->name);
    if (doubt != MW_NO_DOUBT)
        mw_warn(problems, MW_PROBLEM_OTHER_CHARSET, MW_WHOLE_RECORD,
                "the record was read as %s, but looks more like %s", frame->charset->name,
                better->name);
    return MW_OK;
}

/* Appends a value with each non-sort mark in its Unicode form. False if it has none in 7 bits. */
static bool spell_out_marks(mw_text value, mw_buffer *out)
{
    bool has_mark = false;
    for (size_t size; value.size; value = mw_text_after(value, size)) {
        uint32_t mark = mw_escaped_non_sort_mark(value);
        has_mark |= mark != 0;
        size = mark ? 2 : 1;
        if (mark)
            mw_utf8_add(out, mark);
        else
            mw_buffer_add_byte(out, value.data[0]);
    }
    return has_mark;
}

mw_status mw_check_escapes(mw_recoder *recoder, const mw_frame *frame,
                           const mw_parse_target *target)
{
    /* An ESC that a carrier or MARC-8 spells out is meant as text. */
    bool has_bare = !(frame->charset && mw_charset_has_escapes(frame->charset)) &&
                    mw_text_find(frame->bytes, MW_TEXT("\x1b")) < frame->bytes.size;
    cursor at = {.record = target->record};
    for (mw_text *value; (value = next_value(&at));) {
        if (!value->size || !memchr(value->data, MW_ESC, value->size))
            continue;
        mw_buffer_clear(&recoder->scratch);
        if (spell_out_marks(*value, &recoder->scratch))
            replace(&at, value, &recoder->scratch, target->arena);
        if (recoder->scratch.failed)
            return MW_NO_MEMORY;
        if (has_bare && mw_calls_in_a_set(*value))
            mw_warn(target->problems, MW_PROBLEM_OTHER_CHARSET, place_of(&at),
                    "the value has MARC-8's escape sequences, but the record was not read as "
                    "marc8, so they were kept as text");
    }
    return target->arena->failed ? MW_NO_MEMORY : MW_OK;
}

/* As next_value, but one scan of a field's bytes may clear all its subfields. */
static mw_text *next_suspect(cursor *at)
{
    mw_text *value;
    while ((value = next_value(at)) && at->next == 1) {
        const mw_field *field = &at->record->fields[at->field];
        if (!field->raw.size || mw_scan(field->raw) & MW_MAY_BE_DOUBLED)
            break;
        at->next = field->count;
    }
    return value;
}

mw_status mw_check_doubling(mw_recoder *recoder, bool repairs, const mw_parse_target *target)
{
    enum {
        MOST_LAYERS = 3
    };
    mw_buffer *mended = &recoder->scratch;
    cursor at = {.record = target->record};
    for (mw_text *value; (value = next_suspect(&at));)
        for (size_t layer = 0; layer < (repairs ? MOST_LAYERS : 1); layer++) {
            mw_buffer_clear(mended);
            bool is_doubled = mw_undouble(&recoder->undoubler, *value, mended);
            if (mended->failed)
                return MW_NO_MEMORY;
            if (!is_doubled)
                break;
            if (repairs) {
                replace(&at, value, mended, target->arena);
                continue;
            }
            size_t same = 0;
            while (same < mended->size && mended->data[same] == value->data[same])
                same++;
            mw_text now = words_around(*value, same);
            mw_text meant = words_around(mw_buffer_text(mended), same);
            mw_warn(target->problems, MW_PROBLEM_DOUBLE_ENCODING, place_of(&at),
                    "\"%.*s\" looks like double-encoded UTF-8 for \"%.*s\"", MW_SHOW(now),
                    MW_SHOW(meant));
        }
    return target->arena->failed ? MW_NO_MEMORY : MW_OK;
}

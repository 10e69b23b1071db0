/* Reads records in UTF-8 from an input in any carrier and charset. */
#include "carrier/reader.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "carrier/carriers.h"
#include "carrier/charset_detector.h"
#include "carrier/common/ascii.h"
#include "carrier/input/foreign.h"
#include "carrier/input/unpack.h"
#include "carrier/iso2709/iso2709.h"
#include "carrier/recode.h"
#include "core/suggest.h"

enum {
    HEAD_SIZE = 64 * 1024 /* what the carriers bid on */
};

/* Frames point to their charsets, so each that a further XML document declares is kept. */
typedef struct later_charset {
    mw_charset charset;
    struct later_charset *next;
} later_charset;

struct mw_record_reader {
    const mw_carrier_reader *carrier;
    void *framer;
    mw_paging *paging;
    bool trusts_source;
    mw_charset_detector detector;
    mw_charset given;
    const mw_format *format; /* of every record, if one was named */
    later_charset *later;
    const char *wide; /* the input's charset, if it reaches us turned into UTF-8 */
    bool is_charset_named;
    bool repairs_doubling;
    const mw_key_rule *keys;
    bool is_blank;
    bool is_within_record; /* the last frame goes on */
};

struct mw_record_parser {
    const mw_carrier_reader *carrier;
    void *state;
    mw_recoder recoder;
};

static mw_status carrier_named(const char *name, const mw_carrier_reader **carrier, mw_error *error)
{
    mw_suggestion suggestion = {.typed = mw_text_of(name)};
    for (size_t i = 0; (*carrier = mw_carrier_readers[i]); i++) {
        const char *other = (*carrier)->other_name;
        if (strcmp((*carrier)->name, name) == 0 || (other && strcmp(other, name) == 0))
            return MW_OK;
        mw_suggest(&suggestion, mw_text_of((*carrier)->name));
    }
    return mw_fail(error, MW_BAD_OPTION, "unknown input carrier \"%s\"%s", name,
                   mw_suggestion_hint(&suggestion).text);
}

mw_status mw_read_options_check(const mw_read_options *options, mw_error *error)
{
    const mw_carrier_reader *carrier;
    mw_charset charset;
    mw_status status = options->carrier ? carrier_named(options->carrier, &carrier, error) : MW_OK;
    return status == MW_OK && options->charset ? mw_charset_find(&charset, options->charset, error)
                                               : status;
}

/* Shows the first bytes, past any run of filler that would hide them. Blank input has none. */
static mw_status peek_head(mw_input *input, mw_text *head, mw_error *error)
{
    for (;;) {
        mw_status status = mw_input_peek(input, HEAD_SIZE, head, error);
        *head = mw_text_head(*head, HEAD_SIZE);
        size_t filler = 0;
        while (filler < head->size && mw_is_filler(head->data[filler]))
            filler++;
        if (status != MW_OK || !head->size || (filler < head->size && filler < HEAD_SIZE / 2))
            return status;
        mw_input_skip_filler(input, filler);
    }
}

static mw_status refuse(const mw_input *input, const char *description, mw_error *error)
{
    return mw_fail(error, MW_BAD_INPUT, "%s is not MARC: it is %s", mw_input_name(input),
                   description);
}

static mw_status choose_carrier(mw_record_reader *reader, const char *name, mw_text head,
                                mw_error *error)
{
    enum {
        CONVINCING = 50
    };
    const mw_input *input = reader->detector.input;
    const char *foreign = !head.size && mw_input_zeros(input)->run_size
                              ? "nothing but NUL bytes, as a failed copy leaves"
                              : mw_foreign_by_signature(head);
    if (foreign)
        return refuse(input, foreign, error);
    const mw_carrier_reader *best = &mw_iso2709_reader;
    int highest = 0;
    for (size_t i = 0; head.size && mw_carrier_readers[i]; i++) {
        int bid = mw_carrier_readers[i]->bid(head);
        if (bid > highest) {
            highest = bid;
            best = mw_carrier_readers[i];
        }
    }
    reader->carrier = best;
    if (!name)
        return highest || !head.size ? MW_OK : refuse(input, mw_foreign_by_looks(head), error);
    mw_status status = carrier_named(name, &reader->carrier, error);
    if (status != MW_OK || highest < CONVINCING || reader->carrier->bid(head))
        return status;
    return mw_fail(error, MW_BAD_INPUT, "%s is in the carrier %s, not %s; leave out -i",
                   mw_input_name(input), best->name, name);
}

/* The encoding in the XML declaration that the input starts with, if it names a code page. */
static bool find_xml_encoding(mw_text head, mw_charset *charset)
{
    head = mw_text_trim(head);
    mw_text rest = mw_text_head(head, mw_text_find(head, MW_TEXT(">")));
    if (!mw_text_starts(rest, MW_TEXT("<?xml")))
        return false;
    rest = mw_text_after(rest, mw_text_find(rest, MW_TEXT("encoding")) + strlen("encoding"));
    rest = mw_text_trim(mw_text_after(rest, mw_text_find(rest, MW_TEXT("=")) + 1));
    if (!rest.size)
        return false;
    mw_text value = mw_text_after(rest, 1);
    value = mw_text_head(value, mw_text_find(value, mw_text_head(rest, 1)));
    char name[sizeof charset->name];
    mw_error ignored; /* the bytes decide when the name is of no use */
    (void)snprintf(name, sizeof name, "%.*s", MW_SHOW(value));
    return mw_charset_find(charset, name, &ignored) == MW_OK && charset->kind != MW_CHARSET_UTF8 &&
           charset->kind != MW_CHARSET_WIDE && !strstr(charset->name, "ascii");
}

static mw_status choose_charset(mw_record_reader *reader, const char *name, bool has_mark,
                                mw_text head, mw_error *error)
{
    mw_charset_detector *detector = &reader->detector;
    mw_status status = name ? mw_charset_find(&reader->given, name, error) : MW_OK;
    reader->is_charset_named = name != NULL;
    if (reader->wide)
        detector->given = &mw_utf8;
    else if (name || (!has_mark && find_xml_encoding(head, &reader->given)))
        detector->given = &reader->given;
    detector->trusted = name ? detector->given : NULL;
    if (status != MW_OK || !head.size || !detector->given ||
        detector->given->kind != MW_CHARSET_WIDE)
        return status;
    return mw_fail(error, MW_BAD_INPUT, "%s is not in %s; leave out -f",
                   mw_input_name(detector->input), reader->given.name);
}

/* A record's format is not known until it is read: so the one named, or the first with any. */
static const mw_key_rule *keys_in_force(const mw_read_options *options)
{
    const mw_format *format = options->formats ? options->formats->first : NULL;
    if (options->format && options->format->keys)
        return options->format->keys;
    while (format && !format->keys)
        format = format->next;
    return format ? format->keys : NULL;
}

static mw_status start(mw_record_reader *reader, const mw_read_options *options, mw_error *error)
{
    mw_input *input = reader->detector.input;
    bool has_mark = false;
    mw_text head;
    mw_status status = mw_input_gunzip(input, error);
    if (status != MW_OK ||
        (status = mw_input_narrow(input, &reader->wide, &has_mark, error)) != MW_OK ||
        (status = mw_input_unwrap_isis(input, error)) != MW_OK ||
        (status = peek_head(input, &head, error)) != MW_OK ||
        (status = choose_carrier(reader, options->carrier, head, error)) != MW_OK ||
        (status = choose_charset(reader, options->charset, has_mark, head, error)) != MW_OK)
        return status;
    reader->detector.carrier = reader->carrier;
    reader->detector.formats = options->formats;
    reader->format = options->format;
    reader->keys = keys_in_force(options);
    reader->is_blank = !head.size;
    reader->repairs_doubling = options->repair_double_encoding;
    reader->paging = options->paging;
    reader->trusts_source = options->trusts_source;
    reader->framer = calloc(1, reader->carrier->framer_size + 1);
    return reader->framer ? MW_OK : mw_fail_memory(error);
}

mw_status mw_record_reader_open(mw_record_reader **reader, mw_input *input,
                                const mw_read_options *options, mw_error *error)
{
    if (!(*reader = calloc(1, sizeof **reader)))
        return mw_fail_memory(error);
    (*reader)->detector.input = input;
    mw_status status = start(*reader, options, error);
    if (status != MW_OK) {
        mw_record_reader_close(*reader);
        *reader = NULL;
    }
    return status;
}

void mw_record_reader_close(mw_record_reader *reader)
{
    if (!reader)
        return;
    if (reader->framer && reader->carrier->framer_free)
        reader->carrier->framer_free(reader->framer);
    free(reader->framer);
    mw_charset_detector_free(&reader->detector);
    for (later_charset *next; reader->later; reader->later = next) {
        next = reader->later->next;
        free(reader->later);
    }
    free(reader);
}

static mw_status follow_declaration(mw_record_reader *reader, mw_text declaration, mw_error *error)
{
    mw_charset charset;
    reader->detector.given = NULL;
    if (!find_xml_encoding(declaration, &charset))
        return MW_OK;
    later_charset *known = reader->later;
    while (known && strcmp(known->charset.name, charset.name) != 0)
        known = known->next;
    if (!known) {
        if (!(known = malloc(sizeof *known)))
            return mw_fail_memory(error);
        *known = (later_charset){charset, reader->later};
        reader->later = known;
    }
    reader->detector.given = &known->charset;
    return MW_OK;
}

mw_status mw_record_reader_next(mw_record_reader *reader, mw_frame *frame, mw_error *error)
{
    *frame = (mw_frame){.is_continuation = reader->is_within_record,
                        .paging = reader->paging,
                        .trusts_source = reader->trusts_source};
    mw_status status = reader->carrier->frame(reader->framer, reader->detector.input, frame, error);
    if (status == MW_OK && frame->declaration.size && !reader->is_charset_named && !reader->wide)
        status = follow_declaration(reader, frame->declaration, error);
    if (status != MW_OK)
        return status;
    frame->offset = mw_input_file_offset(reader->detector.input, frame->offset);
    frame->is_continuation = reader->is_within_record;
    frame->keys = reader->keys;
    reader->is_within_record = frame->goes_on;
    if (!frame->goes_on && !frame->is_continuation)
        status = mw_detect_charset(&reader->detector, frame, error);
    frame->usual_charset = mw_usual_charset(&reader->detector)->name;
    return status;
}

bool mw_record_reader_doubt(const mw_record_reader *reader, mw_problem_code *code, mw_error *doubt)
{
    mw_zeros zeros = *mw_input_zeros(reader->detector.input);
    mw_zeros_end_run(&zeros);
    *code = zeros.holes ? MW_PROBLEM_ZEROED_BYTES : MW_PROBLEM_EMPTY_INPUT;
    if (zeros.holes)
        (void)snprintf(doubt->message, sizeof doubt->message,
                       "%" PRIu64 " NUL bytes stand where records may have been, in %" PRIu64
                       " run%s from byte %" PRIu64 " on",
                       zeros.hole_bytes, zeros.holes, zeros.holes == 1 ? "" : "s",
                       zeros.first_hole);
    else
        (void)snprintf(doubt->message, sizeof doubt->message, "the input is empty");
    return zeros.holes || reader->is_blank;
}

const mw_carrier_reader *mw_record_reader_carrier(const mw_record_reader *reader)
{
    return reader->carrier;
}

const char *mw_record_reader_charset(const mw_record_reader *reader)
{
    return reader->wide ? reader->wide : mw_usual_charset(&reader->detector)->name;
}

mw_record_parser *mw_record_parser_new(void)
{
    return calloc(1, sizeof(mw_record_parser));
}

static void drop_state(mw_record_parser *parser)
{
    if (parser->state && parser->carrier->parser_free)
        parser->carrier->parser_free(parser->state);
    free(parser->state);
}

void mw_record_parser_free(mw_record_parser *parser)
{
    if (!parser)
        return;
    drop_state(parser);
    mw_recoder_free(&parser->recoder);
    free(parser);
}

/* As a byte, or spelled out: as a reference in MARC-8, an escape in JSON or a mnemonic in mrk. */
static bool may_hold_escape(const mw_record_reader *reader, const mw_frame *frame)
{
    mw_text bytes = frame->bytes;
    if (frame->charset || mw_find_byte(bytes, 0, MW_ESC) < bytes.size)
        return true;
    return reader->carrier->yields_utf8
               ? frame->may_be_doubled
               : !reader->carrier->counts_bytes && mw_find_byte(bytes, 0, '{') < bytes.size;
}

static mw_status parse(mw_record_parser *parser, const mw_record_reader *reader,
                       const mw_frame *frame, const mw_parse_target *target)
{
    if (frame->is_continuation)
        return MW_REJECTED;
    if (frame->goes_on)
        return mw_reject(target->problems, MW_PROBLEM_PAST_LIMIT, MW_WHOLE_RECORD,
                         "the record is larger than the limit of %d MiB", MW_RECORD_LIMIT >> 20);
    const mw_charset *charset = frame->charset;
    mw_status status =
        charset ? mw_parse_decoded(&parser->recoder, reader->carrier, parser->state, frame, target)
                : reader->carrier->parse(parser->state, frame, target);
    if (status != MW_OK)
        return status;
    if (may_hold_escape(reader, frame) &&
        (status = mw_check_escapes(&parser->recoder, frame, target)) != MW_OK)
        return status;
    if (frame->expected)
        mw_warn(target->problems, MW_PROBLEM_OTHER_CHARSET, MW_WHOLE_RECORD,
                "the record is in %s rather than %s, and was read as such",
                charset ? charset->name : mw_utf8.name, frame->expected->name);
    if (frame->guesser)
        return mw_check_sense(frame, reader->is_charset_named, target->problems);
    return frame->may_be_doubled
               ? mw_check_doubling(&parser->recoder, reader->repairs_doubling, target)
               : MW_OK;
}

mw_status mw_record_parse(mw_record_parser *parser, const mw_record_reader *reader,
                          const mw_frame *frame, const mw_parse_target *target, mw_error *error)
{
    if (!parser->state || parser->carrier != reader->carrier) {
        drop_state(parser);
        parser->carrier = reader->carrier;
        if (!(parser->state = calloc(1, reader->carrier->parser_size + 1)))
            return mw_fail_memory(error);
    }
    mw_record_clear(target->record);
    mw_status status = parse(parser, reader, frame, target);
    target->record->format = reader->format
                                 ? reader->format
                                 : mw_format_detect(reader->detector.formats, target->record);
    if (status == MW_OK && target->record->odd_leader.size)
        mw_leader_finish(target->record, target->problems);
    return status == MW_NO_MEMORY || target->problems->failed ? mw_fail_memory(error) : status;
}

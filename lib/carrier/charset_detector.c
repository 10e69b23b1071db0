/* Detects each frame's charset by its bytes. */
#include "carrier/charset_detector.h"

#include <inttypes.h>
#include <stdlib.h>

#include "text/choices.h"
#include "text/decode.h"
#include "text/scan.h"

enum {
    NEAR = 128 * 1024,     /* how far ahead to look first */
    FAR = 2 * 1024 * 1024, /* and if that leaves it open */
    PIECE = 2048,
    ENOUGH_BYTES = 8,
    FRAME_WEIGHT = 8 /* a frame that has been detected counts as so many characters */
};

void mw_charset_detector_free(mw_charset_detector *detector)
{
    mw_guesser_free(detector->guesser);
    mw_buffer_free(&detector->held);
}

static bool is_mostly_utf8(const mw_charset_detector *detector)
{
    return detector->utf8_signs >= detector->evidence.total + detector->other_signs;
}

const mw_charset *mw_usual_charset(const mw_charset_detector *detector)
{
    if (detector->given)
        return detector->given;
    return detector->guess.charset && !is_mostly_utf8(detector) ? detector->guess.charset
                                                                : &mw_utf8;
}

/* What can be told of a record before its charset is known. */
typedef struct preview {
    const char *declared; /* often wrong; "" if nothing is declared, NULL if memory ran out */
    bool is_rejected;
} preview;

static preview preview_of(const mw_charset_detector *detector, const mw_frame *frame)
{
    const mw_carrier_reader *carrier = detector->carrier;
    if (carrier->yields_utf8)
        return (preview){.declared = "utf-8"};
    mw_record record = {0};
    mw_arena arena = {0};
    mw_problems problems = {0};
    mw_record_clear(&record);
    void *parser = calloc(1, carrier->parser_size + 1);
    mw_status status =
        parser ? carrier->parse(parser, frame, &(mw_parse_target){&record, &arena, &problems})
               : MW_NO_MEMORY;
    const mw_format *format = mw_format_detect(detector->formats, &record);
    preview seen = {status == MW_NO_MEMORY ? NULL : mw_format_stated_charset(format, &record),
                    status == MW_REJECTED};
    if (parser && carrier->parser_free)
        carrier->parser_free(parser);
    free(parser);
    mw_problems_free(&problems);
    mw_arena_free(&arena);
    mw_record_free(&record);
    return seen;
}

/* A record, a line, or failing those some words. */
static mw_text next_piece(mw_text bytes)
{
    size_t size = 0;
    while (size < bytes.size) {
        char byte = bytes.data[size++];
        if (byte == '\x1d' || byte == '\n' || (size >= PIECE && byte == ' '))
            break;
    }
    return mw_text_head(bytes, size);
}

/* Piece by piece, so that the UTF-8 in a file of mixed records is no evidence for a code page. */
static void weigh(mw_charset_detector *detector, mw_text bytes, uint64_t offset)
{
    if (detector->weighed_to >= offset + bytes.size)
        return;
    mw_text rest = mw_text_after(
        bytes, detector->weighed_to > offset ? (size_t)(detector->weighed_to - offset) : 0);
    detector->weighed_to = offset + bytes.size;
    for (mw_text piece; rest.size; rest = mw_text_after(rest, piece.size)) {
        piece = next_piece(rest);
        mw_utf8_tally tally = mw_tally_utf8(piece);
        if (tally.convinces)
            detector->utf8_signs += tally.good;
        else if (tally.bad || !tally.good)
            mw_evidence_add(&detector->evidence, detector->guesser, piece);
    }
}

static mw_status weigh_ahead(mw_charset_detector *detector, size_t distance, mw_error *error)
{
    mw_text ahead;
    mw_status status = mw_input_peek_beyond(detector->input, distance, &ahead, error);
    if (status != MW_OK)
        return status;
    /* A cut in mid-word would look like a fault in whichever charset it parted. */
    if (ahead.size >= distance)
        for (ahead.size = distance;
             ahead.size > distance - 64 && ahead.data[ahead.size - 1] != ' ';)
            ahead.size--;
    weigh(detector, ahead, mw_input_offset(detector->input));
    return MW_OK;
}

/* Guesses afresh, from the frame and what follows it. The frame's bytes move to a safe place. */
static mw_status guess(mw_charset_detector *detector, mw_frame *frame, const char *declared,
                       mw_error *error)
{
    mw_buffer_clear(&detector->held);
    mw_buffer_add(&detector->held, frame->bytes);
    if (detector->held.failed)
        return mw_fail_memory(error);
    frame->bytes = mw_buffer_text(&detector->held);
    uint64_t end = mw_input_offset(detector->input);
    weigh(detector, frame->bytes, end > frame->bytes.size ? end - frame->bytes.size : 0);
    for (size_t distance = NEAR;; distance = FAR) {
        mw_status status = weigh_ahead(detector, distance, error);
        if (status != MW_OK)
            return status;
        detector->guess = mw_guess_charset(detector->guesser, &detector->evidence, declared);
        if (distance == FAR || (detector->guess.charset && detector->evidence.total >= PIECE))
            break;
    }
    detector->has_disputed =
        memchr(detector->guess.is_disputed, true, sizeof detector->guess.is_disputed);
    return MW_OK;
}

static mw_status fail_unclear(const mw_charset_detector *detector, const mw_frame *frame,
                              mw_error *error)
{
    mw_buffer choices = {0};
    mw_list_choices(&detector->guess, &detector->evidence, &choices);
    mw_status status = mw_fail(
        error, MW_BAD_INPUT,
        "%s: the record at byte %" PRIu64 " is not UTF-8%s. Give the -f that reads it right:%.*s%s",
        mw_input_name(detector->input), frame->offset,
        detector->given ? ", although -f says so"
                        : ", and its bytes do not tell which charset it is in",
        MW_SHOW(mw_buffer_text(&choices)),
        detector->given
            ? ""
            : "\nor any other that \"iconv -l\" lists, or -f utf-8 if it is only damaged");
    mw_buffer_free(&choices);
    return status;
}

static mw_status fail_misdeclared(const mw_charset_detector *detector, mw_text sample,
                                  mw_error *error)
{
    mw_evidence evidence = {0};
    mw_evidence_add(&evidence, detector->guesser, sample);
    mw_guess guessed = mw_guess_charset(detector->guesser, &evidence, NULL);
    mw_guess_add_likely(&guessed, &evidence, detector->given, true);
    mw_buffer choices = {0};
    mw_list_choices(&guessed, &evidence, &choices);
    mw_status status = mw_fail(
        error, MW_BAD_INPUT,
        "%s declares %s, but does not read well in it. Give the -f that reads it right:%.*s",
        mw_input_name(detector->input), detector->given->name, MW_SHOW(mw_buffer_text(&choices)));
    mw_buffer_free(&choices);
    return status;
}

/* Tries an XML document's declared charset on the frame and what follows it in that document. */
static mw_status try_declaration(mw_charset_detector *detector, mw_frame *frame, mw_error *error)
{
    mw_text ahead;
    mw_buffer_clear(&detector->held);
    mw_buffer_add(&detector->held, frame->bytes);
    mw_status status = mw_input_peek_beyond(detector->input, NEAR, &ahead, error);
    ahead = mw_text_head(ahead, NEAR);
    mw_buffer_add(&detector->held, mw_text_head(ahead, mw_text_find(ahead, MW_TEXT("<?xml"))));
    if (status != MW_OK || detector->held.failed)
        return status == MW_OK ? mw_fail_memory(error) : status;
    mw_text sample = mw_buffer_text(&detector->held);
    frame->bytes = mw_text_head(sample, frame->bytes.size);
    detector->trusted = detector->given;
    const mw_charset *better;
    return mw_doubt_charset(detector->guesser, detector->given, sample, &better) >= MW_STRONG_DOUBT
               ? fail_misdeclared(detector, sample, error)
               : MW_OK;
}

static bool has_disputed_byte(const mw_charset_detector *detector, mw_text bytes)
{
    for (size_t i = 0; detector->has_disputed && i < bytes.size; i++) {
        i += mw_plain_prefix(mw_text_after(bytes, i));
        if (i < bytes.size && bytes.data[i] & 0x80 &&
            detector->guess.is_disputed[bytes.data[i] & 0x7F])
            return true;
    }
    return false;
}

/* Whether the guess may stand, or what is not UTF-8 is better taken for damage. */
static bool is_damage(const mw_charset_detector *detector, mw_text bytes, const char *declared)
{
    const mw_guess *guessed = &detector->guess;
    uint64_t bad = detector->evidence.total;
    if (detector->given)
        return is_mostly_utf8(detector) || bad < ENOUGH_BYTES || !guessed->reads_well;
    if (guessed->charset && strcmp(declared, "utf-8") != 0 && mw_calls_in_a_set(bytes))
        return false;
    if (guessed->charset && (bad >= ENOUGH_BYTES || strcmp(declared, guessed->charset->name) == 0))
        return bad == 0;
    return is_mostly_utf8(detector) || (bad <= MW_FEW_BYTES && !guessed->reads_well) ||
           (bad <= MW_FEW_BYTES / 2 && strcmp(declared, "utf-8") == 0);
}

/* For a frame that is not UTF-8 on the face of it, in an input with no other charset given. */
static mw_status detect_by_guess(mw_charset_detector *detector, mw_frame *frame, mw_error *error)
{
    if (!detector->guess.charset || has_disputed_byte(detector, frame->bytes)) {
        preview seen = preview_of(detector, frame);
        mw_status status =
            seen.declared ? guess(detector, frame, seen.declared, error) : mw_fail_memory(error);
        if (status != MW_OK || !seen.declared)
            return status;
        bool is_unclear = !detector->guess.charset || detector->given;
        /* A record that is rejected in any charset is no reason to stop and ask. */
        if (is_damage(detector, frame->bytes, seen.declared) || (is_unclear && seen.is_rejected)) {
            detector->guess.charset = NULL;
            frame->charset = &mw_utf8;
            return MW_OK;
        }
        if (is_unclear)
            return fail_unclear(detector, frame, error);
    }
    frame->charset = detector->guess.charset;
    frame->guesser = detector->guesser;
    frame->expected = is_mostly_utf8(detector) ? &mw_utf8 : NULL;
    detector->other_signs += FRAME_WEIGHT;
    return MW_OK;
}

/* MARC-8 may be all ASCII, with escape sequences and references for everything else. */
static mw_status detect_ascii(mw_charset_detector *detector, mw_frame *frame, mw_error *error)
{
    const mw_charset *usual = mw_usual_charset(detector);
    if (detector->given || mw_charset_has_escapes(usual)) {
        frame->charset = usual->kind == MW_CHARSET_UTF8 ? NULL : usual;
        return MW_OK;
    }
    bool has_sets = mw_calls_in_a_set(frame->bytes);
    if (!has_sets && (detector->utf8_signs || usual != &mw_utf8 ||
                      mw_text_find(frame->bytes, MW_TEXT("&#x")) == frame->bytes.size))
        return MW_OK;
    const char *declared = preview_of(detector, frame).declared;
    if (!declared)
        return mw_fail_memory(error);
    if (has_sets ? strcmp(declared, "utf-8") == 0 : strcmp(declared, "marc8") != 0)
        return MW_OK;
    if (!detector->guesser && !(detector->guesser = mw_guesser_new()))
        return mw_fail_memory(error);
    frame->charset = mw_candidate(detector->guesser, "marc8");
    frame->expected = detector->utf8_signs && is_mostly_utf8(detector) ? &mw_utf8 : NULL;
    return MW_OK;
}

/* Whether a frame that is not ASCII is UTF-8, though perhaps damaged. */
static bool is_utf8(const mw_charset_detector *detector, mw_text bytes, bool is_valid,
                    bool expects_utf8)
{
    if (is_valid && expects_utf8 && (detector->given || detector->utf8_signs))
        return true;
    /* A code page seldom gets past its first letter, which saves counting the rest. */
    size_t first = mw_plain_prefix(bytes);
    if (!expects_utf8 && first + 1 < bytes.size && !mw_is_continuation(bytes.data[first + 1]))
        return false;
    mw_utf8_tally tally = mw_tally_utf8(bytes);
    return tally.convinces && (expects_utf8 || tally.good >= 2 * tally.bad);
}

mw_status mw_detect_charset(mw_charset_detector *detector, mw_frame *frame, mw_error *error)
{
    const mw_charset *usual = mw_usual_charset(detector);
    bool expects_utf8 = usual->kind == MW_CHARSET_UTF8;
    unsigned found = mw_scan(frame->bytes);
    /* What the escapes of XML and JSON stand for is not known until they are parsed. */
    frame->may_be_doubled = found & MW_MAY_BE_DOUBLED ||
                            (detector->carrier->yields_utf8 && mw_has_escapes(frame->bytes));
    if (!(found & MW_NOT_ASCII)) {
        if (usual->keeps_ascii && (detector->carrier->yields_utf8 || !mw_has_escapes(frame->bytes)))
            return MW_OK;
        return detect_ascii(detector, frame, error);
    }
    if (is_utf8(detector, frame->bytes, !(found & MW_NOT_UTF8), expects_utf8)) {
        detector->utf8_signs += FRAME_WEIGHT;
        frame->charset = found & MW_NOT_UTF8 ? &mw_utf8 : NULL;
        frame->expected = expects_utf8 ? NULL : usual;
        return MW_OK;
    }
    if (!detector->guesser && !(detector->guesser = mw_guesser_new()))
        return mw_fail_memory(error);
    if (expects_utf8 || !detector->given) {
        mw_status status = detect_by_guess(detector, frame, error);
        detector->utf8_signs += frame->charset == &mw_utf8 && !(found & MW_NOT_UTF8);
        return status;
    }
    frame->charset = detector->given;
    frame->guesser = detector->guesser;
    return detector->given == detector->trusted ? MW_OK : try_declaration(detector, frame, error);
}

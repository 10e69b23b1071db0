/* Settles each frame's charset by its bytes. */
#include "carrier/charset_detector.h"

#include <inttypes.h>
#include <stdlib.h>

#include "text/decode.h"
#include "text/scan.h"

enum {
    NEAR = 128 * 1024,     /* how far ahead to look first */
    FAR = 2 * 1024 * 1024, /* and if that leaves it open */
    PIECE = 2048,
    FEW_BYTES = 4, /* so many bad bytes are damage rather than a charset */
    ENOUGH_BYTES = 8,
    FRAME_WEIGHT = 8 /* a frame that has been judged counts as so many characters */
};

void mw_judge_free(mw_judge *judge)
{
    mw_guesser_free(judge->guesser);
    mw_buffer_free(&judge->held);
}

static bool is_mostly_utf8(const mw_judge *judge)
{
    return judge->utf8_signs >= judge->evidence.total + judge->other_signs;
}

const mw_charset *mw_judge_charset(const mw_judge *judge)
{
    if (judge->given)
        return judge->given;
    return judge->guess.charset && !is_mostly_utf8(judge) ? judge->guess.charset : &mw_utf8;
}

static const char *declared_in(const mw_record *record)
{
    enum {
        CHARSETS = 26 /* where UNIMARC's 100$a names its first two sets */
    };
    if (mw_format_detect(record) == MW_FORMAT_MARC21)
        return !record->has_leader ? "" : record->leader[9] == 'a' ? "utf-8" : "marc8";
    mw_text sets = mw_text_after(mw_record_value(record, "100", 'a'), CHARSETS);
    return mw_text_starts(sets, MW_TEXT("0103")) ? "iso5426"
           : mw_text_starts(sets, MW_TEXT("50")) ? "utf-8"
                                                 : "";
}

/* What can be told of a record before its charset is known. */
typedef struct preview {
    const char *declared; /* often wrong; "" if nothing is declared, NULL if memory ran out */
    bool is_rejected;
} preview;

static preview preview_of(const mw_judge *judge, const mw_frame *frame)
{
    const mw_carrier_reader *carrier = judge->carrier;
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
    preview seen = {status == MW_NO_MEMORY ? NULL : declared_in(&record), status == MW_REJECTED};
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
static void weigh(mw_judge *judge, mw_text bytes, uint64_t offset)
{
    if (judge->weighed_to >= offset + bytes.size)
        return;
    mw_text rest =
        mw_text_after(bytes, judge->weighed_to > offset ? (size_t)(judge->weighed_to - offset) : 0);
    judge->weighed_to = offset + bytes.size;
    for (mw_text piece; rest.size; rest = mw_text_after(rest, piece.size)) {
        piece = next_piece(rest);
        mw_utf8_tally tally = mw_tally_utf8(piece);
        if (tally.convinces)
            judge->utf8_signs += tally.good;
        else if (tally.bad || !tally.good)
            mw_evidence_add(&judge->evidence, judge->guesser, piece);
    }
}

static mw_status weigh_ahead(mw_judge *judge, size_t distance, mw_error *error)
{
    mw_text ahead;
    mw_status status = mw_input_peek(judge->input, distance, &ahead, error);
    if (status != MW_OK)
        return status;
    /* A cut in mid-word would look like a fault in whichever charset it parted. */
    if (ahead.size >= distance)
        for (ahead.size = distance;
             ahead.size > distance - 64 && ahead.data[ahead.size - 1] != ' ';)
            ahead.size--;
    weigh(judge, ahead, mw_input_offset(judge->input));
    return MW_OK;
}

/* Guesses afresh, from the frame and what follows it. The frame's bytes move to a safe place. */
static mw_status guess(mw_judge *judge, mw_frame *frame, const char *declared, mw_error *error)
{
    mw_buffer_clear(&judge->held);
    mw_buffer_add(&judge->held, frame->bytes);
    if (judge->held.failed)
        return mw_fail_memory(error);
    frame->bytes = mw_buffer_text(&judge->held);
    uint64_t end = mw_input_offset(judge->input);
    weigh(judge, frame->bytes, end > frame->bytes.size ? end - frame->bytes.size : 0);
    for (size_t distance = NEAR;; distance = FAR) {
        mw_status status = weigh_ahead(judge, distance, error);
        if (status != MW_OK)
            return status;
        judge->guess = mw_guess_charset(judge->guesser, &judge->evidence, declared);
        if (distance == FAR || (judge->guess.charset && judge->evidence.total >= PIECE))
            break;
    }
    judge->has_disputed = memchr(judge->guess.is_disputed, true, sizeof judge->guess.is_disputed);
    return MW_OK;
}

static bool is_read_otherwise(const mw_guess *guessed, unsigned char byte)
{
    for (size_t i = 1; i < MW_COUNT(guessed->likely) && guessed->likely[i]; i++)
        if (guessed->likely[i]->page[byte] != guessed->likely[0]->page[byte])
            return true;
    return false;
}

/* Some words of the frame, starting shortly before a byte on which the likely charsets differ. */
static mw_text telling_words(const mw_guess *guessed, mw_text bytes)
{
    enum {
        BEFORE = 24,
        SIZE = 56
    };
    size_t at = 0;
    while (at < bytes.size && !is_read_otherwise(guessed, (unsigned char)bytes.data[at]))
        at++;
    if (at == bytes.size)
        at = mw_plain_prefix(bytes);
    size_t start = at, end = at;
    while (start && at - start < BEFORE && (unsigned char)bytes.data[start - 1] >= ' ' &&
           bytes.data[start - 1] != '>')
        start--;
    start += start && start < at && bytes.data[start - 1] == '\x1f';
    while (end < bytes.size && end - start < SIZE && (unsigned char)bytes.data[end] >= ' ' &&
           bytes.data[end] != '<')
        end++;
    return mw_text_after(mw_text_head(bytes, end), start);
}

/* A line for each likely charset, with what it makes of some of the bytes. */
static mw_buffer list_choices(const mw_guess *guessed, mw_text bytes)
{
    mw_text words = telling_words(guessed, bytes);
    mw_buffer choices = {0};
    mw_decoder decoder = {0};
    for (size_t i = 0; i < MW_COUNT(guessed->likely) && guessed->likely[i]; i++) {
        mw_buffer_format(&choices, "\n  -f %-14s", guessed->likely[i]->name);
        mw_decode(&decoder, guessed->likely[i], words, &choices, &(mw_bad_bytes){0});
    }
    mw_decoder_free(&decoder);
    return choices;
}

static mw_status fail_unclear(const mw_judge *judge, const mw_frame *frame, mw_error *error)
{
    mw_buffer choices = list_choices(&judge->guess, frame->bytes);
    mw_status status = mw_fail(
        error, MW_BAD_INPUT,
        "%s: the record at byte %" PRIu64 " is not UTF-8%s. Give the -f that reads it right:%.*s%s",
        mw_input_name(judge->input), frame->offset,
        judge->given ? ", although -f says so"
                     : ", and its bytes do not tell which charset it is in",
        MW_SHOW(mw_buffer_text(&choices)),
        judge->given ? ""
                     : "\nor any other that \"iconv -l\" lists, or -f utf-8 if it is only damaged");
    mw_buffer_free(&choices);
    return status;
}

static mw_status fail_misdeclared(const mw_judge *judge, mw_text sample, mw_error *error)
{
    mw_evidence evidence = {0};
    mw_evidence_add(&evidence, judge->guesser, sample);
    mw_guess guessed = mw_guess_charset(judge->guesser, &evidence, NULL);
    /* The declared charset comes last, for comparison. */
    size_t last = 1;
    while (last + 1 < MW_COUNT(guessed.likely) && guessed.likely[last] &&
           strcmp(guessed.likely[last]->name, judge->given->name) != 0)
        last++;
    guessed.likely[last++] = judge->given;
    if (last < MW_COUNT(guessed.likely))
        guessed.likely[last] = NULL;
    mw_buffer choices = list_choices(&guessed, sample);
    mw_status status = mw_fail(
        error, MW_BAD_INPUT,
        "%s declares %s, but does not read well in it. Give the -f that reads it right:%.*s",
        mw_input_name(judge->input), judge->given->name, MW_SHOW(mw_buffer_text(&choices)));
    mw_buffer_free(&choices);
    return status;
}

/* Tries an XML document's declared charset on the frame and what follows it in that document. */
static mw_status try_declaration(mw_judge *judge, mw_frame *frame, mw_error *error)
{
    mw_text ahead;
    mw_buffer_clear(&judge->held);
    mw_buffer_add(&judge->held, frame->bytes);
    mw_status status = mw_input_peek(judge->input, NEAR, &ahead, error);
    ahead = mw_text_head(ahead, NEAR);
    mw_buffer_add(&judge->held, mw_text_head(ahead, mw_text_find(ahead, MW_TEXT("<?xml"))));
    if (status != MW_OK || judge->held.failed)
        return status == MW_OK ? mw_fail_memory(error) : status;
    mw_text sample = mw_buffer_text(&judge->held);
    frame->bytes = mw_text_head(sample, frame->bytes.size);
    judge->trusted = judge->given;
    const mw_charset *better;
    return mw_doubt_charset(judge->guesser, judge->given, sample, &better) >= MW_STRONG_DOUBT
               ? fail_misdeclared(judge, sample, error)
               : MW_OK;
}

static bool has_disputed_byte(const mw_judge *judge, mw_text bytes)
{
    for (size_t i = 0; judge->has_disputed && i < bytes.size; i++) {
        i += mw_plain_prefix(mw_text_after(bytes, i));
        if (i < bytes.size && bytes.data[i] & 0x80 &&
            judge->guess.is_disputed[bytes.data[i] & 0x7F])
            return true;
    }
    return false;
}

/* Whether the guess may stand, or what is not UTF-8 is better taken for damage. */
static bool is_damage(const mw_judge *judge, const char *declared)
{
    const mw_guess *guessed = &judge->guess;
    uint64_t bad = judge->evidence.total;
    if (judge->given)
        return is_mostly_utf8(judge) || bad < ENOUGH_BYTES || !guessed->reads_well;
    if (guessed->charset && (bad >= ENOUGH_BYTES || strcmp(declared, guessed->charset->name) == 0))
        return bad == 0;
    return is_mostly_utf8(judge) || (bad <= FEW_BYTES && !guessed->reads_well) ||
           (bad <= FEW_BYTES / 2 && strcmp(declared, "utf-8") == 0);
}

/* For a frame that is not UTF-8 on the face of it, in an input that no other charset was given for.
 */
static mw_status judge_by_guess(mw_judge *judge, mw_frame *frame, mw_error *error)
{
    if (!judge->guess.charset || has_disputed_byte(judge, frame->bytes)) {
        preview seen = preview_of(judge, frame);
        mw_status status =
            seen.declared ? guess(judge, frame, seen.declared, error) : mw_fail_memory(error);
        if (status != MW_OK || !seen.declared)
            return status;
        bool is_unclear = !judge->guess.charset || judge->given;
        /* A record that is rejected in any charset is no reason to stop and ask. */
        if (is_damage(judge, seen.declared) || (is_unclear && seen.is_rejected)) {
            judge->guess.charset = NULL;
            frame->charset = &mw_utf8;
            return MW_OK;
        }
        if (is_unclear)
            return fail_unclear(judge, frame, error);
    }
    frame->charset = judge->guess.charset;
    frame->guesser = judge->guesser;
    frame->expected = is_mostly_utf8(judge) ? &mw_utf8 : NULL;
    judge->other_signs += FRAME_WEIGHT;
    return MW_OK;
}

/* MARC-8 may be all ASCII, with escape sequences and references for everything else. */
static mw_status judge_ascii(mw_judge *judge, mw_frame *frame, mw_error *error)
{
    const mw_charset *usual = mw_judge_charset(judge);
    if (judge->given || mw_charset_has_escapes(usual)) {
        frame->charset = usual->kind == MW_CHARSET_UTF8 ? NULL : usual;
        return MW_OK;
    }
    bool has_sets = mw_calls_in_a_set(frame->bytes);
    if (!has_sets && (judge->utf8_signs || usual != &mw_utf8 ||
                      mw_text_find(frame->bytes, MW_TEXT("&#x")) == frame->bytes.size))
        return MW_OK;
    const char *declared = preview_of(judge, frame).declared;
    if (!declared)
        return mw_fail_memory(error);
    if (has_sets ? strcmp(declared, "utf-8") == 0 : strcmp(declared, "marc8") != 0)
        return MW_OK;
    if (!judge->guesser && !(judge->guesser = mw_guesser_new()))
        return mw_fail_memory(error);
    frame->charset = mw_candidate(judge->guesser, "marc8");
    frame->expected = judge->utf8_signs && is_mostly_utf8(judge) ? &mw_utf8 : NULL;
    return MW_OK;
}

/* Whether a frame that is not ASCII is UTF-8, though perhaps damaged. */
static bool is_utf8(const mw_judge *judge, mw_text bytes, bool is_valid, bool expects_utf8)
{
    if (is_valid && expects_utf8 && (judge->given || judge->utf8_signs))
        return true;
    /* A code page seldom gets past its first letter, which saves counting the rest. */
    size_t first = mw_plain_prefix(bytes);
    if (!expects_utf8 && first + 1 < bytes.size && !mw_is_continuation(bytes.data[first + 1]))
        return false;
    mw_utf8_tally tally = mw_tally_utf8(bytes);
    return tally.convinces && (expects_utf8 || tally.good >= 2 * tally.bad);
}

mw_status mw_judge_frame(mw_judge *judge, mw_frame *frame, mw_error *error)
{
    const mw_charset *usual = mw_judge_charset(judge);
    bool expects_utf8 = usual->kind == MW_CHARSET_UTF8;
    unsigned found = mw_scan(frame->bytes);
    /* What the escapes of XML and JSON stand for is not known until they are parsed. */
    frame->may_be_doubled =
        found & MW_MAY_BE_DOUBLED || (judge->carrier->yields_utf8 && mw_has_escapes(frame->bytes));
    if (!(found & MW_NOT_ASCII)) {
        if (usual->keeps_ascii && (judge->carrier->yields_utf8 || !mw_has_escapes(frame->bytes)))
            return MW_OK;
        return judge_ascii(judge, frame, error);
    }
    if (is_utf8(judge, frame->bytes, !(found & MW_NOT_UTF8), expects_utf8)) {
        judge->utf8_signs += FRAME_WEIGHT;
        frame->charset = found & MW_NOT_UTF8 ? &mw_utf8 : NULL;
        frame->expected = expects_utf8 ? NULL : usual;
        return MW_OK;
    }
    if (!judge->guesser && !(judge->guesser = mw_guesser_new()))
        return mw_fail_memory(error);
    if (expects_utf8 || !judge->given) {
        mw_status status = judge_by_guess(judge, frame, error);
        judge->utf8_signs += frame->charset == &mw_utf8 && !(found & MW_NOT_UTF8);
        return status;
    }
    frame->charset = judge->given;
    frame->guesser = judge->guesser;
    return judge->given == judge->trusted ? MW_OK : try_declaration(judge, frame, error);
}

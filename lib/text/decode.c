/* Turns text in any charset into UTF-8. */
#include "text/decode.h"

#include "text/scan.h"
#include "text/unicode.h"

enum {
    MOST_MARKS = 8, /* on one letter */
    EACC = '1',     /* the final byte of MARC-8's East Asian set, of three bytes a character */
    INITIAL = 0
};

void mw_decoder_free(mw_decoder *decoder)
{
    if (decoder->eacc)
        (void)yaz_iconv_close(decoder->eacc);
    if (decoder->multibyte_name[0])
        (void)iconv_close(decoder->multibyte);
    *decoder = (mw_decoder){0};
}

static void add_bad(mw_buffer *out, mw_bad_bytes *bad, char byte)
{
    if (!bad->count++) {
        bad->first = (unsigned char)byte;
        bad->first_at = out->size;
    }
    mw_utf8_add(out, MW_REPLACEMENT);
}

/* A character that is cut short is one fault, however many of its bytes are left. */
static size_t size_of_bad_utf8(mw_text text)
{
    unsigned char lead = (unsigned char)text.data[0];
    size_t most = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 1, size = 1;
    while (size < most && size < text.size && mw_is_continuation(text.data[size]))
        size++;
    return size;
}

static void decode_utf8(mw_text text, mw_buffer *out, mw_bad_bytes *bad)
{
    while (text.size) {
        uint32_t character;
        size_t size = mw_plain_prefix(text);
        if (size || (size = mw_utf8_next(text, &character))) {
            mw_buffer_add(out, mw_text_head(text, size));
        } else {
            add_bad(out, bad, text.data[0]);
            size = size_of_bad_utf8(text);
        }
        text = mw_text_after(text, size);
    }
}

static void decode_page(const mw_charset *charset, mw_text text, mw_buffer *out, mw_bad_bytes *bad)
{
    for (size_t i = 0; i < text.size; i++) {
        uint32_t character = charset->page[(unsigned char)text.data[i]];
        if (character < 0x80)
            mw_buffer_add_byte(out, (char)character);
        else if (character == MW_NO_CHARACTER)
            add_bad(out, bad, text.data[i]);
        else
            mw_utf8_add(out, character);
    }
}

static void decode_by_iconv(mw_decoder *decoder, const mw_charset *charset, mw_text text,
                            mw_buffer *out, mw_bad_bytes *bad)
{
    if (strcmp(decoder->multibyte_name, charset->name) != 0) {
        mw_decoder_free(decoder);
        if (!mw_iconv_open(&decoder->multibyte, "UTF-8", charset->name)) {
            out->failed = true;
            return;
        }
        memcpy(decoder->multibyte_name, charset->name, sizeof charset->name);
    }
    while (mw_iconv_add(decoder->multibyte, &text, out) && text.size) {
        add_bad(out, bad, text.data[0]);
        text = mw_text_after(text, 1);
    }
    (void)mw_iconv_add(decoder->multibyte, NULL, out);
}

/* ISO 5426 and MARC-8 follow ISO 2022: one set serves the bytes below 128, and one those above. */
typedef struct reading {
    mw_decoder *decoder;
    const mw_charset *charset;
    char sets[2]; /* final bytes, or INITIAL */
    uint32_t marks[MOST_MARKS];
    size_t mark_count;
    char first_mark;
    size_t open_halves; /* double diacritics that were given whole, and whose right half is due */
    mw_buffer *out;
    mw_bad_bytes *bad;
} reading;

static bool is_one_of(mw_text text, size_t at, const char *bytes)
{
    return at < text.size && text.data[at] && strchr(bytes, text.data[at]);
}

/* Follows the escape sequence that the text starts with, and gives its size, or 0 if it is bad. */
static size_t escape(mw_text text, char sets[2])
{
    if (is_one_of(text, 1, "bpgs")) {
        sets[0] = (char)(text.data[1] == 's' ? INITIAL : text.data[1]);
        return 2;
    }
    size_t at = 1 + is_one_of(text, 1, "$");
    bool is_upper = is_one_of(text, at, ")-");
    at += is_one_of(text, at, "(,)-");
    at += is_one_of(text, at, "!");
    if (at == 1 || !is_one_of(text, at, is_upper ? "1P" MW_SET_FINALS : "1B" MW_SET_FINALS))
        return 0;
    sets[is_upper] = (char)(is_one_of(text, at, "BP") ? INITIAL : text.data[at]);
    return at + 1;
}

/* ISO 2022 spells the control code 0x80 + n as ESC and 0x40 + n. ISO 6630's marks are 8 and 9. */
uint32_t mw_escaped_non_sort_mark(mw_text text)
{
    if (!is_one_of(text, 0, "\x1b") || !is_one_of(text, 1, "HI"))
        return 0;
    return text.data[1] == 'H' ? MW_NON_SORT_BEGIN : MW_NON_SORT_END;
}

size_t mw_upper_set_span(mw_text text)
{
    char sets[2] = {INITIAL, INITIAL};
    size_t at = 0;
    do {
        size_t size = is_one_of(text, at, "\x1b") ? escape(mw_text_after(text, at), sets) : 0;
        if (sets[1] == INITIAL || sets[1] == 'E')
            break;
        at += size ? size : 1;
    } while (at < text.size && !is_one_of(text, at, "\x1e\r\n"));
    return at;
}

bool mw_calls_in_a_set(mw_text text)
{
    char sets[2] = {INITIAL, INITIAL};
    for (size_t at; (at = mw_text_find(text, MW_TEXT("\x1b"))) < text.size;) {
        bool was_called = sets[0] != INITIAL;
        size_t size = escape(mw_text_after(text, at), sets);
        /* A stray ESC before a "b" is too easily had, so the short kind counts once closed. */
        if (size && (was_called || (size > 2 && (sets[0] != INITIAL || sets[1] != INITIAL))))
            return true;
        text = mw_text_after(text, at + 1);
    }
    return false;
}

static int hex_digit(char c)
{
    char lower = (char)(c | 0x20);
    return mw_is_digit(c) ? c - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

size_t mw_character_reference(mw_text text, uint32_t *character)
{
    if (!mw_text_starts(text, MW_TEXT("&#x")))
        return 0;
    size_t at = 3;
    for (*character = 0; at < text.size && at < 9 && hex_digit(text.data[at]) >= 0; at++)
        *character = *character * 16 + (uint32_t)hex_digit(text.data[at]);
    bool is_character =
        *character > 0x1F && *character <= 0x10FFFF && (*character < 0xD800 || *character > 0xDFFF);
    return (is_character || *character == MW_ESC) && is_one_of(text, at, ";") ? at + 1 : 0;
}

static size_t read_eacc(mw_decoder *decoder, mw_text text, uint32_t *character)
{
    char probe[6] = {MW_ESC, '$', EACC}, room[MW_YAZ_ROOM];
    *character = MW_NO_CHARACTER;
    for (size_t i = 0; i < 3; i++) {
        if (i == text.size || (text.data[i] & 0x7F) < ' ')
            return i ? i : 1;
        probe[3 + i] = (char)(text.data[i] & 0x7F);
    }
    if (!decoder->eacc && !(decoder->eacc = mw_yaz_open("utf-8", "marc8")))
        return 3;
    if (!mw_utf8_next(mw_yaz_convert(decoder->eacc, (mw_text){probe, 6}, room), character))
        *character = MW_NO_CHARACTER;
    return 3;
}

/* The table entry for what the text starts with, and its size. */
static size_t read_character(const reading *state, mw_text text, uint32_t *entry)
{
    unsigned char byte = (unsigned char)text.data[0];
    char set = (char)((byte & 0x7F) > ' ' ? state->sets[byte >> 7] : INITIAL);
    bool is_marc8 = state->charset->kind == MW_CHARSET_MARC8;
    if (set == EACC)
        return read_eacc(state->decoder, text, entry);
    if (set == INITIAL || (set == 'E' && is_marc8)) {
        bool may_refer = is_marc8 && byte == '&' && !state->decoder->keeps_references;
        size_t size = may_refer ? mw_character_reference(text, entry) : 0;
        if (size)
            return size;
        *entry = state->charset->page[set == INITIAL ? byte : byte | 0x80];
        return 1;
    }
    static const char finals[] = MW_SET_FINALS;
    *entry = state->charset->sets[strchr(finals, set) - finals][byte & 0x7F];
    return 1;
}

static void add_marks(reading *state)
{
    for (size_t i = 0; i < state->mark_count; i++)
        mw_utf8_add(state->out, state->marks[i]);
    state->mark_count = 0;
}

/* A diacritic with no letter after it would land on the letter before. */
static void end_marks(reading *state)
{
    if (state->mark_count)
        add_bad(state->out, state->bad, state->first_mark);
    state->mark_count = 0;
}

/* ISO 5426 has one left half for the double tilde and the ligature; the right half tells which. */
static bool is_ligature_ahead(const reading *state, mw_text text)
{
    for (size_t i = 1; i < text.size && i <= MOST_MARKS; i++) {
        uint32_t half = state->charset->page[(unsigned char)text.data[i]] ^ MW_MARK;
        if (half == MW_LIGATURE_RIGHT || half == MW_DOUBLE_TILDE_RIGHT)
            return half == MW_LIGATURE_RIGHT;
    }
    return false;
}

/* Gives a double diacritic whole at its left half. False for the right half that it stands for. */
static bool join_halves(reading *state, mw_text text, uint32_t *entry)
{
    uint32_t mark = *entry ^ MW_MARK;
    if (mark == MW_DOUBLE_TILDE && state->charset->kind == MW_CHARSET_ISO5426 &&
        is_ligature_ahead(state, text))
        *entry = MW_LIGATURE | MW_MARK;
    state->open_halves += mark == MW_DOUBLE_TILDE || mark == MW_LIGATURE;
    if (!state->open_halves || (mark != MW_LIGATURE_RIGHT && mark != MW_DOUBLE_TILDE_RIGHT))
        return true;
    state->open_halves--;
    return false;
}

static void add_entry(reading *state, uint32_t entry, char byte)
{
    if (entry & MW_MARK && state->mark_count < MOST_MARKS) {
        if (!state->mark_count)
            state->first_mark = byte;
        state->marks[state->mark_count++] = entry & ~(uint32_t)MW_MARK;
        return;
    }
    if (entry == '\n' || entry == '\r') {
        end_marks(state);
        state->sets[0] = state->sets[1] = INITIAL;
        state->open_halves = 0;
    }
    if (entry & (MW_MARK | MW_NO_CHARACTER))
        add_bad(state->out, state->bad, byte);
    else
        mw_utf8_add(state->out, entry);
    add_marks(state);
}

/* Copies the ASCII that the text starts with, and gives its size. */
static size_t add_plain(const reading *state, mw_text text)
{
    if (state->mark_count || state->sets[0] != INITIAL || state->sets[1] != INITIAL)
        return 0;
    mw_text plain = mw_text_head(text, mw_plain_prefix(text));
    const char *reference = state->charset->kind == MW_CHARSET_MARC8 && plain.size
                                ? memchr(plain.data, '&', plain.size)
                                : NULL;
    if (reference)
        plain.size = (size_t)(reference - plain.data);
    mw_buffer_add(state->out, plain);
    return plain.size;
}

static void decode_with_escapes(reading *state, mw_text text)
{
    enum {
        STRIDE = 256 /* keeps the time linear when every other byte is an ampersand */
    };
    for (size_t size; text.size; text = mw_text_after(text, size)) {
        if ((size = add_plain(state, mw_text_head(text, STRIDE))))
            continue;
        uint32_t entry = mw_escaped_non_sort_mark(text);
        if (entry) {
            size = 2;
        } else if (text.data[0] != MW_ESC) {
            size = read_character(state, text, &entry);
        } else if ((size = escape(text, state->sets))) {
            continue;
        } else {
            entry = MW_NO_CHARACTER;
            size = 1;
        }
        if (join_halves(state, text, &entry))
            add_entry(state, entry, text.data[0]);
    }
    end_marks(state);
    state->decoder->upper_set = state->sets[1];
}

void mw_decode(mw_decoder *decoder, const mw_charset *charset, mw_text text, mw_buffer *out,
               mw_bad_bytes *bad)
{
    decoder->upper_set = INITIAL;
    mw_decode_further(decoder, charset, text, out, bad);
}

void mw_decode_further(mw_decoder *decoder, const mw_charset *charset, mw_text text, mw_buffer *out,
                       mw_bad_bytes *bad)
{
    if (charset->kind == MW_CHARSET_UTF8)
        decode_utf8(text, out, bad);
    else if (charset->kind == MW_CHARSET_PAGE)
        decode_page(charset, text, out, bad);
    else if (mw_charset_has_escapes(charset))
        decode_with_escapes(&(reading){.decoder = decoder,
                                       .charset = charset,
                                       .sets = {INITIAL, decoder->upper_set},
                                       .out = out,
                                       .bad = bad},
                            text);
    else
        decode_by_iconv(decoder, charset, text, out, bad);
}

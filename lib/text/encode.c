/* Turns UTF-8 into any charset. */
#include "text/encode.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "text/decode.h"
#include "text/scan.h"
#include "text/unicode.h"

enum {
    MOST_PARTS = 12, /* a letter and its diacritics */
    EACC = '1',
    INITIAL = 0
};

/* How a character is written. */
typedef struct spelling {
    uint32_t character;
    uint32_t rank; /* of two spellings, the one of lower rank is used */
    char set;      /* the final byte of the escape sequence that it needs, or INITIAL */
    bool is_mark;
    char bytes[3]; /* only EACC has more than one */
} spelling;

struct mw_encoder {
    const mw_charset *charset;
    bool writes_references;
    bool has_converter;
    iconv_t converter;
    mw_decoder decoder; /* with `read_back`, to check the converter */
    mw_buffer read_back;
    const char *ordered_name; /* what iconv is asked for when the byte order is ours to choose */
    yaz_iconv_t eacc;
    char sets[2];        /* those in force as G0 and G1 */
    uint32_t right_half; /* of a double diacritic, owed to the next letter */
    size_t count;
    spelling spellings[256 + (sizeof MW_SET_FINALS - 1) * 128];
};

static int compare_characters(const void *a, const void *b)
{
    const spelling *left = a, *right = b;
    return (left->character > right->character) - (left->character < right->character);
}

static int compare_spellings(const void *a, const void *b)
{
    const spelling *left = a, *right = b;
    int order = compare_characters(a, b);
    return order ? order : (left->rank > right->rank) - (left->rank < right->rank);
}

static void list_table(mw_encoder *encoder, const uint32_t *table, size_t size, char set)
{
    for (size_t byte = 0; byte < size; byte++) {
        if (table[byte] & MW_NO_CHARACTER)
            continue;
        if (byte == MW_ESC && mw_charset_has_escapes(encoder->charset))
            continue;
        encoder->spellings[encoder->count] = (spelling){table[byte] & ~(uint32_t)MW_MARK,
                                                        (uint32_t)encoder->count,
                                                        set,
                                                        table[byte] & MW_MARK,
                                                        {(char)byte}};
        encoder->count++;
    }
}

/* ISO 5426 gets no other sets, since a record would have to declare each. */
static void list_spellings(mw_encoder *encoder)
{
    const mw_charset *charset = encoder->charset;
    list_table(encoder, charset->page, 256, INITIAL);
    for (size_t i = 0; charset->kind == MW_CHARSET_MARC8 && i < MW_COUNT(charset->sets); i++)
        list_table(encoder, charset->sets[i], 128, MW_SET_FINALS[i]);
    spelling *all = encoder->spellings;
    qsort(all, encoder->count, sizeof *all, compare_spellings);
    size_t kept = 0;
    for (size_t i = 0; i < encoder->count; i++)
        if (!kept || all[i].character != all[kept - 1].character)
            all[kept++] = all[i];
    encoder->count = kept;
}

mw_encoder *mw_encoder_new(const mw_charset *charset, bool writes_references)
{
    mw_encoder *encoder = calloc(1, sizeof *encoder);
    if (!encoder)
        return NULL;
    encoder->charset = charset;
    encoder->writes_references = writes_references || charset->kind == MW_CHARSET_MARC8;
    if (charset->kind == MW_CHARSET_PAGE || mw_charset_has_escapes(charset)) {
        list_spellings(encoder);
        if (charset->kind != MW_CHARSET_MARC8 || (encoder->eacc = mw_yaz_open("marc8", "utf-8")))
            return encoder;
    } else {
        /* Left to choose, iconv would write a byte-order mark before every record. */
        if (strcmp(charset->name, "utf-16") == 0)
            encoder->ordered_name = "UTF-16LE";
        const char *name = encoder->ordered_name ? encoder->ordered_name : charset->name;
        if ((encoder->has_converter = mw_iconv_open(&encoder->converter, name, "UTF-8")))
            return encoder;
    }
    mw_encoder_free(encoder);
    return NULL;
}

void mw_encoder_free(mw_encoder *encoder)
{
    if (!encoder)
        return;
    if (encoder->has_converter)
        (void)iconv_close(encoder->converter);
    if (encoder->eacc)
        (void)yaz_iconv_close(encoder->eacc);
    mw_decoder_free(&encoder->decoder);
    mw_buffer_free(&encoder->read_back);
    free(encoder);
}

void mw_encode_start(mw_encoder *encoder, mw_buffer *out)
{
    if (encoder->ordered_name)
        mw_encode(encoder, MW_TEXT("\xEF\xBB\xBF"), out, &(mw_lacking){0});
}

/* Appends, in ASCII, what stands for a character that the charset lacks. */
static void add_lacking(const mw_encoder *encoder, uint32_t character, mw_buffer *out,
                        mw_lacking *lacking)
{
    if (encoder->writes_references) {
        mw_buffer_format(out, "&#x%04X;", (unsigned)character);
    } else if (character == MW_NON_SORT_BEGIN || character == MW_NON_SORT_END ||
               character == 0x88 || character == 0x89) {
        lacking->non_sort_marks++;
    } else {
        if (!lacking->count++)
            lacking->first = character;
        mw_buffer_add_byte(out, '?');
    }
}

/*
 * Appends the text if iconv converts it to something that reads back. It may give a look-alike and
 * call that success, as a backslash for the yen sign.
 */
static bool add_converted(mw_encoder *encoder, mw_text text, mw_buffer *out)
{
    size_t start = out->size;
    mw_text rest = text;
    bool is_exact = !mw_iconv_add(encoder->converter, &rest, out);
    (void)mw_iconv_add(encoder->converter, NULL, out);
    if (is_exact && encoder->charset->kind != MW_CHARSET_WIDE) {
        mw_buffer_clear(&encoder->read_back);
        mw_decode(&encoder->decoder, encoder->charset, mw_text_after(mw_buffer_text(out), start),
                  &encoder->read_back, &(mw_bad_bytes){0});
        out->failed |= encoder->read_back.failed;
        is_exact = mw_text_equal(mw_buffer_text(&encoder->read_back), text);
    }
    if (!is_exact)
        out->size = start;
    return is_exact;
}

static void encode_by_iconv(mw_encoder *encoder, mw_text text, mw_buffer *out, mw_lacking *lacking)
{
    if (add_converted(encoder, text, out))
        return;
    uint32_t character;
    for (size_t size; (size = mw_utf8_next(text, &character)); text = mw_text_after(text, size))
        if (!add_converted(encoder, mw_text_head(text, size), out))
            add_lacking(encoder, character, out, lacking);
}

/* The character under which the charset's tables list the left half of a double diacritic. */
static uint32_t as_listed(const mw_charset *charset, uint32_t character)
{
    if (!mw_charset_has_escapes(charset))
        return character;
    if (character == MW_LIGATURE || character == MW_LIGATURE_LEFT)
        return charset->kind == MW_CHARSET_MARC8 ? MW_LIGATURE : MW_DOUBLE_TILDE;
    return character == MW_DOUBLE_TILDE_LEFT ? MW_DOUBLE_TILDE : character;
}

static bool spell(const mw_encoder *encoder, uint32_t character, spelling *found)
{
    enum {
        FIRST_EAST_ASIAN = 0x2014 /* EACC has a few dashes and quotes of its own */
    };
    spelling key = {.character = as_listed(encoder->charset, character)};
    const spelling *listed =
        bsearch(&key, encoder->spellings, encoder->count, sizeof *listed, compare_characters);
    if (listed) {
        *found = *listed;
        found->character = character;
    }
    if (listed || !encoder->eacc || character < FIRST_EAST_ASIAN)
        return listed;
    utf8proc_uint8_t bytes[4];
    char room[MW_YAZ_ROOM];
    size_t size = (size_t)utf8proc_encode_char((utf8proc_int32_t)character, bytes);
    mw_text answer = mw_yaz_convert(encoder->eacc, (mw_text){(const char *)bytes, size}, room);
    if (answer.size < 6 || !mw_text_starts(answer, MW_TEXT("\x1b$1")))
        return false;
    *found = (spelling){.character = character, .set = EACC, .bytes = {room[3], room[4], room[5]}};
    return true;
}

static bool has_short_escape(char set)
{
    return set == 'b' || set == 'p' || set == 'g';
}

/* Extended Cyrillic and Arabic. Some readers know these only as G1, where LC's tables put them. */
static bool is_upper(char set)
{
    return set == 'Q' || set == '4';
}

static void call_in_lower(mw_encoder *encoder, char set, mw_buffer *out)
{
    if (set == encoder->sets[0])
        return;
    bool left_short = has_short_escape(encoder->sets[0]);
    if (left_short)
        mw_buffer_add(out, MW_TEXT("\x1bs"));
    if (has_short_escape(set))
        mw_buffer_add(out, (mw_text){(char[]){MW_ESC, set}, 2});
    else if (set != INITIAL || !left_short)
        mw_buffer_add(
            out, (mw_text){(char[]){MW_ESC, set == EACC ? '$' : '(', (char)(set ? set : 'B')}, 3});
    encoder->sets[0] = set;
}

/* ANSEL is registered as "!E", but pymarc takes the "E" of that for text. */
static void call_in_upper(mw_encoder *encoder, char set, mw_buffer *out)
{
    if (set != encoder->sets[1])
        mw_buffer_add(out, (mw_text){(char[]){MW_ESC, ')', (char)(set ? set : 'E')}, 3});
    encoder->sets[1] = set;
}

static void call_in(mw_encoder *encoder, char set, mw_buffer *out)
{
    /* In EACC, some readers take even the bytes above 127 three at a time. */
    if (!is_upper(set) || encoder->sets[0] == EACC)
        call_in_lower(encoder, (char)(is_upper(set) ? INITIAL : set), out);
    if (is_upper(set) || set == INITIAL)
        call_in_upper(encoder, set, out);
}

static void add_spelling(mw_encoder *encoder, const spelling *letter, mw_buffer *out)
{
    call_in(encoder, letter->set, out);
    if (is_upper(letter->set))
        mw_buffer_add_byte(out, (char)(letter->bytes[0] | 0x80));
    else
        mw_buffer_add(out, (mw_text){letter->bytes, letter->set == EACC ? 3 : 1});
}

/* Spells a character as a letter and its diacritics, and gives their number, or 0. */
static size_t spell_parts(const mw_encoder *encoder, uint32_t character, spelling parts[MOST_PARTS])
{
    if (spell(encoder, character, &parts[0]))
        return 1;
    utf8proc_int32_t pieces[4];
    utf8proc_ssize_t count = utf8proc_decompose_char((utf8proc_int32_t)character, pieces,
                                                     MW_COUNT(pieces), UTF8PROC_DECOMPOSE, NULL);
    if (count < 2 || count > (utf8proc_ssize_t)MW_COUNT(pieces))
        return 0;
    /* MARC-8 has ơ but no horn, so ớ is ơ with an acute. */
    size_t next = 2, used = 1;
    uint32_t joined = mw_compose((uint32_t)pieces[0], (uint32_t)pieces[1]);
    if (!joined || !spell(encoder, joined, &parts[0])) {
        next = 1;
        if (!spell(encoder, (uint32_t)pieces[0], &parts[0]))
            return 0;
    }
    for (; next < (size_t)count; next++, used++)
        if (!spell(encoder, (uint32_t)pieces[next], &parts[used]) || !parts[used].is_mark)
            return 0;
    return used;
}

/* Writes the diacritics of a letter, which are parts[1] onwards and those that the text starts
 * with.
 */
static void add_marks(mw_encoder *encoder, spelling parts[MOST_PARTS], size_t count, mw_text *text,
                      mw_buffer *out)
{
    enum {
        MOST_MARKS = 7
    };
    uint32_t next;
    for (size_t size; count <= MOST_MARKS && (size = mw_utf8_next(*text, &next)) > 1 &&
                      spell(encoder, next, &parts[count]) && parts[count].is_mark;
         count++)
        *text = mw_text_after(*text, size);
    spelling half;
    if (encoder->right_half && parts[0].character > ' ' &&
        spell(encoder, encoder->right_half, &half))
        add_spelling(encoder, &half, out);
    encoder->right_half = 0;
    for (size_t i = 1; i < count; i++) {
        add_spelling(encoder, &parts[i], out);
        if (parts[i].character == MW_LIGATURE)
            encoder->right_half = MW_LIGATURE_RIGHT;
        else if (parts[i].character == MW_DOUBLE_TILDE)
            encoder->right_half = MW_DOUBLE_TILDE_RIGHT;
    }
}

/* Writes the character that the text starts with, and passes over it. */
static void add_character(mw_encoder *encoder, mw_text *text, mw_buffer *out, mw_lacking *lacking)
{
    spelling parts[MOST_PARTS];
    uint32_t character;
    /* An ampersand that would be read as a reference is itself written as one. */
    bool misleads = encoder->eacc && mw_character_reference(*text, &character);
    size_t size = mw_utf8_next(*text, &character);
    *text = mw_text_after(*text, size ? size : 1);
    size_t count = size && !misleads ? spell_parts(encoder, character, parts) : 0;
    if (count && !parts[0].is_mark) {
        if (mw_charset_has_escapes(encoder->charset))
            add_marks(encoder, parts, count, text, out);
        add_spelling(encoder, &parts[0], out);
        return;
    }
    call_in(encoder, INITIAL, out);
    add_lacking(encoder, size ? character : MW_REPLACEMENT, out, lacking);
}

/* How much ASCII can be copied. Its last character may have a diacritic after it. */
static size_t copyable(const mw_encoder *encoder, mw_text text)
{
    if (!encoder->charset->keeps_ascii || encoder->eacc || encoder->right_half)
        return 0;
    size_t size = mw_plain_prefix(text);
    return size && size < text.size ? size - 1 : size;
}

void mw_encode(mw_encoder *encoder, mw_text text, mw_buffer *out, mw_lacking *lacking)
{
    if (encoder->has_converter) {
        encode_by_iconv(encoder, text, out, lacking);
        return;
    }
    while (text.size) {
        size_t size = copyable(encoder, text);
        mw_buffer_add(out, mw_text_head(text, size));
        text = mw_text_after(text, size);
        if (text.size)
            add_character(encoder, &text, out, lacking);
    }
    call_in(encoder, INITIAL, out);
    encoder->right_half = 0;
}

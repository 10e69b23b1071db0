/* Charsets by name, as tables. */
#include "text/charset.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>

#include "core/suggest.h"
#include "text/unicode.h"

/* Our spelling, then others with letters and digits only, each between blanks. */
static const char *const spellings[][2] = {
    {"utf-8", " utf8 "},
    {"utf-16", " utf16 "},
    {"iso5426", " iso5426 "},
    {"marc8", " marc8 marc8s ansel "},
    {"windows-1250", " windows1250 cp1250 win1250 1250 "},
    {"windows-1251", " windows1251 cp1251 win1251 1251 "},
    {"windows-1252", " windows1252 cp1252 win1252 1252 "},
    {"iso-8859-1", " iso88591 latin1 "},
    {"iso-8859-2", " iso88592 latin2 "},
    {"iso-8859-5", " iso88595 "},
    {"cp852", " cp852 ibm852 852 "},
    {"cp866", " cp866 ibm866 866 "},
    {"koi8-r", " koi8r "},
};

const mw_charset mw_utf8 = {.name = "utf-8", .kind = MW_CHARSET_UTF8, .keeps_ascii = true};

bool mw_iconv_open(iconv_t *converter, const char *to, const char *from)
{
    *converter = iconv_open(to, from);
    return (intptr_t)*converter != -1;
}

int mw_iconv_add(iconv_t converter, mw_text *text, mw_buffer *out)
{
    for (;;) {
        size_t left = text ? text->size : 0, size = 2 * left + 32;
        char *from = text ? (char *)text->data : NULL, *into = mw_buffer_room(out, size);
        if (!into)
            return 0;
        int fault =
            iconv(converter, from ? &from : NULL, &left, &into, &size) == SIZE_MAX ? errno : 0;
        out->size = (size_t)(into - out->data);
        if (text)
            *text = mw_text_after(*text, text->size - left);
        if (fault != E2BIG)
            return fault;
    }
}

static void start_yaz(void)
{
    yaz_iconv_t first = yaz_iconv_open("utf-8", "marc8");
    if (first)
        (void)yaz_iconv_close(first);
}

/* yaz sets up its logging, without a lock, when it first allocates. */
yaz_iconv_t mw_yaz_open(const char *to, const char *from)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    return pthread_once(&once, start_yaz) == 0 ? yaz_iconv_open(to, from) : NULL;
}

mw_text mw_yaz_convert(yaz_iconv_t converter, mw_text text, char room[MW_YAZ_ROOM])
{
    char *from = (char *)text.data, *into = room;
    size_t left = MW_YAZ_ROOM;
    bool failed = yaz_iconv(converter, &from, &text.size, &into, &left) == SIZE_MAX;
    failed |= yaz_iconv(converter, NULL, NULL, &into, &left) == SIZE_MAX;
    return failed ? MW_NO_TEXT : (mw_text){room, MW_YAZ_ROOM - left};
}

/* The probe ends in "a", which comes out first if the byte before it is a diacritic. */
static uint32_t ask_yaz(yaz_iconv_t yaz, mw_text probe)
{
    char room[MW_YAZ_ROOM];
    mw_text answer = mw_yaz_convert(yaz, probe, room);
    uint32_t first, second;
    size_t size = mw_utf8_next(answer, &first);
    if (!size || !mw_utf8_next(mw_text_after(answer, size), &second))
        return MW_NO_CHARACTER;
    return second == 'a' ? first : second | MW_MARK;
}

static void read_set(uint32_t set[128], yaz_iconv_t yaz, char final)
{
    for (size_t byte = 0; byte < 128; byte++) {
        const char probe[] = {MW_ESC, '(', final, (char)byte, MW_ESC, '(', 'B', 'a'};
        set[byte] = byte > ' ' ? ask_yaz(yaz, (mw_text){probe, sizeof probe}) : MW_NO_CHARACTER;
    }
}

static bool read_from_yaz(mw_charset *charset)
{
    yaz_iconv_t yaz = mw_yaz_open("utf-8", charset->name);
    if (!yaz)
        return false;
    for (uint32_t byte = 0; byte < 256; byte++)
        charset->page[byte] =
            byte < 128 ? byte : ask_yaz(yaz, (mw_text){(char[]){(char)byte, 'a'}, 2});
    (void)yaz_iconv_close(yaz);
    if (!(yaz = mw_yaz_open("utf-8", "marc8")))
        return false;
    for (size_t i = 0; i < MW_COUNT(charset->sets); i++)
        read_set(charset->sets[i], yaz, MW_SET_FINALS[i]);
    (void)yaz_iconv_close(yaz);
    bool is_marc8 = charset->kind == MW_CHARSET_MARC8;
    charset->page[is_marc8 ? 0xEC : 0xDE] = MW_LIGATURE_RIGHT | MW_MARK;
    charset->page[is_marc8 ? 0xFB : 0xDF] = MW_DOUBLE_TILDE_RIGHT | MW_MARK;
    return true;
}

/*
 * The ISO 8859 pages have control codes where the Windows pages have letters. In a catalogue only
 * the non-sort marks are meant; any other shows that the page is the wrong one.
 */
static uint32_t page_entry(uint32_t character)
{
    bool is_control = character >= 0x80 && character < 0xA0;
    bool is_non_sort = character == 0x88 || character == 0x89 || character == MW_NON_SORT_BEGIN ||
                       character == MW_NON_SORT_END;
    return is_control && !is_non_sort ? MW_NO_CHARACTER : character;
}

static bool read_from_iconv(mw_charset *charset, iconv_t converter)
{
    mw_buffer out = {0};
    for (uint32_t byte = 0; byte < 256; byte++) {
        mw_text probe = {(char[]){(char)byte}, 1};
        out.size = 0;
        int fault = mw_iconv_add(converter, &probe, &out);
        (void)mw_iconv_add(converter, NULL, &out);
        uint32_t character;
        bool is_one = out.size && mw_utf8_next(mw_buffer_text(&out), &character) == out.size;
        charset->page[byte] = is_one ? page_entry(character) : MW_NO_CHARACTER;
        if (!is_one && fault != EILSEQ)
            charset->kind = MW_CHARSET_MULTIBYTE;
        if (byte < 128 && charset->page[byte] != byte)
            charset->keeps_ascii = false;
    }
    if (charset->page['0'] != '0')
        charset->kind = MW_CHARSET_WIDE;
    bool failed = out.failed;
    mw_buffer_free(&out);
    return !failed;
}

static void spell(mw_charset *charset, mw_text name)
{
    char squeezed[sizeof charset->name + 2] = " ";
    size_t size = 1;
    for (size_t i = 0; i < name.size; i++) {
        charset->name[i] = (char)(mw_is_letter(name.data[i]) ? name.data[i] | 0x20 : name.data[i]);
        if (mw_is_letter(name.data[i]) || mw_is_digit(name.data[i]))
            squeezed[size++] = charset->name[i];
    }
    squeezed[size] = ' ';
    for (size_t i = 0; i < MW_COUNT(spellings); i++)
        if (strstr(spellings[i][1], squeezed))
            (void)snprintf(charset->name, sizeof charset->name, "%s", spellings[i][0]);
}

static mw_status fail_unknown(const char *name, const char *spelled, mw_error *error)
{
    mw_suggestion suggestion = {.typed = mw_text_of(spelled)};
    for (size_t i = 0; i < MW_COUNT(spellings); i++)
        mw_suggest(&suggestion, mw_text_of(spellings[i][0]));
    return mw_fail(
        error, MW_BAD_OPTION,
        "unknown charset \"%s\": it is not iso5426, marc8 or one that \"iconv -l\" lists%s", name,
        mw_suggestion_hint(&suggestion).text);
}

mw_status mw_charset_find(mw_charset *charset, const char *name, mw_error *error)
{
    *charset = (mw_charset){.kind = MW_CHARSET_PAGE, .keeps_ascii = true};
    /* To iconv, "" is the locale's charset, and "//IGNORE" asks for silent loss. */
    if (!mw_is_letter(name[0]) && !mw_is_digit(name[0]))
        return fail_unknown(name, "", error);
    if (strlen(name) >= sizeof charset->name || strpbrk(name, "/,"))
        return fail_unknown(name, "", error);
    spell(charset, mw_text_of(name));
    if (strcmp(charset->name, "utf-8") == 0) {
        charset->kind = MW_CHARSET_UTF8;
        return MW_OK;
    }
    if (strcmp(charset->name, "marc8") == 0 || strcmp(charset->name, "iso5426") == 0) {
        charset->kind = charset->name[0] == 'm' ? MW_CHARSET_MARC8 : MW_CHARSET_ISO5426;
        return read_from_yaz(charset) ? MW_OK : fail_unknown(name, "", error);
    }
    iconv_t converter;
    if (!mw_iconv_open(&converter, "UTF-8", charset->name))
        return errno == ENOMEM ? mw_fail_memory(error) : fail_unknown(name, charset->name, error);
    bool is_read = read_from_iconv(charset, converter);
    (void)iconv_close(converter);
    return is_read ? MW_OK : mw_fail_memory(error);
}

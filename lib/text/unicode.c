/* Characters in UTF-8, and Unicode's normal forms. */
#include "text/unicode.h"

#include <utf8proc.h>

enum {
    LONGEST_DECOMPOSITION = 4,
    /* UAX #15's stream-safe limit is 30 marks in a row; sorting more would take quadratic time. */
    LONGEST_RUN = 64
};

size_t mw_utf8_next(mw_text text, uint32_t *character)
{
    utf8proc_int32_t found = 0;
    utf8proc_ssize_t size =
        utf8proc_iterate((const utf8proc_uint8_t *)text.data, (utf8proc_ssize_t)text.size, &found);
    *character = (uint32_t)found;
    return size > 0 ? (size_t)size : 0;
}

void mw_utf8_add(mw_buffer *out, uint32_t character)
{
    char *room = mw_buffer_room(out, 4);
    if (room)
        out->size +=
            (size_t)utf8proc_encode_char((utf8proc_int32_t)character, (utf8proc_uint8_t *)room);
}

static size_t compose_run(utf8proc_int32_t *run, size_t count)
{
    utf8proc_ssize_t left =
        utf8proc_normalize_utf32(run, (utf8proc_ssize_t)count, UTF8PROC_COMPOSE | UTF8PROC_STABLE);
    return left < 0 ? count : (size_t)left;
}

uint32_t mw_compose(uint32_t base, uint32_t mark)
{
    utf8proc_int32_t pair[] = {(utf8proc_int32_t)base, (utf8proc_int32_t)mark};
    return compose_run(pair, 2) == 1 ? (uint32_t)pair[0] : 0;
}

/* A starter and the characters that may still combine with it, decomposed and in order. */
typedef struct cluster {
    utf8proc_int32_t parts[LONGEST_RUN];
    size_t count;
} cluster;

static void flush(cluster *run, mw_normal_form form, mw_buffer *out)
{
    size_t count =
        form == MW_NFC && run->count > 1 ? compose_run(run->parts, run->count) : run->count;
    for (size_t i = 0; i < count; i++)
        mw_utf8_add(out, (uint32_t)run->parts[i]);
    run->count = 0;
}

static void add_part(cluster *run, utf8proc_int32_t part, mw_normal_form form, mw_buffer *out)
{
    const utf8proc_property_t *property = utf8proc_get_property(part);
    /* Some Indic vowel signs and Hangul's vowels and finals compose although their class is 0. */
    bool joins = property->combining_class || property->category == UTF8PROC_CATEGORY_MC ||
                 property->category == UTF8PROC_CATEGORY_MN || (part >= 0x1161 && part <= 0x11C2);
    if (!joins || run->count == LONGEST_RUN)
        flush(run, form, out);
    size_t at = run->count++;
    for (; at && property->combining_class &&
           utf8proc_get_property(run->parts[at - 1])->combining_class > property->combining_class;
         at--)
        run->parts[at] = run->parts[at - 1];
    run->parts[at] = part;
}

void mw_normalize(mw_text text, mw_normal_form form, mw_buffer *out)
{
    cluster run = {.count = 0};
    uint32_t character;
    for (size_t size; (size = mw_utf8_next(text, &character)); text = mw_text_after(text, size)) {
        utf8proc_int32_t parts[LONGEST_DECOMPOSITION];
        utf8proc_ssize_t count = utf8proc_decompose_char(
            (utf8proc_int32_t)character, parts, LONGEST_DECOMPOSITION, UTF8PROC_DECOMPOSE, NULL);
        for (utf8proc_ssize_t i = 0; i < count && i < LONGEST_DECOMPOSITION; i++)
            add_part(&run, parts[i], form, out);
    }
    flush(&run, form, out);
}

void mw_fold(mw_text text, mw_buffer *out)
{
    const utf8proc_option_t folding = UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK;
    uint32_t character;
    for (size_t size; (size = mw_utf8_next(text, &character)); text = mw_text_after(text, size)) {
        utf8proc_int32_t parts[LONGEST_DECOMPOSITION];
        utf8proc_ssize_t count = utf8proc_decompose_char((utf8proc_int32_t)character, parts,
                                                         LONGEST_DECOMPOSITION, folding, NULL);
        for (utf8proc_ssize_t i = 0; i < count && i < LONGEST_DECOMPOSITION; i++)
            mw_utf8_add(out, (uint32_t)parts[i]);
    }
}

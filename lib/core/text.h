/* Slices of text: borrowed bytes with a length and no terminator. */
#ifndef MW_CORE_TEXT_H
#define MW_CORE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define MW_MUST_USE __attribute__((warn_unused_result))
#define MW_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))
/* For functions that run hundreds of times a record. */
#define MW_IN_LINE __attribute__((always_inline)) inline
#define MW_SELDOM(condition) __builtin_expect(!!(condition), 0)
#define MW_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* `data` may be NULL only when `size` is 0. */
typedef struct mw_text {
    const char *data;
    size_t size;
} mw_text;

#define MW_TEXT(literal) ((mw_text){"" literal, sizeof(literal) - 1})
#define MW_NO_TEXT MW_TEXT("")

/* The two arguments of "%.*s". */
#define MW_SHOW(text) (int)(text).size, (text).size ? (text).data : ""

static inline mw_text mw_text_of(const char *string)
{
    return (mw_text){string, strlen(string)};
}

static inline bool mw_text_equal(mw_text a, mw_text b)
{
    if (a.size != b.size || !a.size)
        return a.size == b.size;
    return a.data[0] == b.data[0] && a.data[a.size - 1] == b.data[a.size - 1] &&
           (a.size <= 2 || memcmp(a.data, b.data, a.size) == 0);
}

static inline bool mw_text_is(mw_text text, const char *string)
{
    return mw_text_equal(text, mw_text_of(string));
}

/* The first `size` bytes, or all if there are fewer. */
static inline mw_text mw_text_head(mw_text text, size_t size)
{
    return (mw_text){text.data, size < text.size ? size : text.size};
}

/* What follows the first `size` bytes. */
static inline mw_text mw_text_after(mw_text text, size_t size)
{
    return size < text.size ? (mw_text){text.data + size, text.size - size} : MW_NO_TEXT;
}

static inline bool mw_text_starts(mw_text text, mw_text prefix)
{
    return mw_text_equal(mw_text_head(text, prefix.size), prefix);
}

static inline bool mw_text_ends(mw_text text, mw_text suffix)
{
    return text.size >= suffix.size &&
           mw_text_equal(mw_text_after(text, text.size - suffix.size), suffix);
}

static inline bool mw_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool mw_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool mw_is_space(char c)
{
    return (unsigned char)c <= ' ' && (c == ' ' || (c >= '\t' && c <= '\r'));
}

/* Whether a byte of UTF-8 continues a character rather than starting one. */
static inline bool mw_is_continuation(char c)
{
    return ((unsigned char)c & 0xC0) == 0x80;
}

static inline mw_text mw_text_trim(mw_text text)
{
    while (text.size && mw_is_space(text.data[text.size - 1]))
        text.size--;
    while (text.size && mw_is_space(text.data[0]))
        text = (mw_text){text.data + 1, text.size - 1};
    return text;
}

/* Copies text of one to four times `width` bytes as four pieces, which overlap as they must. */
MW_IN_LINE static void mw_put_quarters(char *to, mw_text text, size_t width)
{
    size_t last = text.size - width, second = text.size / (2 * width) * width;
    memcpy(to, text.data, width);
    memcpy(to + second, text.data + second, width);
    memcpy(to + last - second, text.data + last - second, width);
    memcpy(to + last, text.data + last, width);
}

/* Copies the text, and gives the place after it. Most are so short that a call would cost more. */
MW_IN_LINE static char *mw_put_text(char *to, mw_text text)
{
    if (text.size - 4 <= 12) {
        mw_put_quarters(to, text, 4);
    } else if (text.size - 1 < 3) {
        to[0] = text.data[0];
        to[text.size / 2] = text.data[text.size / 2];
        to[text.size - 1] = text.data[text.size - 1];
    } else if (text.size - 16 <= 48) {
        mw_put_quarters(to, text, 16);
    } else if (text.size) {
        memcpy(to, text.data, text.size);
    }
    return to + text.size;
}

/* The offset of the first `needle`, or text.size if there is none. */
size_t mw_text_find(mw_text text, mw_text needle);

/* Byte order: negative, zero or positive. */
int mw_text_compare(mw_text a, mw_text b);

/* The number of characters in UTF-8 text. */
size_t mw_text_length(mw_text text);

/* The first `count` characters of UTF-8 text, or all if there are fewer. */
mw_text mw_text_characters(mw_text text, size_t count);

/* Reads text that is one to eighteen digits and nothing else. */
MW_MUST_USE bool mw_text_number(mw_text text, uint64_t *number);

/* 64-bit FNV-1a, continued from `hash`. Identifiers derive from it, so it never changes. */
#define MW_HASH_START UINT64_C(0xcbf29ce484222325)
static inline uint64_t mw_text_hash(uint64_t hash, mw_text text)
{
    for (size_t i = 0; i < text.size; i++)
        hash = (hash ^ (unsigned char)text.data[i]) * UINT64_C(0x100000001b3);
    return hash;
}

#endif

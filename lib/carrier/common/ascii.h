/* Small scanners for the ASCII that text carriers are spelled in. */
#ifndef MW_CARRIER_COMMON_ASCII_H
#define MW_CARRIER_COMMON_ASCII_H

#include "core/text.h"

static inline bool mw_is_graphic(char c)
{
    return c > ' ' && c <= '~';
}

static inline bool mw_is_printable(char byte)
{
    return byte >= ' ' && byte <= '~';
}

/* What editors, tapes and DOS leave between records: white space, NUL and Ctrl-Z. */
static inline bool mw_is_filler(char byte)
{
    return mw_is_space(byte) || byte == '\0' || byte == 0x1A;
}

static inline bool mw_is_small_letter(char c)
{
    return c >= 'a' && c <= 'z';
}

static inline bool mw_text_is_printable(mw_text text)
{
    for (size_t i = 0; i < text.size; i++)
        if (!mw_is_printable(text.data[i]))
            return false;
    return true;
}

static inline mw_text mw_text_trim_start(mw_text text)
{
    while (text.size && mw_is_space(text.data[0]))
        text = (mw_text){text.data + 1, text.size - 1};
    return text;
}

/* The offset of the first `byte` at or after `from`, or text.size. */
static inline size_t mw_find_byte(mw_text text, size_t from, char byte)
{
    const char *found = from < text.size ? memchr(text.data + from, byte, text.size - from) : NULL;
    return found ? (size_t)(found - text.data) : text.size;
}

/* How many digits `text` starts with. */
static inline size_t mw_count_digits(mw_text text)
{
    size_t count = 0;
    while (count < text.size && mw_is_digit(text.data[count]))
        count++;
    return count;
}

/* Reads text that is one to six hexadecimal digits and nothing else. */
MW_MUST_USE static inline bool mw_read_hex(mw_text text, int32_t *number)
{
    *number = 0;
    for (size_t i = 0; i < text.size; i++) {
        int letter = text.data[i] | 0x20;
        if (i == 6 || !(mw_is_digit(text.data[i]) || (letter >= 'a' && letter <= 'f')))
            return false;
        *number = *number * 16 + (letter >= 'a' ? letter - 'a' + 10 : letter - '0');
    }
    return text.size > 0;
}

#endif

/* Slices of text. */
#include "core/text.h"

size_t mw_text_find(mw_text text, mw_text needle)
{
    if (needle.size == 0 || needle.size > text.size)
        return text.size;
    size_t starts = text.size - needle.size + 1;
    for (size_t at = 0; at < starts; at++) {
        const char *found = memchr(text.data + at, needle.data[0], starts - at);
        if (!found)
            break;
        at = (size_t)(found - text.data);
        if (mw_text_equal((mw_text){found, needle.size}, needle))
            return at;
    }
    return text.size;
}

int mw_text_compare(mw_text a, mw_text b)
{
    size_t common = a.size < b.size ? a.size : b.size;
    int order = common ? memcmp(a.data, b.data, common) : 0;
    return order ? order : (a.size > b.size) - (a.size < b.size);
}

size_t mw_text_length(mw_text text)
{
    size_t length = 0;
    for (size_t i = 0; i < text.size; i++)
        length += !mw_is_continuation(text.data[i]);
    return length;
}

mw_text mw_text_characters(mw_text text, size_t count)
{
    if (text.size <= count)
        return text;
    for (size_t i = 0; i < text.size; i++)
        if (!mw_is_continuation(text.data[i]) && count-- == 0)
            return mw_text_head(text, i);
    return text;
}

bool mw_text_number(mw_text text, uint64_t *number)
{
    if (text.size == 0 || text.size > 18)
        return false;
    *number = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (!mw_is_digit(text.data[i]))
            return false;
        *number = *number * 10 + (uint64_t)(text.data[i] - '0');
    }
    return true;
}

/* Composes and decomposes accents. */
#include "core/accents.h"

#include <utf8proc.h>

static mw_text normalized(mw_text text, utf8proc_option_t form, mw_arena *arena)
{
    const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)text.data;
    utf8proc_ssize_t size = (utf8proc_ssize_t)text.size;
    utf8proc_ssize_t count = utf8proc_decompose(bytes, size, NULL, 0, form);
    utf8proc_int32_t *points =
        count > 0 ? MW_NEW(arena, utf8proc_int32_t, (size_t)count + 1) : NULL;
    if (!points || utf8proc_decompose(bytes, size, points, count, form) != count)
        return text;
    size = utf8proc_reencode(points, count, form);
    return size < 0 ? text : (mw_text){(const char *)points, (size_t)size};
}

mw_text mw_composed(mw_text text, mw_arena *arena)
{
    /* Nothing below U+0300 changes, nor any Cyrillic letter from U+0400 to U+047F. */
    for (size_t i = 0; i < text.size; i++) {
        unsigned char byte = (unsigned char)text.data[i];
        if (byte >= 0xCC && byte != 0xD0 && byte != 0xD1)
            return normalized(text, UTF8PROC_COMPOSE | UTF8PROC_STABLE, arena);
    }
    return text;
}

mw_text mw_decomposed(mw_text text, mw_arena *arena)
{
    return normalized(text, UTF8PROC_DECOMPOSE, arena);
}

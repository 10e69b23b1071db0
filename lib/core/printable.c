/* Makes any bytes safe for a terminal. */
#include "core/printable.h"

#include <stdio.h>
#include <utf8proc.h>

typedef struct escape {
    char text[16];
} escape;

/*
 * C0 and C1, the line and paragraph separators, the marks that reorder the rest of a line, and
 * private characters, which have no glyph.
 */
static bool is_control(int32_t code)
{
    return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || (code >= 0xE000 && code <= 0xF8FF);
}

/* Takes a character from `text`, and gives either it or its escape, which is put in `room`. */
static mw_text take(mw_text *text, bool keep_lines, escape *room)
{
    int32_t code;
    utf8proc_ssize_t size =
        utf8proc_iterate((const uint8_t *)text->data, (utf8proc_ssize_t)text->size, &code);
    mw_text character = mw_text_head(*text, size > 0 ? (size_t)size : 1);
    *text = mw_text_after(*text, character.size);
    if (size > 0 && (!is_control(code) || (keep_lines && (code == '\n' || code == '\t'))))
        return character;
    if (character.size == 1)
        (void)snprintf(room->text, sizeof room->text, "\\x%02X", (unsigned char)character.data[0]);
    else
        (void)snprintf(room->text, sizeof room->text, "\\u%04X", (unsigned)code);
    return mw_text_of(room->text);
}

void mw_printable_add(mw_buffer *out, mw_text text)
{
    escape room;
    while (text.size)
        mw_buffer_add(out, take(&text, false, &room));
}

void mw_printable_lines(char *into, size_t size, mw_text text)
{
    escape room;
    size_t used = 0;
    while (text.size) {
        mw_text shown = take(&text, true, &room);
        if (shown.size >= size - used)
            break;
        memcpy(into + used, shown.data, shown.size);
        used += shown.size;
    }
    into[used] = '\0';
}

mw_figure mw_figure_of(uint64_t number)
{
    mw_figure shown = {.width = 1};
    for (uint64_t rest = number, digits = 1; rest >= 10; rest /= 10, digits++)
        shown.width += digits % 3 ? 1 : 2;
    for (int place = 1; place <= shown.width; place++) {
        shown.text[shown.width - place] = (char)(place % 4 ? '0' + number % 10 : ',');
        number /= place % 4 ? 10 : 1;
    }
    return shown;
}

/* Puts any text into Markdown as text. */
#include "crosswalk/markdown.h"

#include "core/printable.h"

static mw_text escape(mw_text text, const char *specials, mw_arena *arena)
{
    mw_buffer printable = {0};
    mw_printable_add(&printable, text);
    arena->failed |= printable.failed;
    char *escaped = MW_NEW(arena, char, 2 * printable.size + 1), *end = escaped;
    for (size_t i = 0; escaped && i < printable.size; i++) {
        if (strchr(specials, printable.data[i]))
            *end++ = '\\';
        *end++ = printable.data[i];
    }
    mw_buffer_free(&printable);
    return escaped ? (mw_text){escaped, (size_t)(end - escaped)} : MW_NO_TEXT;
}

mw_text mw_markdown_text(mw_text text, mw_arena *arena)
{
    return escape(text, "\\`*_[]<>|&~", arena);
}

mw_text mw_markdown_code(mw_text text, mw_arena *arena)
{
    static const char fence[] = "````````";
    int longest = 0, run = 0;
    for (size_t i = 0; i < text.size; i++) {
        run = text.data[i] == '`' ? run + 1 : 0;
        longest = run > longest ? run : longest;
    }
    if (!text.size || (size_t)longest >= strlen(fence))
        return mw_markdown_text(text, arena);
    const char *pad = longest ? " " : "";
    return mw_arena_format(arena, "%.*s%s%s%s%.*s", longest + 1, fence, pad,
                           escape(text, "|", arena).data, pad, longest + 1, fence);
}

mw_text mw_markdown_literal(mw_text text, mw_arena *arena)
{
    return mw_markdown_code(mw_arena_format(arena, "\"%.*s\"", MW_SHOW(text)), arena);
}

mw_text mw_markdown_source(mw_text text, mw_arena *arena)
{
    enum {
        LONGEST = 90
    };
    char line[LONGEST + 4];
    size_t size = 0, i = 0;
    for (; i < text.size && size < (mw_is_continuation(text.data[i]) ? sizeof line : LONGEST);
         i++) {
        if (text.data[i] != '\n' && text.data[i] != '\r') {
            line[size++] = text.data[i];
            continue;
        }
        while (i + 1 < text.size && mw_is_space(text.data[i + 1]))
            i++;
        line[size++] = ' ';
    }
    return mw_markdown_code(
        mw_arena_format(arena, "%.*s%s", (int)size, line, i < text.size ? "…" : ""), arena);
}

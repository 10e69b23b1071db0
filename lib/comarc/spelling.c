/* Slips in typed numbering that have one meaning, and the clean form of each. */
#include "comarc/spelling.h"

#include <utf8proc.h>

#include "comarc/call_number.h"
#include "comarc/tokens.h"
#include "text/cyrillic.h"
#include "text/unicode.h"

/* A greater number after a word is a year, as in "jesen 2001", and the word is no caption. */
#define HIGHEST_VOLUME 999

static bool is_ascii(mw_text text)
{
    for (size_t i = 0; i < text.size; i++)
        if ((unsigned char)text.data[i] >= 0x80)
            return false;
    return true;
}

/* Takes a character, or a byte that starts none. */
static mw_text take_character(mw_text *rest, uint32_t *character)
{
    size_t size = mw_utf8_next(*rest, character);
    if (!size)
        *character = MW_REPLACEMENT;
    return mw_take_bytes(rest, size ? size : 1);
}

static mw_text take_plain_mark(mw_text *rest)
{
    uint32_t c;
    mw_text typed = take_character(rest, &c);
    bool is_dash = (c >= u'\u2010' && c <= u'\u2015') || c == u'\u2212';
    return is_dash ? MW_TEXT("-") : c == u'\u00A0' ? MW_TEXT(" ") : typed;
}

mw_text mw_plain_marks(mw_text text, mw_arena *arena)
{
    char *bytes = is_ascii(text) ? NULL : mw_arena_alloc(arena, text.size), *end = bytes;
    if (!bytes)
        return text;
    for (bool closed; text.size;)
        end = mw_put_text(end, mw_opens_with(text, '<')
                                   ? mw_take_bytes(&text, mw_note_size(text, &closed))
                                   : take_plain_mark(&text));
    return (mw_text){bytes, (size_t)(end - bytes)};
}

static bool is_in_word(char c)
{
    return mw_is_letter(c) || c == '.' || (unsigned char)c >= 0x80;
}

static mw_text with_backslash(mw_text text, size_t at, mw_arena *arena)
{
    return mw_arena_format(arena, "%.*s\\%.*s", MW_SHOW(mw_text_head(text, at)),
                           MW_SHOW(mw_text_after(text, at)));
}

/* The word that opens the text, if a full stop or a blank ends it and no caption is marked. */
static mw_text unmarked_caption(mw_text text, mw_text *after, mw_arena *arena)
{
    *after = text;
    mw_text word = mw_take_while(after, is_in_word);
    bool is_ended = mw_text_ends(word, MW_TEXT(".")) || mw_opens_with(*after, ' ');
    if (!word.size || word.data[0] == '.' || !is_ended)
        return MW_NO_TEXT;
    mw_notes notes;
    *after = mw_split_notes(*after, &notes, arena);
    return mw_contains(*after, '\\') ? MW_NO_TEXT : word;
}

static bool take_first_number(mw_text *rest, uint32_t *number)
{
    mw_take(rest, '[');
    return mw_take_number(rest, number).size > 0;
}

mw_text mw_clean_level(mw_text level, mw_arena *arena)
{
    level = mw_text_trim(mw_plain_marks(level, arena));
    mw_text value, caption = unmarked_caption(level, &value, arena);
    uint32_t number;
    if (!caption.size)
        return level;
    bool is_numbered =
        mw_roman_value(value) || (take_first_number(&value, &number) && number <= HIGHEST_VOLUME);
    return is_numbered ? with_backslash(level, caption.size, arena) : level;
}

/* A name may hold a full stop and digits (pril.1), but no blank, and it starts no range. */
mw_text mw_clean_issues(mw_text issues, bool *is_guess, mw_arena *arena)
{
    *is_guess = false;
    issues = mw_text_trim(mw_plain_marks(issues, arena));
    mw_text rest, caption = unmarked_caption(issues, &rest, arena);
    uint32_t first, second;
    if (!caption.size || !take_first_number(&rest, &first))
        return issues;
    if (issues.data[caption.size] != ' ' && !mw_take(&rest, '-')) {
        bool has_more = rest.size && mw_contains(MW_TEXT("+_,;"), rest.data[0]);
        rest = mw_text_after(rest, 1);
        *is_guess = has_more && take_first_number(&rest, &second) && second > first;
        if (!*is_guess)
            return issues;
    }
    return with_backslash(issues, caption.size, arena);
}

mw_text mw_spelling_key(mw_text text, mw_arena *arena)
{
    /* Neither another case nor a composed accent is more than twice as long. */
    char *bytes = text.size ? mw_arena_alloc(arena, 3 * text.size) : NULL;
    if (!bytes)
        return MW_NO_TEXT;
    size_t size = 0, last_size = 0;
    for (uint32_t c, last = 0; text.size; last = c) {
        take_character(&text, &c);
        if (c < 0x80 && mw_is_space((char)c))
            continue;
        uint32_t composed = c >= 0x80 && last_size ? mw_compose(last, c) : 0;
        size -= composed ? last_size : 0;
        c = (uint32_t)utf8proc_tolower((utf8proc_int32_t)(composed ? composed : c));
        last_size = (size_t)utf8proc_encode_char((utf8proc_int32_t)c, (uint8_t *)bytes + size);
        size += last_size;
    }
    size -= size > 1 && bytes[size - 1] == '.';
    return mw_fold_lookalikes((mw_text){bytes, size}, arena);
}

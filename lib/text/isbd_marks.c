/* Reads ISBD's marks and MARC 21's counts of nonfiling characters. */
#include "text/isbd_marks.h"

#include <utf8proc.h>

#include "text/unicode.h"

static uint32_t last_character(mw_text text, size_t *size)
{
    size_t start = text.size ? text.size - 1 : 0;
    while (start && mw_is_continuation(text.data[start]))
        start--;
    uint32_t character = 0;
    *size = text.size - start;
    return mw_utf8_next(mw_text_after(text, start), &character) ? character : MW_REPLACEMENT;
}

static bool is_direction_mark(uint32_t c)
{
    return c == 0x200E || c == 0x200F || (c >= 0x202A && c <= 0x202E);
}

static bool is_accent(uint32_t c)
{
    return c >= 0x300 && utf8proc_category((utf8proc_int32_t)c) == UTF8PROC_CATEGORY_MN;
}

static bool is_letter(uint32_t c)
{
    if (c < 0x80)
        return mw_is_letter((char)c);
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)c);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_MC;
}

static bool has_case(uint32_t c)
{
    return utf8proc_isupper((utf8proc_int32_t)c) || utf8proc_islower((utf8proc_int32_t)c);
}

/* Text that runs from right to left has direction marks round its punctuation. */
static mw_text trimmed(mw_text text)
{
    for (;;) {
        text = mw_text_trim(text);
        if (text.size < 3 || (text.data[0] != '\xE2' && text.data[text.size - 3] != '\xE2'))
            return text;
        uint32_t first = 0;
        size_t size;
        if (is_direction_mark(last_character(text, &size)))
            text.size -= size;
        else if ((size = mw_utf8_next(text, &first)) && is_direction_mark(first))
            text = mw_text_after(text, size);
        else
            return text;
    }
}

/* Of trimmed text. Arabic and East Asian records have the marks in their own forms. */
static char final_mark(mw_text text, size_t *size)
{
    *size = 1;
    if (!text.size)
        return 0;
    uint32_t last = (unsigned char)text.data[text.size - 1];
    switch (last < 0x80 ? last : last_character(text, size)) {
    case ',':
    case 0x060C:
    case 0xFF0C:
        return ',';
    case ';':
    case 0x061B:
    case 0xFF1B:
        return ';';
    case ':':
    case 0xFF1A:
        return ':';
    case '/':
    case 0xFF0F:
        return '/';
    case '=':
    case '.':
        return (char)last;
    case '+': /* but not that of "C++" */
        return text.size == 1 || text.data[text.size - 2] == ' ' ? '+' : 0;
    default:
        return 0;
    }
}

/* Some systems end every field with a full stop, even after another mark. */
static char take_closing_mark(mw_text *text)
{
    size_t size, other_size;
    char mark = final_mark(*text, &size);
    if (mark == '.') {
        mw_text rest = trimmed(mw_text_head(*text, text->size - 1));
        char other = final_mark(rest, &other_size);
        if (!other || other == '.')
            return mark;
        *text = rest, mark = other, size = other_size;
    }
    if (mark)
        *text = trimmed(mw_text_head(*text, text->size - size));
    return mark;
}

char mw_closing_mark(mw_text text)
{
    text = trimmed(text);
    return take_closing_mark(&text);
}

static char first_mark(mw_text text)
{
    if (text.size < 3 || text.data[1] != ' ')
        return 0;
    char c = text.data[0];
    return (char)(c == ':' || c == ';' || c == '=' || c == '/' ? c : 0);
}

char mw_opening_mark(mw_text text)
{
    return first_mark(trimmed(text));
}

mw_text mw_without_marks(mw_text text, bool *had_closing_mark)
{
    text = trimmed(text);
    if (first_mark(text))
        text = trimmed(mw_text_after(text, 1));
    char mark = take_closing_mark(&text);
    *had_closing_mark = mark && mark != '.';
    return text;
}

/* "Mrs", "Bd" and "Hrsg" need no list. "cm" and "mm" are symbols, and "BBC" has no stop. */
static bool is_contraction(mw_text word)
{
    for (size_t i = 0; i < word.size; i++)
        if (!mw_is_letter(word.data[i]) || strchr("aeiouy", word.data[i] | ' '))
            return false;
    char last = word.data[word.size - 1];
    return last >= 'a' && !(word.size == 2 && last == 'm');
}

bool mw_doubtful_stop(mw_text text, mw_text *word)
{
    if (!text.size || text.data[text.size - 1] != '.')
        return false;
    mw_text before = mw_text_head(text, text.size - 1), rest = before;
    size_t letters = 0, size;
    uint32_t c = 0, first = 0;
    for (; rest.size && is_letter(c = last_character(rest, &size)); rest.size -= size) {
        letters += !is_accent(c);
        first = c;
    }
    *word = mw_text_after(before, rest.size);
    c = rest.size ? c : ' ';
    if (!letters)
        return !mw_text_ends(before, MW_TEXT(".."));
    if (mw_is_digit((char)(c < 0x80 ? c : 0)) || c == '\'' || c == 0x2019) { /* "1960s", "Roe's" */
        *word = MW_NO_TEXT;
        return true;
    }
    return !((letters == 1 && has_case(first)) || (c == '.' && letters <= 2) ||
             is_contraction(*word));
}

mw_text mw_without_brackets(mw_text text, char open, char close)
{
    size_t depth = 0, first_close = text.size; /* the partner of a bracket at the start */
    bool ends_unpaired = false;
    for (size_t i = 0; i < text.size; i++) {
        if (text.data[i] == open)
            depth++;
        else if (text.data[i] == close && !depth)
            ends_unpaired = i == text.size - 1;
        else if (text.data[i] == close && --depth == 0 && first_close == text.size)
            first_close = i;
    }
    bool opens = text.size && text.data[0] == open && first_close + 1 >= text.size;
    if (ends_unpaired || (opens && first_close < text.size))
        text.size--;
    return mw_text_trim(mw_text_after(text, opens));
}

size_t mw_first_element(mw_text text, mw_text marks)
{
    size_t depth = 0;
    for (size_t i = 0; i + 2 < text.size; i++) {
        char c = text.data[i];
        if (c == '(' || c == '[')
            depth++;
        else if ((c == ')' || c == ']') && depth)
            depth--;
        else if (text.data[i + 1] == ' ' && i > 1 && text.data[i - 1] == ' ' && !depth &&
                 memchr(marks.data, c, marks.size))
            return i + 1;
    }
    return text.size;
}

static size_t decomposed_length(uint32_t c)
{
    utf8proc_int32_t parts[8];
    int boundary = 0;
    utf8proc_ssize_t count = utf8proc_decompose_char((utf8proc_int32_t)c, parts, MW_COUNT(parts),
                                                     UTF8PROC_DECOMPOSE, &boundary);
    return count > 0 ? (size_t)count : 1;
}

static size_t span_of(mw_text text, size_t count, bool counts_accents)
{
    size_t at = 0, size;
    uint32_t c = 0, next = 0;
    while (count && (size = mw_utf8_next(mw_text_after(text, at), &c))) {
        size_t weight = is_direction_mark(c) ? 0 : counts_accents ? decomposed_length(c) : 1;
        if (weight > count)
            return 0;
        count -= weight;
        at += size;
    }
    /* Hebrew and Arabic join the article to its noun. */
    bool is_joined = c == 0x05D4 || c == 0x0644;
    bool is_in_word = is_letter(c) && !is_joined && c != 0x02BC;
    for (; at < text.size && text.data[at] == ' '; at++)
        is_in_word = false;
    return !is_in_word && mw_utf8_next(mw_text_after(text, at), &next) ? at : 0;
}

/* The format counts an accent as a character, but systems that compose their text may not. */
size_t mw_nonfiling_span(mw_text text, size_t count)
{
    size_t span = span_of(text, count, true);
    return span ? span : span_of(text, count, false);
}

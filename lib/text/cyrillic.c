/* Between the Latin and Cyrillic alphabets of Serbian and Macedonian. */
#include "text/cyrillic.h"

#include <utf8proc.h>

/* For a to z; 0 where there is none. */
static const int32_t plain_letters[26] = {U'а', U'б', U'ц', U'д', U'е', U'ф', U'г', U'х', U'и',
                                          U'ј', U'к', U'л', U'м', U'н', U'о', U'п', 0,    U'р',
                                          U'с', U'т', U'у', U'в', 0,    0,    0,    U'з'};

/* A Cyrillic letter that Latin spells with a diacritic or with two letters. */
typedef struct spelling {
    int32_t first;
    int32_t second;
    int32_t serbian;
    int32_t macedonian;
} spelling;

/* Pairs come first. U+01C6, U+01C9 and U+01CC are dž, lj and nj as single characters. */
static const spelling spellings[] = {
    {U'l', U'j', U'љ', U'љ'}, {U'n', U'j', U'њ', U'њ'}, {U'd', U'ž', U'џ', U'џ'},
    {U'g', U'j', 0, U'ѓ'},    {U'k', U'j', 0, U'ќ'},    {U'd', U'z', 0, U'ѕ'},
    {U'č', 0, U'ч', U'ч'},    {U'š', 0, U'ш', U'ш'},    {U'ž', 0, U'ж', U'ж'},
    {U'ć', 0, U'ћ', U'ќ'},    {U'đ', 0, U'ђ', U'ѓ'},    {U'ǵ', 0, U'ѓ', U'ѓ'},
    {U'ḱ', 0, U'ќ', U'ќ'},    {U'ẑ', 0, U'ѕ', U'ѕ'},    {0x1C6, 0, U'џ', U'џ'},
    {0x1C9, 0, U'љ', U'љ'},   {0x1CC, 0, U'њ', U'њ'},   {U'è', 0, 0, U'ѐ'},
    {U'ì', 0, 0, U'ѝ'},
};

typedef struct letter {
    int32_t code; /* negative for bytes that are not UTF-8 */
    size_t size;
} letter;

static letter first_character(mw_text text)
{
    if (!text.size || (unsigned char)text.data[0] < 0x80)
        return text.size ? (letter){text.data[0], 1} : (letter){0, 0};
    int32_t code;
    utf8proc_ssize_t size =
        utf8proc_iterate((const uint8_t *)text.data, (utf8proc_ssize_t)text.size, &code);
    return size > 0 ? (letter){code, (size_t)size} : (letter){-1, 1};
}

/* A character, composed with the accent that follows it where Unicode has the two as one. */
static letter first_letter(mw_text text)
{
    letter base = first_character(text);
    letter mark = first_character(mw_text_after(text, base.size));
    if (base.code <= 0 || mark.code < 0x300 || mark.code > 0x36F)
        return base;
    int32_t codes[] = {base.code, mark.code};
    if (utf8proc_normalize_utf32(codes, 2, UTF8PROC_COMPOSE) != 1)
        return base;
    return (letter){codes[0], base.size + mark.size};
}

/* The Cyrillic letter that opens `text` and the bytes that spell it. Its code is 0 if none does. */
static letter cyrillic_letter(mw_text text, bool macedonian)
{
    letter first = first_letter(text);
    if (first.code < 'A')
        return (letter){0, first.size};
    letter second = first_letter(mw_text_after(text, first.size));
    int32_t small = utf8proc_tolower(first.code);
    int32_t next = second.code > 0 ? utf8proc_tolower(second.code) : 0;
    letter found = {small >= 'a' && small <= 'z' ? plain_letters[small - 'a'] : 0, first.size};
    for (const spelling *s = spellings; s < spellings + MW_COUNT(spellings); s++) {
        int32_t code = macedonian ? s->macedonian : s->serbian;
        if (s->first == small && code && (!s->second || s->second == next)) {
            found = (letter){code, first.size + (s->second ? second.size : 0)};
            break;
        }
    }
    if (found.code && small != first.code)
        found.code = utf8proc_toupper(found.code);
    return found;
}

static size_t put_cyrillic(char *out, mw_text latin, bool macedonian)
{
    size_t size = 0;
    while (latin.size) {
        /* Call numbers are mostly digits, with which no accent composes. */
        if (mw_is_digit(latin.data[0]) || latin.data[0] == ' ') {
            out[size++] = latin.data[0];
            latin = mw_text_after(latin, 1);
            continue;
        }
        letter next = cyrillic_letter(latin, macedonian);
        if (next.code) {
            size += (size_t)utf8proc_encode_char(next.code, (uint8_t *)out + size);
        } else {
            memcpy(out + size, latin.data, next.size);
            size += next.size;
        }
        latin = mw_text_after(latin, next.size);
    }
    return size;
}

mw_text mw_to_cyrillic(mw_text latin, bool macedonian, mw_arena *arena)
{
    char *out = latin.size ? mw_arena_alloc(arena, 2 * latin.size) : NULL;
    return out ? (mw_text){out, put_cyrillic(out, latin, macedonian)} : MW_NO_TEXT;
}

/* The bytes of `text` that spell `stem`, in either case; 0 if it starts otherwise. */
static size_t size_of_stem(mw_text text, const char *stem)
{
    size_t size = 0;
    for (mw_text wanted = mw_text_of(stem); wanted.size;) {
        letter has = first_letter(mw_text_after(text, size)), needs = first_character(wanted);
        if (has.code <= 0 || utf8proc_tolower(has.code) != needs.code)
            return 0;
        size += has.size;
        wanted = mw_text_after(wanted, needs.size);
    }
    return size;
}

/* Where a word's prefix ends, if its last letter and the next only look like a digraph; else 0. */
static size_t end_of_prefix(mw_text word)
{
    static const char *const seams[][2] = {
        {"nad", "živ"}, {"nad", "žnj"},  {"od", "živ"}, {"od", "žal"},  {"pod", "žanr"},
        {"pod", "žup"}, {"pred", "žel"}, {"in", "jek"}, {"kon", "jug"}, {"kon", "junk"},
        {"van", "jez"}, {"tan", "jug"},  {"an", "jon"}, {"nad", "z"},   {"od", "z"},
        {"pod", "z"},   {"pred", "z"},
    };
    for (size_t i = 0; i < MW_COUNT(seams); i++) {
        size_t size = size_of_stem(word, seams[i][0]);
        if (size && size_of_stem(mw_text_after(word, size), seams[i][1]))
            return size;
    }
    return 0;
}

static bool is_spelled_in_alphabet(mw_text word, bool macedonian)
{
    for (letter next; word.size; word = mw_text_after(word, next.size))
        if (!(next = cyrillic_letter(word, macedonian)).code)
            return false;
    return true;
}

size_t mw_put_cyrillic_word(char *out, mw_text word, bool macedonian)
{
    if (!is_spelled_in_alphabet(word, macedonian)) {
        memcpy(out, word.data, word.size);
        return word.size;
    }
    size_t prefix = end_of_prefix(word),
           size = put_cyrillic(out, mw_text_head(word, prefix), macedonian);
    return size + put_cyrillic(out + size, mw_text_after(word, prefix), macedonian);
}

/* The Latin twin of the character that opens `text`, or 0. Each has two bytes. */
static char latin_twin(mw_text text)
{
    static const uint_least32_t cyrillic[] = U"аеіјорсѕухАВЕІЈКМНОРСЅТУХ";
    static const char latin[] = "aeijopcsyxABEIJKMHOPCSTYX";
    if (((unsigned char)text.data[0] & 0xFE) != 0xD0)
        return 0;
    int32_t code = first_character(text).code;
    for (size_t i = 0; latin[i]; i++)
        if ((int32_t)cyrillic[i] == code)
            return latin[i];
    return 0;
}

mw_text mw_fold_lookalikes(mw_text text, mw_arena *arena)
{
    size_t size = 0;
    while (size < text.size && !latin_twin(mw_text_after(text, size)))
        size++;
    if (size == text.size)
        return text;
    char *out = mw_arena_alloc(arena, text.size);
    if (!out)
        return MW_NO_TEXT;
    memcpy(out, text.data, size);
    for (size_t i = size; i < text.size; i++, size++) {
        out[size] = latin_twin(mw_text_after(text, i));
        if (out[size])
            i++;
        else
            out[size] = text.data[i];
    }
    return (mw_text){out, size};
}

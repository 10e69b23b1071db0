/* Serbian and Macedonian text that was typed in Latin, to be shown in Cyrillic. */
#include "text/romanized.h"

#include <utf8proc.h>

#include "text/cyrillic.h"

typedef enum reading {
    WORD,
    NUMERAL,
    LIKELY_WORD,
    LIKELY_NUMERAL
} reading;

/* The numerals that are also words or initials. */
static const char *const also_words[] = {"i", "vi", "li", "mi", "di", "ci", "div",
                                         "v", "c",  "d",  "l",  "m",  NULL};

/* What stands before a number, and after an ordinal. */
static const char *const captions[] = {"br",  "broj", "deo", "del",   "dio",    "glava",
                                       "god", "kn",   "knj", "kniga", "knjiga", "kolo",
                                       "str", "sv",   "tom", "vol",   NULL};
static const char *const counted[] = {"deo",  "del",    "dio",     "izd", "izdanje", "izdanie",
                                      "kolo", "razred", "razreda", "tom", "vek",     "veka",
                                      "veku", "vijek",  "vijeka",  NULL};

static char small(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static bool is_among(mw_text text, const char *const *list)
{
    for (; *list; list++) {
        size_t i = 0;
        while (i < text.size && (*list)[i] && small(text.data[i]) == (*list)[i])
            i++;
        if (i == text.size && !(*list)[i])
            return true;
    }
    return false;
}

/* The category of the character that opens `text`, and its size. */
static utf8proc_category_t category_of(mw_text text, size_t *size)
{
    int32_t code;
    utf8proc_ssize_t taken =
        utf8proc_iterate((const uint8_t *)text.data, (utf8proc_ssize_t)text.size, &code);
    *size = taken > 0 ? (size_t)taken : 1;
    return taken > 0 ? utf8proc_category(code) : UTF8PROC_CATEGORY_CN;
}

static bool is_in_words(utf8proc_category_t category)
{
    return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL ||
           category == UTF8PROC_CATEGORY_LT || category == UTF8PROC_CATEGORY_MN ||
           category == UTF8PROC_CATEGORY_ND;
}

/* The start of `text` that is a word, or with `of_word` false, that is none. */
static mw_text leading(mw_text text, bool of_word)
{
    size_t at = 0, size;
    while (at < text.size && is_in_words(category_of(mw_text_after(text, at), &size)) == of_word)
        at += size;
    return mw_text_head(text, at);
}

static bool has_small_letter(mw_text text)
{
    for (size_t size; text.size; text = mw_text_after(text, size))
        if (category_of(text, &size) == UTF8PROC_CATEGORY_LL)
            return true;
    return false;
}

/* Passes over one decimal place of a numeral, written with `one`, `five` and `ten`. */
static mw_text after_place(mw_text text, char one, char five, char ten)
{
    if (text.size > 1 && small(text.data[0]) == one && five &&
        (small(text.data[1]) == five || small(text.data[1]) == ten))
        return mw_text_after(text, 2);
    if (text.size && five && small(text.data[0]) == five)
        text = mw_text_after(text, 1);
    for (int i = 0; i < 3 && text.size && small(text.data[0]) == one; i++)
        text = mw_text_after(text, 1);
    return text;
}

/* In capitals, or in small letters below forty, as pages have them. */
static bool is_numeral(mw_text text)
{
    size_t capitals = 0, smalls = 0;
    for (size_t i = 0; i < text.size; i++) {
        capitals += text.data[i] >= 'A' && text.data[i] <= 'Z';
        smalls += text.data[i] == 'i' || text.data[i] == 'v' || text.data[i] == 'x';
    }
    if (!text.size || (capitals < text.size && smalls < text.size))
        return false;
    text = after_place(after_place(text, 'm', 0, 0), 'c', 'd', 'm');
    return !after_place(after_place(text, 'x', 'l', 'c'), 'i', 'v', 'x').size;
}

static bool is_number(mw_text text)
{
    return is_numeral(text) || (text.size && mw_is_digit(text.data[0]));
}

static bool is_range_sign(mw_text gap)
{
    return mw_text_is(gap, "-") || mw_text_is(gap, "/") || mw_text_is(gap, "–");
}

static bool is_blank_or_stop(mw_text gap)
{
    return mw_text_is(gap, " ") || mw_text_is(gap, ". ") || mw_text_is(gap, ".");
}

/* A word in its line: the words beside it, and what stands between. */
typedef struct setting {
    mw_text previous, gap_before, text, gap_after, next;
} setting;

/* Whether I, VI or their like is a numeral, by the words beside it. */
static reading reading_in_prose(const setting *at, bool follows_sign)
{
    if ((is_range_sign(at->gap_before) && is_number(at->previous)) ||
        (is_range_sign(at->gap_after) && is_number(at->next)))
        return NUMERAL;
    bool is_letter = at->text.size == 1, is_one = mw_text_is(at->text, "I");
    bool is_shouted = !has_small_letter(at->previous) && !has_small_letter(at->next);
    if (!(is_one && is_shouted && at->previous.size && at->next.size) &&
        ((is_blank_or_stop(at->gap_before) && is_among(at->previous, captions)) ||
         (is_blank_or_stop(at->gap_after) && is_among(at->next, counted))))
        return NUMERAL;
    if (follows_sign || (is_letter && mw_text_starts(at->gap_after, MW_TEXT(".")) && at->next.size))
        return WORD; /* an initial */
    bool opens_sentence = !at->previous.size || at->gap_before.size > 1;
    return (is_shouted && (at->next.size || !is_letter)) ||
                   (is_one && opens_sentence && at->next.size)
               ? LIKELY_WORD
               : LIKELY_NUMERAL;
}

static reading reading_of(const setting *at, const mw_romanized *romanized)
{
    if (!is_numeral(at->text))
        return WORD;
    if (!is_among(at->text, also_words))
        return NUMERAL;
    if (has_small_letter(at->text))
        return romanized->kind == MW_NUMBERING && at->text.size > 1 ? NUMERAL : WORD;
    if (romanized->kind != MW_PROSE)
        return romanized->kind == MW_NUMBERING ? NUMERAL : WORD;
    return reading_in_prose(at, romanized->follows_sign && !at->previous.size);
}

static bool has(mw_text text, const char *part)
{
    return mw_text_find(text, mw_text_of(part)) < text.size;
}

/* The size of the web or mail address, URN or DOI that opens `text`, or 0. */
static size_t size_of_address(mw_text text)
{
    static const char *const schemes[] = {"www", "urn", "doi", NULL};
    static const char *const domains[] = {".com", ".org", ".net", ".edu", ".rs", ".mk", ".yu"};
    mw_text all = mw_text_head(text, mw_text_find(text, MW_TEXT(" "))), start = leading(all, true);
    if (has(all, "://") || has(all, "@") ||
        (mw_text_starts(all, MW_TEXT("10.")) && has(all, "/")) ||
        (is_among(start, schemes) && all.size > start.size + 1))
        return all.size;
    for (size_t i = 0; i < MW_COUNT(domains); i++) {
        mw_text domain = mw_text_of(domains[i]);
        size_t at = mw_text_find(all, domain);
        if (at < all.size && !leading(mw_text_after(all, at + domain.size), true).size)
            return all.size;
    }
    return 0;
}

static size_t size_of_latin_phrase(mw_text text, const mw_romanized *romanized)
{
    for (size_t i = 0; i < romanized->latin_phrase_count; i++) {
        mw_text phrase = romanized->latin_phrases[i];
        if (mw_text_starts(text, phrase) && !leading(mw_text_after(text, phrase.size), true).size)
            return phrase.size;
    }
    return 0;
}

mw_shown_text mw_show_in_cyrillic(const mw_romanized *romanized, mw_arena *arena)
{
    mw_shown_text shown = {0};
    mw_text rest = romanized->text;
    char *out = rest.size ? mw_arena_alloc(arena, 2 * rest.size) : NULL, *end = out;
    if (!out)
        return shown;
    for (setting at = {0}; rest.size; at.previous = at.text) {
        at.gap_before = leading(rest, false);
        end = mw_put_text(end, at.gap_before);
        rest = mw_text_after(rest, at.gap_before.size);

        bool opens_token = !at.previous.size || has(at.gap_before, " ");
        size_t latin = opens_token ? size_of_address(rest) : 0;
        latin = latin ? latin : size_of_latin_phrase(rest, romanized);
        at.text = latin ? mw_text_head(rest, latin) : leading(rest, true);
        rest = mw_text_after(rest, at.text.size);
        at.gap_after = leading(rest, false);
        at.next = leading(mw_text_after(rest, at.gap_after.size), true);

        reading found = latin ? WORD : reading_of(&at, romanized);
        if (!latin && (found == WORD || found == LIKELY_WORD))
            end += mw_put_cyrillic_word(end, at.text, romanized->is_macedonian);
        else
            end = mw_put_text(end, at.text);
        if (found >= LIKELY_WORD && !shown.doubtful.size) {
            shown.doubtful = at.text;
            shown.took_as_numeral = found == LIKELY_NUMERAL;
        }
    }
    shown.text = (mw_text){out, (size_t)(end - out)};
    return shown;
}

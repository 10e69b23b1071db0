/* The built-in functions that work on one text at a time. */
#include <utf8proc.h>

#include "map/builtin/function.h"
#include "text/cyrillic.h"
#include "text/romanized.h"
#include "text/unicode.h"

enum {
    WIDEST_PADDING = 100
};

static bool trim(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)exec;
    mw_text text = mw_text_trim(value->text), marks = mw_first_text(arguments[0]);
    for (bool changed = marks.size > 0; changed && text.size;) {
        size_t last = text.size - 1;
        while (last && mw_is_continuation(text.data[last]))
            last--;
        mw_text first = mw_text_characters(text, 1);
        if (mw_text_find(marks, mw_text_after(text, last)) < marks.size)
            text = mw_text_trim(mw_text_head(text, last));
        else if ((changed = mw_text_find(marks, first) < marks.size))
            text = mw_text_trim(mw_text_after(text, first.size));
    }
    value->text = text;
    return true;
}

static bool change_case(mw_exec *exec, mw_value *value,
                        utf8proc_int32_t (*change)(utf8proc_int32_t))
{
    const utf8proc_uint8_t *from = (const utf8proc_uint8_t *)value->text.data;
    utf8proc_ssize_t left = (utf8proc_ssize_t)value->text.size, size = 0, taken;
    utf8proc_uint8_t *to = mw_arena_alloc(&exec->text, 2 * value->text.size + 4);
    utf8proc_int32_t point;
    for (; to && left && (taken = utf8proc_iterate(from, left, &point)) > 0; left -= taken) {
        size += utf8proc_encode_char(change(point), to + size);
        from += taken;
    }
    value->text = (mw_text){(const char *)to, (size_t)size};
    return true;
}

static bool upper(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    return change_case(exec, value, utf8proc_toupper);
}

static bool lower(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    return change_case(exec, value, utf8proc_tolower);
}

static bool nfc(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    if (mw_is_ascii(value->text))
        return true;
    mw_buffer composed = {0};
    mw_normalize(value->text, MW_NFC, &composed);
    exec->failed |= composed.failed;
    if (!mw_text_equal(mw_buffer_text(&composed), value->text))
        value->text = mw_arena_copy(&exec->text, mw_buffer_text(&composed));
    mw_buffer_free(&composed);
    return true;
}

/* Puts the two `news` in turn for each `old`. If it needs a partner, an odd last one stays. */
static mw_text substitute(mw_exec *exec, mw_text text, mw_text old, const mw_text news[2],
                          bool needs_partner)
{
    size_t first = mw_text_find(text, old), count = 0;
    for (size_t at = first; at < text.size; count++) {
        at += old.size;
        at += mw_text_find(mw_text_after(text, at), old);
    }
    count -= needs_partner ? count % 2 : 0;
    if (!count)
        return text;
    uint64_t size = text.size - count * old.size + (uint64_t)(count - count / 2) * news[0].size +
                    (uint64_t)(count / 2) * news[1].size;
    char *made = mw_arena_alloc(&exec->text, size < SIZE_MAX ? (size_t)size : SIZE_MAX),
         *end = made;
    if (!made)
        return MW_NO_TEXT;
    for (size_t i = 0; i < count; i++) {
        size_t at = i ? mw_text_find(text, old) : first;
        end = mw_put_text(mw_put_text(end, mw_text_head(text, at)), news[i % 2]);
        text = mw_text_after(text, at + old.size);
    }
    mw_put_text(end, text);
    return (mw_text){made, (size_t)size};
}

static mw_text replace_all(mw_exec *exec, mw_text text, mw_text old, mw_text fresh)
{
    return substitute(exec, text, old, (const mw_text[]){fresh, fresh}, false);
}

static bool replace(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    mw_text fresh = mw_first_text(arguments[1]);
    for (size_t i = 0; i < arguments[0].count; i++)
        value->text = replace_all(exec, value->text, arguments[0].items[i].text, fresh);
    return true;
}

static mw_list split(mw_exec *exec, mw_list values, const mw_list *arguments)
{
    mw_text separator = mw_first_text(arguments[0]);
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++)
        for (mw_text rest = values.items[i].text; rest.size;) {
            mw_text piece = mw_text_head(rest, mw_text_find(rest, separator));
            mw_collect(exec, &found, mw_list_of(exec, mw_text_trim(piece), values.items[i].origin));
            rest = mw_text_after(rest, piece.size + separator.size);
        }
    return found.list;
}

/* The codes that a span of positions holds. Blanks pad such a span, and are no codes. */
static mw_list pieces(mw_exec *exec, mw_list values, const mw_list *arguments)
{
    uint64_t width;
    if (!values.count || !mw_number_argument(exec, arguments[0], &width))
        return MW_NOTHING;
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++)
        for (mw_text rest = values.items[i].text; rest.size;) {
            mw_text piece = mw_text_characters(rest, (size_t)width);
            if (mw_text_trim(piece).size)
                mw_collect(exec, &found, mw_list_of(exec, piece, values.items[i].origin));
            rest = mw_text_after(rest, piece.size);
        }
    return found.list;
}

static bool before(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)exec;
    value->text.size = mw_text_find(value->text, mw_first_text(arguments[0]));
    return true;
}

static bool after(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)exec;
    mw_text mark = mw_first_text(arguments[0]);
    value->text = mw_text_after(value->text, mw_text_find(value->text, mark) + mark.size);
    return true;
}

static bool length(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    *value = (mw_value){.text = mw_first_text(mw_number_of(exec, mw_text_length(value->text), 0))};
    return true;
}

static bool pad_with(mw_exec *exec, mw_value *value, mw_list width, bool with_zeros)
{
    uint64_t wanted;
    if (!mw_number_argument(exec, width, &wanted))
        return false;
    size_t has = mw_text_length(value->text);
    if (has >= wanted)
        return true;
    char filler[WIDEST_PADDING];
    mw_text padding = mw_text_head((mw_text){filler, sizeof filler}, (size_t)wanted - has);
    memset(filler, with_zeros ? '0' : ' ', padding.size);
    value->text = with_zeros ? mw_concatenate(exec, padding, value->text, MW_NO_TEXT)
                             : mw_concatenate(exec, value->text, padding, MW_NO_TEXT);
    return true;
}

static bool pad(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    return pad_with(exec, value, arguments[0], false);
}

static bool zero_fill(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    return pad_with(exec, value, arguments[0], true);
}

/* Matches one character against the start of a pattern. Gives the size of that start, or 0. */
static inline size_t match_character(mw_text pattern, mw_text character)
{
    const char *class = pattern.data;
    char c = character.data[0];
    if (class[0] == '?')
        return 1;
    size_t close = class[0] == '[' ? 2 : pattern.size;
    while (close < pattern.size && class[close] != ']')
        close++;
    if (close >= pattern.size)
        return class[0] == c && (character.size == 1 || mw_text_starts(pattern, character))
                   ? character.size
                   : 0;
    bool is_negated = class[1] == '!' && close > 2, is_in = false;
    for (size_t i = 1 + is_negated; i < close && !is_in; i++) {
        bool is_range = i + 2 < close && class[i + 1] == '-';
        is_in = is_range
                    ? character.size == 1 && c >= class[i] && c <= class[i + 2]
                    : class[i] == c && mw_text_starts((mw_text){class + i, close - i}, character);
        i += is_range ? 2 : 0;
    }
    return is_in != is_negated ? close + 1 : 0;
}

static inline mw_text first_character(mw_text text)
{
    size_t size = 1;
    while (size < text.size && mw_is_continuation(text.data[size]))
        size++;
    return (mw_text){text.data, size};
}

static bool is_wildcard(char c)
{
    return c == '*' || c == '?' || c == '[' || c == ']';
}

/* The first place from `at` on where what follows a star could start. */
static size_t skip_to_pattern(mw_text text, size_t at, mw_text pattern)
{
    if (is_wildcard(pattern.data[0]))
        return at;
    const char *found = memchr(text.data + at, pattern.data[0], text.size - at);
    return found ? (size_t)(found - text.data) : text.size;
}

/* As the shell matches names: * is any text, ? any character, and [0-9x] one of those. */
static bool matches(mw_text text, mw_text pattern)
{
    size_t at = 0, in_pattern = 0;
    size_t at_star = 0, after_star = 0; /* where to try again; no star leaves the second 0 */
    while (at < text.size) {
        mw_text rest = {pattern.data + in_pattern, pattern.size - in_pattern};
        mw_text character = first_character((mw_text){text.data + at, text.size - at});
        size_t taken;
        if (rest.size && rest.data[0] == '*') {
            after_star = ++in_pattern;
            if (after_star == pattern.size)
                return true;
            at = at_star = skip_to_pattern(text, at, mw_text_after(pattern, after_star));
        } else if (rest.size && (taken = match_character(rest, character))) {
            in_pattern += taken;
            at += character.size;
        } else if (after_star) {
            at_star += first_character(mw_text_after(text, at_star)).size;
            at = at_star = skip_to_pattern(text, at_star, mw_text_after(pattern, after_star));
            in_pattern = after_star;
        } else {
            return false;
        }
    }
    while (in_pattern < pattern.size && pattern.data[in_pattern] == '*')
        in_pattern++;
    return in_pattern == pattern.size;
}

static bool like(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)exec;
    for (size_t i = 0; i < arguments[0].count; i++)
        if (matches(value->text, arguments[0].items[i].text))
            return true;
    return false;
}

static bool expect(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    return like(exec, value, arguments) ||
           mw_is_sound(exec, value, MW_PROBLEM_BAD_VALUE,
                       mw_arena_copy(&exec->text, mw_first_text(arguments[1])).data);
}

static bool coded(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    uint64_t wanted;
    if (!mw_number_argument(exec, arguments[0], &wanted))
        return false;
    return mw_text_length(value->text) == wanted ||
           mw_is_sound(exec, value, MW_PROBLEM_BAD_VALUE,
                       mw_arena_format(&exec->text, "%.*s coded characters",
                                       MW_SHOW(mw_first_text(arguments[0])))
                           .data);
}

/* Only a value that is wholly Latin afterwards was a code; any other is text in Cyrillic. */
static bool latin(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    if (mw_is_ascii(value->text))
        return true;
    mw_text folded = mw_fold_lookalikes(value->text, &exec->text);
    if (mw_text_length(folded) != folded.size)
        return true;
    mw_warn(exec->problems, MW_PROBLEM_LOOK_ALIKE, mw_source_place(exec, value->origin),
            "the code \"%.*s\" has Cyrillic letters, and was read as the Latin \"%.*s\"",
            MW_SHOW(mw_excerpt(value->text)), MW_SHOW(mw_excerpt(folded)));
    value->text = folded;
    return true;
}

static bool cyrillic(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    value->text = mw_to_cyrillic(value->text, arguments[0].count > 0, &exec->text);
    return true;
}

/* The offset of the first of the marks in `text`, or its size. */
static size_t find_any(mw_text text, mw_list marks, size_t *mark_size)
{
    size_t first = text.size;
    for (size_t i = 0; i < marks.count; i++) {
        size_t at = mw_text_find(text, marks.items[i].text);
        if (at < first) {
            first = at;
            *mark_size = marks.items[i].text.size;
        }
    }
    return first;
}

/* Spells a piece of `value` in Cyrillic. */
typedef mw_text speller(mw_exec *exec, const mw_value *value, mw_text piece,
                        const mw_list *arguments);

/* The arguments start TO-LATIN TO-CYRILLIC STARTS-IN-CYRILLIC MACEDONIAN. */
static bool follow_signs(mw_exec *exec, mw_value *value, const mw_list *arguments, speller *spell)
{
    mw_collector pieces = {0};
    bool is_cyrillic = arguments[2].count > 0;
    for (mw_text rest = value->text; rest.size;) {
        size_t sizes[2] = {0, 0};
        size_t to_latin = find_any(rest, arguments[0], &sizes[0]);
        size_t to_cyrillic = find_any(mw_text_head(rest, to_latin), arguments[1], &sizes[1]);
        mw_text piece = mw_text_head(rest, to_cyrillic);
        if (is_cyrillic)
            piece = spell(exec, value, piece, arguments);
        mw_collect(exec, &pieces, mw_list_of(exec, piece, 0));
        is_cyrillic = to_cyrillic < to_latin;
        rest = mw_text_after(rest, to_cyrillic + sizes[is_cyrillic]);
    }
    value->text = mw_first_text(mw_join(exec, pieces.list, MW_NO_TEXT));
    return true;
}

static mw_text spell_letters(mw_exec *exec, const mw_value *value, mw_text piece,
                             const mw_list *arguments)
{
    (void)value;
    return mw_to_cyrillic(piece, arguments[3].count > 0, &exec->text);
}

static bool switch_scripts(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    return follow_signs(exec, value, arguments, spell_letters);
}

/* The last two arguments are KIND and LATIN-PHRASES. */
static mw_text spell_words(mw_exec *exec, const mw_value *value, mw_text piece,
                           const mw_list *arguments)
{
    mw_text kind = mw_first_text(arguments[4]);
    mw_text *phrases = mw_arena_alloc(&exec->scratch, (arguments[5].count + 1) * sizeof *phrases);
    if (!phrases)
        return MW_NO_TEXT;
    for (size_t i = 0; i < arguments[5].count; i++)
        phrases[i] = arguments[5].items[i].text;
    mw_shown_text shown =
        mw_show_in_cyrillic(&(mw_romanized){.text = piece,
                                            .kind = mw_text_is(kind, "name")        ? MW_NAME
                                                    : mw_text_is(kind, "numbering") ? MW_NUMBERING
                                                                                    : MW_PROSE,
                                            .is_macedonian = arguments[3].count > 0,
                                            .follows_sign = piece.data != value->text.data,
                                            .latin_phrases = phrases,
                                            .latin_phrase_count = arguments[5].count},
                            &exec->text);
    if (shown.doubtful.size)
        mw_warn(exec->problems, MW_PROBLEM_AMBIGUOUS_NUMERAL, mw_source_place(exec, value->origin),
                "\"%.*s\" in \"%.*s\" may be a numeral or a word, and was taken for a %s",
                MW_SHOW(shown.doubtful), MW_SHOW(mw_excerpt(value->text)),
                shown.took_as_numeral ? "numeral" : "word");
    return shown.text;
}

static bool shown_script(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    return follow_signs(exec, value, arguments, spell_words);
}

/* nonsort BEGIN END [SIGNS [LEADING SIGNS]]. The control characters of both pairs are known. */
static bool nonsort(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    static const mw_text controls[] = {
        {"\xC2\x88", 2}, {"\xC2\x98", 2}, {"\xC2\x89", 2}, {"\xC2\x9C", 2}};
    const mw_text marks[] = {mw_first_text(arguments[0]), mw_first_text(arguments[1])};
    mw_text text = value->text;
    bool may_have_controls = text.size && memchr(text.data, '\xC2', text.size);
    for (size_t i = 0; may_have_controls && i < MW_COUNT(controls); i++)
        if (!mw_text_equal(controls[i], marks[i / 2]))
            text = replace_all(exec, text, controls[i], marks[i / 2]);
    for (size_t i = 0; i < arguments[3].count; i++)
        if (mw_text_starts(text, arguments[3].items[i].text))
            text = substitute(exec, text, arguments[3].items[i].text, marks, true);
    for (size_t i = 0; i < arguments[2].count; i++)
        text = substitute(exec, text, arguments[2].items[i].text, marks, true);
    value->text = text;
    return true;
}

/* What `unmark` counted. */
static bool nonfiling(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)exec, (void)arguments;
    static const char digits[] = "0123456789";
    *value = (mw_value){.text = {&digits[value->nonfiling], value->nonfiling > 0}};
    return true;
}

/* A figure such as 239.64, in millionths, which a double holds exactly. */
static bool read_decimal(mw_text text, double *millionths)
{
    enum {
        DECIMALS = 6
    };
    mw_text whole = mw_text_head(text, mw_text_find(text, MW_TEXT(".")));
    mw_text decimals = mw_text_after(text, whole.size + 1);
    uint64_t units, fraction = 0;
    if (!mw_text_number(whole, &units) || decimals.size > DECIMALS ||
        (decimals.size && !mw_text_number(decimals, &fraction)))
        return false;
    for (size_t i = decimals.size; i < DECIMALS; i++)
        fraction *= 10;
    *millionths = (double)units * 1e6 + (double)fraction;
    return true;
}

static bool read_rate(mw_exec *exec, mw_list argument, double *rate)
{
    return argument.count && mw_is_sound(exec, argument.items, MW_PROBLEM_BAD_VALUE,
                                         read_decimal(argument.items->text, rate) && *rate > 0
                                             ? NULL
                                             : "a rate such as 239.64, with six decimals at most");
}

/* exchange FROM TO: the rates are what one unit of a third currency is worth in each. */
static bool exchange(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    double amount = 0, from = 1, to = 1;
    if (!read_rate(exec, arguments[0], &from) || !read_rate(exec, arguments[1], &to))
        return false;
    bool is_amount = read_decimal(value->text, &amount);
    double rounded = amount / 1e4 * to / from + 0.5;
    if (!mw_is_sound(exec, value, MW_PROBLEM_BAD_VALUE,
                     is_amount && rounded < 1e15 ? NULL : "an amount such as 1215.50"))
        return false;
    unsigned long long cents = (unsigned long long)rounded;
    value->text = mw_arena_format(&exec->text, "%llu.%02llu", cents / 100, cents % 100);
    return true;
}

const mw_function mw_text_functions[] = {
    {{"trim", .most = 1, .seeks_from = 1, .words = "trimmed"}, .of_value = trim},
    {{"upper", .words = "in capitals"}, .of_value = upper},
    {{"lower", .words = "in lower case"}, .of_value = lower},
    {{"nfc", .words = "with its accents composed"}, .of_value = nfc},
    {{"replace", .least = 2, .most = 2, .words = "with % replaced by %"}, .of_value = replace},
    {{"split", .least = 1, .most = 1, .words = "split at %"}, .of_list = split},
    {{"pieces", .least = 1, .most = 1, .words = "each code in it"}, .of_list = pieces},
    {{"before", .least = 1, .most = 1, .words = "what precedes %"}, .of_value = before},
    {{"after", .least = 1, .most = 1, .words = "what follows %"}, .of_value = after},
    {{"length", .words = "a length", .effect = MW_MAKES}, .of_value = length},
    {{"pad", .least = 1, .most = 1, .words = "padded to % characters"}, .of_value = pad},
    {{"zero-fill", .least = 1, .most = 1, .words = "filled with zeros to % digits"},
     .of_value = zero_fill},
    {{"exchange", .least = 2, .most = 2, .words = "exchanged from the rate % to the rate %"},
     .of_value = exchange},
    {{"like", .least = 1, .most = 1, .words = "if it is like %"}, .of_value = like},
    {{"expect", .least = 2, .most = 2, .words = "with a warning unless it is like %"},
     .of_value = expect},
    {{"coded", 1, 1, .words = "with a warning unless it has % characters"}, .of_value = coded},
    {{"latin", .seeks_from = 1, .words = "with Cyrillic look-alikes made Latin"},
     .of_value = latin},
    {{"cyrillic", .most = 1, .words = "in Cyrillic where due"}, .of_value = cyrillic},
    {{"switch-scripts", .least = 2, .most = 4, .words = "in the scripts that its signs select"},
     .of_value = switch_scripts},
    {{"shown-script", .least = 2, .most = 6, .words = "in the script that it is shown in"},
     .of_value = shown_script},
    {{"nonsort", .least = 2, .most = 4, .seeks_from = 3,
      .words = "with its non-sort marks converted"},
     .of_value = nonsort},
    {{"nonfiling", .words = "the count of characters that do not file", .effect = MW_MAKES},
     .of_value = nonfiling},
    {{NULL}, NULL, NULL},
};

/* Guesses the charset of bytes that are not UTF-8. */
#include "text/guess.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "text/decode.h"
#include "text/scan.h"
#include "text/unicode.h"

/* What one byte adds to a reading's oddity, and the lead that decides between two readings. */
enum {
    UNUSUAL = 3,
    MISPLACED = 4,
    IMPOSSIBLE = 8,
    MARGIN = 6
};

#define CENTRAL "áâăäąćčçďđéęěíîłľńňóôöőřśšşťţúůüűýźżžß"
#define WESTERN "áàâãäåæçéèêëíìîïñóòôõöøœúùûüß"
#define CYRILLIC "оеаинтсрвлкмдпуязыьгбчјі"
#define UNCOMBINED "æđłøœßı"

/* Each with the letters that are usual in it. Of two that read alike, the earlier is named. */
static const struct {
    const char *name;
    const char *usual;
} candidates[MW_CANDIDATE_COUNT] = {
    {"windows-1250", CENTRAL},
    {"iso-8859-2", CENTRAL},
    {"cp852", CENTRAL},
    {"windows-1251", CYRILLIC},
    {"iso-8859-5", CYRILLIC},
    {"cp866", CYRILLIC},
    {"koi8-r", CYRILLIC},
    {"iso5426", UNCOMBINED},
    {"marc8", UNCOMBINED},
    {"windows-1252", WESTERN},
    {"windows-1253", "αάεέηήιίοόυύωώτσςνρπκμλδγ"},
    {"windows-1254", "çğıİöşüâî"},
    {"windows-1257", "ąčęėįšųūžāēģīķļņäöüõ"},
};

/* What a byte is, in some charset. */
enum {
    LATIN = 1 << 0,
    NON_LATIN = 1 << 1,
    LETTER = LATIN | NON_LATIN,
    CAPITAL = 1 << 2,
    SMALL = 1 << 3,
    ACCENTED = 1 << 4, /* a Latin letter beyond ASCII */
    VOWEL = 1 << 5,    /* a, e, o or u */
    NASAL = 1 << 6,    /* ą or ę, which touch no such vowel */
    NEVER_FIRST = 1 << 7,
    RARE = 1 << 8,
    SIGN = 1 << 9,   /* which does not touch letters */
    QUOTE = 1 << 10, /* which does not stand between them */
    MARK = 1 << 11,
    NOTHING = 1 << 12
};

typedef struct model {
    mw_charset charset;
    bool is_known; /* to this system's iconv */
    uint16_t traits[256];
    uint64_t carriers[128]; /* for a diacritic, a bit for each ASCII letter that takes it */
} model;

struct mw_guesser {
    model models[MW_CANDIDATE_COUNT];
};

static bool is_among(uint32_t character, const char *list)
{
    uint32_t listed;
    mw_text rest = mw_text_of(list);
    for (size_t size; (size = mw_utf8_next(rest, &listed)); rest = mw_text_after(rest, size))
        if (listed == character)
            return true;
    return false;
}

static unsigned letter_traits(uint32_t letter, const char *usual)
{
    enum {
        FIRST_GREEK = 0x370
    };
    uint32_t small = (uint32_t)utf8proc_tolower((utf8proc_int32_t)letter);
    unsigned traits = small == letter ? SMALL : CAPITAL;
    if (letter < 0x80)
        return traits | LATIN | (is_among(small, "aeou") ? VOWEL : 0U);
    return traits | (letter < FIRST_GREEK ? LATIN | ACCENTED : NON_LATIN) |
           (is_among(small, usual) || is_among(letter, usual) ? 0U : RARE) |
           (is_among(small, "ąę") ? NASAL : 0U) |
           (is_among(small, "ąęěůńßðыьς") ? NEVER_FIRST : 0U);
}

static unsigned traits_of(uint32_t entry, const char *usual)
{
    if (entry & MW_NO_CHARACTER)
        return NOTHING;
    if (entry & (MW_MARK | MW_SECOND_HALF))
        return MARK;
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)entry);
    if ((category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL) &&
        !is_among(entry, "µƒℓ"))
        return letter_traits(entry, usual);
    if (entry < 0x80 || is_among(entry, "’–—\u00A0ʹʺʻʼ"))
        return 0;
    if (category == UTF8PROC_CATEGORY_CC)
        return 0;
    if (is_among(entry, "„“”‘«»…°№¡¿ºª"))
        return QUOTE;
    return is_among(entry, "©®§€£·") ? SIGN : SIGN | RARE;
}

static uint64_t carriers_of(uint32_t entry)
{
    enum {
        FIRST_DOUBLE = 0x35C /* a double diacritic goes on any letter */
    };
    uint32_t mark = entry & ~(uint32_t)MW_MARK;
    uint64_t bits = 0;
    for (uint32_t letter = 'a'; letter <= 'z'; letter++)
        if (mark >= FIRST_DOUBLE || mw_compose(letter, mark))
            bits |= UINT64_C(1) << (letter - 'a');
    return bits;
}

mw_guesser *mw_guesser_new(void)
{
    mw_guesser *guesser = calloc(1, sizeof *guesser);
    for (size_t i = 0; guesser && i < MW_CANDIDATE_COUNT; i++) {
        model *one = &guesser->models[i];
        mw_error error;
        mw_status status = mw_charset_find(&one->charset, candidates[i].name, &error);
        if (status == MW_NO_MEMORY) {
            free(guesser);
            return NULL;
        }
        one->is_known = status == MW_OK;
        for (size_t byte = 0; byte < 256; byte++) {
            one->traits[byte] = (uint16_t)traits_of(one->charset.page[byte], candidates[i].usual);
            if (byte >= 128 && one->traits[byte] & MARK)
                one->carriers[byte - 128] = carriers_of(one->charset.page[byte]);
        }
    }
    return guesser;
}

void mw_guesser_free(mw_guesser *guesser)
{
    free(guesser);
}

static const model *model_named(const mw_guesser *guesser, const char *name)
{
    for (size_t i = 0; i < MW_CANDIDATE_COUNT; i++)
        if (strcmp(candidates[i].name, name) == 0)
            return &guesser->models[i];
    return NULL;
}

const mw_charset *mw_candidate(const mw_guesser *guesser, const char *name)
{
    const model *found = model_named(guesser, name);
    return found ? &found->charset : NULL;
}

/* A byte above 127 and its neighbours, with a blank for one that is missing or a subfield's code.
 */
typedef struct sighting {
    unsigned char before, byte, after;
} sighting;

static bool next_sighting(mw_text bytes, size_t *at, sighting *seen)
{
    const unsigned char *data = (const unsigned char *)bytes.data;
    size_t i = *at;
    while (i < bytes.size && data[i] < 0x80)
        i += 1 + mw_plain_prefix(mw_text_after(bytes, i + 1));
    if (i >= bytes.size)
        return false;
    bool follows_code =
        i >= 2 && (data[i - 2] == 0x1F || data[i - 2] == '$' || data[i - 2] == '\\');
    /* COMARC's first element has its code right after the subfield's. */
    follows_code |= i >= 3 && data[i - 3] == 0x1F && data[i - 2] == 'd' && data[i - 1] == 'l';
    *seen = (sighting){i && !follows_code ? data[i - 1] : ' ', data[i],
                       i + 1 < bytes.size ? data[i + 1] : ' '};
    *at = i + 1;
    return true;
}

static unsigned mark_oddity(const model *one, sighting seen)
{
    unsigned next = one->traits[seen.after];
    if (seen.after == '&' && one->charset.kind == MW_CHARSET_MARC8)
        return 0; /* its letter is a character reference */
    if (!(next & (LETTER | MARK)))
        return IMPOSSIBLE;
    if (!mw_is_letter((char)seen.after))
        return UNUSUAL;
    bool is_carried = one->carriers[seen.byte - 128] >> ((seen.after | 0x20) - 'a') & 1;
    bool is_late_capital = next & CAPITAL && one->traits[seen.before] & SMALL;
    return (is_carried ? 0U : MISPLACED) + (is_late_capital ? UNUSUAL : 0U);
}

static bool is_misplaced_letter(unsigned before, unsigned self, unsigned after)
{
    bool mixes_scripts = ((before | self | after) & LETTER) == LETTER;
    bool breaks_case = (self & CAPITAL && before & SMALL) || (self & SMALL && after & CAPITAL) ||
                       (before & self & CAPITAL && after & SMALL);
    return mixes_scripts || breaks_case || before & self & after & ACCENTED ||
           (self & NEVER_FIRST && !(before & LETTER)) || (self & NASAL && (before | after) & VOWEL);
}

static unsigned oddity(const model *one, sighting seen)
{
    unsigned before = one->traits[seen.before], self = one->traits[seen.byte];
    unsigned after = one->traits[seen.after];
    if (self & NOTHING)
        return IMPOSSIBLE;
    if (self & MARK)
        return mark_oddity(one, seen);
    bool is_misplaced = self & LETTER ? is_misplaced_letter(before, self, after)
                        : self & SIGN ? (before | after) & LETTER
                                      : self & QUOTE && before & LETTER && after & LETTER;
    return (self & RARE ? UNUSUAL : 0U) + (is_misplaced ? MISPLACED : 0U);
}

void mw_evidence_add(mw_evidence *evidence, const mw_guesser *guesser, mw_text bytes)
{
    evidence->has_escapes |= mw_calls_in_a_set(bytes);
    sighting seen;
    for (size_t at = 0; next_sighting(bytes, &at, &seen);) {
        evidence->counts[seen.byte - 128]++;
        evidence->total++;
        for (size_t i = 0; i < MW_CANDIDATE_COUNT; i++)
            evidence->oddity[i] += oddity(&guesser->models[i], seen);
    }
}

/* How many of the bytes seen two charsets read differently. */
static uint64_t disagreement(const mw_evidence *evidence, const mw_charset *a, const mw_charset *b)
{
    uint64_t count = 0;
    for (size_t i = 0; i < 128; i++)
        count += a->page[128 + i] != b->page[128 + i] ? evidence->counts[i] : 0;
    return count;
}

/* Puts the possible candidates in order of oddity, and gives their number. */
static size_t rank(const mw_guesser *guesser, const mw_evidence *evidence,
                   size_t order[MW_CANDIDATE_COUNT])
{
    size_t count = 0;
    for (size_t i = 0; i < MW_CANDIDATE_COUNT; i++) {
        const model *one = &guesser->models[i];
        if (!one->is_known || (evidence->has_escapes && !mw_charset_has_escapes(&one->charset)))
            continue;
        size_t at = count++;
        for (; at && evidence->oddity[order[at - 1]] > evidence->oddity[i]; at--)
            order[at] = order[at - 1];
        order[at] = i;
    }
    return count;
}

mw_guess mw_guess_charset(const mw_guesser *guesser, const mw_evidence *evidence,
                          const char *declared)
{
    size_t order[MW_CANDIDATE_COUNT], count = rank(guesser, evidence, order);
    if (!count)
        return (mw_guess){.charset = NULL};
    const mw_charset *best = &guesser->models[order[0]].charset, *as_declared = NULL;
    uint64_t least = evidence->oddity[order[0]];
    mw_guess guess = {.reads_well = 3 * least <= 2 * evidence->total + MARGIN};
    bool is_tied = false;
    for (size_t i = 0; i < count; i++) {
        const mw_charset *rival = &guesser->models[order[i]].charset;
        if (i < MW_COUNT(guess.likely))
            guess.likely[i] = rival;
        uint64_t apart = disagreement(evidence, best, rival), own = evidence->oddity[order[i]];
        /* The lead must grow with the sample, or a few foreign titles would decide. */
        if (apart && own - least >= MARGIN + apart / 4)
            continue;
        is_tied |= apart > 0;
        if (declared && strcmp(declared, rival->name) == 0 &&
            own <= MISPLACED * evidence->total + MARGIN)
            as_declared = rival;
        for (size_t byte = 0; byte < 128; byte++)
            guess.is_disputed[byte] |=
                !evidence->counts[byte] && best->page[128 + byte] != rival->page[128 + byte];
    }
    bool is_enough = guess.reads_well || evidence->has_escapes;
    guess.charset = as_declared ? as_declared : is_enough && !is_tied ? best : NULL;
    return guess;
}

/* What one charset makes of some bytes. */
typedef struct reading {
    uint64_t oddity;
    uint64_t total;
    uint64_t in_latin_words; /* those that touch a letter of ASCII */
    bool has_no_character;
} reading;

static reading read_in(const model *own, const mw_charset *charset, mw_text bytes)
{
    reading result = {0};
    sighting seen;
    for (size_t at = 0; next_sighting(bytes, &at, &seen); result.total++) {
        bool is_nothing = charset->page[seen.byte] & MW_NO_CHARACTER;
        result.oddity += is_nothing ? IMPOSSIBLE : oddity(own, seen);
        result.in_latin_words += mw_is_letter((char)seen.before) || mw_is_letter((char)seen.after);
        result.has_no_character |= is_nothing;
    }
    return result;
}

mw_doubt mw_doubt_charset(const mw_guesser *guesser, const mw_charset *charset, mw_text bytes,
                          const mw_charset **better)
{
    enum {
        SHORTEST_WORD = 3,
        SOME_LETTER = 0xE3 /* a letter in every candidate that is Greek or Cyrillic */
    };
    /* ISO 8859-1 is no candidate, since Windows-1252 holds all of it. */
    const model *own = model_named(
        guesser, strcmp(charset->name, "iso-8859-1") == 0 ? "windows-1252" : charset->name);
    reading as_given = own ? read_in(own, charset, bytes) : (reading){0};
    uint64_t sum = as_given.oddity, total = as_given.total;
    /* Windows-1250 and ISO 8859-2 differ in few letters, so little is odd when they are confused.
     */
    bool is_latin = 2 * as_given.in_latin_words > total;
    if (!own || sum < MARGIN || (is_latin ? 4 * sum : sum) <= total)
        return MW_NO_DOUBT;
    mw_evidence evidence = {0};
    size_t order[MW_CANDIDATE_COUNT];
    mw_evidence_add(&evidence, guesser, bytes);
    if (evidence.has_escapes || !rank(guesser, &evidence, order))
        return MW_NO_DOUBT;
    const model *best = &guesser->models[order[0]];
    *better = &best->charset;
    if (4 * evidence.oddity[order[0]] + MARGIN > sum || !disagreement(&evidence, charset, *better))
        return MW_NO_DOUBT;
    /* No language in Latin letters makes whole words of its accented ones. */
    bool is_other_script = best->traits[SOME_LETTER] & ~own->traits[SOME_LETTER] & NON_LATIN &&
                           total >= SHORTEST_WORD && 8 * as_given.in_latin_words <= total;
    bool is_ample = sum >= 4 * (uint64_t)MARGIN;
    if (is_other_script || (is_ample && sum >= 3 * total))
        return MW_NONSENSE;
    bool is_clear = sum >= 2 * (uint64_t)MISPLACED && !evidence.oddity[order[0]];
    return is_ample || is_clear || as_given.has_no_character ? MW_STRONG_DOUBT : MW_SLIGHT_DOUBT;
}

/* Two letters of a code page, such as "ČŠ", may happen to be UTF-8, but seldom for these. */
static unsigned weight_of(uint32_t character)
{
    if ((character >= 0x98 && character <= 0x17F) || (character >= 0x300 && character <= 0x308) ||
        character == 0x30C || (character >= 0x2010 && character <= 0x2122))
        return 4;
    return character >= 0x386 && character <= 0x45F ? 2 : 1;
}

mw_utf8_tally mw_tally_utf8(mw_text bytes)
{
    mw_utf8_tally tally = {0};
    uint64_t weight = 0;
    for (size_t size; bytes.size; bytes = mw_text_after(bytes, size ? size : 1)) {
        uint32_t character;
        if ((size = mw_plain_prefix(bytes)))
            continue;
        size = mw_utf8_next(bytes, &character);
        tally.bad += !size;
        tally.good += size > 1;
        weight += size > 1 ? weight_of(character) : 0;
    }
    tally.convinces = weight >= 4 && tally.good >= tally.bad;
    return tally;
}

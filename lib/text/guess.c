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
/* What a diacritic and its letter usually make, in a language or in a library's romanisation. */
#define COMBINED CENTRAL WESTERN "ãẽũāēīōūėįųģķļņğĭŏŭẏșțḍḥḳṿḵṯḏḡṃṅṇṛṣṭẓạẹịọụảẻỉỏủỳơư"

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
    NO_VOWEL_BEFORE = 1 << 6,
    NO_VOWEL_AFTER = 1 << 7,
    NEVER_FIRST = 1 << 8,
    RARE = 1 << 9,
    SIGN = 1 << 10,  /* which does not touch letters */
    QUOTE = 1 << 11, /* which does not stand between them */
    MARK = 1 << 12,
    AYN = 1 << 13, /* which touches no number, as the degree sign at its place does */
    OE = 1 << 14,  /* rare but before a vowel, and at the place of the pages' ú */
    NOTHING = 1 << 15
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
    /* ISO 5426's Ø is at the place of é, which starts far more words. */
    bool is_usual = (is_among(small, usual) || is_among(letter, usual)) && !is_among(letter, "Ø");
    return traits | (letter < FIRST_GREEK ? LATIN | ACCENTED : NON_LATIN) | (is_usual ? 0U : RARE) |
           (is_among(small, "œ") ? OE : 0U) | (is_among(small, "ąęæø") ? NO_VOWEL_BEFORE : 0U) |
           (is_among(small, "ąęàáâèêùú") ? NO_VOWEL_AFTER : 0U) |
           (is_among(small, "ąęěůńßðыьς") ? NEVER_FIRST : 0U);
}

static unsigned traits_of(uint32_t entry, const char *usual)
{
    if (entry & MW_NO_CHARACTER)
        return NOTHING;
    if (entry & MW_MARK)
        return MARK;
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)entry);
    if ((category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL) &&
        !is_among(entry, "µƒℓ"))
        return letter_traits(entry, usual);
    if (is_among(entry, "ʻ"))
        return AYN;
    if (entry < 0x80 || is_among(entry, "’–—\u00A0ʹʺʼ"))
        return 0;
    if (category == UTF8PROC_CATEGORY_CC)
        return 0;
    if (is_among(entry, "„“”‘«»…°№¡¿ºª"))
        return QUOTE;
    return is_among(entry, "©®℗§€£·") ? SIGN : SIGN | RARE;
}

static uint64_t carriers_of(uint32_t entry)
{
    enum {
        FIRST_DOUBLE = 0x35C /* a double diacritic goes on any letter */
    };
    uint32_t mark = entry & ~(uint32_t)MW_MARK;
    uint64_t bits = 0;
    for (uint32_t letter = 'a'; letter <= 'z'; letter++)
        if (mark >= FIRST_DOUBLE || is_among(mw_compose(letter, mark), COMBINED))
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

/* A byte above 127 and its neighbours, with a blank for a missing one or a subfield's code. */
typedef struct sighting {
    unsigned char before, byte, after;
} sighting;

static bool next_sighting(mw_text bytes, size_t *at, sighting *seen)
{
    const unsigned char *data = (const unsigned char *)bytes.data;
    size_t i = *at;
    while (i < bytes.size && data[i] < 0x80) {
        size_t span = data[i] == MW_ESC ? mw_upper_set_span(mw_text_after(bytes, i)) : 0;
        i += span ? span : 1 + mw_plain_prefix(mw_text_after(bytes, i + 1));
    }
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

/* On a blank, a diacritic is a sign: ISO 5426's only degree sign, or minutes after a number. */
static bool stands_alone(const model *one, sighting seen)
{
    enum {
        RING = 0x30A | MW_MARK
    };
    return mw_is_digit((char)seen.before) ||
           (one->charset.kind == MW_CHARSET_ISO5426 && one->charset.page[seen.byte] == RING);
}

static unsigned mark_oddity(const model *one, sighting seen)
{
    unsigned next = one->traits[seen.after];
    if (seen.after == MW_ESC || (seen.after == '&' && one->charset.kind == MW_CHARSET_MARC8))
        return 0; /* its letter is in another set, or is a character reference */
    if (seen.after == ' ' && stands_alone(one, seen))
        return 0;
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
           (self & NEVER_FIRST && !(before & LETTER)) ||
           (self & NO_VOWEL_BEFORE && before & VOWEL) || (self & NO_VOWEL_AFTER && after & VOWEL);
}

static bool names_a_key(const model *one, sighting seen)
{
    enum {
        FLAT = 0x266D,
        SHARP = 0x266F
    };
    uint32_t sign = one->charset.page[seen.byte];
    return (sign == FLAT || sign == SHARP) && seen.before >= 'A' && seen.before <= 'G' &&
           !(one->traits[seen.after] & LETTER);
}

static unsigned oddity(const model *one, sighting seen)
{
    unsigned before = one->traits[seen.before], self = one->traits[seen.byte];
    unsigned after = one->traits[seen.after];
    if (self & NOTHING)
        return IMPOSSIBLE;
    if (self & MARK)
        return mark_oddity(one, seen);
    if (self & SIGN && names_a_key(one, seen))
        return 0;
    if (self & AYN)
        return mw_is_digit((char)seen.before) || mw_is_digit((char)seen.after) ? MISPLACED : 0U;
    bool is_misplaced = self & LETTER ? is_misplaced_letter(before, self, after)
                        : self & SIGN ? (before | after) & LETTER
                                      : self & QUOTE && before & LETTER && after & LETTER;
    bool is_rare = self & RARE || (self & OE && !(after & VOWEL));
    return (is_rare ? UNUSUAL : 0U) + (is_misplaced ? MISPLACED : 0U);
}

static bool is_in_text(char byte)
{
    return (unsigned char)byte >= ' ' && byte != '<' && byte != '>' && byte != '"';
}

/* Keeps the word that the byte at `at` is in, and the whole words after it that fit. */
static void note_words(char words[MW_WORDS_SIZE], mw_text bytes, size_t at)
{
    size_t start = at, end = at;
    while (start && at - start < MW_WORDS_SIZE / 2 && is_in_text(bytes.data[start - 1]) &&
           bytes.data[start - 1] != ' ')
        start--;
    start += start && start < at && bytes.data[start - 1] == '\x1f';
    size_t last_blank = 0;
    for (; end < bytes.size && end - start < MW_WORDS_SIZE - 1 && is_in_text(bytes.data[end]);
         end++)
        last_blank = bytes.data[end] == ' ' ? end : last_blank;
    if (last_blank && end - start == MW_WORDS_SIZE - 1)
        end = last_blank;
    memcpy(words, bytes.data + start, end - start);
}

void mw_evidence_add(mw_evidence *evidence, const mw_guesser *guesser, mw_text bytes)
{
    evidence->has_escapes |= mw_calls_in_a_set(bytes);
    sighting seen;
    for (size_t at = 0; next_sighting(bytes, &at, &seen);) {
        if (!evidence->counts[seen.byte - 128]++)
            note_words(evidence->words[seen.byte - 128], bytes, at - 1);
        if (!evidence->total++)
            evidence->first = (unsigned char)(seen.byte - 128);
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

/*
 * Whether a declared charset is believed. Many a file declares what its format prescribes and not
 * what it holds, so it must read about as well as the best, but for a few bad bytes among good.
 */
static bool bears_out(const mw_evidence *evidence, const mw_charset *declared, uint64_t own,
                      uint64_t least)
{
    uint64_t bad = 0, total = evidence->total;
    for (size_t i = 0; i < 128; i++)
        bad += declared->page[128 + i] & MW_NO_CHARACTER ? evidence->counts[i] : 0;
    if (evidence->has_escapes || (bad <= MW_FEW_BYTES && 3 * bad <= total))
        own -= IMPOSSIBLE * bad;
    if (evidence->has_escapes)
        return own < least + 4 * (uint64_t)MARGIN + total / 4;
    return own <= MISPLACED * total + MARGIN && own < least + UNUSUAL + total / 4;
}

void mw_guess_add_likely(mw_guess *guess, const mw_evidence *evidence, const mw_charset *charset,
                         bool must_be_listed)
{
    size_t at = 0;
    for (; at < MW_COUNT(guess->likely) && guess->likely[at]; at++)
        if (!disagreement(evidence, guess->likely[at], charset))
            return;
    if (at < MW_COUNT(guess->likely))
        guess->likely[at] = charset;
    else if (must_be_listed)
        guess->likely[at - 1] = charset;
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
    /* The escape sequences are MARC-8's own, though ISO 5426 may borrow them. */
    if (evidence->has_escapes && (!declared || strcmp(declared, "iso5426") != 0))
        declared = "marc8";
    bool is_tied = false;
    for (size_t i = 0; i < count; i++) {
        const mw_charset *rival = &guesser->models[order[i]].charset;
        bool is_declared = declared && strcmp(declared, rival->name) == 0;
        mw_guess_add_likely(&guess, evidence, rival, is_declared);
        uint64_t apart = disagreement(evidence, best, rival), own = evidence->oddity[order[i]];
        if (is_declared && bears_out(evidence, rival, own, least))
            as_declared = rival;
        /* The lead must grow with the sample, or a few foreign titles would decide. */
        if (apart && own - least >= MARGIN + apart / 4)
            continue;
        is_tied |= apart > 0;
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
    /* Windows-1250 and ISO 8859-2 differ in few letters, so confusing them shows little. */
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

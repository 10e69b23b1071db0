/* Finds and repairs double-encoded UTF-8. */
#include "text/doubled.h"

#include "text/charset.h"
#include "text/scan.h"
#include "text/unicode.h"

enum {
    WESTERN,
    CENTRAL,
    CYRILLIC,
    PAGE_COUNT
};

static bool prepare(mw_undoubler *undoubler)
{
    static const char *const names[PAGE_COUNT] = {"windows-1252", "windows-1250", "windows-1251"};
    mw_charset charset;
    mw_error error;
    for (size_t i = 0; i < PAGE_COUNT; i++) {
        mw_status status = mw_charset_find(&charset, names[i], &error);
        if (status == MW_NO_MEMORY)
            return false;
        for (size_t byte = 0x80; status == MW_OK && byte <= 0xFF; byte++) {
            if (charset.page[byte] < MW_PAST_PAGES)
                undoubler->bytes[i][charset.page[byte]] = (char)byte;
            if (byte < 0xA0) /* as ISO 8859 has them, and Windows those that it lacks */
                undoubler->bytes[i][byte] = (char)byte;
        }
    }
    return undoubler->is_ready = true;
}

/* The size of the double-encoded character that the text starts with, or 0. */
static size_t next_doubled(const char page[MW_PAST_PAGES], mw_text text, uint32_t *original)
{
    char bytes[4];
    size_t used = 0;
    for (size_t count = 0; count < sizeof bytes; count++) {
        uint32_t character;
        size_t size = mw_utf8_next(mw_text_after(text, used), &character);
        if (!size || character >= MW_PAST_PAGES || !(bytes[count] = page[character]) ||
            mw_is_continuation(bytes[count]) != (count > 0))
            return 0;
        used += size;
        if (count && mw_utf8_next((mw_text){bytes, count + 1}, original))
            return used;
    }
    return 0;
}

/*
 * Whether one such character is proof enough. Honest text has pairs that happen to be UTF-8 too:
 * "ĚŠ" in TĚŠÍN, "Р»" in «СССР», "é »" in French.
 */
static bool convinces(size_t page, uint32_t original)
{
    bool is_latin = original >= 0xA0 && original <= 0x17F;
    bool is_punctuation = original >= 0x2010 && original <= 0x2122;
    bool is_diacritic = original >= 0x2B9 && original <= 0x333;
    return page != CYRILLIC && (is_latin || is_punctuation || (page == WESTERN && is_diacritic));
}

/* The size of the run of double-encoded characters that the text starts with. */
static size_t measure_run(const mw_undoubler *undoubler, size_t page, mw_text text,
                          bool *is_certain)
{
    size_t used = 0, count = 0;
    uint32_t original;
    *is_certain = false;
    for (size_t size;
         (size = next_doubled(undoubler->bytes[page], mw_text_after(text, used), &original));
         used += size) {
        count += page != CYRILLIC || (original >= 0x400 && original <= 0x491);
        *is_certain |= count > 1 || convinces(page, original);
    }
    return used;
}

typedef struct evidence {
    size_t certain; /* bytes in runs that are proof */
    bool is_whole;  /* nothing but ASCII lies outside the runs */
} evidence;

/* Repairs into `out`, unless that is NULL, the runs that are proof, or with `all` every run. */
static evidence walk(const mw_undoubler *undoubler, size_t page, mw_text text, bool all,
                     mw_buffer *out)
{
    evidence found = {.is_whole = true};
    for (size_t size; text.size; text = mw_text_after(text, size)) {
        bool is_certain;
        uint32_t character;
        size = measure_run(undoubler, page, text, &is_certain);
        found.certain += is_certain ? size : 0;
        bool repairs = size && (is_certain || all);
        if (!size && !(size = mw_plain_prefix(text))) {
            size = mw_text_characters(text, 1).size;
            found.is_whole = false;
        }
        if (out && !repairs)
            mw_buffer_add(out, mw_text_head(text, size));
        for (size_t at = 0; out && repairs && at < size;) {
            at += next_doubled(undoubler->bytes[page], mw_text_after(text, at), &character);
            mw_utf8_add(out, character);
        }
    }
    return found;
}

bool mw_undouble(mw_undoubler *undoubler, mw_text text, mw_buffer *out)
{
    if (mw_plain_prefix(text) == text.size || !(mw_scan(text) & MW_MAY_BE_DOUBLED))
        return false;
    if (!undoubler->is_ready && !prepare(undoubler)) {
        out->failed = true;
        return false;
    }
    evidence best = {0};
    size_t best_page = WESTERN;
    for (size_t page = 0; page < PAGE_COUNT && !best.is_whole; page++) {
        evidence found = walk(undoubler, page, text, false, NULL);
        if (found.certain > best.certain) {
            best = found;
            best_page = page;
        }
    }
    if (best.certain)
        walk(undoubler, best_page, text, best.is_whole, out);
    return best.certain;
}

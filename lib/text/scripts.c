/* Tells the script of a letter by its Unicode block. */
#include "text/scripts.h"

#include <utf8proc.h>

#include "text/unicode.h"

enum {
    LATN,
    GREK,
    CYRL,
    ARMN,
    HEBR,
    ARAB,
    DEVA,
    TAML,
    THAI,
    GEOR,
    HANG,
    HRKT,
    HANI,
    OTHER
};

static const char names[MW_SCRIPT_COUNT][5] = {"Latn", "Grek", "Cyrl", "Armn", "Hebr",
                                               "Arab", "Deva", "Taml", "Thai", "Geor",
                                               "Hang", "Hrkt", "Hani", "Zzzz"};

static const struct block {
    uint32_t first, last;
    int script;
} blocks[] = {
    {0x0080, 0x02AF, LATN}, {0x0370, 0x03FF, GREK}, {0x0400, 0x052F, CYRL},
    {0x0530, 0x058F, ARMN}, {0x0590, 0x05FF, HEBR}, {0x0600, 0x06FF, ARAB},
    {0x0750, 0x077F, ARAB}, {0x0900, 0x097F, DEVA}, {0x0B80, 0x0BFF, TAML},
    {0x0E00, 0x0E7F, THAI}, {0x10A0, 0x10FF, GEOR}, {0x1100, 0x11FF, HANG},
    {0x1E00, 0x1EFF, LATN}, {0x1F00, 0x1FFF, GREK}, {0x2100, 0x214F, LATN},
    {0x3040, 0x30FF, HRKT}, {0x3400, 0x9FFF, HANI}, {0xAC00, 0xD7AF, HANG},
    {0xF900, 0xFAFF, HANI}, {0xFB00, 0xFB06, LATN}, {0xFB1D, 0xFB4F, HEBR},
    {0xFB50, 0xFEFC, ARAB}, {0xFF21, 0xFF5A, LATN}, {0x20000, 0x323AF, HANI},
};

static int script_of(uint32_t c)
{
    for (size_t i = 0; i < MW_COUNT(blocks) && c >= blocks[i].first; i++)
        if (c <= blocks[i].last)
            return blocks[i].script;
    return OTHER;
}

/* Modifier letters, such as the primes of a romanization, are of no script. */
static bool is_of_a_script(uint32_t c)
{
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)c);
    return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL ||
           category == UTF8PROC_CATEGORY_LO;
}

void mw_count_scripts(mw_script_counts *counts, mw_text text)
{
    for (size_t at = 0, size; at < text.size; at += size ? size : 1) {
        uint32_t c;
        size = 0;
        if ((unsigned char)text.data[at] < 0x80)
            counts->letters[LATN] += mw_is_letter(text.data[at]);
        else if ((size = mw_utf8_next(mw_text_after(text, at), &c)) && is_of_a_script(c))
            counts->letters[script_of(c)]++;
    }
}

const char *mw_take_commonest_script(mw_script_counts *counts)
{
    size_t most = 0;
    for (size_t i = 1; i < MW_SCRIPT_COUNT; i++)
        most = counts->letters[i] > counts->letters[most] ? i : most;
    if (!counts->letters[most])
        return NULL;
    counts->letters[most] = 0;
    return names[most];
}

/* The mnemonics of MARCMaker and MarcEdit, by the names in the Library of Congress's list. */
#include "carrier/notation/mnemonic.h"

#include <strings.h>
#include <utf8proc.h>

#include "carrier/common/ascii.h"
#include "text/unicode.h"

enum {
    NAME_LIMIT = 10,
    MARK_LIMIT = 8 /* on one letter */
};

typedef struct named_character {
    char name[NAME_LIMIT];
    uint16_t character;
    uint8_t marc8; /* its byte in MARC-8, which in hexadecimal is a mnemonic too; or 0 */
} named_character;

/* ASCII, then MARC-8's Latin letters and marks, then other names for these, then other signs. */
static const named_character characters[] = {
    {"dollar", 0x0024, 0},      {"bsol", 0x005C, 0},        {"lcub", 0x007B, 0},
    {"rcub", 0x007D, 0},        {"amp", 0x0026, 0},         {"apos", 0x0027, 0},
    {"ast", 0x002A, 0},         {"colon", 0x003A, 0},       {"comma", 0x002C, 0},
    {"commat", 0x0040, 0},      {"equals", 0x003D, 0},      {"excl", 0x0021, 0},
    {"gt", 0x003E, 0},          {"hyphen", 0x002D, 0},      {"lpar", 0x0028, 0},
    {"lsqb", 0x005B, 0},        {"lt", 0x003C, 0},          {"num", 0x0023, 0},
    {"percnt", 0x0025, 0},      {"period", 0x002E, 0},      {"pipe", 0x007C, 0},
    {"plus", 0x002B, 0},        {"quest", 0x003F, 0},       {"quot", 0x0022, 0},
    {"rpar", 0x0029, 0},        {"rsqb", 0x005D, 0},        {"semi", 0x003B, 0},
    {"sol", 0x002F, 0},         {"space", 0x0020, 0},       {"spcirc", 0x005E, 0},
    {"spgrave", 0x0060, 0},     {"sptilde", 0x007E, 0},     {"spundscr", 0x005F, 0},
    {"verbar", 0x007C, 0},      {"esc", 0x001B, 0},         {"gs", 0x001D, 0},
    {"rs", 0x001E, 0},          {"us", 0x001F, 0},          {"joiner", 0x200D, 0x8D},
    {"nonjoin", 0x200C, 0x8E},  {"Lstrok", 0x0141, 0xA1},   {"Ostrok", 0x00D8, 0xA2},
    {"Dstrok", 0x0110, 0xA3},   {"THORN", 0x00DE, 0xA4},    {"AElig", 0x00C6, 0xA5},
    {"OElig", 0x0152, 0xA6},    {"softsign", 0x02B9, 0xA7}, {"middot", 0x00B7, 0xA8},
    {"flat", 0x266D, 0xA9},     {"reg", 0x00AE, 0xAA},      {"plusmn", 0x00B1, 0xAB},
    {"Ohorn", 0x01A0, 0xAC},    {"Uhorn", 0x01AF, 0xAD},    {"mlrhring", 0x02BC, 0xAE},
    {"mllhring", 0x02BB, 0xB0}, {"lstrok", 0x0142, 0xB1},   {"ostrok", 0x00F8, 0xB2},
    {"dstrok", 0x0111, 0xB3},   {"thorn", 0x00FE, 0xB4},    {"aelig", 0x00E6, 0xB5},
    {"oelig", 0x0153, 0xB6},    {"hardsign", 0x02BA, 0xB7}, {"inodot", 0x0131, 0xB8},
    {"pound", 0x00A3, 0xB9},    {"eth", 0x00F0, 0xBA},      {"ohorn", 0x01A1, 0xBC},
    {"uhorn", 0x01B0, 0xBD},    {"deg", 0x00B0, 0xC0},      {"scriptl", 0x2113, 0xC1},
    {"phono", 0x2117, 0xC2},    {"copy", 0x00A9, 0xC3},     {"sharp", 0x266F, 0xC4},
    {"iquest", 0x00BF, 0xC5},   {"iexcl", 0x00A1, 0xC6},    {"szlig", 0x00DF, 0xC7},
    {"euro", 0x20AC, 0xC8},     {"hooka", 0x0309, 0xE0},    {"grave", 0x0300, 0xE1},
    {"acute", 0x0301, 0xE2},    {"circ", 0x0302, 0xE3},     {"tilde", 0x0303, 0xE4},
    {"macr", 0x0304, 0xE5},     {"breve", 0x0306, 0xE6},    {"dot", 0x0307, 0xE7},
    {"uml", 0x0308, 0xE8},      {"caron", 0x030C, 0xE9},    {"ring", 0x030A, 0xEA},
    {"llig", 0xFE20, 0xEB},     {"rlig", 0xFE21, 0xEC},     {"rcommaa", 0x0315, 0xED},
    {"dblac", 0x030B, 0xEE},    {"candra", 0x0310, 0xEF},   {"cedil", 0x0327, 0xF0},
    {"ogon", 0x0328, 0xF1},     {"dotb", 0x0323, 0xF2},     {"dbldotb", 0x0324, 0xF3},
    {"ringb", 0x0325, 0xF4},    {"dblunder", 0x0333, 0xF5}, {"under", 0x0332, 0xF6},
    {"commab", 0x0326, 0xF7},   {"rcedil", 0x031C, 0xF8},   {"breveb", 0x032E, 0xF9},
    {"ldbltil", 0xFE22, 0xFA},  {"rdbltil", 0xFE23, 0xFB},  {"commaa", 0x0313, 0xFE},
    {"88", 0x0098, 0x88},       {"89", 0x009C, 0x89},       {"alif", 0x02BC, 0},
    {"ayn", 0x02BB, 0},         {"mlprime", 0x02B9, 0},     {"mlPrime", 0x02BA, 0},
    {"diaer", 0x0308, 0},       {"hookl", 0x0326, 0},       {"hookr", 0x0328, 0},
    {"circb", 0x032D, 0},       {"vlineb", 0x0329, 0},      {"ETH", 0x00D0, 0},
    {"IJlig", 0x0132, 0},       {"ijlig", 0x0133, 0},       {"No", 0x2116, 0},
    {"agr", 0x03B1, 0},         {"bgr", 0x03B2, 0},         {"ggr", 0x03B3, 0},
    {"brvbar", 0x00A6, 0},      {"bull", 0x2022, 0},        {"cent", 0x00A2, 0},
    {"curren", 0x00A4, 0},      {"dagger", 0x2020, 0},      {"Dagger", 0x2021, 0},
    {"divide", 0x00F7, 0},      {"fnof", 0x0192, 0},        {"frac12", 0x00BD, 0},
    {"frac14", 0x00BC, 0},      {"frac34", 0x00BE, 0},      {"hellip", 0x2026, 0},
    {"laquo", 0x00AB, 0},       {"raquo", 0x00BB, 0},       {"ldquo", 0x201C, 0},
    {"lsquo", 0x2018, 0},       {"rsquo", 0x2019, 0},       {"mdash", 0x2014, 0},
    {"ndash", 0x2013, 0},       {"ordf", 0x00AA, 0},        {"ordm", 0x00BA, 0},
    {"para", 0x00B6, 0},        {"sect", 0x00A7, 0},        {"shy", 0x00AD, 0},
    {"sup1", 0x00B9, 0},        {"sup2", 0x00B2, 0},        {"sup3", 0x00B3, 0},
    {"times", 0x00D7, 0},       {"trade", 0x2122, 0},       {"yen", 0x00A5, 0},
};

/* Each name is followed by "cy", and is in capitals for the capital letter. */
static const named_character cyrillic[] = {
    {"a", 0x0430, 0},    {"b", 0x0431, 0},    {"v", 0x0432, 0},    {"g", 0x0433, 0},
    {"d", 0x0434, 0},    {"dje", 0x0452, 0},  {"gje", 0x0453, 0},  {"io", 0x0451, 0},
    {"zh", 0x0436, 0},   {"z", 0x0437, 0},    {"dze", 0x0455, 0},  {"i", 0x0438, 0},
    {"j", 0x0439, 0},    {"je", 0x0458, 0},   {"k", 0x043A, 0},    {"l", 0x043B, 0},
    {"lje", 0x0459, 0},  {"m", 0x043C, 0},    {"n", 0x043D, 0},    {"nje", 0x045A, 0},
    {"o", 0x043E, 0},    {"p", 0x043F, 0},    {"r", 0x0440, 0},    {"s", 0x0441, 0},
    {"t", 0x0442, 0},    {"tshe", 0x045B, 0}, {"kje", 0x045C, 0},  {"u", 0x0443, 0},
    {"f", 0x0444, 0},    {"kh", 0x0445, 0},   {"ts", 0x0446, 0},   {"ch", 0x0447, 0},
    {"dzhe", 0x045F, 0}, {"sh", 0x0448, 0},   {"shch", 0x0449, 0}, {"hard", 0x044A, 0},
    {"y", 0x044B, 0},    {"soft", 0x044C, 0}, {"e", 0x044D, 0},    {"yu", 0x044E, 0},
    {"ya", 0x044F, 0},
};

static bool is_named(const named_character *entry, mw_text name)
{
    return entry->name[0] == name.data[0] && mw_text_is(name, entry->name);
}

static int32_t find_named(mw_text name)
{
    for (size_t i = 0; i < MW_COUNT(characters); i++)
        if (is_named(&characters[i], name))
            return characters[i].character;
    return -1;
}

static int32_t find_cyrillic(mw_text name)
{
    if (name.size < 3 || !mw_text_ends(name, MW_TEXT("cy")))
        return -1;
    size_t size = name.size - 2;
    for (size_t i = 0; i < MW_COUNT(cyrillic); i++)
        if (strlen(cyrillic[i].name) == size && strncasecmp(cyrillic[i].name, name.data, size) == 0)
            return name.data[0] >= 'a' ? cyrillic[i].character
                                       : utf8proc_toupper(cyrillic[i].character);
    return -1;
}

/* {U+010D} is a character of Unicode, and {E2} a byte of MARC-8. */
static int32_t find_numbered(mw_text name)
{
    int32_t number;
    if (mw_text_starts(name, MW_TEXT("U+")) && mw_read_hex(mw_text_after(name, 2), &number))
        return utf8proc_codepoint_valid(number) ? number : -1;
    if (name.size != 2 || name.data[0] >= 'a' || name.data[1] >= 'a' || !mw_read_hex(name, &number))
        return -1;
    for (size_t i = 0; number >= 0x80 && i < MW_COUNT(characters); i++)
        if (characters[i].marc8 == number)
            return characters[i].character;
    return number < 0x80 ? number : -1;
}

static bool is_mark(int32_t character)
{
    return character >= 0 && utf8proc_category(character) == UTF8PROC_CATEGORY_MN;
}

mw_mnemonic mw_mnemonic_read(mw_text text)
{
    mw_mnemonic none = {.letter = -1};
    mw_text name = mw_text_head(mw_text_after(text, 1), NAME_LIMIT);
    const char *close = memchr(name.data, '}', name.size);
    if (!mw_text_starts(text, MW_TEXT("{")) || !close || close == name.data)
        return none;
    name.size = (size_t)(close - name.data);
    for (size_t i = 0; i < name.size; i++)
        if (!mw_is_letter(name.data[i]) && !mw_is_digit(name.data[i]) && name.data[i] != '+')
            return none;

    size_t size = name.size + 2;
    int32_t found = find_named(name);
    if (found < 0)
        found = find_cyrillic(name);
    if (found < 0)
        found = find_numbered(name);
    /* A mark that is given in Unicode's way stands where Unicode has it. */
    if (is_mark(found) && !mw_text_starts(name, MW_TEXT("U+")))
        return (mw_mnemonic){size, -1, found};
    if (found >= 0 || name.size < 2 || !mw_is_letter(name.data[0]))
        return (mw_mnemonic){size, found, 0};
    /* A letter and the name of a mark: {ccaron}. */
    found = find_named(mw_text_after(name, 1));
    return is_mark(found) ? (mw_mnemonic){size, name.data[0], found} : (mw_mnemonic){size, -1, 0};
}

/* A letter, in the first place, and the marks that wait for it. */
typedef struct cluster {
    int32_t characters[1 + MARK_LIMIT];
    size_t mark_count;
} cluster;

/* A `letter` of -1 leaves the marks on whatever came before. */
static void add_cluster(cluster *waiting, int32_t letter, mw_buffer *out)
{
    int32_t *first = waiting->characters + (letter < 0);
    utf8proc_ssize_t count = (utf8proc_ssize_t)waiting->mark_count + (letter >= 0);
    waiting->characters[0] = letter;
    if (waiting->mark_count)
        count = utf8proc_normalize_utf32(first, count, UTF8PROC_COMPOSE | UTF8PROC_STABLE);
    for (utf8proc_ssize_t i = 0; i < count; i++)
        mw_utf8_add(out, (uint32_t)first[i]);
    waiting->mark_count = 0;
}

/* Appends the character that starts `text`, with the marks that wait, and gives its size. */
static size_t add_plain(mw_text text, cluster *waiting, mw_buffer *out)
{
    if (waiting->mark_count) {
        uint32_t letter = 0;
        size_t size = mw_utf8_next(text, &letter);
        add_cluster(waiting, size ? (int32_t)letter : -1, out);
        if (size)
            return size;
    }
    mw_buffer_add_byte(out, text.data[0]);
    return 1;
}

void mw_mnemonic_expand(mw_text text, bool backslash_is_blank, mw_buffer *out)
{
    cluster waiting = {.mark_count = 0};
    while (text.size) {
        mw_mnemonic mnemonic = {.letter = -1};
        if (text.data[0] == '{')
            mnemonic = mw_mnemonic_read(text);
        else if (text.data[0] == '\\' && backslash_is_blank)
            mnemonic = (mw_mnemonic){1, ' ', 0};
        if (!mw_mnemonic_is_known(mnemonic)) {
            text = mw_text_after(text, add_plain(text, &waiting, out));
            continue;
        }
        if (mnemonic.mark && waiting.mark_count == MARK_LIMIT)
            add_cluster(&waiting, -1, out);
        if (mnemonic.mark)
            waiting.characters[++waiting.mark_count] = mnemonic.mark;
        if (mnemonic.letter >= 0)
            add_cluster(&waiting, mnemonic.letter, out);
        text = mw_text_after(text, mnemonic.size);
    }
    add_cluster(&waiting, -1, out);
}

static bool add_marc8(int32_t character, mw_buffer *out)
{
    int32_t byte = character < 0x80 ? character : 0;
    for (size_t i = 0; !byte && i < MW_COUNT(characters); i++)
        if (characters[i].character == character)
            byte = characters[i].marc8;
    mw_buffer_add_byte(out, (char)byte);
    return byte;
}

bool mw_mnemonic_to_marc8(mw_text text, mw_buffer *out)
{
    while (text.size) {
        mw_mnemonic mnemonic = mw_mnemonic_read(text);
        if (!mw_mnemonic_is_known(mnemonic)) {
            mnemonic = (mw_mnemonic){1, (unsigned char)text.data[0], 0};
            if (!mw_mnemonic_is_ascii(mnemonic))
                return false;
        }
        if ((mnemonic.mark && !add_marc8(mnemonic.mark, out)) ||
            (mnemonic.letter >= 0 && !add_marc8(mnemonic.letter, out)))
            return false;
        text = mw_text_after(text, mnemonic.size);
    }
    return true;
}

void mw_mnemonic_add(mw_buffer *out, char c)
{
    static const char digits[] = "0123456789ABCDEF";
    unsigned char byte = (unsigned char)c;
    size_t i = 0;
    /* Control characters go by number, since {esc} would call in one of MARC-8's sets. */
    while (i < MW_COUNT(characters) && (byte < ' ' || characters[i].character != byte))
        i++;
    mw_buffer_add_byte(out, '{');
    if (i < MW_COUNT(characters))
        mw_buffer_add_string(out, characters[i].name);
    else
        mw_buffer_add(out, (mw_text){(const char[]){digits[byte >> 4], digits[byte & 15]}, 2});
    mw_buffer_add_byte(out, '}');
}

/*
 * Whole-record scans, in the compiler's portable vectors. Each has a twin in tests/unit/scan.c
 * that goes a byte at a time.
 */
#include "text/scan.h"

enum {
    BLOCK = 16,
    HISTORY = 3, /* a byte of UTF-8 is judged by at most this many before it */
    ESC = 0x1B
};

typedef unsigned char block __attribute__((vector_size(BLOCK)));
typedef signed char mask __attribute__((vector_size(BLOCK)));

static inline block load(const char *bytes)
{
    block loaded;
    memcpy(&loaded, bytes, BLOCK);
    return loaded;
}

static inline bool any(mask lanes)
{
    uint64_t halves[2];
    memcpy(halves, &lanes, BLOCK);
    return (halves[0] | halves[1]) != 0;
}

/* The well-formed sequences are those of table 3-7 in the Unicode Standard. */
static inline mask ill_formed(block byte, block back1, block back2, block back3)
{
    mask must_continue = (back1 >= 0xC0) | (back2 >= 0xE0) | (back3 >= 0xF0);
    return (must_continue ^ ((mask)byte < (signed char)0xC0)) | ((byte & 0xFE) == 0xC0);
}

/* What only a sequence of three or four bytes can get wrong. */
static inline mask out_of_range(block byte, block back1)
{
    return (byte >= 0xF5) | ((back1 == 0xE0) & (byte < 0xA0)) | ((back1 == 0xED) & (byte >= 0xA0)) |
           ((back1 == 0xF0) & (byte < 0x90)) | ((back1 == 0xF4) & (byte >= 0x90));
}

/* A Latin letter such as Ã or Ĺ before any other non-ASCII character. */
static inline mask may_be_doubled_latin(block byte, block back2)
{
    return ((back2 == 0xC3) | (back2 == 0xC4)) & (byte >= 0xC2);
}

/* Whether Р or С stands before a sign, or before a Cyrillic letter that Russian lacks. */
static inline mask may_be_doubled_cyrillic(block byte, block back1, mask follows_r_or_s)
{
    mask is_sign = (back1 & 0xDF) == 0xC2;
    mask is_foreign = ((back1 == 0xD0) & (byte < 0x90)) | ((back1 == 0xD1) & (byte >= 0x90));
    return follows_r_or_s & (is_sign | is_foreign);
}

typedef struct findings {
    mask high, ill_formed, escapes, doubled;
} findings;

/* Looks at HISTORY bytes before the block too. */
__attribute__((always_inline)) static inline void scan_block(findings *found, const char *at)
{
    block byte = load(at), back1 = load(at - 1), back3 = load(at - 3);
    mask may_escape = (byte == ESC) | (byte == '#') | ((back1 == '\\') & (byte == 'u'));
    if (!any(((mask)(byte | back3) < 0) | may_escape))
        return;
    block back2 = load(at - 2);
    found->high |= (mask)byte < 0;
    found->ill_formed |= ill_formed(byte, back1, back2, back3);
    found->doubled |= may_be_doubled_latin(byte, back2);
    mask follows_r_or_s = (back3 == 0xD0) & ((back2 & 0xFE) == 0xA0);
    if (!any(may_escape | follows_r_or_s | (back1 == 0xE0) | (back1 >= 0xED) | (byte >= 0xF5)))
        return;
    found->escapes |= may_escape & ((byte != '#') | (back1 == '&'));
    found->ill_formed |= out_of_range(byte, back1);
    found->doubled |= may_be_doubled_cyrillic(byte, back1, follows_r_or_s);
}

/* The first and the last block are padded with zeros, so a character cut by the end shows. */
static void pad_block(char padded[HISTORY + BLOCK], mw_text text, size_t at)
{
    size_t before = at ? HISTORY : 0;
    mw_text part = mw_text_head(mw_text_after(text, at - before), before + BLOCK);
    memset(padded, 0, HISTORY + BLOCK);
    memcpy(padded + HISTORY - before, part.data, part.size);
}

unsigned mw_scan(mw_text text)
{
    findings found = {0};
    char padded[HISTORY + BLOCK];
    pad_block(padded, text, 0);
    scan_block(&found, padded + HISTORY);
    size_t at = BLOCK;
    for (; at + BLOCK <= text.size; at += BLOCK)
        scan_block(&found, text.data + at);
    if (at <= text.size) {
        pad_block(padded, text, at);
        scan_block(&found, padded + HISTORY);
    }
    return (any(found.high) ? MW_NOT_ASCII : 0U) | (any(found.ill_formed) ? MW_NOT_UTF8 : 0U) |
           (any(found.escapes) ? MW_ESCAPES : 0U) | (any(found.doubled) ? MW_MAY_BE_DOUBLED : 0U);
}

static inline size_t sum_of_lanes(block lanes)
{
    const uint64_t even = UINT64_C(0x00FF00FF00FF00FF);
    uint64_t halves[2];
    memcpy(halves, &lanes, BLOCK);
    uint64_t pairs =
        (halves[0] & even) + (halves[0] >> 8 & even) + (halves[1] & even) + (halves[1] >> 8 & even);
    return (size_t)(pairs * UINT64_C(0x0001000100010001) >> 48);
}

size_t mw_count_bytes(mw_text text, unsigned char low, unsigned char high)
{
    const unsigned char span = (unsigned char)(high - low);
    size_t count = 0, at = 0;
    while (at + BLOCK <= text.size) {
        size_t blocks = (text.size - at) / BLOCK;
        block tally = {0};
        for (size_t end = at + BLOCK * (blocks < UINT8_MAX ? blocks : UINT8_MAX); at < end;
             at += BLOCK)
            tally -= (block)(load(text.data + at) - low <= span); /* true is -1 */
        count += sum_of_lanes(tally);
    }
    for (; at < text.size; at++)
        count += (unsigned char)(text.data[at] - low) <= span;
    return count;
}

size_t mw_plain_prefix(mw_text text)
{
    size_t at = 0;
    for (; at + BLOCK <= text.size; at += BLOCK) {
        block bytes = load(text.data + at);
        if (any((bytes >= 0x80) | (bytes == ESC)))
            break;
    }
    while (at < text.size && (unsigned char)text.data[at] < 0x80 && text.data[at] != ESC)
        at++;
    return at;
}

bool mw_has_any_of(mw_text text, const char bytes[4])
{
    const unsigned char *four = (const unsigned char *)bytes;
    char padded[BLOCK];
    if (text.size && text.size < BLOCK) {
        memset(padded, text.data[0], BLOCK);
        text = (mw_text){memcpy(padded, text.data, text.size), BLOCK};
    }
    mask found = {0};
    for (size_t at = 0; at < text.size; at += BLOCK) {
        block byte = load(text.data + (at + BLOCK < text.size ? at : text.size - BLOCK));
        found |= (byte == four[0]) | (byte == four[1]) | (byte == four[2]) | (byte == four[3]);
    }
    return any(found);
}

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
    return (must_continue ^ ((byte & 0xC0) == 0x80)) | ((byte & 0xFE) == 0xC0) | (byte >= 0xF5) |
           ((back1 == 0xE0) & (byte < 0xA0)) | ((back1 == 0xED) & (byte >= 0xA0)) |
           ((back1 == 0xF0) & (byte < 0x90)) | ((back1 == 0xF4) & (byte >= 0x90));
}

/*
 * A Latin letter such as Ã or Ĺ before any other non-ASCII character; or Р or С before a sign, or
 * before a Cyrillic letter that Russian lacks.
 */
static inline mask may_be_doubled(block byte, block back1, block back2, block back3)
{
    mask is_sign = (back1 & 0xDF) == 0xC2;
    mask is_foreign = ((back1 == 0xD0) & (byte < 0x90)) | ((back1 == 0xD1) & (byte >= 0x90));
    return (((back2 == 0xC3) | (back2 == 0xC4)) & (byte >= 0xC2)) |
           ((back3 == 0xD0) & ((back2 & 0xFE) == 0xA0) & (is_sign | is_foreign));
}

typedef struct findings {
    mask high, ill_formed, escapes, doubled;
} findings;

/* Looks at HISTORY bytes before the block too. */
__attribute__((always_inline)) static inline void scan_block(findings *found, const char *at)
{
    block byte = load(at), back3 = load(at - 3);
    if (!any(((mask)(byte | back3) < 0) | (byte == ESC) | (byte == '#') | (load(at - 1) == '\\')))
        return;
    block back1 = load(at - 1), back2 = load(at - 2);
    found->escapes |=
        (byte == ESC) | ((back1 == '&') & (byte == '#')) | ((back1 == '\\') & (byte == 'u'));
    found->high |= byte >= 0x80;
    found->ill_formed |= ill_formed(byte, back1, back2, back3);
    found->doubled |= may_be_doubled(byte, back1, back2, back3);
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

size_t mw_count_bytes(mw_text text, unsigned char low, unsigned char high)
{
    const unsigned char span = (unsigned char)(high - low);
    size_t count = 0, at = 0;
    while (at + BLOCK <= text.size) {
        block tally = {0};
        for (size_t n = 0; n < UINT8_MAX && at + BLOCK <= text.size; n++, at += BLOCK)
            tally -= (block)(load(text.data + at) - low <= span); /* true is -1 */
        for (size_t lane = 0; lane < BLOCK; lane++)
            count += tally[lane];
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

/* Whole-record scans. Each has a twin in tests/unit/scan.c that goes a byte at a time. */
#include "text/scan.h"

#include "text/vector.h"

enum {
    HISTORY = 3, /* a byte of UTF-8 is valid or not by at most this many before it */
    ESC = 0x1B
};

/* The well-formed sequences are those of table 3-7 in the Unicode Standard. */
static inline mw_lanes ill_formed(mw_vector byte, mw_vector back1, mw_vector back2, mw_vector back3)
{
    mw_lanes must_continue = (back1 >= 0xC0) | (back2 >= 0xE0) | (back3 >= 0xF0);
    return (must_continue ^ ((mw_lanes)byte < (signed char)0xC0)) | ((byte & 0xFE) == 0xC0);
}

/* What only a sequence of three or four bytes can get wrong. */
static inline mw_lanes out_of_range(mw_vector byte, mw_vector back1)
{
    return (byte >= 0xF5) | ((back1 == 0xE0) & (byte < 0xA0)) | ((back1 == 0xED) & (byte >= 0xA0)) |
           ((back1 == 0xF0) & (byte < 0x90)) | ((back1 == 0xF4) & (byte >= 0x90));
}

/*
 * Whether a Latin letter such as Ã or Ĺ stands before a character that could be a Windows code
 * page's for a byte from 0x80 to 0xBF. The first byte of each tells enough.
 */
static inline mw_lanes may_be_doubled_latin(mw_vector byte, mw_lanes follows_latin)
{
    return follows_latin & (((byte & 0xDF) == 0xC2) | (byte - 0xC4 <= 2) | (byte == 0xCB));
}

/* Whether Р or С stands before a sign, or before a Cyrillic letter that Russian lacks. */
static inline mw_lanes may_be_doubled_cyrillic(mw_vector byte, mw_vector back1,
                                               mw_lanes follows_r_or_s)
{
    mw_lanes is_sign = (back1 & 0xDF) == 0xC2;
    mw_lanes is_foreign = ((back1 == 0xD0) & (byte < 0x90)) | ((back1 == 0xD1) & (byte >= 0x90));
    return follows_r_or_s & (is_sign | is_foreign);
}

typedef struct findings {
    mw_lanes high, ill_formed, doubled;
} findings;

/* This and the next look at HISTORY bytes before the block too. */
static inline bool is_beyond_ascii(const char *at)
{
    return mw_lane_bits((mw_lanes)(mw_vector_at(at) | mw_vector_at(at - HISTORY)));
}

MW_IN_LINE static void scan_block(findings *found, const char *at)
{
    mw_vector byte = mw_vector_at(at), back1 = mw_vector_at(at - 1);
    mw_vector back2 = mw_vector_at(at - 2), back3 = mw_vector_at(at - 3);
    found->high |= (mw_lanes)byte < 0;
    found->ill_formed |= ill_formed(byte, back1, back2, back3);
    mw_lanes follows_latin = (back2 - 0xC3 <= 1) & (mw_lanes)byte;
    mw_lanes follows_r_or_s = (back3 == 0xD0) & ((back2 & 0xFE) == 0xA0);
    if (!mw_lane_bits(follows_latin | follows_r_or_s | (back1 == 0xE0) | (back1 >= 0xED) |
                      (byte >= 0xF5)))
        return;
    found->ill_formed |= out_of_range(byte, back1);
    found->doubled |= may_be_doubled_latin(byte, follows_latin);
    found->doubled |= may_be_doubled_cyrillic(byte, back1, follows_r_or_s);
}

/* The first and the last block are padded with zeros, so a character cut by the end shows. */
static void pad_block(char padded[HISTORY + MW_LANES], mw_text text, size_t at)
{
    size_t before = at ? HISTORY : 0;
    mw_text part = mw_text_head(mw_text_after(text, at - before), before + MW_LANES);
    memset(padded, 0, HISTORY + MW_LANES);
    memcpy(padded + HISTORY - before, part.data, part.size);
}

/* No branch could foresee which blocks are all ASCII, so the others are first marked in a word. */
static inline void scan_blocks(findings *found, const char *at, size_t count)
{
    uint64_t marked = 0;
    for (size_t i = count; i-- > 0;)
        marked = 2 * marked + is_beyond_ascii(at + MW_LANES * i);
    for (; marked; marked &= marked - 1)
        scan_block(found, at + MW_LANES * (size_t)__builtin_ctzll(marked));
}

unsigned mw_scan(mw_text text)
{
    findings found = {0};
    char padded[HISTORY + MW_LANES];
    for (size_t at = 0, count; at <= text.size; at += MW_LANES * count) {
        count = (text.size - at) / MW_LANES;
        count = count < 64 ? count : 64;
        const char *blocks = padded + HISTORY;
        if (at && count) {
            blocks = text.data + at;
        } else {
            pad_block(padded, text, at);
            count = 1;
        }
        scan_blocks(&found, blocks, count);
    }
    return (mw_lane_bits(found.high) ? MW_NOT_ASCII : 0U) |
           (mw_lane_bits(found.ill_formed) ? MW_NOT_UTF8 : 0U) |
           (mw_lane_bits(found.doubled) ? MW_MAY_BE_DOUBLED : 0U);
}

/* In the sixteen bytes from `at`, and the one after them. */
static inline mw_lanes escapes_at(const char *at)
{
    mw_vector byte = mw_vector_at(at), next = mw_vector_at(at + 1);
    return (next == ESC) | ((byte == '&') & (next == '#')) | ((byte == '\\') & (next == 'u'));
}

bool mw_has_escapes(mw_text text)
{
    char padded[MW_LANES + 1] = {0};
    if (text.size < sizeof padded) {
        mw_put_text(padded, text);
        text = (mw_text){padded, sizeof padded};
    }
    mw_lanes found = escapes_at(text.data + text.size - sizeof padded);
    for (size_t at = 0; at + sizeof padded < text.size; at += MW_LANES)
        found |= escapes_at(text.data + at);
    return text.data[0] == ESC || mw_lane_bits(found);
}

static inline size_t sum_of_lanes(mw_vector lanes)
{
    const uint64_t even = UINT64_C(0x00FF00FF00FF00FF);
    uint64_t halves[2];
    memcpy(halves, &lanes, MW_LANES);
    uint64_t pairs =
        (halves[0] & even) + (halves[0] >> 8 & even) + (halves[1] & even) + (halves[1] >> 8 & even);
    return (size_t)(pairs * UINT64_C(0x0001000100010001) >> 48);
}

/* Where fewer than sixteen bytes are left, the last sixteen are read, and these lanes count. */
static inline mw_lanes last_lanes(size_t count)
{
    return (mw_lanes){15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0} < (signed char)count;
}

size_t mw_count_bytes(mw_text text, unsigned char low, unsigned char high)
{
    const unsigned char span = (unsigned char)(high - low);
    size_t count = 0, at = 0;
    for (; text.size < MW_LANES && at < text.size; at++)
        count += (unsigned char)(text.data[at] - low) <= span;
    while (at < text.size) {
        size_t left = text.size - at, blocks = left / MW_LANES;
        mw_vector tally = {0};
        if (blocks < UINT8_MAX) /* true is -1 */
            tally -= (mw_vector)((mw_vector_at(text.data + text.size - MW_LANES) - low <= span) &
                                 last_lanes(left % MW_LANES));
#pragma GCC unroll 2
        for (size_t i = 0; i < (blocks < UINT8_MAX ? blocks : UINT8_MAX); i++)
            tally -= (mw_vector)(mw_vector_at(text.data + at + MW_LANES * i) - low <= span);
        count += sum_of_lanes(tally);
        at += blocks < UINT8_MAX ? left : MW_LANES * UINT8_MAX;
    }
    return count;
}

size_t mw_plain_prefix(mw_text text)
{
    size_t at = 0;
    for (; text.size >= MW_LANES && at < text.size; at += MW_LANES) {
        at = at + MW_LANES < text.size ? at : text.size - MW_LANES;
        mw_vector bytes = mw_vector_at(text.data + at);
        unsigned others = mw_lane_bits((mw_lanes)bytes | (bytes == ESC));
        if (others)
            return at + (size_t)__builtin_ctz(others);
    }
    while (at < text.size && (unsigned char)text.data[at] < 0x80 && text.data[at] != ESC)
        at++;
    return at;
}

bool mw_is_all_printable(mw_text text)
{
    if (text.size < MW_LANES)
        return mw_count_bytes(text, ' ', '~') == text.size;
    mw_lanes is_printable = mw_vector_at(text.data + text.size - MW_LANES) - ' ' <= '~' - ' ';
    for (size_t at = 0; at + MW_LANES < text.size; at += MW_LANES)
        is_printable &= mw_vector_at(text.data + at) - ' ' <= '~' - ' ';
    return !mw_lane_bits(~is_printable);
}

/*
 * Presence: one word that says which tags, subfields and elements a field may have.
 *
 * Most of a table speaks of subfields that the field in hand lacks. So the compiler works out for
 * each expression and rule what it cannot do without, and the engine passes over it at the cost of
 * one test. A bit that is set in vain only costs time, so several things may share one.
 */
#ifndef MW_TABLE_SYNTAX_PRESENCE_H
#define MW_TABLE_SYNTAX_PRESENCE_H

#include "core/text.h"

typedef uint64_t mw_presence;

enum {
    MW_FIRST_ELEMENT_BIT = 37,
    MW_REPEAT_BIT = 55, /* the field is not the first with its tag */
    MW_FIRST_TAG_BIT = 56
};

#define MW_REPEAT (UINT64_C(1) << MW_REPEAT_BIT)

/* Each small letter and digit has a bit to itself, and the rest share bit 0. */
static inline unsigned mw_bit_of_subfield(char code)
{
    static const uint8_t bits[256] = {
        ['0'] = 1, 2,  3,  4,  5,  6,  7,  8,  9,  10, ['a'] = 11, 12, 13, 14, 15, 16, 17, 18,
        19,        20, 21, 22, 23, 24, 25, 26, 27, 28, 29,         30, 31, 32, 33, 34, 35, 36};
    return bits[(unsigned char)code];
}

static inline mw_presence mw_presence_of_subfield(char code)
{
    return UINT64_C(1) << mw_bit_of_subfield(code);
}

static inline mw_presence mw_presence_of_tag(unsigned number)
{
    return UINT64_C(1) << (MW_FIRST_TAG_BIT + number % 8);
}

/* Unless the variable in `slot` has one of these bits, there is nothing to do. Zeroed, no test. */
typedef struct mw_guard {
    mw_presence needs;
    size_t slot;
} mw_guard;

enum {
    MW_RECORD_SLOT = 0 /* the variable that holds all the record's fields */
};

#endif

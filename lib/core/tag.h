/* Tags as numbers, their kinds, and sets of them. */
#ifndef MW_CORE_TAG_H
#define MW_CORE_TAG_H

#include "core/text.h"

enum {
    MW_OTHER_TAG = 1000, /* stands for every tag that is not three digits */
    MW_TAG_COUNT = 1001
};

static inline unsigned mw_tag_number(const char tag[3])
{
    unsigned hundreds = (unsigned char)tag[0] - (unsigned)'0',
             tens = (unsigned char)tag[1] - (unsigned)'0',
             units = (unsigned char)tag[2] - (unsigned)'0';
    return hundreds > 9 || tens > 9 || units > 9 ? MW_OTHER_TAG
                                                 : (hundreds * 10 + tens) * 10 + units;
}

/* ISO 2709 keeps the tags that start with two zeros for fields without indicators. */
static inline bool mw_is_control_tag(const char tag[3])
{
    return tag[0] == '0' && tag[1] == '0';
}

static inline bool mw_is_data_tag(const char tag[3])
{
    return !mw_is_control_tag(tag) && mw_tag_number(tag) != MW_OTHER_TAG;
}

typedef struct mw_tag_set {
    uint64_t bits[(MW_TAG_COUNT + 63) / 64];
} mw_tag_set;

static inline bool mw_tag_set_has(const mw_tag_set *set, unsigned number)
{
    return set->bits[number / 64] >> number % 64 & 1;
}

static inline void mw_tag_set_add(mw_tag_set *set, unsigned number)
{
    set->bits[number / 64] |= UINT64_C(1) << number % 64;
}

static inline void mw_tag_set_merge(mw_tag_set *set, const mw_tag_set *other)
{
    for (size_t i = 0; i < MW_COUNT(set->bits); i++)
        set->bits[i] |= other->bits[i];
}

#endif

/* Sixteen bytes at a time, in the compiler's portable vectors. */
#ifndef MW_TEXT_VECTOR_H
#define MW_TEXT_VECTOR_H

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "core/text.h"

enum {
    MW_LANES = 16
};

typedef unsigned char mw_vector __attribute__((vector_size(MW_LANES)));

/* What comparing vectors gives: -1 in each lane where it holds, and 0 in the others. */
typedef signed char mw_lanes __attribute__((vector_size(MW_LANES)));

static inline mw_vector mw_vector_at(const char *bytes)
{
    mw_vector loaded;
    memcpy(&loaded, bytes, MW_LANES);
    return loaded;
}

/* The multiplication sums a word's bytes, so the machine's byte order does not matter. */
static inline unsigned mw_lane_bits_portably(mw_lanes lanes)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);
    mw_vector bits = (mw_vector)(lanes < 0) &
                     (mw_vector){1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    uint64_t halves[2];
    memcpy(halves, &bits, MW_LANES);
    return (unsigned)(halves[0] * ones >> 56 | halves[1] * ones >> 56 << 8);
}

/* The top bit of each lane, with the first lane's as the lowest. */
static inline unsigned mw_lane_bits(mw_lanes lanes)
{
#ifdef __SSE2__
    return (unsigned)_mm_movemask_epi8((__m128i)lanes);
#else
    return mw_lane_bits_portably(lanes);
#endif
}

#endif

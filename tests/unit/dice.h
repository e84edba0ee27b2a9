/* Seeded choices for property tests. */
#ifndef TESTS_CAMPAIGN_DICE_H
#define TESTS_CAMPAIGN_DICE_H

#include "base/common.h"
#include "random/stream.h"

/* From 0 to sides - 1. Each test program sees the same sequence on every run. */
static inline size_t roll(size_t sides)
{
    static uint64_t rolls;
    uint32_t words[4];
    stbc_stream_block((stbc_stream){.seed = 1}, STBC_PURPOSE_FRAME, rolls++, 0, words);
    return words[0] % sides;
}

#define PICK(array) ((array)[roll(STBC_COUNT(array))])

/* Each part is a multiple of 1/8 from -2 to 2. */
static inline stbc_complex roll_complex(void)
{
    const double re = (double)roll(33) / 8 - 2;
    return stbc_cartesian(re, (double)roll(33) / 8 - 2);
}

#endif

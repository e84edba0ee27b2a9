/* The random numbers of one rare-event draw, in the order in which it asks for them. What comes
 * from libm is settled, so that its last bits do not reach a decision. */
#ifndef RANDOM_DICE_H
#define RANDOM_DICE_H

#include <math.h>

#include "base/common.h"
#include "base/settle.h"
#include "random/stream.h"

typedef struct {
    stbc_stream stream;
    stbc_purpose purpose;
    uint64_t draw;
    uint32_t used, words[4];
} stbc_dice;

static inline uint32_t stbc_dice_word(stbc_dice *dice)
{
    if (dice->used % 4 == 0)
        stbc_stream_block(dice->stream, dice->purpose, dice->draw, dice->used / 4, dice->words);
    return dice->words[dice->used++ % 4];
}

/* On (0, 1). */
static inline double stbc_dice_uniform(stbc_dice *dice)
{
    return (stbc_dice_word(dice) + 0.5) * 0x1p-32;
}

static inline double stbc_dice_exponential(stbc_dice *dice)
{
    return stbc_settle(-log(stbc_dice_uniform(dice)));
}

/* Complex, of unit variance, by the polar method. */
static inline stbc_complex stbc_dice_gaussian(stbc_dice *dice)
{
    for (;;) {
        const double re = 2 * stbc_dice_uniform(dice) - 1;
        const double im = 2 * stbc_dice_uniform(dice) - 1;
        const double radius2 = re * re + im * im;
        if (radius2 < 1)
            return stbc_cartesian(re, im) * sqrt(stbc_settle(-log(radius2)) / radius2);
    }
}

#endif

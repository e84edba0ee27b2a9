/* A frame's random numbers. Block b of its stream gives draws 2b and 2b + 1, two words each.
 * A draw is a unit complex Gaussian, by Box and Muller's method, and eight independent bits:
 *
 *     first word, signed:       u = (word + 1/2) / 2^32 mod 1; the radius is sqrt(-ln u)
 *     second word, bits 0-22:   the angle, over half a turn from -pi/2
 *                  bit 31:      turns it by pi
 *                  bits 23-30:  the spare bits, which choose a symbol
 *
 * The radius keeps single precision at both ends, which are 1.08e-5 and 4.78. */
#ifndef RANDOM_DRAW_H
#define RANDOM_DRAW_H

#include "random/stream.h"
#include "simd/batch.h"

enum { STBC_SPARE_BITS_SHIFT = 23 };

typedef struct {
    stbc_stream stream;
    uint64_t first_frame; /* a multiple of STBC_BATCH */
    int blocks;
    stbc_slot *gaussians; /* 2 * blocks complex values */
    int spare_blocks;
    stbc_slot *spares; /* the second words of the first 2 * spare_blocks draws */
} stbc_draws;

typedef void stbc_draw_kernel(const stbc_draws *draws);
STBC_DECLARE_KERNEL(stbc_draw_kernel, stbc_draw);

/* The plain words of `blocks` blocks, four slots for each, for a batch of frames. */
typedef void stbc_words_kernel(stbc_stream stream, stbc_purpose purpose, uint64_t first_frame,
                               int blocks, stbc_slot *words);
STBC_DECLARE_KERNEL(stbc_words_kernel, stbc_draw_words);

/* Turns `count` pairs of slots of words into Gaussians, where they stand. */
typedef void stbc_gaussian_kernel(stbc_slot *pairs, int count);
STBC_DECLARE_KERNEL(stbc_gaussian_kernel, stbc_gaussian);

#endif

/* The random parts of a block, each a function of the stream and the block's number. */
#ifndef OUTER_INTERLEAVER_H
#define OUTER_INTERLEAVER_H

#include "random/draw.h"

/* Writes `count` bytes of 0 or 1. */
void stbc_random_bits(stbc_stream stream, stbc_purpose purpose, uint64_t block, int count,
                      uint8_t *bits);

/* Writes a uniformly random permutation of 0 to n - 1, for n up to 2^18. */
void stbc_interleave(stbc_stream stream, uint64_t block, int n, stbc_simd simd, int32_t *order);

#endif

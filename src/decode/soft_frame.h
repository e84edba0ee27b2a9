/* Soft detection in double precision, one frame at a time.
 *
 * These write a gap for each bit: the least metric with the bit 1, less the least with the bit 0.
 * Divided by N0, that is its LLR. */
#ifndef DECODE_SOFT_FRAME_H
#define DECODE_SOFT_FRAME_H

#include "decode/branches.h"

enum { STBC_MAX_LABEL_BITS = 8, STBC_MAX_CODEWORD_BITS = STBC_MAX_SYMBOLS * STBC_MAX_LABEL_BITS };

/* A unit is what a search decides in one step: on a grid one axis, elsewhere a whole symbol. */
static inline int stbc_unit_bits(const stbc_constellation *constellation)
{
    return constellation->bits / (constellation->levels ? constellation->axes : 1);
}

/* Among the codeword's bits, for the unit that starts with this real symbol. */
static inline int stbc_unit_first_bit(const stbc_constellation *constellation, int real)
{
    return real / 2 * constellation->bits + real % 2 * stbc_unit_bits(constellation);
}

/* Exact, but none is larger than `reach`. Adds to tree->nodes. */
void stbc_soft_search_tree(stbc_tree *tree, const stbc_frame_view *frame, double reach,
                           double *gaps);

/* MMSE, or without noise zero forcing. */
void stbc_soft_estimate_linear(const stbc_frame_view *frame,
                               const stbc_constellation *constellation, const stbc_prior *prior,
                               double noise_variance, double *gaps);

/* Max-log over the last list of k-best; infinite for a bit without a rival. Gives the node count.
 */
uint64_t stbc_soft_search_list(const stbc_frame_view *frame,
                               const stbc_constellation *constellation, const stbc_prior *prior,
                               double noise_variance, int list_size, double *gaps);

/* The gaps of one symbol, from the least metric of each label. */
void stbc_soft_read_labels(const double *least, int bits, double *gaps);

#endif

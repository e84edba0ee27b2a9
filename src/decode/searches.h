/* The decoders, in double precision, one frame at a time. Those on a tree write one value per
 * column of its triangle. */
#ifndef DECODE_SEARCHES_H
#define DECODE_SEARCHES_H

#include "decode/branches.h"
#include "decode/finalists.h"

void stbc_search_sphere(stbc_tree *tree, double *best);

/* Finalists, which may be NULL, only save work: they change no decision, even between ties. */
void stbc_search_conditional(stbc_tree *tree, bool prune, const stbc_finalists *finalists,
                             double *best);

/* Whether conditional detection finds any s closer than `candidate`. */
bool stbc_search_beats(stbc_tree *tree, const double *candidate);

/* The MMSE estimates, or without noise those of zero forcing. Each unknown's is made unbiased. */
void stbc_estimate_linear(const stbc_frame_view *frame, const stbc_prior *prior,
                          double noise_variance, stbc_complex *symbols);

/* K-best; with a list of one, ordered MMSE cancellation. Gives the node count. */
uint64_t stbc_search_list(const stbc_frame_view *frame, const stbc_constellation *constellation,
                          const stbc_prior *prior, double noise_variance, int list_size,
                          stbc_complex *symbols);

/* Works on Y and H directly, so it shares no arithmetic with the others. Gives the node count. */
uint64_t stbc_search_exhaustive(const stbc_frame_view *frame,
                                const stbc_constellation *constellation, const stbc_cancel *cancel,
                                uint8_t *labels);

#endif

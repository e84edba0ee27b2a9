/* The decoders, in double precision, one frame at a time. Those on a tree write one value per
 * column of its triangle. */
#ifndef DECODE_SEARCHES_H
#define DECODE_SEARCHES_H

#include "decode/branches.h"

void stbc_search_sphere(stbc_tree *tree, double *best);

void stbc_search_conditional(stbc_tree *tree, bool prune, double *best);

/* Whether conditional detection finds any s closer than `candidate`. */
bool stbc_search_beats(stbc_tree *tree, const double *candidate);

/* The least-squares estimate, not yet rounded, with the bias of the ridge taken out. */
void stbc_solve_linear(const stbc_triangle *triangle, double *estimate);

/* Works on Y and H directly, so it shares no arithmetic with the others. Gives the node count. */
uint64_t stbc_search_exhaustive(const stbc_frame_view *frame,
                                const stbc_constellation *constellation, const stbc_cancel *cancel,
                                uint8_t *labels);

#endif

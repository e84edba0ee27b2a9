/* The decoders that start from a linear filter, across lanes and in single precision. Its circuit
 * gives P, the inverse of the Gram matrix with its ridge, and the estimates, which are still
 * biased.
 *
 * zf and mmse decide each symbol from its estimate, and leave to double precision the frames in
 * which rounding could move one across a boundary. sic and k-best search a tree, as in list.c, and
 * leave the frames whose Gram matrix is ill conditioned. */
#ifndef DECODE_FILTER_H
#define DECODE_FILTER_H

#include "decode/alphabet.h"
#include "decode/decoder.h"
#include "decode/factor.h"

typedef struct stbc_filter stbc_filter;

/* Follows the factor. Writes the decisions of `lanes`, and gives those that it is not sure of. */
typedef stbc_lanes stbc_filter_kernel(const stbc_filter *filter, stbc_lanes lanes,
                                      const stbc_cancel *cancel);
STBC_DECLARE_KERNEL(stbc_filter_kernel, stbc_filter_slice);
STBC_DECLARE_KERNEL(stbc_filter_kernel, stbc_filter_search);

struct stbc_filter {
    stbc_factor factor;
    stbc_prior prior;
    stbc_alphabet points, unknowns; /* the same values, as they are and in the prior's terms */
    float radius;                   /* bounds the symbols' length, and that of their mean */
    float spacing;                  /* of the nearest two points */
    stbc_filter_kernel *decide;
    uint64_t nodes_per_frame;

    int size; /* the unknowns, symbol by symbol */
    stbc_slot *estimates[STBC_MAX_REALS];
    stbc_slot
        *inverse[STBC_MAX_REALS][STBC_MAX_REALS]; /* the diagonal; for a search, below it too */

    int list_size;     /* 0 for zf and mmse */
    stbc_slot *memory; /* of a search */
};

/* A search keeps these many vectors for each entry of its list. */
static inline int stbc_filter_vectors_per_entry(const stbc_filter *filter)
{
    return 3 * filter->size + 4;
}

/* Only k-best reads `list_size`. On failure *filter is NULL. */
stbc_status stbc_filter_create(stbc_filter **filter, stbc_decoder_kind kind, int list_size,
                               const stbc_code *code, const stbc_constellation *constellation,
                               int rx_antennas, stbc_simd simd, stbc_error *error);
void stbc_filter_destroy(stbc_filter *filter);

#endif

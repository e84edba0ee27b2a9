/* Exact max-log detection without pruning, with a frame in each lane.
 *
 * Up to a constant the metric is s^T G s - 2 b^T s. Each label of each block has a term: what it
 * adds to the metric, given the blocks after it. The blocks are the groups, then the last few outer
 * units that are tried, then the other outer units one by one. */
#ifndef DECODE_SOFT_SWEEP_H
#define DECODE_SOFT_SWEEP_H

#include "decode/soft_table.h"

/* A bundle is values of the outer symbols that are completed together. Its members are pairs of
 * opposite values, which share their loads. */
enum { STBC_SWEEP_PAIRS = 4, STBC_SWEEP_BUNDLE = 2 * STBC_SWEEP_PAIRS };

typedef float stbc_block_values[2 * STBC_MAX_BLOCK_BITS]; /* by column */

typedef struct {
    stbc_factor factor;
    stbc_slot *gram[STBC_MAX_REALS][STBC_MAX_REALS]; /* [j][i], for j >= i */
    stbc_slot *correlations[STBC_MAX_REALS];
    float tolerance_per_gain, tolerance_per_power;
    int size, inner, groups;
    int group_size;            /* the labels of every group, or 0 if they differ */
    stbc_block_values *values; /* of each entry of the table, and zeros for the spare one */
    uint64_t nodes_per_frame;

    /* With outer symbols only. A member without a label is the entry after the table's last, whose
     * term is infinite. */
    int bundles;
    int *members; /* entries of the table, bundle by bundle */
    /* Vectors: */
    stbc_slot *slopes;  /* [outer column][term]: half of what it gains for each 1 in the column */
    stbc_slot *offsets; /* [bundle][group's term][pair]: likewise, for the pair's first member */
    stbc_slot *terms;   /* [block][term]; the first row has their least totals */
} stbc_soft_sweep;

/* Whether the code is small enough for this to beat a search. */
bool stbc_soft_sweep_suits(const stbc_structure *structure,
                           const stbc_constellation *constellation);

/* Sets up the empty table too. On failure *sweep is NULL. */
stbc_status stbc_soft_sweep_create(stbc_soft_sweep **sweep, stbc_soft_table *table,
                                   const stbc_structure *structure, const stbc_code *code,
                                   const stbc_constellation *constellation, int rx_antennas,
                                   stbc_simd simd, stbc_error *error);
void stbc_soft_sweep_destroy(stbc_soft_sweep *sweep);

/* Follows the factor, and fills in `lanes` of the table. */
typedef void stbc_soft_sweep_kernel(const stbc_soft_sweep *sweep, const stbc_soft_table *table,
                                    stbc_lanes lanes, const stbc_cancel *cancel);
STBC_DECLARE_KERNEL(stbc_soft_sweep_kernel, stbc_soft_sweep_run);

#endif

/* The fast decoder across lanes, for square QAM and BPSK, in single precision.
 *
 * It factors the Gram matrix of the equivalent channel, so that up to a constant
 *     |Y - H X(s)|^2 = sum over i of pivot_i (centre_i - s_i)^2,
 *     centre_i = start_i + sum over j > i of coupling_ij s_j,
 * rounds from the last column to the first, and tries to prove that answer ML. The frames without
 * a proof are searched. No answer is given where the runner-up is within `tolerance`, a bound on
 * the rounding error: the caller decodes those frames in double precision. */
#ifndef DECODE_DETECTOR_H
#define DECODE_DETECTOR_H

#include "decode/structure.h"
#include "simd/circuit.h"

enum { STBC_COUPLING_BLOCK = 8, STBC_MAX_COUPLINGS = STBC_MAX_REALS * (STBC_MAX_REALS - 1) / 2 };

typedef struct {
    stbc_slot *coupling, *decision; /* coupling_ij and s_j */
    int shift;                      /* of s_j in a search path, if j is outer */
} stbc_detector_term;

typedef struct {
    stbc_slot *pivot, *start, *decision;
    stbc_slot *stem_coupling;         /* for a leaf: to the stem of its group */
    int term_count, outer_term_count; /* the terms on outer columns come first */
    const stbc_detector_term *terms;
} stbc_detector_column;

typedef struct stbc_detector stbc_detector;

typedef struct {
    /* The factor, from Y and H. */
    void (*factor)(const stbc_detector *detector, const stbc_slot *channel,
                   const stbc_slot *received);
    /* Writes the rounded decisions; gives the lanes where they are not proven. */
    stbc_lanes (*round)(const stbc_detector *detector);
    /* Decides the groups for the outer decisions; gives those of `lanes` with a near-tie. */
    stbc_lanes (*settle_groups)(const stbc_detector *detector, stbc_lanes lanes);
} stbc_detector_kernels;
STBC_DECLARE_KERNEL(extern const stbc_detector_kernels, stbc_detector_kernels);

/* Writes one frame's outer decisions, and adds to *nodes. False if it cannot be sure of them. */
typedef bool stbc_search_kernel(const stbc_detector *detector, int lane, const stbc_cancel *cancel,
                                uint64_t *nodes);
STBC_DECLARE_KERNEL(stbc_search_kernel, stbc_search_lane);

struct stbc_detector {
    int tx_antennas, rx_antennas, time_slots;
    int levels, level_bits;
    stbc_structure structure;
    int inner; /* columns before the outer ones */
    /* Whether a path fits a word, and each group is leaves under at most one stem, its last column.
     */
    bool searchable;

    stbc_detector_column columns[STBC_MAX_REALS];
    stbc_detector_term terms[STBC_MAX_COUPLINGS];
    int coupling_count; /* the distinct ones, but for their sign */
    stbc_slot *couplings[STBC_MAX_COUPLINGS];
    /* The columns, in tiers that depend on earlier tiers only; the outer ones come first. */
    int sequence[STBC_MAX_REALS];
    int tier_count, tier_end[STBC_MAX_REALS];
    /* coupling_ij of inner i and outer j, as [i / BLOCK][j - inner][i % BLOCK], padded with zeros.
     */
    stbc_slot
        *outer_couplings[STBC_MAX_REALS / STBC_COUPLING_BLOCK][STBC_MAX_REALS][STBC_COUPLING_BLOCK];
    float level_values[STBC_MAX_LEVELS]; /* by index, repeated to the end */
    int nodes_per_leaf;

    float ridge_per_gain, tolerance_per_gain, tolerance_per_power; /* of |H|^2 and |Y|^2 */
    stbc_circuit circuit;
    const stbc_detector_kernels *kernels;
    stbc_search_kernel *search;

    /* Among the circuit's slots: */
    stbc_slot *decided;            /* the complex symbols */
    stbc_slot *tolerance, *metric; /* the metric is that of the rounded decisions */
    /* The circuit's inputs: H^H H as its diagonal and then its lower triangle; H^H Y; the ridge. */
    stbc_slot *channel_gram, *matched, *ridge;
};

/* For a constellation with levels. On failure *detector is NULL. */
stbc_status stbc_detector_create(stbc_detector **detector, const stbc_code *code,
                                 const stbc_constellation *constellation, int rx_antennas,
                                 stbc_simd simd, stbc_error *error);
void stbc_detector_destroy(stbc_detector *detector);

#endif

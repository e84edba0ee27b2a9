/* The fast decoder across lanes, in single precision.
 *
 * It rounds the factor's columns from the last to the first, and tries to prove that answer ML. The
 * frames without a proof are searched. No answer is given where the runner-up is within
 * `tolerance`, a bound on the rounding error: the caller decodes those frames in double precision.
 *
 * The columns are the groups' leaves, then their stems, then the outer ones. Given those, the
 * groups are independent; given its stem, so are a group's leaves. */
#ifndef DECODE_DETECTOR_H
#define DECODE_DETECTOR_H

#include "decode/alphabet.h"
#include "decode/factor.h"
#include "decode/finalists.h"

enum {
    STBC_COLUMN_BLOCK = 8, /* columns whose centres are found together */
    STBC_PADDED_COLUMNS = STBC_MAX_REALS + STBC_COLUMN_BLOCK,
    STBC_STAGE_COLUMNS = 4,
    STBC_PATH_WORDS = 4,
};

typedef struct {
    stbc_slot *coupling, *decision; /* coupling_ij and s_j */
} stbc_detector_term;

typedef struct {
    stbc_slot *pivot, *start, *decision;
    /* For a unit's first column: those of its second, or zeros. */
    stbc_slot *second_pivot, *second_coupling;
    int term_count, outer_term_count; /* on other units; those on outer columns come first */
    const stbc_detector_term *terms;
    int coupled_end; /* for a unit's first column: after the last column with a term, or 0 */
} stbc_detector_column;

typedef struct {
    int first_leaf, end_leaf, stem;
} stbc_detector_group;

/* Outer columns that the search tries together. A child is the indices of their units. */
typedef struct {
    int first, end, children;
    int word, shift;                       /* of the child in a path */
    int word_end;                          /* the column after that word's last */
    int coupled_end;                       /* as a column's, within that word */
    stbc_slot *pivots[STBC_STAGE_COLUMNS]; /* zeros from `end` on */
} stbc_detector_stage;

/* On a grid a stage has 8 or 16 children; elsewhere it is one unit, with up to two columns. */
static inline int stbc_stage_columns(int levels)
{
    return levels == 2 ? 4 : levels <= 4 ? 2 : 1;
}

/* The values of the outer columns. */
typedef struct {
    uint32_t words[STBC_PATH_WORDS];
} stbc_path;

/* What a search leaves: the paths within the tolerance of the best, or none if it gave up. */
typedef struct {
    int count;
    stbc_path paths[STBC_MAX_FINALISTS];
} stbc_path_list;

typedef struct stbc_detector stbc_detector;

typedef struct {
    /* Writes the rounded decisions; gives the lanes where they are not proven. */
    stbc_lanes (*round)(stbc_detector *detector);
    /* Decides the groups for the outer decisions; gives those of `lanes` with a near-tie. */
    stbc_lanes (*settle_groups)(const stbc_detector *detector, stbc_lanes lanes);
} stbc_detector_kernels;
STBC_DECLARE_KERNEL(extern const stbc_detector_kernels, stbc_detector_kernels);

/* Now and then a long search lets a rival try the frame, with a share of its own nodes so far. It
 * gives up if that succeeds. */
typedef struct stbc_rival stbc_rival;
struct stbc_rival {
    bool (*decides)(stbc_rival *rival, int lane, uint64_t most_nodes);
};

/* Finds the finalists of `lanes`, writes the outer decisions where there is just one, and gives the
 * other lanes. Adds to *nodes. */
typedef stbc_lanes stbc_search_kernel(stbc_detector *detector, stbc_lanes lanes, stbc_rival *rival,
                                      const stbc_cancel *cancel, uint64_t *nodes);
STBC_DECLARE_KERNEL(stbc_search_kernel, stbc_search_lanes);

struct stbc_detector {
    stbc_slot tolerance, metric; /* the metric is that of the rounded decisions */
    stbc_factor factor;
    stbc_alphabet alphabet;
    float tolerance_per_gain, tolerance_per_power;
    const stbc_detector_kernels *kernels;
    stbc_search_kernel *search;

    int size, first_stem, inner; /* columns: all, and those before the stems and the outer ones */
    int order[STBC_MAX_REALS];   /* the real symbol of each */
    stbc_detector_column columns[STBC_MAX_REALS];
    stbc_detector_term terms[STBC_MAX_COUPLINGS];
    stbc_slot *couplings[STBC_PADDED_COLUMNS][STBC_PADDED_COLUMNS]; /* [j][i], padded with zeros */
    int group_count;
    stbc_detector_group groups[STBC_MAX_REALS];
    /* The units' first columns, in tiers that depend on earlier tiers only. */
    int sequence[STBC_MAX_REALS];
    int tier_count, tier_end[STBC_MAX_REALS];

    int stage_count; /* the search takes the last one first */
    stbc_detector_stage stages[STBC_MAX_REALS];
    float child_values[STBC_STAGE_COLUMNS][STBC_MAX_POINTS];
    stbc_slot *stem_pivots[STBC_STAGE_COLUMNS]; /* of the first stems, then zeros */
    float shell_per_pivot;
    bool underdetermined;
    int nodes_per_path; /* that the groups try */
    stbc_path_list finalists[STBC_BATCH];
};

/* On failure *detector is NULL. */
stbc_status stbc_detector_create(stbc_detector **detector, const stbc_code *code,
                                 const stbc_constellation *constellation, int rx_antennas,
                                 stbc_simd simd, stbc_error *error);
void stbc_detector_destroy(stbc_detector *detector);

/* Writes the values of the outer columns to values[inner..size). */
static inline void stbc_detector_read_path(const stbc_detector *d, const stbc_path *path,
                                           float *values)
{
    for (const stbc_detector_stage *stage = d->stages; stage < d->stages + d->stage_count;
         stage++) {
        const uint32_t child = path->words[stage->word] >> stage->shift & (stage->children - 1U);
        for (int column = stage->first; column < stage->end; column++)
            values[column] = d->child_values[column - stage->first][child];
    }
}

/* The finalists of a lane that was searched, for the decoder in double precision. */
void stbc_detector_finalists(const stbc_detector *detector, int lane, stbc_finalists *finalists);

#endif

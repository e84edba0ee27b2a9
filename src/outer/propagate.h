/* Belief propagation on 16-bit integers, one block to a lane. */
#ifndef OUTER_PROPAGATE_H
#define OUTER_PROPAGATE_H

#include "outer/graph.h"
#include "outer/outer.h"
#include "simd/batch.h"

enum {
    STBC_MAX_MESSAGE = 32, /* as an LLR; messages stay one step below it */
};

/* Room for a vector on any path. */
typedef struct {
    alignas(32) int16_t lanes[STBC_OUTER_LANES];
} stbc_shorts;

typedef struct {
    const stbc_graph *graph;
    stbc_outer_algorithm algorithm;
    stbc_outer_schedule schedule;
    int iterations;

    /* The integer for an LLR of 1. A belief is the exact sum of its variable's input and messages:
     * this is small enough that it cannot overflow. */
    int unit;
    stbc_shorts *beliefs;  /* for each variable */
    stbc_shorts *previous; /* flooding: the beliefs as the iteration began */
    stbc_shorts *messages; /* for each edge, from its check */
    stbc_shorts *scratch;  /* STBC_SCRATCH_PER_EDGE for each edge of one check */
} stbc_propagation;

enum { STBC_SCRATCH_PER_EDGE = 5 };

typedef void stbc_propagate_kernel(const stbc_propagation *p, int count, const float *llrs,
                                   uint8_t *information, stbc_outer_result *results,
                                   const stbc_cancel *cancel);
STBC_DECLARE_KERNEL(stbc_propagate_kernel, stbc_propagate);

#endif

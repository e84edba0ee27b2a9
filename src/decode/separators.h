/* Cutting a graph of up to 32 vertices so that its elimination tree is as shallow as can be. */
#ifndef DECODE_SEPARATORS_H
#define DECODE_SEPARATORS_H

#include "base/common.h"

typedef uint32_t stbc_vertices; /* a set, as a bit mask */

typedef struct {
    stbc_vertices neighbours[STBC_MAX_REALS];
    long effort_left; /* separators to examine; below 0 the search has turned greedy */
} stbc_graph;

/* The connected part of `within` that holds its lowest vertex. */
stbc_vertices stbc_first_component(const stbc_graph *graph, stbc_vertices within);

/* The vertices to eliminate first from a connected set. Of a clique, all but the lowest. */
stbc_vertices stbc_best_separator(stbc_graph *graph, stbc_vertices connected);

#endif

/* A code's Tanner graph. Variables 0 to n - 1 are the bits as they are sent; any further ones are
 * punctured. The layered schedule takes the checks in their order here. */
#ifndef OUTER_GRAPH_H
#define OUTER_GRAPH_H

#include "outer/parity.h"

typedef struct {
    int k, n, variables, checks;
    int heaviest_variable, heaviest_check; /* the largest degrees */
    int32_t *starts;      /* check c has the edges starts[c] to starts[c + 1] - 1 */
    int32_t *edges;       /* each edge's variable */
    int32_t *information; /* the variables of the k information bits */
    int32_t *degrees;     /* of the variables */
} stbc_graph;

/* An empty graph with room for so many checks and edges. Release it even if this fails. */
stbc_status stbc_graph_start(stbc_graph *graph, int n, int variables, int checks, int edges,
                             stbc_error *error);
void stbc_graph_release(stbc_graph *graph);

void stbc_graph_add_check(stbc_graph *graph);

/* Joins a variable to the last check. */
void stbc_graph_add_edge(stbc_graph *graph, int variable);

/* Leaves k and the information bits to stbc_solver_create(). */
stbc_status stbc_graph_of_parity(stbc_graph *graph, const stbc_parity *parity, stbc_error *error);

#endif

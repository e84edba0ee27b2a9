/* The systematic encoder of any sparse parity-check matrix, of any rank. */
#ifndef OUTER_SOLVER_H
#define OUTER_SOLVER_H

#include "outer/graph.h"

typedef struct stbc_solver stbc_solver;

/* Sets the graph's k and information bits. The graph must outlive the solver. */
stbc_status stbc_solver_create(stbc_solver **solver, stbc_graph *graph, stbc_error *error);
void stbc_solver_destroy(stbc_solver *solver);

void stbc_solver_encode(stbc_solver *solver, const uint8_t *information, uint8_t *sent);

#endif

/* Orders most of a sparse matrix's checks so that each gives one more bit from those before it
 * (Richardson and Urbanke, IEEE Trans. Inf. Theory 47(2), 2001). The rest are the gap. */
#ifndef OUTER_TRIANGLE_H
#define OUTER_TRIANGLE_H

#include "outer/graph.h"

typedef struct {
    int32_t check, pivot;
} stbc_solving_step;

/* Fills one step for each check: first the *gap checks without a pivot, then the others in the
 * order of solving. Pivots are variables from `first_pivot` on. */
stbc_status stbc_order_checks(const stbc_graph *graph, int first_pivot, stbc_solving_step *steps,
                              int *gap, stbc_error *error);

#endif

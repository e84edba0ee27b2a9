#include "outer/triangle.h"

#include <stdlib.h>

#include "base/error.h"

/* The checks that remain, seen from the variables. */
typedef struct {
    const stbc_graph *graph;
    int first_pivot;
    int32_t *ends, *checks; /* variable v's checks end at checks[ends[v]] */
    int32_t *degrees;
    bool *removed;
    int32_t *winners; /* a tournament: node i holds the better of nodes 2i and 2i + 1 */
} rest;

/* The fewer checks a pivot is in, the fewer it sends to the gap. Parity bits belong at the end. */
static int better(const rest *r, int a, int b)
{
    const uint32_t cost_a = (uint32_t)r->degrees[a] - 1, cost_b = (uint32_t)r->degrees[b] - 1;
    return cost_a < cost_b || (cost_a == cost_b && a > b) ? a : b;
}

static void replay(rest *r, int node)
{
    r->winners[node] = better(r, r->winners[2 * node], r->winners[2 * node + 1]);
}

static void fill(rest *r)
{
    const stbc_graph *graph = r->graph;
    for (int v = 0, start = 0; v < graph->n; start += graph->degrees[v++]) {
        r->ends[v] = start;
        r->degrees[v] = v < r->first_pivot ? 0 : graph->degrees[v];
        r->winners[graph->n + v] = v;
    }
    for (int c = 0; c < graph->checks; c++)
        for (int e = graph->starts[c]; e < graph->starts[c + 1]; e++)
            r->checks[r->ends[graph->edges[e]]++] = c;
    for (int node = graph->n - 1; node > 0; node--)
        replay(r, node);
}

static void remove_check(rest *r, int check)
{
    r->removed[check] = true;
    for (int e = r->graph->starts[check]; e < r->graph->starts[check + 1]; e++) {
        const int v = r->graph->edges[e];
        if (v < r->first_pivot)
            continue;
        r->degrees[v]--;
        for (int node = (r->graph->n + v) / 2; node > 0; node /= 2)
            replay(r, node);
    }
}

/* A variable that only one remaining check holds can be solved last, by that check. */
static int peel(rest *r, stbc_solving_step *steps)
{
    int gap = 0, unsolved = r->graph->checks;
    while (r->degrees[r->winners[1]] > 0) {
        const int pivot = r->winners[1];
        for (int i = r->ends[pivot] - 1; r->degrees[pivot] > 0; i--) {
            const int check = r->checks[i];
            if (r->removed[check])
                continue;
            steps[r->degrees[pivot] == 1 ? --unsolved : gap++] = (stbc_solving_step){check, pivot};
            remove_check(r, check);
        }
    }
    for (int check = 0; check < r->graph->checks; check++)
        if (!r->removed[check])
            steps[gap++].check = check;
    return gap;
}

stbc_status stbc_order_checks(const stbc_graph *graph, int first_pivot, stbc_solving_step *steps,
                              int *gap, stbc_error *error)
{
    const size_t n = (size_t)graph->n;
    rest r = {.graph = graph,
              .first_pivot = first_pivot,
              .ends = calloc(n, sizeof(int32_t)),
              .checks = calloc((size_t)graph->starts[graph->checks], sizeof(int32_t)),
              .degrees = calloc(n, sizeof(int32_t)),
              .removed = calloc((size_t)graph->checks, sizeof(bool)),
              .winners = calloc(2 * n, sizeof(int32_t))};
    const bool allocated = r.ends && r.checks && r.degrees && r.removed && r.winners;
    if (allocated) {
        fill(&r);
        *gap = peel(&r, steps);
    }
    free(r.ends);
    free(r.checks);
    free(r.degrees);
    free(r.removed);
    free(r.winners);
    return allocated ? STBC_OK : stbc_out_of_memory(error);
}

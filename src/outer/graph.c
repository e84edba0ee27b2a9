#include "outer/graph.h"

#include <stdlib.h>

#include "base/error.h"

stbc_status stbc_graph_start(stbc_graph *graph, int n, int variables, int checks, int edges,
                             stbc_error *error)
{
    *graph = (stbc_graph){.n = n,
                          .variables = variables,
                          .starts = calloc((size_t)checks + 1, sizeof(int32_t)),
                          .edges = calloc((size_t)edges, sizeof(int32_t)),
                          .information = calloc((size_t)n, sizeof(int32_t)),
                          .degrees = calloc((size_t)variables, sizeof(int32_t))};
    if (!graph->starts || !graph->edges || !graph->information || !graph->degrees)
        return stbc_out_of_memory(error);
    return STBC_OK;
}

void stbc_graph_release(stbc_graph *graph)
{
    free(graph->starts);
    free(graph->edges);
    free(graph->information);
    free(graph->degrees);
}

void stbc_graph_add_check(stbc_graph *graph)
{
    graph->starts[graph->checks + 1] = graph->starts[graph->checks];
    graph->checks++;
}

void stbc_graph_add_edge(stbc_graph *graph, int variable)
{
    int32_t *end = graph->starts + graph->checks;
    graph->edges[(*end)++] = variable;
    if (end[0] - end[-1] > graph->heaviest_check)
        graph->heaviest_check = end[0] - end[-1];
    if (++graph->degrees[variable] > graph->heaviest_variable)
        graph->heaviest_variable = graph->degrees[variable];
}

stbc_status stbc_graph_of_parity(stbc_graph *graph, const stbc_parity *parity, stbc_error *error)
{
    const stbc_status status = stbc_graph_start(graph, parity->columns, parity->columns,
                                                parity->rows, parity->ones, error);
    for (int i = 0; status == STBC_OK && i < parity->ones; i++) {
        if (i == 0 || parity->entries[i][0] != parity->entries[i - 1][0])
            stbc_graph_add_check(graph);
        stbc_graph_add_edge(graph, parity->entries[i][1]);
    }
    return status;
}

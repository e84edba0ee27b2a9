#include "outer/parity.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "outer/solver.h"

size_t stbc_parity_bytes(const stbc_parity *parity)
{
    return sizeof *parity + sizeof parity->entries[0] * (size_t)parity->ones;
}

static int by_place(const void *first, const void *second)
{
    const int32_t *a = first, *b = second;
    const int axis = a[0] == b[0];
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
}

static stbc_status check_entries(const stbc_parity *parity, stbc_error *error)
{
    for (int i = 0; i < parity->ones; i++) {
        const int32_t *entry = parity->entries[i];
        if (entry[0] < 0 || entry[0] >= parity->rows || entry[1] < 0 || entry[1] >= parity->columns)
            return stbc_fail(error, STBC_ERROR_INPUT,
                             "the entry (%d, %d) lies outside a matrix of %d rows and %d columns",
                             entry[0], entry[1], parity->rows, parity->columns);
        if (i > 0 && by_place(parity->entries[i - 1], entry) == 0)
            return stbc_fail(error, STBC_ERROR_INPUT, "the entry (%d, %d) is given twice", entry[0],
                             entry[1]);
    }
    return STBC_OK;
}

static stbc_status check_weights(const stbc_graph *graph, stbc_error *error)
{
    if (graph->heaviest_variable <= STBC_PARITY_MAX_WEIGHT)
        return STBC_OK;
    return stbc_fail(error, STBC_ERROR_INPUT,
                     "a column has %d ones, and the decoders take at most %d",
                     graph->heaviest_variable, STBC_PARITY_MAX_WEIGHT);
}

static stbc_status find_rank(stbc_graph *graph, int32_t *rank, stbc_error *error)
{
    stbc_solver *solver = NULL;
    const stbc_status status = stbc_solver_create(&solver, graph, error);
    if (status == STBC_OK)
        *rank = graph->n - graph->k;
    stbc_solver_destroy(solver);
    return status;
}

static stbc_status check_graph(stbc_parity *parity, stbc_error *error)
{
    stbc_graph graph;
    stbc_status status = stbc_graph_of_parity(&graph, parity, error);
    if (status == STBC_OK)
        status = check_weights(&graph, error);
    if (status == STBC_OK && parity->rank == STBC_PARITY_FIND_RANK)
        status = find_rank(&graph, &parity->rank, error);
    stbc_graph_release(&graph);
    return status;
}

stbc_status stbc_parity_create(stbc_parity **parity, int rows, int columns, int rank, int ones,
                               const int32_t (*entries)[2], stbc_error *error)
{
    *parity = NULL;
    if (rows < 1 || rows > STBC_PARITY_MAX_SIDE || columns < 1 || columns > STBC_PARITY_MAX_SIDE)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the matrix has %d rows and %d columns; each must be from 1 to %d", rows,
                         columns, STBC_PARITY_MAX_SIDE);
    if (ones < 1 || ones > STBC_PARITY_MAX_ONES)
        return stbc_fail(error, STBC_ERROR_INPUT, "the matrix has %d ones; it may have 1 to %d",
                         ones, STBC_PARITY_MAX_ONES);
    const stbc_parity head = {.rows = rows, .columns = columns, .ones = ones, .rank = rank};
    stbc_parity *made = malloc(stbc_parity_bytes(&head));
    if (!made)
        return stbc_out_of_memory(error);
    *made = head;
    memcpy(made->entries, entries, sizeof *entries * (size_t)ones);
    qsort(made->entries, (size_t)ones, sizeof *entries, by_place);

    stbc_status status = check_entries(made, error);
    if (status == STBC_OK)
        status = check_graph(made, error);
    if (status == STBC_OK && made->rank == columns)
        status = stbc_fail(error, STBC_ERROR_INPUT,
                           "the %d checks leave none of the %d bits free for information%s", rows,
                           columns, rows > columns ? ". Is the matrix transposed?" : "");
    if (status == STBC_OK)
        *parity = made;
    else
        free(made);
    return status;
}

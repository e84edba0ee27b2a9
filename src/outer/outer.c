#include "outer/outer.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "outer/propagate.h"
#include "outer/solver.h"
#include "outer/standards.h"

const char *const stbc_outer_family_names[STBC_OUTER_FAMILIES] = {"none",   "nr",   "dvb-s2",
                                                                  "dvb-t2", "wifi", "alist"};
const char *const stbc_outer_algorithm_names[STBC_OUTER_ALGORITHMS] = {"min-sum", "sum-product"};
const char *const stbc_outer_schedule_names[STBC_OUTER_SCHEDULES] = {"layered", "flooding"};

enum { FINEST_UNIT = 32, BATCH_BITS = 1 << 18 };

struct stbc_outer {
    stbc_graph graph;
    stbc_solver *solver; /* encodes a given matrix */
    stbc_cyclic cyclic;  /* or a standard's code, with this room */
    uint8_t *room;
    stbc_propagation propagation;
    stbc_propagate_kernel *propagate;
};

static stbc_status check_matrix(const stbc_outer_spec *spec, stbc_error *error)
{
    const stbc_parity *parity = spec->parity;
    if (!parity)
        return stbc_fail(error, STBC_ERROR_INPUT, "an alist code needs its matrix");
    if (spec->n != parity->columns || spec->k != parity->columns - parity->rank)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the matrix gives k = %d and n = %d, not k = %d and n = %d",
                         parity->columns - parity->rank, parity->columns, spec->k, spec->n);
    return STBC_OK;
}

stbc_status stbc_outer_check(const stbc_outer_spec *spec, stbc_error *error)
{
    if (spec->family == STBC_OUTER_NONE)
        return STBC_OK;
    if ((unsigned)spec->family >= STBC_OUTER_FAMILIES ||
        (unsigned)spec->algorithm >= STBC_OUTER_ALGORITHMS ||
        (unsigned)spec->schedule >= STBC_OUTER_SCHEDULES)
        return stbc_fail(error, STBC_ERROR_INPUT, "unknown outer code, algorithm or schedule");
    if (spec->iterations < 1 || spec->iterations > STBC_OUTER_MAX_ITERATIONS)
        return stbc_fail(error, STBC_ERROR_INPUT, "iterations is %d, and must be from 1 to %d",
                         spec->iterations, STBC_OUTER_MAX_ITERATIONS);
    if (spec->family == STBC_OUTER_ALIST)
        return check_matrix(spec, error);
    stbc_cyclic unused;
    return stbc_standard_code(&unused, spec->family, spec->k, spec->n, error);
}

static stbc_status make_own_code(stbc_outer *outer, const stbc_outer_spec *spec, stbc_error *error)
{
    stbc_status status = stbc_graph_of_parity(&outer->graph, spec->parity, error);
    if (status == STBC_OK)
        status = stbc_solver_create(&outer->solver, &outer->graph, error);
    if (status == STBC_OK && outer->graph.k != spec->k)
        return stbc_fail(error, STBC_ERROR_INPUT, "the matrix gives k = %d, not %d", outer->graph.k,
                         spec->k);
    return status;
}

static stbc_status make_code(stbc_outer *outer, const stbc_outer_spec *spec, stbc_error *error)
{
    if (spec->family == STBC_OUTER_ALIST)
        return make_own_code(outer, spec, error);
    const stbc_status status =
        stbc_standard_code(&outer->cyclic, spec->family, spec->k, spec->n, error);
    if (status != STBC_OK)
        return status;
    if (!(outer->room = calloc(stbc_cyclic_room(&outer->cyclic), 1)))
        return stbc_out_of_memory(error);
    return stbc_cyclic_graph(&outer->cyclic, &outer->graph, error);
}

static stbc_status make_decoder(stbc_outer *outer, const stbc_outer_spec *spec, stbc_error *error)
{
    const stbc_graph *graph = &outer->graph;
    const int previous = spec->schedule == STBC_FLOODING ? graph->variables : 0;
    const int edges = graph->starts[graph->checks];
    const size_t bytes =
        sizeof(stbc_shorts) * (size_t)(graph->variables + previous + edges +
                                       STBC_SCRATCH_PER_EDGE * graph->heaviest_check);
    stbc_shorts *beliefs = aligned_alloc(alignof(stbc_shorts), bytes);
    if (!beliefs)
        return stbc_out_of_memory(error);
    memset(beliefs, 0, bytes);
    int unit = FINEST_UNIT;
    while ((graph->heaviest_variable + 1) * (STBC_MAX_MESSAGE * unit - 1) > INT16_MAX)
        unit /= 2;
    outer->propagation =
        (stbc_propagation){.graph = graph,
                           .algorithm = spec->algorithm,
                           .schedule = spec->schedule,
                           .iterations = spec->iterations,
                           .unit = unit,
                           .beliefs = beliefs,
                           .previous = beliefs + graph->variables,
                           .messages = beliefs + graph->variables + previous,
                           .scratch = beliefs + graph->variables + previous + edges};
    return STBC_OK;
}

stbc_status stbc_outer_create(stbc_outer **outer, const stbc_outer_spec *spec, stbc_simd simd,
                              stbc_error *error)
{
    *outer = NULL;
    if (spec->family == STBC_OUTER_NONE)
        return stbc_fail(error, STBC_ERROR_INPUT, "there is no outer code");
    stbc_status status = stbc_outer_check(spec, error);
    if (status != STBC_OK)
        return status;
    stbc_outer *made = calloc(1, sizeof *made);
    if (!made)
        return stbc_out_of_memory(error);
    made->propagate = STBC_PICK_KERNEL(stbc_propagate, simd);
    status = make_code(made, spec, error);
    if (status == STBC_OK)
        status = make_decoder(made, spec, error);
    if (status == STBC_OK)
        *outer = made;
    else
        stbc_outer_destroy(made);
    return status;
}

void stbc_outer_destroy(stbc_outer *outer)
{
    if (!outer)
        return;
    stbc_solver_destroy(outer->solver);
    stbc_graph_release(&outer->graph);
    free(outer->room);
    free(outer->propagation.beliefs);
    free(outer);
}

/* Lanes stand idle while a batch's last blocks finish, so short blocks come in several rounds. */
int stbc_outer_batch(const stbc_outer *outer)
{
    int batch = STBC_OUTER_MAX_BATCH;
    while (batch > STBC_OUTER_LANES && batch * outer->graph.n > BATCH_BITS)
        batch /= 2;
    return batch;
}

void stbc_outer_encode(stbc_outer *outer, const uint8_t *information, uint8_t *sent)
{
    if (outer->solver)
        stbc_solver_encode(outer->solver, information, sent);
    else
        stbc_cyclic_encode(&outer->cyclic, outer->room, information, sent);
}

void stbc_outer_decode(stbc_outer *outer, int count, const float *llrs, uint8_t *information,
                       stbc_outer_result *results, const stbc_cancel *cancel)
{
    outer->propagate(&outer->propagation, count, llrs, information, results, cancel);
}

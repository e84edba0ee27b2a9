/* The triangle's checks give their pivots by substitution. The gap's checks are then a small dense
 * system in the other bits; elimination picks some of those to meet it, and the rest are free. */
#include "outer/solver.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "outer/triangle.h"

/* Elimination takes gap^3 / 64 operations. */
enum { EASY_GAP = 2048, MAX_GAP = 16384 };

struct stbc_solver {
    const stbc_graph *graph;
    stbc_solving_step *steps;
    int gap, words; /* a set of the gap's checks takes so many words */
    int rank;       /* of the dense system */

    /* `gap` sets. For i < rank, the parity of set i's checks is the value of steps[i].pivot. No bit
     * that has been tried changes the parity of a later set. */
    uint64_t *sets;
    uint64_t *bits;      /* each variable in 64 words at once */
    uint64_t *syndromes; /* for each of those words, the set of the gap's checks that fail */
    bool *is_parity;
};

static uint64_t sum_of_check(const stbc_solver *s, int check)
{
    uint64_t sum = 0;
    for (int e = s->graph->starts[check]; e < s->graph->starts[check + 1]; e++)
        sum ^= s->bits[s->graph->edges[e]];
    return sum;
}

static void substitute(stbc_solver *s)
{
    for (int i = s->gap; i < s->graph->checks; i++)
        s->bits[s->steps[i].pivot] ^= sum_of_check(s, s->steps[i].check);
}

static void find_syndromes(stbc_solver *s, int count)
{
    memset(s->syndromes, 0, sizeof(uint64_t) * (size_t)(count * s->words));
    for (int i = 0; i < s->gap; i++)
        for (uint64_t sum = sum_of_check(s, s->steps[i].check); sum; sum &= sum - 1)
            s->syndromes[__builtin_ctzll(sum) * s->words + i / 64] |= UINT64_C(1) << i % 64;
}

static bool is_odd(const stbc_solver *s, int set, const uint64_t *syndrome)
{
    uint64_t sum = 0;
    for (int w = 0; w < s->words; w++)
        sum ^= s->sets[set * s->words + w] & syndrome[w];
    return __builtin_parityll(sum);
}

static void add_set(stbc_solver *s, int to, int from)
{
    for (int w = 0, words = s->words; w < words; w++)
        s->sets[to * words + w] ^= s->sets[from * words + w];
}

/* Makes the variable a parity bit, unless those chosen before can give its syndrome. */
static void try_variable(stbc_solver *s, int variable, const uint64_t *syndrome)
{
    int found = s->rank;
    while (found < s->gap && !is_odd(s, found, syndrome))
        found++;
    if (found == s->gap)
        return;
    if (found != s->rank)
        add_set(s, s->rank, found);
    for (int set = 0; set < s->gap; set++)
        if (set != s->rank && is_odd(s, set, syndrome))
            add_set(s, set, s->rank);
    s->steps[s->rank++].pivot = variable;
    s->is_parity[variable] = true;
}

static void eliminate(stbc_solver *s)
{
    for (int i = 0; i < s->gap; i++)
        s->sets[i * s->words + i / 64] = UINT64_C(1) << i % 64;
    for (int i = s->gap; i < s->graph->checks; i++)
        s->is_parity[s->steps[i].pivot] = true;
    for (int next = s->graph->n - 1; next >= 0 && s->rank < s->gap;) {
        int tried[64], count = 0;
        memset(s->bits, 0, sizeof *s->bits * (size_t)s->graph->n);
        for (; next >= 0 && count < 64; next--)
            if (!s->is_parity[next]) {
                s->bits[next] = UINT64_C(1) << count;
                tried[count++] = next;
            }
        substitute(s);
        find_syndromes(s, count);
        for (int i = 0; i < count; i++)
            try_variable(s, tried[i], s->syndromes + i * s->words);
    }
}

/* The parity bits are the last ones, as is the custom, unless that is dear. */
static stbc_status order_checks(stbc_solver *s, stbc_error *error)
{
    const stbc_graph *graph = s->graph;
    stbc_status status =
        stbc_order_checks(graph, graph->n - graph->checks, s->steps, &s->gap, error);
    if (status == STBC_OK && s->gap > EASY_GAP)
        status = stbc_order_checks(graph, 0, s->steps, &s->gap, error);
    if (status == STBC_OK && s->gap > MAX_GAP)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the matrix is too dense to encode: %d of its checks stay outside a "
                         "triangle, and at most %d may",
                         s->gap, MAX_GAP);
    return status;
}

static stbc_status prepare(stbc_solver *s, stbc_error *error)
{
    s->steps = calloc((size_t)s->graph->checks, sizeof *s->steps);
    const stbc_status status = s->steps ? order_checks(s, error) : stbc_out_of_memory(error);
    if (status != STBC_OK)
        return status;
    s->words = s->gap / 64 + 1;
    s->sets = calloc((size_t)s->gap + 1, sizeof(uint64_t) * (size_t)s->words);
    s->syndromes = calloc(64, sizeof(uint64_t) * (size_t)s->words);
    s->bits = calloc((size_t)s->graph->n, sizeof *s->bits);
    s->is_parity = calloc((size_t)s->graph->n, sizeof *s->is_parity);
    if (!s->sets || !s->syndromes || !s->bits || !s->is_parity)
        return stbc_out_of_memory(error);
    eliminate(s);
    return STBC_OK;
}

stbc_status stbc_solver_create(stbc_solver **solver, stbc_graph *graph, stbc_error *error)
{
    *solver = NULL;
    stbc_solver *made = calloc(1, sizeof *made);
    if (!made)
        return stbc_out_of_memory(error);
    made->graph = graph;
    const stbc_status status = prepare(made, error);
    if (status != STBC_OK) {
        stbc_solver_destroy(made);
        return status;
    }
    graph->k = 0;
    for (int v = 0; v < graph->n; v++)
        if (!made->is_parity[v])
            graph->information[graph->k++] = v;
    *solver = made;
    return STBC_OK;
}

void stbc_solver_destroy(stbc_solver *solver)
{
    if (!solver)
        return;
    free(solver->steps);
    free(solver->sets);
    free(solver->bits);
    free(solver->syndromes);
    free(solver->is_parity);
    free(solver);
}

void stbc_solver_encode(stbc_solver *solver, const uint8_t *information, uint8_t *sent)
{
    const stbc_graph *graph = solver->graph;
    memset(solver->bits, 0, sizeof *solver->bits * (size_t)graph->n);
    for (int i = 0; i < graph->k; i++)
        solver->bits[graph->information[i]] = information[i];
    substitute(solver);
    if (solver->rank > 0) {
        find_syndromes(solver, 1);
        for (int i = 0; i < solver->rank; i++)
            solver->bits[solver->steps[i].pivot] = is_odd(solver, i, solver->syndromes);
        substitute(solver);
    }
    for (int v = 0; v < graph->n; v++)
        sent[v] = (uint8_t)solver->bits[v];
}

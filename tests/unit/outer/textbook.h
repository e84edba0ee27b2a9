/* The decoders in double precision, without clipping or rounding. */
#ifndef TESTS_OUTER_TEXTBOOK_H
#define TESTS_OUTER_TEXTBOOK_H

#include "outer/bpsk.h"
#include "outer/standards.h"

static inline stbc_graph graph_of(stbc_outer_spec spec)
{
    stbc_cyclic code;
    stbc_graph graph;
    if (stbc_standard_code(&code, spec.family, spec.k, spec.n, NULL) != STBC_OK ||
        stbc_cyclic_graph(&code, &graph, NULL) != STBC_OK)
        abort();
    return graph;
}

static inline bool checks_hold(const stbc_graph *graph, const uint8_t *bits)
{
    for (int c = 0; c < graph->checks; c++) {
        int sum = 0;
        for (int e = graph->starts[c]; e < graph->starts[c + 1]; e++)
            sum ^= bits[graph->edges[e]];
        if (sum)
            return false;
    }
    return true;
}

static inline double textbook_message(stbc_outer_algorithm algorithm, const double *inputs,
                                      int degree, int to)
{
    double size = 1e300, sign = 1;
    for (int i = 0; i < degree; i++) {
        if (i == to)
            continue;
        const double a = size, b = fabs(inputs[i]);
        size = fmin(a, b);
        if (algorithm == STBC_SUM_PRODUCT)
            size += log((1 + exp(-a - b)) / (1 + exp(-fabs(a - b))));
        sign = inputs[i] < 0 ? -sign : sign;
    }
    const double offset = degree <= 4 ? 0.25 : degree <= 7 ? 0.375 : 0.5;
    return sign * (algorithm == STBC_MIN_SUM ? fmax(size - offset, 0) : size);
}

static inline stbc_outer_result textbook_decode(stbc_outer_spec spec, const stbc_graph *graph,
                                                const float *llrs, uint8_t *information)
{
    const int variables = graph->variables, edges = graph->starts[graph->checks];
    double *beliefs =
        must_have(calloc(2 * variables + edges + graph->heaviest_check, sizeof(double)));
    double *before = beliefs + variables, *messages = before + variables,
           *inputs = messages + edges;
    const double *sources = spec.schedule == STBC_FLOODING ? before : beliefs;
    uint8_t *bits = must_have(calloc(variables, 1));
    for (int v = 0; v < graph->n; v++)
        beliefs[v] = llrs[v];
    stbc_outer_result result = {0};
    for (; !result.satisfied && result.iterations < spec.iterations; result.iterations++) {
        memcpy(before, beliefs, variables * sizeof(double));
        for (int c = 0; c < graph->checks; c++) {
            const int first = graph->starts[c], degree = graph->starts[c + 1] - first;
            for (int i = 0; i < degree; i++)
                inputs[i] = sources[graph->edges[first + i]] - messages[first + i];
            for (int i = 0; i < degree; i++) {
                const double message = textbook_message(spec.algorithm, inputs, degree, i);
                beliefs[graph->edges[first + i]] += message - messages[first + i];
                messages[first + i] = message;
            }
        }
        for (int v = 0; v < variables; v++)
            bits[v] = beliefs[v] < 0;
        result.satisfied = checks_hold(graph, bits);
    }
    for (int i = 0; i < graph->k; i++)
        information[i] = bits[graph->information[i]];
    free(beliefs);
    free(bits);
    return result;
}

/* How many of the last batch's failed blocks that decoder fails on too. */
static inline uint64_t shared_failures(const bpsk *link, stbc_outer_spec spec,
                                       const stbc_graph *graph)
{
    uint64_t shared = 0;
    uint8_t *decided = must_have(calloc(link->k, 1));
    for (int b = 0; b < link->batch; b++)
        if (bpsk_failed(link, b)) {
            textbook_decode(spec, graph, link->llrs + b * link->n, decided);
            shared += memcmp(decided, link->information + b * link->k, link->k) != 0;
        }
    free(decided);
    return shared;
}

#endif

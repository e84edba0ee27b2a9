#include "decode/filter.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "decode/structure.h"

/* Back-substitution gives the estimates, and in the same way each row of P from the later ones. */
static void wire_solution(stbc_filter *f, const stbc_factor_wires *w, const int *order)
{
    stbc_wire estimates[STBC_MAX_REALS], inverse[STBC_MAX_REALS][STBC_MAX_REALS];
    const int stride = 2 / f->prior.axis_count;
    for (int i = f->size - 1; i >= 0; i--) {
        const int later = f->size - 1 - i, own = order[i] / stride;
        stbc_wire couplings[STBC_MAX_REALS];
        for (int j = 0; j < later; j++)
            couplings[j] = w->couplings[i + 1 + j][i];
        estimates[i] =
            stbc_circuit_products(w->builder, w->starts[i], later, couplings, estimates + i + 1);
        stbc_circuit_keep(w->builder, estimates[i], &f->estimates[own]);
        for (int j = f->size - 1; j >= i; j--) {
            inverse[i][j] = inverse[j][i] =
                stbc_circuit_products(w->builder, i == j ? w->inverse_pivots[i] : 0, later,
                                      couplings, inverse[j] + i + 1);
            const int other = order[j] / stride;
            if (i == j || f->list_size)
                stbc_circuit_keep(w->builder, inverse[i][j],
                                  own > other ? &f->inverse[own][other] : &f->inverse[other][own]);
        }
    }
}

static void measure_points(stbc_filter *f, const stbc_constellation *constellation)
{
    double largest = 0;
    for (int i = 0; i < constellation->size; i++)
        largest = fmax(largest, stbc_abs2(constellation->points[i]));
    f->radius = (float)sqrt(largest);
    f->spacing = (float)stbc_least_distance(constellation);
}

static void count_nodes(stbc_filter *f)
{
    f->nodes_per_frame = f->list_size ? 0 : (uint64_t)f->size;
    for (int left = f->size, entries = 1; f->list_size && left > 0; left -= f->unknowns.width) {
        entries *= f->unknowns.size;
        f->nodes_per_frame += (uint64_t)entries;
        entries = entries < f->list_size ? entries : f->list_size;
    }
}

stbc_status stbc_filter_create(stbc_filter **filter, stbc_decoder_kind kind, int list_size,
                               const stbc_code *code, const stbc_constellation *constellation,
                               int rx_antennas, stbc_simd simd, stbc_error *error)
{
    stbc_filter *f = *filter = calloc(1, sizeof *f);
    if (!f)
        return stbc_out_of_memory(error);
    f->list_size = stbc_decoder_list_size(kind, list_size);
    f->decide = f->list_size ? STBC_PICK_KERNEL(stbc_filter_search, simd)
                             : STBC_PICK_KERNEL(stbc_filter_slice, simd);
    f->prior = stbc_decoder_prior(kind, constellation);
    f->size = code->symbols * f->prior.axis_count;
    stbc_alphabet_init(&f->points, constellation, NULL);
    stbc_alphabet_init(&f->unknowns, constellation, &f->prior);
    measure_points(f, constellation);
    count_nodes(f);

    stbc_structure structure; /* whose order leaves the factor sparse */
    stbc_structure_find(code, f->prior.axis_count == 1 ? STBC_STEP_REAL : STBC_STEP_AXIS,
                        &structure);
    stbc_factor_wires wires = {.size = f->size};
    stbc_factor_begin(&f->factor, &wires, code, &f->prior, structure.order);
    wire_solution(f, &wires, structure.order);
    stbc_status status = stbc_factor_finish(&f->factor, &wires, rx_antennas, simd, error);
    if (status == STBC_OK && f->list_size) {
        const int vectors = f->list_size * stbc_filter_vectors_per_entry(f);
        f->memory = stbc_slots_create(vectors / (STBC_BATCH / STBC_MAX_LANES) + 1);
        status = f->memory ? STBC_OK : stbc_out_of_memory(error);
    }
    if (status != STBC_OK) {
        stbc_filter_destroy(f);
        *filter = NULL;
    }
    return status;
}

void stbc_filter_destroy(stbc_filter *filter)
{
    if (!filter)
        return;
    stbc_circuit_release(&filter->factor.circuit);
    free(filter->memory);
    free(filter);
}

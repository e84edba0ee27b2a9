#include "decode/factor.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_GRAM = STBC_MAX_TX * STBC_MAX_TX, MAX_ENTRIES = STBC_MAX_TX * STBC_MAX_SLOTS };

enum { GAIN_SLOT = 1, POWER_SLOT, RIDGE_SLOT, GROWTH_SLOT, DECIDED_SLOT };

typedef struct {
    stbc_circuit_builder *builder;
    const stbc_code *code;
    stbc_wire ridge, channel_gram[MAX_GRAM], matched[2 * MAX_ENTRIES];
    stbc_complex weights[STBC_MAX_REALS][MAX_ENTRIES], offset[MAX_ENTRIES];
} inputs;

/* Entry (p, q) of A B^H. */
static stbc_complex cross(const stbc_code *code, const stbc_complex *a, const stbc_complex *b,
                          int p, int q)
{
    stbc_complex sum = 0;
    for (int t = 0; t < code->time_slots; t++)
        sum += a[p * code->time_slots + t] * conj(b[q * code->time_slots + t]);
    return sum;
}

/* Re <H A, H B> = Re tr(H^H H B A^H), which is linear in H^H H. `extra` is added to it. */
static stbc_wire wire_gram(const inputs *in, const stbc_complex *a, const stbc_complex *b,
                           stbc_wire extra)
{
    const stbc_code *code = in->code;
    double constants[MAX_GRAM + 1];
    stbc_wire wires[MAX_GRAM + 1];
    int count = 0;
    for (int p = 0; p < code->tx_antennas; p++)
        constants[count++] = creal(cross(code, b, a, p, p));
    for (int p = 0; p < code->tx_antennas; p++)
        for (int q = 0; q < p; q++) {
            const stbc_complex both = cross(code, b, a, q, p) + cross(code, a, b, q, p);
            constants[count++] = creal(both);
            constants[count++] = -cimag(both);
        }
    const double scale =
        sqrt(stbc_code_inner_product(code, a, a) * stbc_code_inner_product(code, b, b));
    for (int i = 0; i < count; i++) {
        constants[i] = fabs(constants[i]) < 1e-13 * scale ? 0 : constants[i];
        wires[i] = in->channel_gram[i];
    }
    constants[count] = 1;
    wires[count++] = extra;
    return stbc_circuit_combine(in->builder, count, constants, wires);
}

/* Re <H A, Y - H offset>, where Re <H A, Y> = Re <A, H^H Y>. */
static stbc_wire wire_correlation(const inputs *in, const stbc_complex *a)
{
    const int entries = in->code->tx_antennas * in->code->time_slots;
    double constants[2 * MAX_ENTRIES];
    for (int e = 0; e < entries; e++) {
        constants[2 * e] = creal(a[e]);
        constants[2 * e + 1] = cimag(a[e]);
    }
    const stbc_wire whole = stbc_circuit_combine(in->builder, 2 * entries, constants, in->matched);
    return -wire_gram(in, a, in->offset, -whole);
}

/* Row by row, with the right-hand side carried along. */
static void wire_cholesky(const inputs *in, stbc_factor_wires *w)
{
    stbc_wire rows[STBC_MAX_REALS][STBC_MAX_REALS],
        right[STBC_MAX_REALS]; /* [j][i], as couplings */
    for (int i = 0; i < w->size; i++) {
        for (int j = i; j < w->size; j++) {
            const stbc_wire gram =
                wire_gram(in, in->weights[i], in->weights[j], i == j ? in->ridge : 0);
            rows[j][i] = stbc_circuit_products(w->builder, gram, i, w->couplings[i], rows[j]);
        }
        right[i] = stbc_circuit_products(w->builder, wire_correlation(in, in->weights[i]), i,
                                         w->couplings[i], right);
        w->pivots[i] = rows[i][i];
        const stbc_wire inverse = stbc_circuit_reciprocal(w->builder, rows[i][i]);
        for (int j = i + 1; j < w->size; j++)
            w->couplings[j][i] =
                stbc_circuit_products(w->builder, 0, 1, &inverse, &(stbc_wire){-rows[j][i]});
        w->starts[i] = stbc_circuit_products(w->builder, 0, 1, &inverse, &right[i]);
        w->inverse_pivots[i] = inverse;
    }
}

/* Gershgorin's bound for the sum of A A^H. */
static double trace_per_gain(const stbc_code *code)
{
    double largest = 0;
    for (int p = 0; p < code->tx_antennas; p++) {
        double row = 0;
        for (int q = 0; q < code->tx_antennas; q++) {
            stbc_complex sum = 0;
            for (int i = 0; i < 2 * code->symbols; i++)
                sum += cross(code, stbc_code_weight(code, i), stbc_code_weight(code, i), p, q);
            row += sqrt(stbc_abs2(sum));
        }
        largest = fmax(largest, row);
    }
    return largest;
}

static int gram_slot(const stbc_factor *factor)
{
    return DECIDED_SLOT + 2 * factor->symbols;
}

static int matched_slot(const stbc_factor *factor)
{
    return gram_slot(factor) + factor->tx_antennas * factor->tx_antennas;
}

void stbc_factor_begin(stbc_factor *factor, stbc_factor_wires *wires, const stbc_code *code,
                       const stbc_prior *prior, const int *order)
{
    const int tx = code->tx_antennas, matched_count = 2 * tx * code->time_slots;
    *factor = (stbc_factor){.tx_antennas = tx,
                            .time_slots = code->time_slots,
                            .symbols = code->symbols,
                            .trace_per_gain = (float)trace_per_gain(code)};
    inputs in = {.builder = stbc_circuit_begin(matched_slot(factor) + matched_count), .code = code};
    /* A heavy diagonal keeps the generic inputs well conditioned. */
    in.ridge = stbc_circuit_input(in.builder, RIDGE_SLOT, 2, false);
    for (int i = 0; i < tx * tx; i++)
        in.channel_gram[i] =
            stbc_circuit_input(in.builder, gram_slot(factor) + i, i < tx ? tx + 1 : 0, true);
    for (int i = 0; i < matched_count; i++)
        in.matched[i] = stbc_circuit_input(in.builder, matched_slot(factor) + i, 0, true);
    stbc_prior_offset(prior, code, in.offset);
    for (int i = 0; i < wires->size; i++) {
        stbc_prior_weight(prior, code, order[i], in.weights[i]);
        wires->decided[i] = stbc_circuit_input(in.builder, DECIDED_SLOT + order[i], 0, false);
    }
    wires->builder = in.builder;
    wire_cholesky(&in, wires);
}

/* Keeps each value that is not zero once, whatever its sign, and gives their number. */
static int keep_distinct(stbc_circuit_builder *builder, const stbc_wire *wires, int count,
                         stbc_slot **slots)
{
    int kept = 0;
    for (int i = 0; i < count; i++) {
        int first = 0;
        while (first < i && abs(wires[first]) != abs(wires[i]))
            first++;
        if (wires[i] && first == i)
            stbc_circuit_keep(builder, wires[i], &slots[kept++]);
    }
    return kept;
}

stbc_status stbc_factor_finish(stbc_factor *factor, const stbc_factor_wires *wires, int rx_antennas,
                               stbc_simd simd, stbc_error *error)
{
    stbc_wire couplings[STBC_MAX_COUPLINGS] = {0};
    int count = 0;
    for (int j = 0; j < wires->size; j++)
        for (int i = 0; i < j; i++)
            couplings[count++] = abs(wires->couplings[j][i]);
    factor->coupling_count = keep_distinct(wires->builder, couplings, count, factor->couplings);
    factor->pivot_count = keep_distinct(wires->builder, wires->pivots, wires->size, factor->pivots);
    const stbc_status status = stbc_circuit_finish(wires->builder, &factor->circuit, error);
    if (status != STBC_OK)
        return status;

    stbc_slot *slots = factor->circuit.slots;
    factor->rx_antennas = rx_antennas;
    factor->run = STBC_PICK_KERNEL(stbc_factor_run, simd);
    factor->gain = slots + GAIN_SLOT;
    factor->power = slots + POWER_SLOT;
    factor->ridge = slots + RIDGE_SLOT;
    factor->growth = slots + GROWTH_SLOT;
    factor->decided = slots + DECIDED_SLOT;
    factor->channel_gram = slots + gram_slot(factor);
    factor->matched = slots + matched_slot(factor);
    return STBC_OK;
}

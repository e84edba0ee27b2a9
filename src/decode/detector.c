/* Plans a detector: the circuit that factors a code's Gram matrix, and the order of the columns. */
#include "decode/detector.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"

enum { MAX_GRAM = STBC_MAX_TX * STBC_MAX_TX, MAX_MATCHED = 2 * STBC_MAX_TX * STBC_MAX_SLOTS };

/* Rounding moves a metric by a small multiple of 2^-24 of the energies that it is made of. */
static const double rounding_allowance = 0x1p-17;

/* A ridge on the Gram matrix, as a share of its mean diagonal, adds a multiple of |s|^2 to the
 * metric. With two levels that is a constant, so the ridge may be of the size that prunes best.
 * With more it only keeps the pivots positive, and counts towards the tolerance. */
static const double two_level_ridge = 0.01, guard_ridge = 0x1p-19;

enum { TOLERANCE_SLOT = 1, METRIC_SLOT, RIDGE_SLOT, DECIDED_SLOT };

typedef struct {
    stbc_circuit_builder *builder;
    const stbc_code *code;
    stbc_wire ridge, channel_gram[MAX_GRAM], matched[MAX_MATCHED], decided[STBC_MAX_REALS];
    /* [j][i] for i <= j: the entry of pivot_i's row, and coupling_ij. */
    stbc_wire rows[STBC_MAX_REALS][STBC_MAX_REALS], couplings[STBC_MAX_REALS][STBC_MAX_REALS];
} wiring;

/* Entry (p, q) of A B^H. */
static stbc_complex cross(const stbc_code *code, int a, int b, int p, int q)
{
    stbc_complex sum = 0;
    for (int t = 0; t < code->time_slots; t++)
        sum += stbc_code_weight(code, a)[p * code->time_slots + t] *
               conj(stbc_code_weight(code, b)[q * code->time_slots + t]);
    return sum;
}

static double without_residue(double x, double scale)
{
    return fabs(x) < 1e-13 * scale ? 0 : x;
}

/* Re <H A, H B> = Re tr(H^H H B A^H), which is linear in H^H H. */
static stbc_wire wire_gram(const wiring *w, int a, int b)
{
    const stbc_code *code = w->code;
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
    const stbc_complex *first = stbc_code_weight(code, a), *second = stbc_code_weight(code, b);
    const double scale = sqrt(stbc_code_inner_product(code, first, first) *
                              stbc_code_inner_product(code, second, second));
    for (int i = 0; i < count; i++) {
        constants[i] = without_residue(constants[i], scale);
        wires[i] = w->channel_gram[i];
    }
    constants[count] = a == b;
    wires[count++] = w->ridge;
    return stbc_circuit_combine(w->builder, count, constants, wires);
}

/* Re <H A, Y> = Re <A, H^H Y>. */
static stbc_wire wire_correlation(const wiring *w, int a)
{
    const int entries = w->code->tx_antennas * w->code->time_slots;
    double constants[MAX_MATCHED];
    for (int e = 0; e < entries; e++) {
        constants[2 * e] = creal(stbc_code_weight(w->code, a)[e]);
        constants[2 * e + 1] = cimag(stbc_code_weight(w->code, a)[e]);
    }
    return stbc_circuit_combine(w->builder, 2 * entries, constants, w->matched);
}

/* The square-root-free Cholesky factor, row by row, with the right-hand side carried along. */
static void wire_factor(wiring *w, stbc_detector *d)
{
    const int *order = d->structure.order;
    stbc_wire right[STBC_MAX_REALS];
    for (int i = 0; i < d->structure.size; i++) {
        for (int j = i; j < d->structure.size; j++)
            w->rows[j][i] = stbc_circuit_products(w->builder, wire_gram(w, order[i], order[j]), i,
                                                  w->couplings[i], w->rows[j]);
        right[i] = stbc_circuit_products(w->builder, wire_correlation(w, order[i]), i,
                                         w->couplings[i], right);
        const stbc_wire inverse = stbc_circuit_reciprocal(w->builder, w->rows[i][i]);
        for (int j = i + 1; j < d->structure.size; j++)
            w->couplings[j][i] =
                stbc_circuit_products(w->builder, 0, 1, &inverse, &(stbc_wire){-w->rows[j][i]});
        stbc_circuit_keep(w->builder, w->rows[i][i], &d->columns[i].pivot);
        stbc_circuit_keep(w->builder, stbc_circuit_products(w->builder, 0, 1, &inverse, &right[i]),
                          &d->columns[i].start);
    }
}

static void list_terms(const wiring *w, stbc_detector *d)
{
    const stbc_structure *structure = &d->structure;
    stbc_detector_term *term = d->terms;
    for (int i = structure->size - 1; i >= 0; i--) {
        stbc_detector_column *column = &d->columns[i];
        stbc_circuit_keep(w->builder, w->decided[structure->order[i]], &column->decision);
        stbc_wire stem_coupling = 0;
        column->terms = term;
        for (int j = structure->size - 1; j > i; j--) {
            if (!w->couplings[j][i])
                continue;
            term->shift = (j - d->inner) * d->level_bits;
            stbc_circuit_keep(w->builder, w->decided[structure->order[j]], &term->decision);
            stbc_circuit_keep(w->builder, w->couplings[j][i], &term++->coupling);
            column->term_count++;
            column->outer_term_count += j >= d->inner;
            stem_coupling = j < d->inner ? w->couplings[j][i] : 0;
        }
        stbc_circuit_keep(w->builder, stem_coupling, &column->stem_coupling);
    }
}

static void list_blocks(const wiring *w, stbc_detector *d)
{
    for (int first = 0; first < d->inner; first += STBC_COUPLING_BLOCK)
        for (int i = first; i < first + STBC_COUPLING_BLOCK; i++) {
            if (i >= d->structure.size)
                stbc_circuit_keep(w->builder, 0, &d->columns[i].start);
            for (int j = d->inner; j < d->structure.size; j++)
                stbc_circuit_keep(
                    w->builder, i < d->inner ? w->couplings[j][i] : 0,
                    &d->outer_couplings[first / STBC_COUPLING_BLOCK][j - d->inner][i - first]);
        }
}

static void list_couplings(const wiring *w, stbc_detector *d)
{
    stbc_wire listed[STBC_MAX_COUPLINGS] = {0};
    for (int j = 0; j < d->structure.size; j++)
        for (int i = 0; i < j; i++) {
            const stbc_wire coupling = w->couplings[j][i];
            int known = 0;
            while (known < d->coupling_count && listed[known] != abs(coupling))
                known++;
            if (coupling && known == d->coupling_count) {
                listed[known] = abs(coupling);
                stbc_circuit_keep(w->builder, coupling, &d->couplings[d->coupling_count++]);
            }
        }
}

static void arrange_tiers(const wiring *w, stbc_detector *d)
{
    const int size = d->structure.size;
    int tier_of[STBC_MAX_REALS], first_allowed = 0;
    for (int i = size - 1; i >= 0; i--) {
        first_allowed = i == d->inner - 1 ? d->tier_count : first_allowed;
        tier_of[i] = first_allowed;
        for (int j = i + 1; j < size; j++)
            if (w->couplings[j][i] && tier_of[j] >= tier_of[i])
                tier_of[i] = tier_of[j] + 1;
        d->tier_count = tier_of[i] < d->tier_count ? d->tier_count : tier_of[i] + 1;
    }
    for (int tier = 0, placed = 0; tier < d->tier_count; tier++) {
        for (int i = size - 1; i >= 0; i--)
            if (tier_of[i] == tier)
                d->sequence[placed++] = i;
        d->tier_end[tier] = placed;
    }
}

static void plan_search(stbc_detector *d)
{
    const stbc_structure *structure = &d->structure;
    d->searchable = (structure->size - d->inner) * d->level_bits <= 32;
    for (int group = 0; group < structure->groups; group++) {
        const int first = structure->group_start[group],
                  stem = structure->group_start[group + 1] - 1;
        for (int leaf = first; leaf < stem; leaf++)
            d->searchable = d->searchable && structure->first_below[leaf] == leaf;
        d->nodes_per_leaf += stem == first ? 1 : d->levels * (stem - first + 1);
    }
    for (int i = 0; i < STBC_MAX_LEVELS; i++)
        d->level_values[i] = (float)(2 * (i % d->levels) + 1 - d->levels);
}

/* A bound on the Gram matrix's trace over |H|^2: Gershgorin's, for the sum of A A^H. */
static double trace_per_gain(const stbc_code *code, const stbc_structure *structure)
{
    double largest = 0;
    for (int p = 0; p < code->tx_antennas; p++) {
        double row = 0;
        for (int q = 0; q < code->tx_antennas; q++) {
            stbc_complex sum = 0;
            for (int i = 0; i < structure->size; i++)
                sum += cross(code, structure->order[i], structure->order[i], p, q);
            row += sqrt(stbc_abs2(sum));
        }
        largest = fmax(largest, row);
    }
    return largest;
}

static void set_allowances(stbc_detector *d, const stbc_code *code)
{
    const double trace = trace_per_gain(code, &d->structure), top = d->levels - 1;
    const bool exact_ridge = d->levels == 2;
    d->ridge_per_gain =
        (float)((exact_ridge ? two_level_ridge : guard_ridge) * trace / d->structure.size);
    d->tolerance_per_gain =
        (float)((rounding_allowance + (exact_ridge ? 0 : guard_ridge)) * trace * top * top);
    d->tolerance_per_power = (float)rounding_allowance;
}

static stbc_status build(stbc_detector *d, const stbc_code *code, stbc_error *error)
{
    const int tx = code->tx_antennas, matched_count = 2 * tx * code->time_slots;
    const int gram_slot = DECIDED_SLOT + 2 * code->symbols, matched_slot = gram_slot + tx * tx;
    wiring w = {.builder = stbc_circuit_begin(matched_slot + matched_count), .code = code};
    /* A heavy diagonal keeps the generic inputs well conditioned. */
    w.ridge = stbc_circuit_input(w.builder, RIDGE_SLOT, 2, true);
    for (int i = 0; i < tx * tx; i++)
        w.channel_gram[i] = stbc_circuit_input(w.builder, gram_slot + i, i < tx ? tx + 1 : 0, true);
    for (int i = 0; i < matched_count; i++)
        w.matched[i] = stbc_circuit_input(w.builder, matched_slot + i, 0, true);
    for (int i = 0; i < 2 * code->symbols; i++)
        w.decided[i] = stbc_circuit_input(w.builder, DECIDED_SLOT + i, 0, false);
    wire_factor(&w, d);
    list_terms(&w, d);
    list_blocks(&w, d);
    list_couplings(&w, d);
    arrange_tiers(&w, d);
    const stbc_status status = stbc_circuit_finish(w.builder, &d->circuit, error);
    if (status != STBC_OK)
        return status;

    stbc_slot *slots = d->circuit.slots;
    d->tolerance = slots + TOLERANCE_SLOT;
    d->metric = slots + METRIC_SLOT;
    d->ridge = slots + RIDGE_SLOT;
    d->decided = slots + DECIDED_SLOT;
    d->channel_gram = slots + gram_slot;
    d->matched = slots + matched_slot;
    return STBC_OK;
}

stbc_status stbc_detector_create(stbc_detector **detector, const stbc_code *code,
                                 const stbc_constellation *constellation, int rx_antennas,
                                 stbc_simd simd, stbc_error *error)
{
    stbc_detector *d = *detector = calloc(1, sizeof *d);
    if (!d)
        return stbc_out_of_memory(error);
    d->tx_antennas = code->tx_antennas;
    d->rx_antennas = rx_antennas;
    d->time_slots = code->time_slots;
    d->levels = constellation->levels;
    d->level_bits = constellation->bits / constellation->axes;
    d->kernels = STBC_PICK_KERNEL(&stbc_detector_kernels, simd);
    d->search = STBC_PICK_KERNEL(stbc_search_lane, simd);
    stbc_structure_find(code, stbc_step_for(constellation), &d->structure);
    d->inner = d->structure.group_start[d->structure.groups];
    plan_search(d);
    set_allowances(d, code);
    const stbc_status status = build(d, code, error);
    if (status != STBC_OK) {
        stbc_detector_destroy(d);
        *detector = NULL;
    }
    return status;
}

void stbc_detector_destroy(stbc_detector *detector)
{
    if (!detector)
        return;
    stbc_circuit_release(&detector->circuit);
    free(detector);
}

/* Plans a detector: the order of its columns, and what its kernels need of the factor. */
#include "decode/detector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "decode/separators.h"
#include "decode/structure.h"

/* Rounding moves a metric by a small multiple of 2^-24 of the energies that it is made of. */
static const double rounding_allowance = 0x1p-17;

/* A ridge on the Gram matrix, as a share of its mean diagonal, adds a multiple of |s|^2 to the
 * metric. With points on one circle that is a constant, so the ridge may be of the size that prunes
 * best. Otherwise it only keeps the pivots positive, and counts towards the tolerance. */
static const double circle_ridge = 0.01, guard_ridge = 0x1p-19;

typedef enum { LEAF, STEM, OUTER } role;

/* A stem has only leaves below it, or nothing. Whatever is higher in the tree counts as outer. */
static void assign_roles(const stbc_structure *structure, role *roles)
{
    const int width = structure->step_columns, inner = structure->group_start[structure->groups];
    for (int column = 0; column < structure->size; column += width) {
        const int first = structure->first_below[column];
        bool stem = column < inner;
        for (int below = first; below < column; below += width)
            stem = stem && structure->first_below[below] == below;
        roles[column] = stem ? STEM : OUTER;
        for (int below = first; stem && below < column; below += width)
            roles[below] = LEAF;
    }
}

static void arrange_columns(stbc_detector *d, const stbc_structure *structure)
{
    const int width = structure->step_columns;
    role roles[STBC_MAX_REALS];
    assign_roles(structure, roles);
    int leaves = 0;
    for (role wanted = LEAF; wanted <= OUTER; wanted++) {
        d->first_stem = wanted == STEM ? d->size : d->first_stem;
        d->inner = wanted == OUTER ? d->size : d->inner;
        for (int column = 0; column < structure->size; column += width) {
            if (roles[column] != wanted)
                continue;
            if (wanted == STEM) {
                const int below = column - structure->first_below[column];
                d->groups[d->group_count++] =
                    (stbc_detector_group){leaves, leaves + below, d->size};
                leaves += below;
            }
            for (int i = 0; i < width; i++)
                d->order[d->size++] = structure->order[column + i];
        }
    }
}

/* The outer units may fall into sets that do not interfere once the groups are projected out. The
 * last unit of each set has its weakest pivot, and a search that began with all of those would be
 * at its widest early. So each set goes together. */
static void gather_outer_sets(stbc_detector *d, const stbc_code *code)
{
    const int width = d->alphabet.width, units = (d->size - d->inner) / width;
    uint32_t rows[STBC_MAX_REALS];
    stbc_r_pattern(code, STBC_MAX_RX, d->order, d->size, rows);
    stbc_graph graph = {0};
    for (int i = d->inner; i < d->size; i++)
        for (int j = i; j < d->size; j++) {
            const int a = (i - d->inner) / width, b = (j - d->inner) / width;
            graph.neighbours[a] |= (rows[i] >> j & 1) << b;
            graph.neighbours[b] |= (rows[i] >> j & 1) << a;
        }
    int scattered[STBC_MAX_REALS], placed = d->inner;
    memcpy(scattered, d->order, sizeof scattered);
    for (stbc_vertices left = (stbc_vertices)((UINT64_C(1) << units) - 1); left;) {
        const stbc_vertices set = stbc_first_component(&graph, left);
        for (int i = d->inner; i < d->size; i++)
            if (set >> (i - d->inner) / width & 1)
                d->order[placed++] = scattered[i];
        left &= ~set;
    }
}

static int at_most(int limit, int x)
{
    return x < limit ? x : limit;
}

static int at_least(int limit, int x)
{
    return x > limit ? x : limit;
}

static void keep_columns(stbc_detector *d, const stbc_factor_wires *w)
{
    const int width = d->alphabet.width;
    stbc_detector_term *term = d->terms;
    for (int i = 0; i < d->size; i++) {
        stbc_detector_column *column = &d->columns[i];
        const int unit_end = i - i % width + width;
        int *coupled_end = &d->columns[i - i % width].coupled_end;
        const bool paired = i + 1 < unit_end;
        stbc_circuit_keep(w->builder, w->pivots[i], &column->pivot);
        stbc_circuit_keep(w->builder, w->starts[i], &column->start);
        stbc_circuit_keep(w->builder, w->decided[i], &column->decision);
        stbc_circuit_keep(w->builder, paired ? w->pivots[i + 1] : 0, &column->second_pivot);
        stbc_circuit_keep(w->builder, paired ? w->couplings[i + 1][i] : 0,
                          &column->second_coupling);
        column->terms = term;
        for (int j = d->size - 1; j >= unit_end; j--)
            if (w->couplings[j][i]) {
                stbc_circuit_keep(w->builder, w->decided[j], &term->decision);
                stbc_circuit_keep(w->builder, w->couplings[j][i], &term++->coupling);
                column->term_count++;
                *coupled_end = at_least(*coupled_end, j + 1);
                column->outer_term_count += j >= d->inner;
            }
    }
    for (int j = 0; j < STBC_PADDED_COLUMNS; j++)
        for (int i = 0; i < STBC_PADDED_COLUMNS; i++)
            stbc_circuit_keep(w->builder, i < j && j < d->size ? w->couplings[j][i] : 0,
                              &d->couplings[j][i]);
}

static void arrange_tiers(stbc_detector *d, const stbc_factor_wires *w)
{
    const int width = d->alphabet.width, units = d->size / width;
    int tier_of[STBC_MAX_REALS] = {0}, first_allowed = 0;
    for (int i = d->size - 1; i >= 0; i--) {
        int *tier = &tier_of[i / width];
        first_allowed = i == d->inner - 1 ? d->tier_count : first_allowed;
        *tier = *tier > first_allowed ? *tier : first_allowed;
        for (int j = i - i % width + width; j < d->size; j++)
            if (w->couplings[j][i] && tier_of[j / width] >= *tier)
                *tier = tier_of[j / width] + 1;
        d->tier_count = *tier < d->tier_count ? d->tier_count : *tier + 1;
    }
    for (int tier = 0, placed = 0; tier < d->tier_count; tier++) {
        for (int unit = units - 1; unit >= 0; unit--)
            if (tier_of[unit] == tier)
                d->sequence[placed++] = unit * width;
        d->tier_end[tier] = placed;
    }
}

static void keep_pivots(const stbc_factor_wires *w, int first, int end, stbc_slot **pivots)
{
    for (int i = 0; i < STBC_STAGE_COLUMNS; i++)
        stbc_circuit_keep(w->builder, first + i < end ? w->pivots[first + i] : 0, &pivots[i]);
}

static void plan_search(stbc_detector *d, const stbc_factor_wires *w)
{
    const stbc_alphabet *a = &d->alphabet;
    const int columns = a->levels ? stbc_stage_columns(a->levels) : a->width;
    const int bits = columns / a->width * a->bits, per_word = 32 / bits;
    for (int first = d->inner; first < d->size; first += columns, d->stage_count++) {
        const int end = at_most(d->size, first + columns), word = d->stage_count / per_word;
        stbc_detector_stage *stage = &d->stages[d->stage_count];
        *stage = (stbc_detector_stage){
            .first = first,
            .end = end,
            .children = 1 << (end - first) / a->width * a->bits,
            .word = word,
            .shift = d->stage_count % per_word * bits,
            .word_end = at_most(d->size, d->inner + (word + 1) * per_word * columns)};
        for (int i = first; i < end; i += a->width)
            stage->coupled_end =
                at_most(stage->word_end, at_least(stage->coupled_end, d->columns[i].coupled_end));
        keep_pivots(w, first, end, stage->pivots);
    }
    for (int i = 0; i < columns; i++)
        for (int child = 0, shift = i / a->width * a->bits; child < STBC_MAX_POINTS; child++)
            d->child_values[i][child] = a->parts[i % a->width][child >> shift];
    keep_pivots(w, d->first_stem, d->inner, d->stem_pivots);

    for (const stbc_detector_group *g = d->groups; g < d->groups + d->group_count; g++) {
        const int leaves = (g->end_leaf - g->first_leaf) / a->width;
        d->nodes_per_path += a->levels && !leaves ? 1 : a->size * (leaves + 1);
    }
}

static void set_allowances(stbc_detector *d, const stbc_constellation *constellation)
{
    const double energy = stbc_constellation_energy(constellation);
    double top = 0;
    bool circle = true;
    for (int i = 0; i < constellation->size; i++) {
        const stbc_complex point = constellation->points[i];
        top = fmax(top, fmax(fabs(creal(point)), fabs(cimag(point))));
        circle = circle && fabs(stbc_abs2(point) - energy) < 1e-6 * energy;
    }
    const double spacing = stbc_least_distance(constellation);
    d->shell_per_pivot = (float)(1.4 * spacing * spacing);
    const double trace = d->factor.trace_per_gain * (constellation->axes / 2.0);
    d->factor.ridge_per_gain = (float)((circle ? circle_ridge : guard_ridge) * trace / d->size);
    d->tolerance_per_gain = (float)((rounding_allowance + (circle ? 0 : guard_ridge)) *
                                    d->factor.trace_per_gain * top * top);
    d->tolerance_per_power = (float)rounding_allowance;
}

stbc_status stbc_detector_create(stbc_detector **detector, const stbc_code *code,
                                 const stbc_constellation *constellation, int rx_antennas,
                                 stbc_simd simd, stbc_error *error)
{
    stbc_detector *d = *detector = aligned_alloc(alignof(stbc_detector), sizeof *d);
    if (!d)
        return stbc_out_of_memory(error);
    memset(d, 0, sizeof *d);
    d->kernels = STBC_PICK_KERNEL(&stbc_detector_kernels, simd);
    d->search = STBC_PICK_KERNEL(stbc_search_lanes, simd);
    stbc_alphabet_init(&d->alphabet, constellation, NULL);
    stbc_structure structure;
    stbc_structure_find(code, stbc_step_for(constellation), &structure);
    arrange_columns(d, &structure);
    gather_outer_sets(d, code);
    d->underdetermined = 2 * rx_antennas * code->time_slots < d->size;

    const stbc_prior plain = stbc_prior_plain(constellation);
    stbc_factor_wires wires = {.size = d->size};
    stbc_factor_begin(&d->factor, &wires, code, &plain, d->order);
    set_allowances(d, constellation);
    keep_columns(d, &wires);
    arrange_tiers(d, &wires);
    plan_search(d, &wires);
    const stbc_status status = stbc_factor_finish(&d->factor, &wires, rx_antennas, simd, error);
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
    stbc_circuit_release(&detector->factor.circuit);
    free(detector);
}

void stbc_detector_finalists(const stbc_detector *d, int lane, stbc_finalists *finalists)
{
    finalists->count = d->finalists[lane].count;
    finalists->given = 0;
    for (int i = 0; i < finalists->count; i++) {
        float values[STBC_MAX_REALS] = {0};
        stbc_detector_read_path(d, &d->finalists[lane].paths[i], values);
        for (int column = d->inner; column < d->size; column++) {
            finalists->answers[i][d->order[column]] = values[column];
            finalists->given |= 1U << d->order[column];
        }
    }
}

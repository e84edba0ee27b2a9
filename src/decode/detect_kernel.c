/* The detector's stages that hold one frame in each lane. */
#include <math.h>

#include "decode/detector.h"
#include "decode/slice.h"
#include "simd/matrix.h"

/* Writes `column`, conjugated, times the first `count` columns of a matrix that has `width`. */
INLINE void correlate(int rx, const vcomplex *column, const stbc_slot *matrix, int width, int count,
                      int v, stbc_slot *result)
{
    for (int q = 0; q < count; q++) {
        vcomplex sum = vconjugate_product(column[0], vcomplex_at(matrix, q, v));
        for (int r = 1; r < rx; r++)
            sum = vadd_conjugate_product(sum, column[r], vcomplex_at(matrix, r * width + q, v));
        vcomplex_put(result, q, v, sum);
    }
}

INLINE void gather_statistics(int rx, int tx, int slots, const stbc_detector *d,
                              const stbc_slot *channel, const stbc_slot *received)
{
    stbc_slot *diagonal = d->channel_gram, *lower = diagonal + tx, *matched = d->matched;
    for (int v = 0; v < VECTORS; v++) {
        vfloat gain = {0}, power = {0};
        for (int p = 0; p < tx; p++) {
            vcomplex column[STBC_MAX_RX];
            vfloat energy = {0};
            for (int r = 0; r < rx; r++) {
                column[r] = vcomplex_at(channel, r * tx + p, v);
                energy = vadd_abs2(energy, column[r]);
            }
            REALS(diagonal + p, v) = energy;
            gain += energy;
            correlate(rx, column, channel, tx, p, v, lower + p * (p - 1));
            correlate(rx, column, received, slots, slots, v, matched + 2 * p * slots);
        }
        for (int i = 0; i < rx * slots; i++)
            power = vadd_abs2(power, vcomplex_at(received, i, v));
        REALS(d->ridge, v) = gain * d->ridge_per_gain;
        REALS(d->tolerance, v) = gain * d->tolerance_per_gain + power * d->tolerance_per_power;
    }
}

/* Cholesky's method is backward stable, but the circuit also relies on identities between entries,
 * which rounding breaks in proportion to the square of the largest coupling. */
static void widen_tolerance(const stbc_detector *d)
{
    vfloat largest[VECTORS];
    EACH_VECTOR (v)
        largest[v] = vsplat(2);
    for (int i = 0; i < d->coupling_count; i++)
        EACH_VECTOR (v)
            largest[v] = vmax(largest[v], vabs(REALS(d->couplings[i], v)));
    EACH_VECTOR (v)
        REALS(d->tolerance, v) *= largest[v] * largest[v] * 0.25F;
}

static void factor(const stbc_detector *d, const stbc_slot *channel, const stbc_slot *received)
{
    WITH_SHAPE(d->rx_antennas, d->tx_antennas, d->time_slots, gather_statistics, d, channel,
               received);
    KERNEL(stbc_circuit_run)(&d->circuit);
    widen_tolerance(d);
}

/* The column's centre in `count` vectors from `first` on, from its first `term_count` terms. */
INLINE void find_centre(const stbc_detector_column *column, int term_count, int first, int count,
                        vfloat *centre)
{
    EACH_OF (i, count)
        centre[i] = REALS(column->start, first + i);
    for (const stbc_detector_term *term = column->terms; term < column->terms + term_count;
         term++) {
        const stbc_slot *coupling = term->coupling, *decision = term->decision;
        EACH_OF (i, count)
            centre[i] = vfma(REALS(coupling, first + i), REALS(decision, first + i), centre[i]);
    }
}

/* Any other answer agrees with the rounded one up to some tier and differs in it. It then costs at
 * least the metric up to that tier plus the tier's least step to a second-nearest level. If every
 * such `escape` costs more than the whole rounded answer, that answer is ML. A pivot that is not
 * positive, or a NaN, fails the proof. */
INLINE stbc_lanes round_levels(int levels, const stbc_detector *d)
{
    vfloat metric[VECTORS] = {0}, escape[VECTORS], step[VECTORS];
    EACH_VECTOR (v)
        escape[v] = vsplat(INFINITY);
    for (int tier = 0, position = 0; tier < d->tier_count; tier++) {
        EACH_VECTOR (v)
            step[v] = vsplat(INFINITY);
        for (const int end = d->tier_end[tier]; position < end; position++) {
            const stbc_detector_column *column = &d->columns[d->sequence[position]];
            const stbc_slot *pivot = column->pivot;
            stbc_slot *decision = column->decision;
            vfloat centre[VECTORS];
            find_centre(column, column->term_count, 0, VECTORS, centre);
            EACH_VECTOR (v) {
                const vslice nearest = slice(centre[v], levels);
                metric[v] = vfma(REALS(pivot, v) * nearest.miss, nearest.miss, metric[v]);
                step[v] = vmin(step[v], REALS(pivot, v) * nearest.margin);
                REALS(decision, v) = nearest.level;
            }
        }
        EACH_VECTOR (v)
            escape[v] = vmin(escape[v], vfma(step[v], vsplat(4), metric[v]));
    }
    stbc_lanes proven = 0;
    EACH_VECTOR (v) {
        REALS(d->metric, v) = metric[v];
        proven |= vlanes(vless(metric[v] + REALS(d->tolerance, v), escape[v]), v);
    }
    return ~proven;
}

static stbc_lanes round_columns(const stbc_detector *d)
{
    return WITH_LEVELS(d->levels, round_levels, d);
}

/* Decides vector v of the leaves [first, end) under the given value of their stem, where `centres`
 * leave the stem out. Gives their metric, and the least step to another answer. */
INLINE vfloat decide_leaves(int levels, const stbc_detector *d, int first, int end, int v,
                            const vfloat *centres, vfloat stem, vfloat *step)
{
    vfloat metric = {0};
    *step = vsplat(INFINITY);
    for (int leaf = first; leaf < end; leaf++) {
        const stbc_detector_column *column = &d->columns[leaf];
        const vfloat pivot = REALS(column->pivot, v);
        const vfloat coupling = REALS(column->stem_coupling, v);
        const vslice nearest = slice(vfma(coupling, stem, centres[leaf]), levels);
        metric = vfma(pivot * nearest.miss, nearest.miss, metric);
        *step = vmin(*step, 4 * pivot * nearest.margin);
        REALS(column->decision, v) = nearest.level;
    }
    return metric;
}

/* Gives by how much the group's runner-up loses. */
INLINE vfloat settle_group(int levels, const stbc_detector *d, int first, int stem, int v,
                           const vfloat *centres)
{
    const vfloat pivot = REALS(d->columns[stem].pivot, v);
    vfloat best = vsplat(INFINITY), second = best, chosen = vsplat(1), step;
    for (int index = 0; index < levels; index++) {
        const vfloat level = vsplat(d->level_values[index]), miss = centres[stem] - level;
        const vfloat metric = vfma(pivot * miss, miss,
                                   decide_leaves(levels, d, first, stem, v, centres, level, &step));
        chosen = vselect(vless(metric, best), level, chosen);
        second = vmin(second, vmax(best, metric));
        best = vmin(best, metric);
    }
    REALS(d->columns[stem].decision, v) = chosen;
    decide_leaves(levels, d, first, stem, v, centres, chosen, &step);
    return vmin(step, second - best);
}

INLINE stbc_lanes settle_levels(int levels, const stbc_detector *d, stbc_lanes lanes)
{
    const int *starts = d->structure.group_start;
    stbc_lanes tied = 0;
    for (int v = 0; v < VECTORS; v++) {
        const stbc_lanes asked = lanes & (((stbc_lanes)1 << LANES) - 1) << v * LANES;
        if (!asked)
            continue;
        vfloat centres[STBC_MAX_REALS];
        for (int i = 0; i < d->inner; i++)
            find_centre(&d->columns[i], d->columns[i].outer_term_count, v, 1, &centres[i]);
        for (int group = 0; group < d->structure.groups; group++) {
            const vfloat lead =
                settle_group(levels, d, starts[group], starts[group + 1] - 1, v, centres);
            tied |= asked & ~vlanes(vless(REALS(d->tolerance, v), lead), v);
        }
    }
    return tied;
}

static stbc_lanes settle_groups(const stbc_detector *d, stbc_lanes lanes)
{
    return WITH_LEVELS(d->levels, settle_levels, d, lanes);
}

const stbc_detector_kernels KERNEL(stbc_detector_kernels) = {factor, round_columns, settle_groups};

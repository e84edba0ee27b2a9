#include <math.h>

#include "decode/factor.h"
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

INLINE void gather_statistics(int rx, int tx, int slots, const stbc_factor *f,
                              const stbc_slot *channel, const stbc_slot *received)
{
    stbc_slot *diagonal = f->channel_gram, *lower = diagonal + tx, *matched = f->matched;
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
        REALS(f->gain, v) = gain;
        REALS(f->power, v) = power;
        REALS(f->ridge, v) = gain * f->ridge_per_gain + f->fixed_ridge;
    }
}

/* Cholesky's method is backward stable, but the circuit also relies on identities between entries,
 * which rounding breaks in proportion to the square of the largest coupling. */
static void find_growth(const stbc_factor *f)
{
    vfloat largest[VECTORS];
    EACH_VECTOR (v)
        largest[v] = vsplat(2);
    for (int i = 0; i < f->coupling_count; i++)
        EACH_VECTOR (v)
            largest[v] = vmax(largest[v], vabs(REALS(f->couplings[i], v)));
    for (int i = 0; i < f->pivot_count; i++)
        EACH_VECTOR (v)
            largest[v] =
                vselect(vless(vsplat(0), REALS(f->pivots[i], v)), largest[v], vsplat(INFINITY));
    EACH_VECTOR (v)
        REALS(f->growth, v) = largest[v] * largest[v] * 0.25F;
}

void KERNEL(stbc_factor_run)(const stbc_factor *f, const stbc_slot *channel,
                             const stbc_slot *received)
{
    WITH_SHAPE(f->rx_antennas, f->tx_antennas, f->time_slots, gather_statistics, f, channel,
               received);
    KERNEL(stbc_circuit_run)(&f->circuit);
    find_growth(f);
}

#include "channel/transmitter.h"
#include "simd/matrix.h"

static void map_to_grid(const stbc_transmitter *t)
{
    const bool both_axes = t->constellation->axes == 2;
    const int real_shift = STBC_SPARE_BITS_SHIFT + (both_axes ? t->constellation->bits / 2 : 0);
    const stbc_slot *spares = t->draws.spares;
    stbc_slot *symbols = t->symbols;
    for (int k = 0, count = t->code->symbols; k < count; k++)
        EACH_VECTOR (v) {
            const vword spare = WORDS(spares + k, v);
            REALS(symbols + 2 * k, v) = vlookup(t->amplitudes, spare >> real_shift);
            if (both_axes)
                REALS(symbols + 2 * k + 1, v) =
                    vlookup(t->amplitudes, spare >> STBC_SPARE_BITS_SHIFT);
        }
}

static void map_to_points(const stbc_transmitter *t)
{
    for (int k = 0; k < t->code->symbols; k++)
        for (int lane = 0; lane < STBC_BATCH; lane++)
            stbc_slots_write(t->symbols + 2 * k, lane,
                             t->constellation->points[stbc_sent_label(t, k, lane)]);
}

/* Turns the unit noise into Y where it stands. */
INLINE void propagate(int rx, int tx, int slots, const stbc_transmitter *t, float noise_amplitude)
{
    const stbc_slot *codeword = t->codeword, *fading = t->fading;
    stbc_slot *received = t->received;
    for (int slot = 0; slot < slots; slot++, fading += t->fading_stride)
        for (int v = 0; v < VECTORS; v++) {
            vcomplex x[STBC_MAX_TX];
            for (int a = 0; a < tx; a++)
                x[a] = vcomplex_at(codeword, a * slots + slot, v);
            for (int r = 0; r < rx; r++) {
                const vcomplex noise = vcomplex_at(received, r * slots + slot, v);
                vcomplex y = {noise.re * noise_amplitude, noise.im * noise_amplitude};
                for (int a = 0; a < tx; a++)
                    y = vadd_product(y, vcomplex_at(fading, r * tx + a, v), x[a]);
                vcomplex_put(received, r * slots + slot, v, y);
            }
        }
}

void KERNEL(stbc_transmit)(const stbc_transmitter *t, float noise_amplitude)
{
    if (t->constellation->levels)
        map_to_grid(t);
    else
        map_to_points(t);
    KERNEL(stbc_circuit_run)(&t->circuit);
    WITH_SHAPE(t->rx_antennas, t->code->tx_antennas, t->code->time_slots, propagate, t,
               noise_amplitude);
}

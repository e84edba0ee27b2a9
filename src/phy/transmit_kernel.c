#include "phy/transmitter.h"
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
INLINE void propagate(const stbc_transmitter *t, int tx, float noise_amplitude)
{
    const int rx = t->rx_antennas, slots = t->code->time_slots, stride = t->fading_stride;
    const stbc_slot *codeword = t->codeword, *fading = t->fading;
    stbc_slot *received = t->received;
    for (int slot = 0; slot < slots; slot++, fading += stride)
        for (int r = 0; r < rx; r++) {
            vcomplex y[VECTORS];
            EACH_VECTOR (v) {
                const vcomplex noise = vcomplex_at(received, r * slots + slot, v);
                y[v] = (vcomplex){noise.re * noise_amplitude, noise.im * noise_amplitude};
            }
            for (int a = 0; a < tx; a++)
                EACH_VECTOR (v)
                    y[v] = vadd_product(y[v], vcomplex_at(fading, r * tx + a, v),
                                        vcomplex_at(codeword, a * slots + slot, v));
            EACH_VECTOR (v)
                vcomplex_put(received, r * slots + slot, v, y[v]);
        }
}

void KERNEL(stbc_transmit)(const stbc_transmitter *t, float noise_amplitude)
{
    if (t->constellation->levels)
        map_to_grid(t);
    else
        map_to_points(t);
    KERNEL(stbc_circuit_run)(&t->circuit, t->slots);
    switch (t->code->tx_antennas) {
    case 2:
        propagate(t, 2, noise_amplitude);
        break;
    case 4:
        propagate(t, 4, noise_amplitude);
        break;
    default:
        propagate(t, t->code->tx_antennas, noise_amplitude);
    }
}

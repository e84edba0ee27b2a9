#include "channel/transmitter.h"
#include "simd/matrix.h"

static void map_to_points(const stbc_transmitter *t)
{
    const int levels = t->constellation->levels, axes = t->constellation->axes;
    const int size = levels ? levels : t->constellation->size;
    for (int axis = 0; axis < axes; axis++) {
        /* On a grid each axis has its own bits, the real one the high ones. */
        const int shift =
            STBC_SPARE_BITS_SHIFT + (levels && axis + 1 < axes ? t->constellation->bits / 2 : 0);
        const stbc_slot *spare = t->draws.spares, *end = spare + t->code->symbols;
        for (stbc_slot *part = t->symbols + axis; spare < end; spare++, part += 2)
            EACH_VECTOR (v)
                REALS(part, v) = vlookup(t->coordinates[axis], size, WORDS(spare, v) >> shift);
    }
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
    map_to_points(t);
    KERNEL(stbc_circuit_run)(&t->circuit);
    WITH_SHAPE(t->rx_antennas, t->code->tx_antennas, t->code->time_slots, propagate, t,
               noise_amplitude);
}

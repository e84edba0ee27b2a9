/* Makes a batch of frames: bits, codeword, channel and Y = H X + W, in single precision.
 *
 * A frame's draws are, in order: G, W, the estimation error E if there is one, and with Doppler
 * one more G for each later time slot. Symbol k takes its label from the spare bits of draw k. */
#ifndef CHANNEL_TRANSMITTER_H
#define CHANNEL_TRANSMITTER_H

#include "channel/fading.h"
#include "modem/constellation.h"
#include "random/draw.h"
#include "simd/circuit.h"
#include "spacetime/code.h"

typedef struct stbc_transmitter stbc_transmitter;

/* From the draws to Y. */
typedef void stbc_transmit_kernel(const stbc_transmitter *transmitter, float noise_amplitude);
STBC_DECLARE_KERNEL(stbc_transmit_kernel, stbc_transmit);

struct stbc_transmitter {
    const stbc_code *code;
    const stbc_constellation *constellation;
    int rx_antennas;
    stbc_channel model;
    float coordinates[2][STBC_MAX_POINTS]; /* by label, on a grid the axis's; repeated to the end */
    stbc_circuit circuit;                  /* encodes, and shapes the fading */
    stbc_draws draws;
    stbc_draw_kernel *draw;
    stbc_transmit_kernel *transmit;

    /* Among the circuit's slots: */
    stbc_slot *symbols, *codeword, *estimation_error;
    stbc_slot *fading;  /* the true H of the first time slot */
    int fading_stride;  /* slots to the next one's; 0 without Doppler */
    stbc_slot *channel; /* H as the receiver is given it */
    stbc_slot *received;
};

/* The code and constellation outlive the transmitter. Release it whether or not this succeeds. */
stbc_status stbc_transmitter_init(stbc_transmitter *transmitter, const stbc_code *code,
                                  const stbc_constellation *constellation, int rx_antennas,
                                  const stbc_channel *channel, stbc_simd simd, stbc_error *error);
void stbc_transmitter_release(stbc_transmitter *transmitter);

/* Makes the batch that starts at `first_frame`, a multiple of STBC_BATCH. */
void stbc_transmitter_run(stbc_transmitter *transmitter, stbc_stream stream, uint64_t first_frame,
                          float noise_amplitude);

/* The two halves of that, between which the draws may be changed. */
void stbc_transmitter_draw(stbc_transmitter *transmitter, stbc_stream stream, uint64_t first_frame);
void stbc_transmitter_send(stbc_transmitter *transmitter, float noise_amplitude);

static inline int stbc_sent_label(const stbc_transmitter *transmitter, int symbol, int lane)
{
    const uint32_t spare = transmitter->draws.spares[symbol].word[lane] >> STBC_SPARE_BITS_SHIFT;
    return (int)spare & (transmitter->constellation->size - 1);
}

#endif

/* Ties together the fading of a block's codewords, which lie in consecutive lanes and batches.
 *
 * With `coherence`, a codeword repeats the G and the estimation error of the one before it. With a
 * profile, codeword c has G = sum over taps l of sqrt(p_l) G_l exp(-2 pi j c df tau_l). */
#ifndef CHANNEL_BLOCK_FADING_H
#define CHANNEL_BLOCK_FADING_H

#include "channel/transmitter.h"

typedef struct {
    int period; /* codewords that share a fade */
    float held[4 * STBC_MAX_RX * STBC_MAX_TX];

    int taps, turns;    /* `turns` counts the transmit antennas too, if they have delays */
    stbc_slot *phasors; /* [batch][turn], complex */
    float tap_gains[STBC_MAX_TAPS][2 * STBC_MAX_RX * STBC_MAX_TX];
} stbc_block_fading;

/* Whether the settings fit each other, and a code with that many slots. The error names the key. */
stbc_status stbc_block_fading_check(const stbc_channel *channel, int tx, int time_slots,
                                    stbc_error *error);

/* Release it whether or not this succeeds. */
stbc_status stbc_block_fading_init(stbc_block_fading *fading, const stbc_transmitter *transmitter,
                                   int batches, stbc_error *error);
void stbc_block_fading_release(stbc_block_fading *fading);

/* Starts a block. Its taps take the draws of the batch at `first_frame`. */
void stbc_block_fading_start(stbc_block_fading *fading, stbc_transmitter *transmitter,
                             stbc_stream stream, uint64_t first_frame);

/* Changes the draws of the block's next batch, before they are sent. */
void stbc_block_fading_apply(stbc_block_fading *fading, stbc_transmitter *transmitter, int batch);

#endif

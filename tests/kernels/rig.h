/* A transmitter and a decoder on one vector path, with their stages in reach. */
#ifndef KERNELS_RIG_H
#define KERNELS_RIG_H

#include "channel/transmitter.h"
#include "decode/batch_decoder.h"
#include "fixtures.h"

typedef struct {
    stbc_link link;
    stbc_transmitter transmitter;
    stbc_batch_decoder decoder;
} rig;

/* Takes over what `link` owns. */
static inline void rig_open(rig *r, stbc_link link, stbc_simd simd)
{
    stbc_error error;
    assert_ok(stbc_link_normalise(&r->link, &link, &error));
    stbc_link_release(&link);
    const stbc_link *l = &r->link;
    assert_ok(stbc_transmitter_init(&r->transmitter, l->code, l->constellation, l->rx_antennas,
                                    &l->channel, simd, &error));
    assert_ok(stbc_batch_decoder_init(&r->decoder, l->decoder, l->list_size, l->code,
                                      l->constellation, l->rx_antennas, simd, &error));
}

static inline void rig_close(rig *r)
{
    stbc_transmitter_release(&r->transmitter);
    stbc_batch_decoder_release(&r->decoder);
    stbc_link_release(&r->link);
}

/* Tells the decoder the stream's N0, and gives the noise's amplitude. */
static inline float rig_noise(rig *r, stbc_stream stream)
{
    const double variance = stbc_link_noise_variance(&r->link, stream.snr_id);
    stbc_batch_decoder_set_noise_variance(&r->decoder, variance);
    return (float)sqrt(variance);
}

/* Prints each stage's time on every vector path. */
void time_kernels(void);

#endif

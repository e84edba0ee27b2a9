/* Any decoder, on a batch of frames. Like the others, it sees only Y and H, and perhaps N0. */
#ifndef DECODE_BATCH_DECODER_H
#define DECODE_BATCH_DECODER_H

#include "decode/decoder.h"
#include "decode/detector.h"
#include "decode/filter.h"

typedef struct {
    stbc_decoder_kind kind;
    int rx_antennas;
    const stbc_code *code;
    const stbc_constellation *constellation;
    stbc_detector *detector;                 /* for fast, or NULL */
    stbc_filter *filter;                     /* for those that are not ML, or NULL */
    stbc_decoder *scalar;                    /* takes the frames that these leave */
    stbc_slot *decided;                      /* the complex symbols: theirs, or else owned */
    uint64_t searched_frames, scalar_frames; /* so far, for benchmarks and tests */
} stbc_batch_decoder;

/* Only k-best reads `list_size`. The code and constellation outlive the decoder. Release it whether
 * or not this succeeds. */
stbc_status stbc_batch_decoder_init(stbc_batch_decoder *decoder, stbc_decoder_kind kind,
                                    int list_size, const stbc_code *code,
                                    const stbc_constellation *constellation, int rx_antennas,
                                    stbc_simd simd, stbc_error *error);
void stbc_batch_decoder_release(stbc_batch_decoder *decoder);

void stbc_batch_decoder_set_noise_variance(stbc_batch_decoder *decoder, double variance);

/* Decides the given lanes, and gives the nodes visited for them. What a frame costs does not depend
 * on the others, or on the vector path. */
uint64_t stbc_batch_decode(stbc_batch_decoder *decoder, const stbc_slot *channel,
                           const stbc_slot *received, stbc_lanes lanes, const stbc_cancel *cancel);

#endif

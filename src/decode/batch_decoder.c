#include "decode/batch_decoder.h"

#include <stdlib.h>

#include "base/error.h"

stbc_status stbc_batch_decoder_init(stbc_batch_decoder *decoder, stbc_decoder_kind kind,
                                    const stbc_code *code, const stbc_constellation *constellation,
                                    int rx_antennas, stbc_simd simd, stbc_error *error)
{
    *decoder = (stbc_batch_decoder){
        .code = code, .constellation = constellation, .rx_antennas = rx_antennas};
    stbc_status status =
        stbc_decoder_create(&decoder->scalar, kind, code, constellation, rx_antennas, error);
    if (status == STBC_OK && kind == STBC_DECODER_FAST && constellation->levels)
        status =
            stbc_detector_create(&decoder->detector, code, constellation, rx_antennas, simd, error);
    if (status != STBC_OK)
        return status;
    decoder->decided =
        decoder->detector ? decoder->detector->decided : stbc_slots_create(2 * code->symbols);
    return decoder->decided ? STBC_OK : stbc_out_of_memory(error);
}

void stbc_batch_decoder_release(stbc_batch_decoder *decoder)
{
    if (!decoder->detector)
        free(decoder->decided);
    stbc_detector_destroy(decoder->detector);
    stbc_decoder_destroy(decoder->scalar);
    *decoder = (stbc_batch_decoder){0};
}

/* Gives the lanes that are still open. */
static stbc_lanes detect(stbc_batch_decoder *decoder, const stbc_slot *channel,
                         const stbc_slot *received, stbc_lanes lanes, const stbc_cancel *cancel,
                         uint64_t *nodes)
{
    const stbc_detector *detector = decoder->detector;
    detector->kernels->factor(detector, channel, received);
    const stbc_lanes unproven = detector->kernels->round(detector) & lanes;
    *nodes += (uint64_t)(detector->structure.size * __builtin_popcountll(lanes));
    if (!unproven || !detector->searchable)
        return unproven;

    stbc_lanes open = 0;
    for (stbc_lanes left = unproven; left; left &= left - 1) {
        decoder->searched_frames++;
        if (!detector->search(detector, __builtin_ctzll(left), cancel, nodes))
            open |= (stbc_lanes)1 << __builtin_ctzll(left);
    }
    return open | detector->kernels->settle_groups(detector, unproven);
}

static uint64_t decode_lane(stbc_batch_decoder *decoder, const stbc_slot *channel,
                            const stbc_slot *received, int lane)
{
    const stbc_code *code = decoder->code;
    stbc_complex h[STBC_MAX_RX * STBC_MAX_TX], y[STBC_MAX_RX * STBC_MAX_SLOTS];
    stbc_slots_read(channel, decoder->rx_antennas * code->tx_antennas, lane, h);
    stbc_slots_read(received, decoder->rx_antennas * code->time_slots, lane, y);
    uint8_t labels[STBC_MAX_SYMBOLS];
    stbc_decoder_decide(decoder->scalar, h, y, labels);
    for (int k = 0; k < code->symbols; k++)
        stbc_slots_write(decoder->decided + 2 * k, lane, decoder->constellation->points[labels[k]]);
    decoder->scalar_frames++;
    return stbc_decoder_take_nodes(decoder->scalar);
}

uint64_t stbc_batch_decode(stbc_batch_decoder *decoder, const stbc_slot *channel,
                           const stbc_slot *received, stbc_lanes lanes, const stbc_cancel *cancel)
{
    uint64_t nodes = 0;
    if (decoder->detector)
        lanes = detect(decoder, channel, received, lanes, cancel, &nodes);
    stbc_decoder_set_cancel(decoder->scalar, cancel);
    for (; lanes; lanes &= lanes - 1)
        nodes += decode_lane(decoder, channel, received, __builtin_ctzll(lanes));
    return nodes;
}

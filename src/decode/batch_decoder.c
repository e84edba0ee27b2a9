#include "decode/batch_decoder.h"

#include <stdlib.h>

#include "base/error.h"

stbc_status stbc_batch_decoder_init(stbc_batch_decoder *decoder, stbc_decoder_kind kind,
                                    int list_size, const stbc_code *code,
                                    const stbc_constellation *constellation, int rx_antennas,
                                    stbc_simd simd, stbc_error *error)
{
    *decoder = (stbc_batch_decoder){
        .kind = kind, .code = code, .constellation = constellation, .rx_antennas = rx_antennas};
    stbc_status status =
        stbc_decoder_create(&decoder->scalar, kind, code, constellation, rx_antennas, error);
    if (status == STBC_OK && kind == STBC_DECODER_K_BEST)
        status = stbc_decoder_set_list_size(decoder->scalar, list_size, error);
    if (status == STBC_OK && kind == STBC_DECODER_FAST)
        status =
            stbc_detector_create(&decoder->detector, code, constellation, rx_antennas, simd, error);
    if (status == STBC_OK && !stbc_decoder_is_ml(kind))
        status = stbc_filter_create(&decoder->filter, kind, list_size, code, constellation,
                                    rx_antennas, simd, error);
    if (status != STBC_OK)
        return status;
    decoder->decided = decoder->detector ? decoder->detector->factor.decided
                       : decoder->filter ? decoder->filter->factor.decided
                                         : stbc_slots_create(2 * code->symbols);
    return decoder->decided ? STBC_OK : stbc_out_of_memory(error);
}

void stbc_batch_decoder_release(stbc_batch_decoder *decoder)
{
    if (!decoder->detector && !decoder->filter)
        free(decoder->decided);
    stbc_detector_destroy(decoder->detector);
    stbc_filter_destroy(decoder->filter);
    stbc_decoder_destroy(decoder->scalar);
    *decoder = (stbc_batch_decoder){0};
}

void stbc_batch_decoder_set_noise_variance(stbc_batch_decoder *decoder, double variance)
{
    stbc_decoder_set_noise_variance(decoder->scalar, variance);
    if (decoder->filter && decoder->kind != STBC_DECODER_ZF)
        decoder->filter->factor.fixed_ridge =
            (float)stbc_prior_ridge(&decoder->filter->prior, variance);
}

/* These two give the lanes that are still open. */
static stbc_lanes detect(stbc_batch_decoder *decoder, const stbc_slot *channel,
                         const stbc_slot *received, stbc_lanes lanes, const stbc_cancel *cancel,
                         uint64_t *nodes)
{
    stbc_detector *detector = decoder->detector;
    detector->factor.run(&detector->factor, channel, received);
    const stbc_lanes unproven = detector->kernels->round(detector) & lanes;
    *nodes += (uint64_t)(detector->size * __builtin_popcountll(lanes));
    if (!unproven)
        return 0;
    decoder->searched_frames += (uint64_t)__builtin_popcountll(unproven);
    const stbc_lanes open = detector->search(detector, unproven, cancel, nodes);
    return open | detector->kernels->settle_groups(detector, unproven & ~open);
}

static stbc_lanes filter(const stbc_filter *f, const stbc_slot *channel, const stbc_slot *received,
                         stbc_lanes lanes, const stbc_cancel *cancel, uint64_t *nodes)
{
    f->factor.run(&f->factor, channel, received);
    const stbc_lanes open = f->decide(f, lanes, cancel);
    *nodes += f->nodes_per_frame * (uint64_t)__builtin_popcountll(lanes & ~open);
    return open;
}

static uint64_t decode_lane(stbc_batch_decoder *decoder, const stbc_slot *channel,
                            const stbc_slot *received, int lane)
{
    const stbc_code *code = decoder->code;
    stbc_complex h[STBC_MAX_RX * STBC_MAX_TX], y[STBC_MAX_RX * STBC_MAX_SLOTS];
    stbc_slots_read(channel, decoder->rx_antennas * code->tx_antennas, lane, h);
    stbc_slots_read(received, decoder->rx_antennas * code->time_slots, lane, y);
    stbc_finalists finalists;
    if (decoder->detector)
        stbc_detector_finalists(decoder->detector, lane, &finalists);
    uint8_t labels[STBC_MAX_SYMBOLS];
    stbc_decoder_decide_among(decoder->scalar, h, y, decoder->detector ? &finalists : NULL, labels);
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
    if (decoder->filter)
        lanes = filter(decoder->filter, channel, received, lanes, cancel, &nodes);
    stbc_decoder_set_cancel(decoder->scalar, cancel);
    for (; lanes && !stbc_cancelled(cancel); lanes &= lanes - 1)
        nodes += decode_lane(decoder, channel, received, __builtin_ctzll(lanes));
    return nodes;
}

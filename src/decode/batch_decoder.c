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

/* One call's work. */
typedef struct {
    stbc_rival rival; /* first, to lead back here */
    stbc_batch_decoder *decoder;
    const stbc_slot *channel, *received;
    const stbc_cancel *cancel;
    stbc_lanes redone; /* in double precision */
    uint64_t nodes;
} batch;

/* In double precision: within so many nodes or, without a limit, among any finalists. */
static bool redo_lane(stbc_rival *rival, int lane, uint64_t most_nodes)
{
    batch *b = (batch *)rival;
    stbc_batch_decoder *decoder = b->decoder;
    const stbc_code *code = decoder->code;
    stbc_complex h[STBC_MAX_RX * STBC_MAX_TX], y[STBC_MAX_RX * STBC_MAX_SLOTS];
    stbc_slots_read(b->channel, decoder->rx_antennas * code->tx_antennas, lane, h);
    stbc_slots_read(b->received, decoder->rx_antennas * code->time_slots, lane, y);
    uint8_t labels[STBC_MAX_SYMBOLS];
    if (most_nodes == UINT64_MAX) {
        stbc_finalists finalists;
        finalists.count = 0;
        if (decoder->detector)
            stbc_detector_finalists(decoder->detector, lane, &finalists);
        stbc_decoder_decide_among(decoder->scalar, h, y, &finalists, labels);
    } else if (!stbc_decoder_try(decoder->scalar, h, y, most_nodes, labels)) {
        return false;
    }
    for (int k = 0; k < code->symbols; k++)
        stbc_slots_write(decoder->decided + 2 * k, lane, decoder->constellation->points[labels[k]]);
    b->redone |= (stbc_lanes)1 << lane;
    decoder->scalar_frames++;
    return true;
}

/* These two give the lanes that they leave open. */
static stbc_lanes detect(batch *b, stbc_lanes lanes)
{
    stbc_detector *detector = b->decoder->detector;
    detector->factor.run(&detector->factor, b->channel, b->received);
    const stbc_lanes unproven = detector->kernels->round(detector) & lanes;
    b->nodes += (uint64_t)(detector->size * __builtin_popcountll(lanes));
    if (!unproven)
        return 0;
    b->decoder->searched_frames += (uint64_t)__builtin_popcountll(unproven);
    const stbc_lanes open = detector->search(detector, unproven, &b->rival, b->cancel, &b->nodes);
    return (open & ~b->redone) | detector->kernels->settle_groups(detector, unproven & ~open);
}

static stbc_lanes filter(batch *b, stbc_lanes lanes)
{
    const stbc_filter *f = b->decoder->filter;
    f->factor.run(&f->factor, b->channel, b->received);
    const stbc_lanes open = f->decide(f, lanes, b->cancel);
    b->nodes += f->nodes_per_frame * (uint64_t)__builtin_popcountll(lanes & ~open);
    return open;
}

uint64_t stbc_batch_decode(stbc_batch_decoder *decoder, const stbc_slot *channel,
                           const stbc_slot *received, stbc_lanes lanes, const stbc_cancel *cancel)
{
    batch b = {{redo_lane}, decoder, channel, received, .cancel = cancel};
    stbc_decoder_set_cancel(decoder->scalar, cancel);
    if (decoder->detector)
        lanes = detect(&b, lanes);
    if (decoder->filter)
        lanes = filter(&b, lanes);
    for (; lanes && !stbc_cancelled(cancel); lanes &= lanes - 1)
        redo_lane(&b.rival, __builtin_ctzll(lanes), UINT64_MAX);
    return b.nodes + stbc_decoder_take_nodes(decoder->scalar);
}

#include "decode/soft.h"

#include <float.h>
#include <stdlib.h>

#include "base/error.h"
#include "decode/decoder.h"
#include "decode/soft_frame.h"

struct stbc_soft_detector {
    const stbc_code *code;
    int rx_antennas;
    float clip;
    stbc_structure structure;
    stbc_tree tree;
};

stbc_status stbc_soft_check(stbc_soft_options options, const stbc_code *code,
                            const stbc_constellation *constellation, int rx_antennas,
                            stbc_error *error)
{
    if ((unsigned)options.kind < STBC_DECODER_KINDS && options.kind != STBC_DECODER_FAST)
        return stbc_fail(error, STBC_ERROR_INPUT, "the %s decoder has no soft output; use \"fast\"",
                         stbc_decoder_names[options.kind]);
    if (!(options.llr_clip > 0))
        return stbc_fail(error, STBC_ERROR_INPUT, "llr_clip must be above 0, not %g",
                         options.llr_clip);
    return stbc_decoder_check(options.kind, code, constellation, rx_antennas, error);
}

stbc_status stbc_soft_create(stbc_soft_detector **detector, stbc_soft_options options,
                             const stbc_code *code, const stbc_constellation *constellation,
                             int rx_antennas, stbc_simd simd, stbc_error *error)
{
    (void)simd;
    *detector = NULL;
    if (stbc_soft_check(options, code, constellation, rx_antennas, error))
        return STBC_ERROR_INPUT;
    stbc_soft_detector *d = *detector = calloc(1, sizeof *d);
    if (!d)
        return stbc_out_of_memory(error);
    d->code = code;
    d->rx_antennas = rx_antennas;
    d->clip = (float)fmin(options.llr_clip, FLT_MAX);
    d->tree.constellation = constellation;
    d->tree.structure = &d->structure;
    stbc_structure_find(code, stbc_step_for(constellation), &d->structure);
    return STBC_OK;
}

void stbc_soft_destroy(stbc_soft_detector *detector)
{
    free(detector);
}

uint64_t stbc_soft_detect(stbc_soft_detector *d, const stbc_slot *channel,
                          const stbc_slot *received, float noise_variance, stbc_lanes lanes,
                          stbc_slot *llrs, const stbc_cancel *cancel)
{
    const double variance = fmaxf(noise_variance, FLT_MIN);
    d->tree.cancel = cancel;
    d->tree.nodes = 0;
    for (; lanes && !stbc_cancelled(cancel); lanes &= lanes - 1) {
        const int lane = __builtin_ctzll(lanes);
        stbc_complex h[STBC_MAX_RX * STBC_MAX_TX], y[STBC_MAX_RX * STBC_MAX_SLOTS];
        stbc_slots_read(channel, d->rx_antennas * d->code->tx_antennas, lane, h);
        stbc_slots_read(received, d->rx_antennas * d->code->time_slots, lane, y);
        double gaps[STBC_MAX_CODEWORD_BITS];
        stbc_soft_search_tree(&d->tree, &(stbc_frame_view){d->code, d->rx_antennas, h, y},
                              d->clip * variance, gaps);
        for (int i = 0; i < d->code->symbols * d->tree.constellation->bits; i++)
            llrs[i].real[lane] = (float)fmax(-d->clip, fmin(gaps[i] / variance, d->clip));
    }
    return d->tree.nodes;
}

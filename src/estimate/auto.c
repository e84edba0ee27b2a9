#include "estimate/auto.h"

/* Counting takes 1 / FER frames per error, and sampling about bound / FER decodes per score. The
 * FER cancels, so the bound alone decides. These are the bounds at which both cost the same for
 * +-5% on a 4x4 code, set-up included. Sampling always decodes with `fast`. */
static const double bound_against_fast = 2e-3, bound_against_others = 0.1;

stbc_auto stbc_auto_start(const stbc_link *link)
{
    const bool fast = link->decoder == STBC_DECODER_FAST;
    return (stbc_auto){fast ? bound_against_fast : bound_against_others, INT32_MIN, INT32_MAX};
}

/* The rough bound takes the same draws at every SNR, so it falls as the SNR rises. */
bool stbc_auto_samples(stbc_auto *choice, const stbc_rare_event *sampler, int32_t snr_id)
{
    if (snr_id > choice->counted_up_to && snr_id < choice->sampled_from) {
        if (stbc_rare_event_rough_bound(sampler, snr_id) < choice->largest_bound)
            choice->sampled_from = snr_id;
        else
            choice->counted_up_to = snr_id;
    }
    return snr_id >= choice->sampled_from;
}

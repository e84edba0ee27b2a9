/* Whether a point is cheaper to sample than to count, from link and SNR alone. */
#ifndef ESTIMATE_AUTO_H
#define ESTIMATE_AUTO_H

#include "rare_event/sampler.h"

/* Remembers the SNRs that are decided: all up to one are counted, all from another on sampled. */
typedef struct {
    double largest_bound;
    int32_t counted_up_to, sampled_from;
} stbc_auto;

stbc_auto stbc_auto_start(const stbc_link *link);

bool stbc_auto_samples(stbc_auto *choice, const stbc_rare_event *sampler, int32_t snr_id);

#endif

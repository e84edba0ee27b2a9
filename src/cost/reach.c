#include "cost/reach.h"

#include <math.h>

#include "estimate/auto.h"

/* The FER over the Chernoff union bound, at its largest: with a diversity of 1. */
static const double largest_share = 0.25;
/* About what sampling needs for the worth of one counted error. */
static const double draws_per_error = 50;
/* Without max_frames: days of a core. */
static const double patience = 1e13;

static double errors_wanted(const stbc_stop_rule *rule)
{
    const double for_precision = rule->precision > 0 ? pow(1.96 / rule->precision, 2) : INFINITY;
    return rule->frame_errors ? fmin((double)rule->frame_errors, for_precision) : for_precision;
}

static size_t first_out_of_reach(const stbc_cost_curve *curve, const stbc_rare_event *sampler,
                                 double least_fer)
{
    stbc_auto choice = stbc_auto_start(curve->link);
    const size_t last = curve->point_count - 1;
    size_t low = 0, high = curve->point_count; /* the bound falls as the SNR rises */
    for (size_t p = last; low < high; p = (low + high) / 2) {
        const int32_t snr_id = stbc_snr_id(curve->snr_db[p]);
        if (largest_share * stbc_rare_event_rough_bound(sampler, snr_id) < least_fer &&
            stbc_auto_samples(&choice, sampler, snr_id))
            high = p;
        else
            low = p + 1;
    }
    if (low == 0 || low > last)
        return low;
    const double ber_before =
        largest_share * stbc_rare_event_rough_bound(sampler, stbc_snr_id(curve->snr_db[low - 1])) /
        stbc_link_bits_per_frame(curve->link);
    return ber_before < curve->min_ber ? curve->point_count : low;
}

size_t stbc_cost_find_reach(const stbc_cost_curve *curve)
{
    size_t point = curve->point_count;
    const double errors = errors_wanted(&curve->stop);
    const double frames = curve->stop.max_frames ? (double)curve->stop.max_frames : patience;
    if (curve->link->estimator != STBC_MONTE_CARLO || stbc_link_rare_event_obstacle(curve->link) ||
        frames < draws_per_error * errors)
        return point;
    stbc_link link = {0};
    stbc_rare_event *sampler = NULL;
    if (stbc_link_normalise(&link, curve->link, NULL) == STBC_OK &&
        stbc_rare_event_create(&sampler, &link, stbc_simd_best(), NULL) == STBC_OK)
        point = first_out_of_reach(curve, sampler, errors / frames);
    stbc_rare_event_destroy(sampler);
    stbc_link_release(&link);
    return point;
}

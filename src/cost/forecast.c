#include "cost/forecast.h"

#include <math.h>

#include "tally/rates.h"

enum { FEWEST_ERRORS = 8 };

bool stbc_cost_has_error_rate(const stbc_tally *tally)
{
    return tally->frame_errors >= FEWEST_ERRORS;
}

static double counted_fer(const stbc_trial_sample *tried)
{
    return (double)tried->tally.frame_errors / (double)tried->tally.frames;
}

/* Continues the line through the last two error rates that differ clearly. 0 if there are none. */
static double continue_slope(const double *snr_db, const stbc_trial_sample *samples, size_t latest)
{
    const stbc_trial_sample *known[2]; /* the later first */
    int count = 0;
    for (size_t i = latest; i-- > 0 && count < 2;)
        if (stbc_cost_has_error_rate(&samples[i].tally) &&
            (count == 0 || counted_fer(&samples[i]) > 3 * counted_fer(known[0])))
            known[count++] = &samples[i];
    if (count < 2)
        return 0;
    const double steps = (snr_db[samples[latest].point] - snr_db[known[0]->point]) /
                         (snr_db[known[0]->point] - snr_db[known[1]->point]);
    return counted_fer(known[0]) * pow(counted_fer(known[0]) / counted_fer(known[1]), steps);
}

/* Kept within what the trial's few errors allow. 0 if there is nothing to go by. */
static double extrapolate_fer(const stbc_cost_curve *curve, const stbc_trial_sample *samples,
                              size_t latest)
{
    const stbc_trial_sample *tried = &samples[latest];
    const double fer = tried->union_bound > 0 ? tried->union_bound
                                              : continue_slope(curve->snr_db, samples, latest);
    const stbc_interval seen = stbc_tally_rates(&tried->tally, curve->link).fer;
    return fer > 0 ? fmin(fmax(fer, seen.low), seen.high) : seen.value;
}

/* The frames that the point would need without max_frames. */
static stbc_point_cost forecast_frames(const stbc_cost_curve *curve, stbc_trial_sample *samples,
                                       size_t latest)
{
    stbc_trial_sample *tried = &samples[latest];
    const stbc_tally *tally = &tried->tally;
    stbc_stop_rule unlimited = curve->stop;
    unlimited.max_frames = 0;
    const double frames = stbc_stop_forecast(&unlimited, tally, curve->link);
    if (stbc_cost_has_error_rate(tally) || stbc_tally_is_sampled(tally)) {
        tried->ber = stbc_tally_rates(tally, curve->link).ber.value;
        const double errors = (double)unlimited.frame_errors; /* which the trial may have passed */
        const bool counted = errors > 0 && !stbc_tally_is_sampled(tally);
        return (stbc_point_cost){STBC_COST_MEASURED,
                                 .frames =
                                     counted ? fmin(frames, errors / counted_fer(tried)) : frames};
    }
    const double fer = extrapolate_fer(curve, samples, latest),
                 most = (double)curve->stop.max_frames;
    tried->ber =
        fer > 0 ? 2 * fer / stbc_link_bits_per_frame(curve->link) : 1; /* 2 bits a failure */
    if (fer > 0) {
        const double errors = frames * fmax((double)tally->frame_errors, 1) / (double)tally->frames;
        return (stbc_point_cost){STBC_COST_EXTRAPOLATED, .frames = errors / fer};
    }
    return most > frames ? (stbc_point_cost){STBC_COST_AT_MOST, .frames = most}
                         : (stbc_point_cost){STBC_COST_AT_LEAST, .frames = frames};
}

static stbc_point_cost forecast_point(const stbc_cost_curve *curve, stbc_trial_sample *samples,
                                      size_t latest)
{
    stbc_point_cost cost = forecast_frames(curve, samples, latest);
    const double most = (double)curve->stop.max_frames;
    cost.frames = fmax(cost.frames, (double)stbc_stop_next_test(&curve->stop, 0));
    if (most > 0 && cost.frames >= most && cost.basis != STBC_COST_AT_MOST)
        cost = (stbc_point_cost){STBC_COST_MAX_FRAMES, .frames = most};
    cost.seconds = samples[latest].setup_seconds + cost.frames * samples[latest].seconds_per_frame;
    return cost;
}

static double between(double first, double last, double share)
{
    return first == last ? first : first * pow(last / first, share);
}

/* Fills in the points between two that were tried. */
static void interpolate(const double *snr_db, size_t first, size_t last, stbc_point_cost *costs)
{
    const stbc_point_cost a = costs[first], b = costs[last];
    for (size_t p = first + 1; p < last; p++) {
        const double share = (snr_db[p] - snr_db[first]) / (snr_db[last] - snr_db[first]);
        costs[p] = (stbc_point_cost){
            a.basis == STBC_COST_MAX_FRAMES || b.basis > STBC_COST_INTERPOLATED
                ? b.basis
                : STBC_COST_INTERPOLATED,
            between(a.frames, b.frames, share), between(a.seconds, b.seconds, share)};
    }
}

/* Skips what follows the SNR at which the BER falls through min_ber, between two samples. */
static bool skip_below_min_ber(const stbc_cost_curve *curve, const stbc_trial_sample *before,
                               const stbc_trial_sample *tried, stbc_point_cost *costs)
{
    if (tried->ber >= curve->min_ber)
        return false;
    const double span = (double)(tried->point - before->point);
    size_t last = before->point;
    while (last < tried->point && between(before->ber, tried->ber,
                                          (double)(last - before->point) / span) >= curve->min_ber)
        last++;
    for (size_t p = last + 1; p < curve->point_count; p++)
        costs[p] = (stbc_point_cost){.basis = STBC_COST_SKIPPED};
    return true;
}

bool stbc_cost_forecast(const stbc_cost_curve *curve, stbc_trial_sample *samples, size_t latest,
                        stbc_point_cost *costs)
{
    const stbc_trial_sample *tried = &samples[latest], *before = &samples[latest ? latest - 1 : 0];
    if (tried->tally.frames == 0) {
        if (latest == 0)
            costs[0] = (stbc_point_cost){STBC_COST_AT_LEAST, .seconds = tried->setup_seconds};
        return false;
    }
    costs[tried->point] = forecast_point(curve, samples, latest);
    interpolate(curve->snr_db, before->point, tried->point, costs);
    return !skip_below_min_ber(curve, before, tried, costs);
}

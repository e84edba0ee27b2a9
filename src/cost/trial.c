#include "cost/trial.h"

#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/deadline.h"
#include "base/error.h"
#include "cost/forecast.h"
#include "estimate/simulator.h"
#include "rare_event/sampler.h"
#include "tally/rates.h"

enum {
    MOST_CURVES = 48,
    MOST_POINTS = 16, /* per curve */
    ENOUGH_ERRORS = 50,
};

/* Shares of the budget: a point is tried for at most the first, and a curve is cut off after at
 * least the second, which leaves room for the set-up of a sampler. */
static const double point_share = 0.01, curve_share = 0.2;

typedef struct {
    uint64_t seed;
    double slice; /* CPU seconds for one point */
    const stbc_cancel *time_is_up;
} allowance;

/* The i-th of `chosen` among `count`, evenly spaced from the first to the last. */
static size_t spread(size_t i, size_t chosen, size_t count)
{
    return chosen > 1 ? i * (count - 1) / (chosen - 1) : 0;
}

static bool has_seen_enough(const stbc_cost_curve *curve, const stbc_tally *tally, double slice)
{
    if (tally->cpu_seconds < 0.02 * slice) /* too short to time */
        return false;
    if (stbc_stop_forecast(&curve->stop, tally, curve->link) <= (double)tally->frames)
        return true;
    return stbc_tally_is_sampled(tally)
               ? stbc_tally_rates(tally, curve->link).effective_samples >= ENOUGH_ERRORS
               : tally->frame_errors >= ENOUGH_ERRORS;
}

/* The first frame pays for any set-up, so it is left out of the tally and timed apart. Coded frames
 * get cheaper until they fill the outer decoder's lanes, so their trial goes on while they do. */
static stbc_status try_point(stbc_simulator *simulator, const stbc_cost_curve *curve,
                             const allowance *given, stbc_trial_sample *tried, stbc_error *error)
{
    stbc_range range = {{given->seed, stbc_snr_id(curve->snr_db[tried->point])}, 0, 1};
    stbc_tally batch, *tally = &tried->tally;
    const double start = stbc_thread_cpu_seconds();
    stbc_status status = stbc_simulator_run(simulator, range, given->time_is_up, &batch, error);
    tried->setup_seconds = stbc_thread_cpu_seconds() - start;
    const bool coded = stbc_link_is_coded(curve->link);
    bool getting_cheaper = coded;
    while (status == STBC_OK &&
           (getting_cheaper || (tally->cpu_seconds < given->slice / 2 &&
                                !has_seen_enough(curve, tally, given->slice)))) {
        const double before = tally->frames ? tried->seconds_per_frame : tried->setup_seconds;
        range.first = tally->frames;
        range.count = coded ? 2 * range.count : tally->frames ? tally->frames : 1;
        status = stbc_simulator_run(simulator, range, given->time_is_up, &batch, error);
        if (status == STBC_OK) {
            stbc_tally_add(tally, &batch);
            tried->seconds_per_frame = fmax(batch.cpu_seconds, 1e-9) / (double)batch.frames;
            getting_cheaper =
                coded && range.count < STBC_OUTER_LANES && tried->seconds_per_frame < 0.85 * before;
        }
    }
    return status == STBC_CANCELLED ? STBC_OK : status;
}

/* Leaves the bound at 0 where it does not hold. */
static stbc_status find_union_bound(const stbc_cost_curve *curve, stbc_trial_sample *tried,
                                    stbc_error *error)
{
    if (stbc_link_rare_event_obstacle(curve->link))
        return STBC_OK;
    stbc_link link = {0};
    stbc_rare_event *sampler = NULL;
    stbc_status status = stbc_link_normalise(&link, curve->link, error);
    if (status == STBC_OK)
        status = stbc_rare_event_create(&sampler, &link, stbc_simd_best(), error);
    if (status == STBC_OK)
        tried->union_bound =
            stbc_rare_event_rough_union(sampler, stbc_snr_id(curve->snr_db[tried->point]));
    stbc_rare_event_destroy(sampler);
    stbc_link_release(&link);
    return status;
}

static stbc_status try_curve(const stbc_cost_curve *curve, const allowance *given,
                             stbc_point_cost *costs, stbc_error *error)
{
    stbc_simulator *simulator = NULL;
    stbc_status status = stbc_simulator_create(&simulator, curve->link, stbc_simd_best(), error);
    stbc_trial_sample samples[MOST_POINTS] = {0};
    const size_t count = curve->point_count < MOST_POINTS ? curve->point_count : MOST_POINTS;
    for (size_t i = 0; status == STBC_OK && i < count && !stbc_cancelled(given->time_is_up); i++) {
        stbc_trial_sample *tried = &samples[i];
        tried->point = spread(i, count, curve->point_count);
        status = try_point(simulator, curve, given, tried, error);
        if (status == STBC_OK && !stbc_cost_has_error_rate(&tried->tally))
            status = find_union_bound(curve, tried, error);
        if (!stbc_cost_forecast(curve, samples, i, costs))
            break;
    }
    for (size_t p = 1; p < curve->point_count; p++)
        if (costs[p].basis == STBC_COST_NOT_TRIED)
            costs[p].seconds = costs[p - 1].seconds;
    stbc_simulator_destroy(simulator);
    return status;
}

static bool is_priced(const stbc_point_cost *cost)
{
    return cost->basis != STBC_COST_NOT_TRIED || cost->seconds > 0;
}

/* For the curves that the trial never reached. */
static void fill_in_untried(stbc_point_cost *costs, size_t count)
{
    double seconds = 0, known = 0;
    for (size_t p = 0; p < count; p++) {
        seconds += costs[p].seconds;
        known += is_priced(&costs[p]);
    }
    for (size_t p = 0; p < count; p++)
        if (!is_priced(&costs[p]))
            costs[p].seconds = seconds / fmax(known, 1);
}

static size_t points_before(const stbc_cost_curve *curves, size_t curve)
{
    size_t count = 0;
    for (size_t c = 0; c < curve; c++)
        count += curves[c].point_count;
    return count;
}

stbc_status stbc_cost_trial(const stbc_cost_curve *curves, size_t curve_count, uint64_t seed,
                            double budget, stbc_point_cost **costs, stbc_error *error)
{
    const size_t point_count = points_before(curves, curve_count);
    *costs = calloc(point_count + 1, sizeof **costs);
    if (!*costs)
        return stbc_out_of_memory(error);
    const size_t count = curve_count < MOST_CURVES ? curve_count : MOST_CURVES;
    const double end = stbc_thread_cpu_seconds() + budget;
    stbc_status status = STBC_OK;
    for (size_t i = 0; status == STBC_OK && i < count; i++) {
        const size_t c = spread(i, count, curve_count);
        const double left = end - stbc_thread_cpu_seconds(), share = left / (double)(count - i);
        if (left <= 0)
            break;
        const double points = fmin((double)curves[c].point_count, MOST_POINTS);
        stbc_deadline deadline;
        status =
            stbc_deadline_start(&deadline, fmin(left, fmax(share, curve_share * budget)), error);
        if (status != STBC_OK)
            break;
        const allowance given = {seed, fmin(point_share * budget, share / points),
                                 &deadline.passed};
        status = try_curve(&curves[c], &given, *costs + points_before(curves, c), error);
        stbc_deadline_end(&deadline);
    }
    fill_in_untried(*costs, point_count);
    return status;
}

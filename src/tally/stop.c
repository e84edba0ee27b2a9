#include "tally/stop.h"

#include <math.h>

/* The boundaries are 256, 288, 320, ...: steps of 32 frames, then 32 steps per doubling. */
enum { FIRST_BOUNDARY = 256, SMALLEST_STEP = 32, STEPS_PER_DOUBLING_LOG2 = 5 };

static const double least_effective_samples = 50, greatest_share = 0.1;

static uint64_t step_at(uint64_t frames)
{
    const uint64_t step =
        (UINT64_C(1) << (63 - __builtin_clzll(frames))) >> STEPS_PER_DOUBLING_LOG2;
    return step > SMALLEST_STEP ? step : SMALLEST_STEP;
}

static bool is_boundary(uint64_t frames)
{
    return frames >= FIRST_BOUNDARY && frames % step_at(frames) == 0;
}

uint64_t stbc_stop_next_test(const stbc_stop_rule *rule, uint64_t frames)
{
    const uint64_t limit = rule->max_frames ? rule->max_frames : UINT64_MAX;
    const uint64_t last =
        frames < FIRST_BOUNDARY ? FIRST_BOUNDARY - 1 : frames | (step_at(frames) - 1);
    return last < limit ? last + 1 : limit;
}

static double error_count(const stbc_tally *tally, const stbc_rates *rates)
{
    return stbc_tally_is_sampled(tally) ? rates->effective_samples : (double)tally->frame_errors;
}

static double precision(const stbc_rates *rates)
{
    return rates->ber.value > 0 ? (rates->ber.high - rates->ber.low) / (2 * rates->ber.value)
                                : INFINITY;
}

bool stbc_stop_trusts(const stbc_tally *tally, const stbc_rates *rates)
{
    return !stbc_tally_is_sampled(tally) || (tally->score_unit != STBC_LEAST_SCORE_UNIT &&
                                             rates->effective_samples >= least_effective_samples &&
                                             rates->largest_share <= greatest_share);
}

stbc_stop_reason stbc_stop_test(const stbc_stop_rule *rule, const stbc_tally *tally,
                                const stbc_link *link)
{
    const bool exhausted = rule->max_frames && tally->frames >= rule->max_frames;
    if (!exhausted && !is_boundary(tally->frames))
        return STBC_STOP_NOT_YET;

    if (tally->score_unit == STBC_LEAST_SCORE_UNIT)
        return STBC_STOP_UNRELIABLE;
    const stbc_rates rates = stbc_tally_rates(tally, link);
    if (!stbc_stop_trusts(tally, &rates))
        return exhausted ? STBC_STOP_UNRELIABLE : STBC_STOP_NOT_YET;
    if (rule->frame_errors && error_count(tally, &rates) >= (double)rule->frame_errors)
        return STBC_STOP_FRAME_ERRORS;
    if (rule->precision > 0 && precision(&rates) <= rule->precision)
        return STBC_STOP_PRECISION;
    return exhausted ? STBC_STOP_MAX_FRAMES : STBC_STOP_NOT_YET;
}

double stbc_stop_forecast(const stbc_stop_rule *rule, const stbc_tally *tally,
                          const stbc_link *link)
{
    const stbc_rates rates = stbc_tally_rates(tally, link);
    const double frames = fmax((double)tally->frames, 1), errors = error_count(tally, &rates);
    /* With no error yet, suppose that the next frame fails. */
    const double frames_per_error = frames / fmax(errors, 1);

    double forecast = rule->max_frames ? (double)rule->max_frames : INFINITY;
    if (rule->frame_errors)
        forecast = fmin(forecast, frames_per_error * (double)rule->frame_errors);
    if (rule->precision > 0) {
        /* The precision falls as 1/sqrt(frames), and is at best 2/sqrt(errors). */
        const double reached = errors >= 10 ? precision(&rates) : 2 / sqrt(fmax(errors, 1));
        forecast = fmin(forecast, frames * pow(reached / rule->precision, 2));
    }
    return fmax(forecast, (double)tally->frames);
}

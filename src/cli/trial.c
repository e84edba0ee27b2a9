#include "cli/trial.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>

#include "base/clock.h"
#include "base/error.h"
#include "estimate/rates.h"
#include "estimate/simulator.h"

enum {
    MOST_CURVES = 48,
    MOST_POINTS = 16, /* per curve */
    ENOUGH_ERRORS = 50,
    FEWEST_ERRORS = 8, /* for an error rate to be believed */
};

/* Shares of the budget: a point is tried for at most the first, and a curve is cut off after at
 * least the second, which leaves room for the set-up of a sampler. */
static const double point_share = 0.01, curve_share = 0.2;

static stbc_cancel time_is_up;

static void on_timer(int signal_number)
{
    (void)signal_number;
    atomic_store(&time_is_up, true);
}

/* Sets the flag after that much CPU time, even within one frame; 0 stops the timer. */
static stbc_status set_timer(double seconds, stbc_error *error)
{
    const long long microseconds = (long long)ceil(fmin(seconds, 1e7) * 1e6);
    const struct sigaction action = {.sa_handler = on_timer, .sa_flags = SA_RESTART};
    const struct itimerval timer = {.it_value = {microseconds / 1000000, microseconds % 1000000}};
    if (sigaction(SIGVTALRM, &action, NULL) != 0 || setitimer(ITIMER_VIRTUAL, &timer, NULL) != 0)
        return stbc_fail(error, STBC_ERROR_SYSTEM, "cannot set a timer for the trial");
    atomic_store(&time_is_up, false);
    return STBC_OK;
}

/* Trying points */

typedef struct {
    size_t point;
    stbc_tally tally;
    double seconds_per_frame, setup_seconds;
    double ber; /* measured or extrapolated; 1 if unknown */
} sample;

/* The i-th of `chosen` among `count`, evenly spaced from the first to the last. */
static size_t spread(size_t i, size_t chosen, size_t count)
{
    return chosen > 1 ? i * (count - 1) / (chosen - 1) : 0;
}

static bool has_seen_enough(const campaign_curve *curve, const stbc_tally *tally, double slice)
{
    if (tally->cpu_seconds < 0.02 * slice) /* too short to time */
        return false;
    if (stbc_stop_forecast(&curve->stop, tally, &curve->link) <= (double)tally->frames)
        return true;
    return stbc_tally_is_sampled(tally)
               ? stbc_tally_rates(tally, &curve->link).effective_samples >= ENOUGH_ERRORS
               : tally->frame_errors >= ENOUGH_ERRORS;
}

/* The first frame pays for any set-up, so it is left out of the tally and timed apart. */
static stbc_status try_point(stbc_simulator *simulator, const campaign_curve *curve, uint64_t seed,
                             double slice, sample *tried, stbc_error *error)
{
    stbc_range range = {{seed, stbc_snr_id(curve->snr_db[tried->point])}, 0, 1};
    stbc_tally batch, *tally = &tried->tally;
    const double start = stbc_thread_cpu_seconds();
    stbc_status status = stbc_simulator_run(simulator, range, &time_is_up, &batch, error);
    tried->setup_seconds = stbc_thread_cpu_seconds() - start;
    while (status == STBC_OK && tally->cpu_seconds < slice / 2 &&
           !has_seen_enough(curve, tally, slice)) {
        range.first = tally->frames;
        range.count = tally->frames ? tally->frames : 1;
        status = stbc_simulator_run(simulator, range, &time_is_up, &batch, error);
        if (status == STBC_OK) {
            stbc_tally_add(tally, &batch);
            tried->seconds_per_frame = fmax(batch.cpu_seconds, 1e-9) / (double)batch.frames;
        }
    }
    return status == STBC_CANCELLED ? STBC_OK : status;
}

/* Forecasting */

static bool is_measured(const sample *tried)
{
    return stbc_tally_is_sampled(&tried->tally) || tried->tally.frame_errors >= FEWEST_ERRORS;
}

static double counted_fer(const sample *tried)
{
    return (double)tried->tally.frame_errors / (double)tried->tally.frames;
}

/* The FER of samples[i] from those before it, or 0 if they say too little. The curve is taken to
 * steepen from its last measured slope towards full diversity, as error-rate curves do. */
static double extrapolate_fer(const campaign_curve *curve, const sample *samples, size_t i)
{
    const sample *known[2]; /* the latest first */
    int count = 0;
    for (size_t before = i; before-- > 0 && count < 2;)
        if (is_measured(&samples[before]) && !stbc_tally_is_sampled(&samples[before].tally) &&
            (count == 0 || counted_fer(&samples[before]) > 3 * counted_fer(known[0])))
            known[count++] = &samples[before];
    if (count < 2)
        return 0;
    const double *snr_db = curve->snr_db;
    const double slope = log10(counted_fer(known[1]) / counted_fer(known[0])) /
                         (snr_db[known[0]->point] - snr_db[known[1]->point]);
    const stbc_link *link = &curve->link;
    const double diversity =
        link->rx_antennas * fmin(link->code->tx_antennas, link->code->time_slots);
    const double steepest =
        stbc_link_rare_event_obstacle(link) ? slope : fmax(slope, fmin(diversity / 10, 2 * slope));
    const double distance = snr_db[samples[i].point] - snr_db[known[0]->point];
    const double steepening_db = 8;
    const double decades = steepest * distance -
                           (steepest - slope) * steepening_db * -expm1(-distance / steepening_db);
    const double most =
        (double)(samples[i].tally.frame_errors + 3) / (double)samples[i].tally.frames;
    return fmax(fmin(counted_fer(known[0]) * pow(10, -decades), most), 1e-300);
}

static trial_cost forecast_frames(const campaign_curve *curve, sample *samples, size_t i)
{
    sample *tried = &samples[i];
    const stbc_tally *tally = &tried->tally;
    stbc_stop_rule unlimited = curve->stop;
    unlimited.max_frames = 0;
    const double frames = stbc_stop_forecast(&unlimited, tally, &curve->link);
    tried->ber = is_measured(tried) ? stbc_tally_rates(tally, &curve->link).ber.value : 1;
    if (is_measured(tried) && unlimited.frame_errors && !stbc_tally_is_sampled(tally))
        return (trial_cost){TRIAL_MEASURED, .frames = fmin(frames, (double)unlimited.frame_errors /
                                                                       counted_fer(tried))};
    if (is_measured(tried))
        return (trial_cost){TRIAL_MEASURED, .frames = frames};

    const double fer = extrapolate_fer(curve, samples, i);
    if (fer > 0) {
        const double errors = frames * fmax((double)tally->frame_errors, 1) / (double)tally->frames;
        tried->ber = 2 * fer / stbc_link_bits_per_frame(&curve->link); /* two bits per failure */
        return (trial_cost){TRIAL_EXTRAPOLATED, .frames = errors / fer};
    }
    const double most = (double)curve->stop.max_frames;
    if (most > frames)
        return (trial_cost){TRIAL_AT_MOST, .frames = most};
    return (trial_cost){TRIAL_AT_LEAST, .frames = frames};
}

static trial_cost forecast(const campaign_curve *curve, sample *samples, size_t i)
{
    const sample *tried = &samples[i];
    trial_cost cost = forecast_frames(curve, samples, i);
    const double most = (double)curve->stop.max_frames;
    cost.frames = fmax(cost.frames, (double)stbc_stop_next_test(&curve->stop, 0));
    if (most > 0 && cost.frames >= most && cost.basis != TRIAL_AT_MOST)
        cost = (trial_cost){TRIAL_MAX_FRAMES, .frames = most};
    cost.seconds_per_frame = tried->seconds_per_frame;
    cost.seconds = tried->setup_seconds + cost.frames * cost.seconds_per_frame;
    return cost;
}

static double between(double first, double last, double share)
{
    return first == last ? first : first * pow(last / first, share);
}

/* Fills in the points between two that were tried. */
static void interpolate(const double *snr_db, size_t first, size_t last, trial_cost *costs)
{
    const trial_cost a = costs[first], b = costs[last];
    for (size_t p = first + 1; p < last; p++) {
        const double share = (snr_db[p] - snr_db[first]) / (snr_db[last] - snr_db[first]);
        costs[p] = (trial_cost){
            a.basis == TRIAL_MAX_FRAMES || b.basis > TRIAL_INTERPOLATED ? b.basis
                                                                        : TRIAL_INTERPOLATED,
            between(a.frames, b.frames, share), between(a.seconds, b.seconds, share),
            between(a.seconds_per_frame, b.seconds_per_frame, share)};
    }
}

/* Skips what follows the SNR at which the BER falls through min_ber, between two samples. */
static bool skip_below_min_ber(const campaign_curve *curve, const sample *before,
                               const sample *tried, trial_cost *costs)
{
    if (tried->ber >= curve->min_ber)
        return false;
    const double span = (double)(tried->point - before->point);
    size_t last = before->point;
    while (last < tried->point && between(before->ber, tried->ber,
                                          (double)(last - before->point) / span) >= curve->min_ber)
        last++;
    for (size_t p = last + 1; p < curve->point_count; p++)
        costs[p] = (trial_cost){.basis = TRIAL_SKIPPED};
    return true;
}

static stbc_status try_curve(const campaign_curve *curve, uint64_t seed, double slice,
                             trial_cost *costs, stbc_error *error)
{
    stbc_simulator *simulator = NULL;
    stbc_status status = stbc_simulator_create(&simulator, &curve->link, stbc_simd_best(), error);
    sample samples[MOST_POINTS] = {0};
    const size_t count = curve->point_count < MOST_POINTS ? curve->point_count : MOST_POINTS;
    for (size_t i = 0; status == STBC_OK && i < count && !stbc_cancelled(&time_is_up); i++) {
        sample *tried = &samples[i], *before = &samples[i ? i - 1 : 0];
        tried->point = spread(i, count, curve->point_count);
        status = try_point(simulator, curve, seed, slice, tried, error);
        if (tried->tally.frames == 0) {
            if (i == 0)
                costs[0] = (trial_cost){TRIAL_AT_LEAST, .seconds = tried->setup_seconds};
            break;
        }
        costs[tried->point] = forecast(curve, samples, i);
        interpolate(curve->snr_db, before->point, tried->point, costs);
        if (skip_below_min_ber(curve, before, tried, costs))
            break;
    }
    stbc_simulator_destroy(simulator);
    return status;
}

static void fill_in_untried(trial_cost *costs, size_t count)
{
    double seconds = 0, known = 0;
    for (size_t p = 0; p < count; p++) {
        seconds += costs[p].seconds;
        known += costs[p].basis != TRIAL_NOT_TRIED;
    }
    for (size_t p = 0; p < count; p++)
        if (costs[p].basis == TRIAL_NOT_TRIED)
            costs[p].seconds = seconds / fmax(known, 1);
}

static size_t points_before(const campaign *plan, size_t curve)
{
    size_t count = 0;
    for (size_t c = 0; c < curve; c++)
        count += plan->curves[c].point_count;
    return count;
}

stbc_status trial_campaign(const campaign *plan, double budget, trial_cost **costs,
                           stbc_error *error)
{
    const size_t point_count = points_before(plan, plan->curve_count);
    *costs = calloc(point_count + 1, sizeof **costs);
    if (!*costs)
        return stbc_out_of_memory(error);
    const size_t count = plan->curve_count < MOST_CURVES ? plan->curve_count : MOST_CURVES;
    const double end = stbc_thread_cpu_seconds() + budget;
    stbc_status status = STBC_OK;
    for (size_t i = 0; status == STBC_OK && i < count; i++) {
        const size_t c = spread(i, count, plan->curve_count);
        const campaign_curve *curve = &plan->curves[c];
        const double left = end - stbc_thread_cpu_seconds(), share = left / (double)(count - i);
        if (left <= 0)
            break;
        const double slice =
            fmin(point_share * budget, share / fmin((double)curve->point_count, MOST_POINTS));
        status = set_timer(fmin(left, fmax(share, curve_share * budget)), error);
        if (status == STBC_OK)
            status = try_curve(curve, plan->seed, slice, *costs + points_before(plan, c), error);
    }
    set_timer(0, NULL);
    fill_in_untried(*costs, point_count);
    return status;
}

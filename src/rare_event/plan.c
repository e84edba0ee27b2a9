#include "rare_event/plan.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "differences/shortlist.h"
#include "tally/tally.h"

enum {
    BAND_DB = 15,     /* a band is set up at its upper edge */
    HEAVY_ONE_IN = 8, /* draws */
    PILOT_DRAWS = 1 << 15,
    BLEND_DRAWS = 1 << 17,
    SURVEY_DRAWS = 1 << 21,
    OUTLIERS = 256,
};

/* The square root of the time to decode a draw over the time to pick one, roughly. */
static const double root_cost_ratio = 24;

/* In union bounds. What even the survey missed then has millions of draws to show up in, before a
 * point can reach +-5%. */
static const double least_level_after_partial_search = 1024;

struct stbc_band {
    stbc_heavy heavy;
    stbc_blend blend;
    /* The heaviest draws of a long survey of what the search did not reach. */
    stbc_shortlist outliers;
};

/* The mean weight and the mean squared weight, the latter as its root: it could underflow. */
typedef struct {
    double mean, root_mean_square;
} moments;

stbc_status stbc_planner_init(stbc_planner *planner, const stbc_link *link, stbc_simd simd,
                              stbc_error *error)
{
    memset(planner, 0, sizeof *planner);
    planner->link = link;
    stbc_tilt_init(&planner->tilt, link, simd);
    if (stbc_moves_init(&planner->moves, link->constellation, link->code->symbols, error))
        return STBC_ERROR_MEMORY;
    planner->broad = stbc_broad_create(&planner->moves);
    return planner->broad ? STBC_OK : stbc_out_of_memory(error);
}

static void destroy_band(stbc_band *band)
{
    if (band)
        stbc_shortlist_release(&band->outliers);
    free(band);
}

void stbc_planner_release(stbc_planner *planner)
{
    for (int i = 0; i < STBC_KEPT_PLANS; i++)
        free(planner->plans[i].weights);
    for (int i = 0; i < STBC_BANDS; i++)
        destroy_band(planner->bands[i]);
    stbc_broad_destroy(planner->broad);
    stbc_moves_release(&planner->moves);
}

static void add_broad(const stbc_planner *planner, const stbc_plan *plan,
                      const stbc_difference *difference, double share, stbc_candidates *picked)
{
    static const stbc_difference zero;
    const int lane = picked->batch.count;
    double terms[STBC_TEMPERATURES];
    picked->probability[lane] =
        share * stbc_broad_probability(planner->broad, &plan->blend, difference, terms);
    stbc_gauge_add(&picked->batch, &planner->moves, difference);
    if (memcmp(difference, &zero, sizeof zero) == 0)
        picked->batch.valid[lane] = 0;
}

static void weigh(const stbc_planner *planner, const stbc_plan *plan, stbc_candidates *picked)
{
    stbc_tilt_weigh(&planner->tilt, plan->noise_variance, &picked->batch, picked->weights);
    for (int lane = 0; lane < picked->batch.count; lane++)
        picked->weights[lane] = stbc_settle(picked->weights[lane] / picked->probability[lane]);
}

void stbc_plan_pick(const stbc_planner *planner, const stbc_plan *plan, stbc_dice first, int count,
                    stbc_candidates *picked)
{
    const bool any_heavy = plan->weights && plan->weights->below[plan->heavy->count] > 0;
    const double heavy_share = any_heavy ? 1.0 / HEAVY_ONE_IN : 0;
    picked->batch.count = 0;
    for (int lane = 0; lane < count; lane++, first.draw++) {
        stbc_dice *dice = &picked->dice[lane];
        *dice = first;
        stbc_difference difference;
        picked->from_heavy[lane] = stbc_dice_word(dice) % HEAVY_ONE_IN == 0 && any_heavy;
        if (picked->from_heavy[lane]) {
            picked->probability[lane] =
                heavy_share * stbc_heavy_draw(plan->heavy, plan->weights, dice, &difference);
            stbc_gauge_add(&picked->batch, &planner->moves, &difference);
        } else {
            difference = stbc_broad_draw(planner->broad, &plan->blend, dice);
            add_broad(planner, plan, &difference, 1 - heavy_share, picked);
        }
    }
    weigh(planner, plan, picked);
}

bool stbc_plan_counts(const stbc_plan *plan, const stbc_candidates *picked, int lane)
{
    return picked->from_heavy[lane] || !plan->heavy ||
           !stbc_heavy_contains(plan->heavy, &picked->batch.differences[lane]);
}

/* The draws of the set-up, which no seed changes. Each use has a stream of its own. */
static stbc_dice set_up_dice(uint64_t use)
{
    return (stbc_dice){.stream = {.seed = use}, .purpose = STBC_PURPOSE_PILOT};
}

static stbc_plan bare_plan(const stbc_planner *planner, int32_t snr_id)
{
    return (stbc_plan){.snr_id = snr_id,
                       .noise_variance =
                           stbc_settle(stbc_link_noise_variance(planner->link, snr_id)),
                       .blend = stbc_blend_by_merit((double[STBC_TEMPERATURES]){0})};
}

static void add_moments(moments *sum, double weight, double draws)
{
    const double larger = fmax(sum->root_mean_square, weight);
    if (larger == 0)
        return;
    const double so_far = sum->root_mean_square / larger, added = weight / larger;
    sum->mean += weight / draws;
    sum->root_mean_square = larger * sqrt(so_far * so_far + added * added / draws);
}

static moments run_pilot(const stbc_planner *planner, const stbc_plan *plan)
{
    stbc_candidates picked = {.batch = {.count = 0}};
    moments sum = {0, 0};
    for (stbc_dice dice = set_up_dice(0); dice.draw < PILOT_DRAWS; dice.draw += STBC_GAUGE_LANES) {
        stbc_plan_pick(planner, plan, dice, STBC_GAUGE_LANES, &picked);
        for (int lane = 0; lane < STBC_GAUGE_LANES; lane++)
            if (stbc_plan_counts(plan, &picked, lane))
                add_moments(&sum, picked.weights[lane], PILOT_DRAWS);
    }
    return sum;
}

double stbc_planner_rough_bound(const stbc_planner *planner, int32_t snr_id)
{
    const stbc_plan plan = bare_plan(planner, snr_id);
    return run_pilot(planner, &plan).mean;
}

/* Keeps the heaviest of many broad draws. */
static void survey(const stbc_planner *planner, const stbc_plan *plan, uint64_t draws,
                   const stbc_cancel *cancel, stbc_shortlist *heaviest)
{
    stbc_candidates picked = {.batch = {.count = 0}};
    stbc_dice dice = set_up_dice(draws);
    for (; dice.draw < draws && !stbc_cancelled(cancel); dice.draw += STBC_GAUGE_LANES) {
        stbc_plan_pick(planner, plan, dice, STBC_GAUGE_LANES, &picked);
        for (int lane = 0; lane < STBC_GAUGE_LANES; lane++) {
            const stbc_finding draw = {picked.batch.differences[lane],
                                       .score = picked.weights[lane]};
            if (draw.score > fmax(heaviest->cutoff.score, 0) &&
                stbc_plan_counts(plan, &picked, lane))
                stbc_shortlist_offer(heaviest, &draw);
        }
    }
    stbc_shortlist_prune(heaviest);
}

/* Favours the temperatures that are likeliest to give the draws which make up the variance. */
static stbc_blend fit_blend(const stbc_planner *planner, const stbc_plan *plan,
                            const stbc_shortlist *heaviest)
{
    double merits[STBC_TEMPERATURES] = {0}, terms[STBC_TEMPERATURES];
    for (size_t i = 0; i < heaviest->count; i++) {
        const stbc_finding *draw = &heaviest->best[i];
        const double weight = draw->score / heaviest->best[0].score;
        const double probability =
            stbc_broad_probability(planner->broad, &plan->blend, &draw->difference, terms);
        for (int t = 0; t < STBC_TEMPERATURES; t++)
            merits[t] += weight * weight * terms[t] / probability;
    }
    return stbc_blend_by_merit(merits);
}

static stbc_status fill_band(const stbc_planner *planner, int32_t snr_id, const stbc_cancel *cancel,
                             stbc_band *band, stbc_error *error)
{
    stbc_plan plan = bare_plan(planner, snr_id);
    plan.heavy = &band->heavy;
    stbc_status status = stbc_heavy_find(&band->heavy, &planner->moves, &planner->tilt,
                                         plan.noise_variance, cancel, error);
    if (status == STBC_OK)
        status = stbc_shortlist_init(&band->outliers, OUTLIERS, error);
    if (status != STBC_OK)
        return status;
    survey(planner, &plan, BLEND_DRAWS, cancel, &band->outliers);
    plan.blend = band->blend = fit_blend(planner, &plan, &band->outliers);
    stbc_shortlist_clear(&band->outliers);
    if (!band->heavy.exhaustive)
        survey(planner, &plan, SURVEY_DRAWS, cancel, &band->outliers);
    return stbc_cancelled(cancel) ? stbc_fail(error, STBC_CANCELLED, "cancelled") : STBC_OK;
}

static stbc_status find_band(stbc_planner *planner, int32_t snr_id, const stbc_cancel *cancel,
                             const stbc_band **found, stbc_error *error)
{
    int index = 0;
    while (index + 1 < STBC_BANDS && snr_id > stbc_snr_id((index + 1) * BAND_DB))
        index++;
    if (!planner->bands[index]) {
        stbc_band *band = calloc(1, sizeof *band);
        const stbc_status status =
            band ? fill_band(planner, stbc_snr_id((index + 1) * BAND_DB), cancel, band, error)
                 : stbc_out_of_memory(error);
        if (status != STBC_OK) {
            destroy_band(band);
            return status;
        }
        planner->bands[index] = band;
    }
    *found = planner->bands[index];
    return STBC_OK;
}

/* What the survey's outliers add at this plan's SNR. The pilot is too short to meet them. */
static void add_outliers(const stbc_planner *planner, const stbc_plan *plan,
                         const stbc_shortlist *outliers, moments *sum)
{
    stbc_candidates picked = {.batch = {.count = 0}};
    for (size_t i = 0; i < outliers->count; i++) {
        picked.batch.count = 0;
        add_broad(planner, plan, &outliers->best[i].difference, 1, &picked);
        weigh(planner, plan, &picked);
        add_moments(sum, picked.weights[0], SURVEY_DRAWS);
    }
}

/* With v the weights' mean square over their squared mean, a level of 24 sqrt(v) union bounds
 * balances the time spent on picking and on decoding. It is never below v bounds: then the draws
 * that score weigh about as much as the outliers, and a point cannot look converged before it has
 * met them. */
static void set_levels(stbc_plan *plan, moments weights)
{
    const double bound = fmax(weights.mean, STBC_LEAST_SCORE_UNIT);
    const double spread = fmax(weights.root_mean_square / bound, 1);
    plan->score_unit = ldexp(1, ilogb(bound));
    const double least = plan->heavy->exhaustive ? 0 : least_level_after_partial_search;
    plan->roulette_level = bound * fmax(spread * fmax(spread, root_cost_ratio), least);
}

stbc_status stbc_plan_for(stbc_planner *planner, int32_t snr_id, const stbc_cancel *cancel,
                          const stbc_plan **plan, stbc_error *error)
{
    for (size_t i = 0; i < STBC_KEPT_PLANS && i < planner->plans_made; i++)
        if (planner->plans[i].snr_id == snr_id) {
            *plan = &planner->plans[i];
            return STBC_OK;
        }
    const stbc_band *band;
    const stbc_status status = find_band(planner, snr_id, cancel, &band, error);
    if (status != STBC_OK)
        return status;
    stbc_plan *oldest = &planner->plans[planner->plans_made % STBC_KEPT_PLANS];
    stbc_plan made = bare_plan(planner, snr_id);
    made.weights = oldest->weights ? oldest->weights : malloc(sizeof *made.weights);
    if (!made.weights)
        return stbc_out_of_memory(error);

    made.heavy = &band->heavy;
    made.blend = band->blend;
    stbc_heavy_weigh(made.heavy, &planner->moves, &planner->tilt, made.noise_variance,
                     made.weights);
    moments weights = run_pilot(planner, &made);
    add_outliers(planner, &made, &band->outliers, &weights);
    set_levels(&made, weights);
    *oldest = made;
    *plan = oldest;
    planner->plans_made++;
    return STBC_OK;
}

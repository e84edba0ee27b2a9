#include "rare_event/plan.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "rare_event/outliers.h"
#include "rare_event/pilot.h"
#include "tally/tally.h"

enum {
    BAND_DB = 15, /* a band is set up at its upper edge */
    BLEND_DRAWS = 1 << 17,
    BLEND_OUTLIERS = 256,
    SURVEY_DRAWS = 1 << 21,
    SURVEY_OUTLIERS = 1024,
    MOST_THINNING = 8,
};

/* The square root of the time to decode a draw over the time to pick one, roughly. */
static const double root_cost_ratio = 24;

/* In union bounds. After a partial search, a broad draw above this is an outlier, and the roulette
 * level is no lower. A point then takes millions of draws to reach +-5%. */
static const double outlier_level = 1024;

/* One of the heaviest picks of a long survey of what the search did not reach. */
typedef struct {
    stbc_difference difference;
    double weight, bound; /* at the band's SNR */
    bool sieved;
} outlier;

struct stbc_band {
    stbc_heavy heavy;
    stbc_blend blend;
    double sieve_share; /* of the survey */
    size_t outlier_count;
    outlier outliers[SURVEY_OUTLIERS];
};

stbc_status stbc_planner_init(stbc_planner *planner, const stbc_link *link, stbc_simd simd,
                              stbc_error *error)
{
    memset(planner, 0, sizeof *planner);
    return stbc_sources_init(&planner->sources, link, simd, error);
}

void stbc_planner_release(stbc_planner *planner)
{
    for (int i = 0; i < STBC_KEPT_PLANS; i++)
        free(planner->plans[i].proposal.weights);
    for (int i = 0; i < STBC_BANDS; i++)
        free(planner->bands[i]);
    stbc_sources_release(&planner->sources);
}

/* A line of sight makes the weights fall exponentially with the noise, so the mean mismatch would
 * starve the differences that only the strongest codewords confuse. */
static stbc_proposal cautious_proposal(const stbc_sources *sources, int32_t snr_id)
{
    stbc_proposal proposal = stbc_proposal_at(sources, snr_id);
    stbc_variances *variances = &proposal.variances;
    const double sight = 1 - stbc_channel_scattered_share(&sources->link->channel);
    variances->both =
        stbc_settle(variances->both + 3 * sight * (variances->both - variances->noise));
    return proposal;
}

/* Favours the temperatures that are likeliest to give the draws which make up the variance. */
static stbc_blend fit_blend(const stbc_sources *sources, const stbc_proposal *proposal,
                            const stbc_shortlist *heaviest)
{
    double merits[STBC_TEMPERATURES] = {0}, terms[STBC_TEMPERATURES];
    for (size_t i = 0; i < heaviest->count && i < BLEND_OUTLIERS; i++) {
        const stbc_finding *draw = &heaviest->best[i];
        const double weight = draw->score / heaviest->best[0].score;
        const double probability =
            stbc_broad_probability(sources->broad, &proposal->blend, &draw->difference, terms);
        for (int t = 0; t < STBC_TEMPERATURES; t++)
            merits[t] += weight * weight * terms[t] / probability;
    }
    return stbc_blend_by_merit(merits);
}

/* Takes the outliers out of the pilot's weights in *rest, and gives the most that a broad draw can
 * then weigh. A pilot that met one overrated the union bound, hence the second pass. */
static double start_sieving(const stbc_sources *sources, stbc_proposal *proposal,
                            stbc_moments *rest)
{
    double most = 0;
    for (int pass = 0; pass < 2; pass++) {
        most = stbc_outliers_to_sieve(
            sources, outlier_level * fmax(rest->mean, STBC_LEAST_SCORE_UNIT), proposal);
        stbc_proposal without = *proposal;
        without.sieved_one_in = 0;
        *rest = stbc_pilot_weights(sources, &without);
    }
    return most / stbc_proposal_broad_share(proposal);
}

static stbc_status survey(const stbc_sources *sources, stbc_proposal proposal,
                          const stbc_cancel *cancel, stbc_shortlist *heaviest, stbc_band *band,
                          stbc_error *error)
{
    proposal.weights = malloc(sizeof *proposal.weights);
    if (!proposal.weights)
        return stbc_out_of_memory(error);
    stbc_heavy_weigh(proposal.heavy, &sources->moves, &sources->tilt, proposal.variances.both,
                     proposal.weights);
    stbc_moments weights = stbc_pilot_weights(sources, &proposal);
    start_sieving(sources, &proposal, &weights);
    free(proposal.weights);
    proposal.weights = NULL;

    stbc_pilot_survey(sources, &proposal, SURVEY_DRAWS, cancel, heaviest);
    band->sieve_share = stbc_proposal_sieve_share(&proposal);
    for (size_t i = 0; i < heaviest->count; i++) {
        const stbc_finding *found = &heaviest->best[i];
        const stbc_pick pick = stbc_proposal_weigh(sources, &proposal, &found->difference);
        band->outliers[band->outlier_count++] =
            (outlier){found->difference, found->score, pick.bound, pick.sieved};
    }
    return STBC_OK;
}

static stbc_status fill_band(const stbc_sources *sources, int32_t snr_id, const stbc_cancel *cancel,
                             stbc_band *band, stbc_error *error)
{
    stbc_proposal proposal = cautious_proposal(sources, snr_id);
    proposal.heavy = &band->heavy;
    stbc_shortlist heaviest;
    stbc_status status = stbc_shortlist_init(&heaviest, SURVEY_OUTLIERS, error);
    if (status == STBC_OK)
        status = stbc_heavy_find(&band->heavy, &sources->moves, &sources->tilt,
                                 proposal.variances.both, cancel, error);
    if (status == STBC_OK) {
        stbc_pilot_survey(sources, &proposal, BLEND_DRAWS, cancel, &heaviest);
        proposal.blend = band->blend = fit_blend(sources, &proposal, &heaviest);
        if (!band->heavy.exhaustive)
            status = survey(sources, proposal, cancel, &heaviest, band, error);
    }
    stbc_shortlist_release(&heaviest);
    return stbc_cancelled(cancel) ? stbc_fail(error, STBC_CANCELLED, "cancelled") : status;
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
            band ? fill_band(&planner->sources, stbc_snr_id((index + 1) * BAND_DB), cancel, band,
                             error)
                 : stbc_out_of_memory(error);
        if (status != STBC_OK) {
            free(band);
            return status;
        }
        planner->bands[index] = band;
    }
    *found = planner->bands[index];
    return STBC_OK;
}

/* Adds what the survey's outliers give under this proposal; a pilot is too short to meet them.
 * Gives the greatest of their weights. */
static double add_outliers(const stbc_sources *sources, const stbc_proposal *proposal,
                           const stbc_band *band, stbc_moments *sum)
{
    double heaviest = 0;
    for (const outlier *found = band->outliers; found < band->outliers + band->outlier_count;
         found++) {
        const stbc_pick pick = stbc_proposal_weigh(sources, proposal, &found->difference);
        const double surveyed = found->weight * (pick.bound / found->bound);
        const double weight = pick.sieved && found->sieved ? surveyed * band->sieve_share /
                                                                 stbc_proposal_sieve_share(proposal)
                                                           : pick.weight;
        if (surveyed > 0)
            stbc_moments_add(sum, weight, SURVEY_DRAWS * (weight / surveyed));
        heaviest = fmax(heaviest, weight);
    }
    return heaviest;
}

/* With v the weights' mean square over their squared mean, a level of 24 sqrt(v) union bounds
 * balances the time spent on picking and on decoding. It is never below v bounds: then the draws
 * that score weigh about as much as the outliers, and a point cannot look converged before it has
 * met them. */
static double roulette_level(stbc_moments weights, double least)
{
    const double spread = fmax(weights.root_mean_square / weights.mean, 1);
    return weights.mean * fmax(spread * fmax(spread, root_cost_ratio), least);
}

/* Where the survey met nothing heavy, fewer draws need to pay for the sieve. */
static void thin_sieve(const stbc_sources *sources, const stbc_band *band, double bound,
                       stbc_proposal *proposal)
{
    const double heaviest = add_outliers(sources, proposal, band, &(stbc_moments){0});
    const double room = 16 * outlier_level * bound;
    proposal->sieved_one_in *=
        room >= MOST_THINNING * heaviest ? MOST_THINNING : (int)fmax(room / heaviest, 1);
}

/* While one pick carries much of the survey, the tail has not ended, and far heavier ones may come.
 */
static double sieved_tail(double heaviest, double bound)
{
    return heaviest > 0.15 * SURVEY_DRAWS * bound ? 32 * heaviest : heaviest / 4;
}

static void set_levels(const stbc_sources *sources, const stbc_band *band, stbc_plan *plan)
{
    stbc_proposal *proposal = &plan->proposal;
    const bool partial = !band->heavy.exhaustive;
    const bool known = stbc_channel_is_known(&sources->link->channel);
    stbc_moments weights = stbc_pilot_weights(sources, proposal);
    const double tightness =
        partial || !known ? stbc_pilot_tightness(sources, proposal, weights.mean) : 1;
    double unmet = 0;
    if (partial) {
        unmet = start_sieving(sources, proposal, &weights);
        thin_sieve(sources, band, weights.mean, proposal);
        const double heaviest = add_outliers(sources, proposal, band, &weights);
        unmet = fmax(unmet, sieved_tail(heaviest, weights.mean));
    }
    weights.mean = fmax(weights.mean, STBC_LEAST_SCORE_UNIT);
    proposal->roulette_level = roulette_level(weights, partial ? outlier_level : 0);
    /* Under a mismatch, the bounds may be far from the probabilities. */
    const double size = fmax(weights.mean * (known ? 1 : tightness), STBC_LEAST_SCORE_UNIT);
    plan->score_unit = ldexp(1, ilogb(size));
    plan->unmet_score = tightness * unmet / plan->score_unit;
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
    const stbc_sources *sources = &planner->sources;
    stbc_plan *oldest = &planner->plans[planner->plans_made % STBC_KEPT_PLANS];
    stbc_heavy_weights *weights =
        oldest->proposal.weights ? oldest->proposal.weights : malloc(sizeof *weights);
    if (!weights)
        return stbc_out_of_memory(error);

    *oldest = (stbc_plan){snr_id, .proposal = cautious_proposal(sources, snr_id)};
    stbc_proposal *proposal = &oldest->proposal;
    proposal->heavy = &band->heavy;
    proposal->weights = weights;
    proposal->blend = band->blend;
    stbc_heavy_weigh(proposal->heavy, &sources->moves, &sources->tilt, proposal->variances.both,
                     weights);
    set_levels(sources, band, oldest);
    *plan = oldest;
    planner->plans_made++;
    return STBC_OK;
}

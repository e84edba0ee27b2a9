#include "rare_event/pilot.h"

#include "rare_event/contest.h"

enum { PILOT_DRAWS = 1 << 15, CONTESTS = 512 };

/* Each use has a stream of its own. */
static stbc_dice set_up_dice(uint64_t use)
{
    return (stbc_dice){.stream = {.seed = use}, .purpose = STBC_PURPOSE_PILOT};
}

void stbc_moments_add(stbc_moments *sum, double weight, double draws)
{
    const double larger = fmax(sum->root_mean_square, weight);
    if (larger == 0)
        return;
    const double so_far = sum->root_mean_square / larger, added = weight / larger;
    sum->mean += weight / draws;
    sum->root_mean_square = larger * sqrt(so_far * so_far + added * added / draws);
}

static void add_weight(void *sum, stbc_pick *pick)
{
    stbc_moments_add(sum, pick->weight, PILOT_DRAWS);
}

stbc_moments stbc_pilot_weights(const stbc_sources *sources, const stbc_proposal *proposal)
{
    stbc_moments sum = {0, 0};
    stbc_proposal_draw(sources, proposal, set_up_dice(0), PILOT_DRAWS,
                       &(stbc_picker){add_weight, .context = &sum});
    return sum;
}

typedef struct {
    stbc_contest contest;
    const stbc_sources *sources;
    stbc_variances variances;
    double bounds, probabilities;
} contests;

static void add_contest(void *context, stbc_pick *pick)
{
    contests *held = context;
    held->bounds += pick->weight;
    held->probabilities +=
        pick->weight * stbc_contest_draw(held->sources, held->variances, pick, &held->contest);
}

double stbc_pilot_tightness(const stbc_sources *sources, const stbc_proposal *proposal,
                            double bound)
{
    stbc_proposal thinned = *proposal;
    thinned.roulette_level = bound * PILOT_DRAWS / CONTESTS;
    contests held = {.sources = sources, .variances = proposal->variances};
    stbc_proposal_draw(sources, &thinned, set_up_dice(0), PILOT_DRAWS,
                       &(stbc_picker){add_contest, .context = &held});
    return held.bounds > 0 ? stbc_settle(held.probabilities / held.bounds) : 1;
}

static void offer(void *heaviest, stbc_pick *pick)
{
    stbc_shortlist_offer(heaviest, &(stbc_finding){pick->difference, .score = pick->weight});
}

void stbc_pilot_survey(const stbc_sources *sources, const stbc_proposal *proposal, uint64_t draws,
                       const stbc_cancel *cancel, stbc_shortlist *heaviest)
{
    stbc_shortlist_clear(heaviest);
    stbc_proposal_draw(sources, proposal, set_up_dice(draws), draws,
                       &(stbc_picker){offer, heaviest, &heaviest->cutoff.score, cancel});
    stbc_shortlist_prune(heaviest);
}

#include "rare_event/proposal.h"

#include <string.h>

#include "base/error.h"

enum { HEAVY_ONE_IN = 8 };

stbc_status stbc_sources_init(stbc_sources *sources, const stbc_link *link, stbc_simd simd,
                              stbc_error *error)
{
    memset(sources, 0, sizeof *sources);
    sources->link = link;
    stbc_tilt_init(&sources->tilt, link, simd);
    stbc_mismatch_init(&sources->mismatch, link, &sources->tilt);
    if (stbc_moves_init(&sources->moves, link->constellation, link->code->symbols, error))
        return STBC_ERROR_MEMORY;
    sources->broad = stbc_broad_create(&sources->moves, link->code->symbols);
    sources->sieve = stbc_sieve_create(&sources->moves, &sources->tilt.gauge, simd);
    return sources->broad && sources->sieve ? STBC_OK : stbc_out_of_memory(error);
}

void stbc_sources_release(stbc_sources *sources)
{
    stbc_sieve_destroy(sources->sieve);
    stbc_broad_destroy(sources->broad);
    stbc_moves_release(&sources->moves);
}

stbc_proposal stbc_proposal_at(const stbc_sources *sources, int32_t snr_id)
{
    const stbc_link *link = sources->link;
    const double noise = stbc_link_noise_variance(link, snr_id),
                 signal = stbc_link_noise_variance(link, 0);
    const double estimate =
        stbc_channel_error_variance(&link->channel, link->code->tx_antennas, stbc_snr_db(snr_id));
    return (stbc_proposal){
        .variances = {stbc_settle(noise), stbc_settle(estimate),
                      stbc_settle(noise + signal * stbc_link_mismatch(link, snr_id))},
        .blend = stbc_blend_by_merit((double[STBC_TEMPERATURES]){0})};
}

static double heavy_share(const stbc_proposal *proposal)
{
    const bool any = proposal->weights && proposal->weights->below[proposal->heavy->count] > 0;
    return any ? 1.0 / HEAVY_ONE_IN : 0;
}

double stbc_proposal_sieve_share(const stbc_proposal *proposal)
{
    return proposal->sieved_one_in ? (1 - heavy_share(proposal)) / proposal->sieved_one_in : 0;
}

double stbc_proposal_broad_share(const stbc_proposal *proposal)
{
    return 1 - heavy_share(proposal) - stbc_proposal_sieve_share(proposal);
}

/* Differences that wait to be weighed together. */
typedef struct {
    stbc_gauge_batch batch;
    double probability[STBC_GAUGE_LANES]; /* within the difference's own kind of draw */
    double weights[STBC_GAUGE_LANES];     /* valid * bound */
} scales;

typedef struct {
    scales direct, passed;
    const stbc_sources *sources;
    const stbc_proposal *proposal;
    const stbc_picker *picker;

    stbc_dice direct_dice[STBC_GAUGE_LANES];
    bool from_heavy[STBC_GAUGE_LANES];

    int outer_count, passed_lanes[STBC_GAUGE_LANES];
    stbc_difference outer[STBC_BATCH];
    stbc_pick sieved[STBC_BATCH]; /* each weighs all its outliers so far, and is one of them */
} drawing;

static void add_broad(const stbc_sources *sources, const stbc_proposal *proposal,
                      const stbc_difference *difference, scales *to)
{
    static const stbc_difference zero;
    const int lane = to->batch.count;
    to->probability[lane] = stbc_broad_probability(sources->broad, &proposal->blend, difference,
                                                   (double[STBC_TEMPERATURES]){0});
    stbc_gauge_add(&to->batch, &sources->moves, difference);
    if (memcmp(difference, &zero, sizeof zero) == 0)
        to->batch.valid[lane] = 0;
}

static void weigh(const stbc_sources *sources, const stbc_proposal *proposal, scales *on)
{
    stbc_tilt_weigh(&sources->tilt, proposal->variances.both, &on->batch, on->weights);
}

static stbc_pick pick_of(const scales *on, int lane, double share)
{
    const double valid = on->batch.valid[lane];
    return (stbc_pick){on->batch.differences[lane],
                       .weight = stbc_settle(on->weights[lane] / (share * on->probability[lane])),
                       .bound = valid > 0 ? on->weights[lane] / valid : 0};
}

static bool is_outlier(const stbc_proposal *proposal, const scales *on, int lane)
{
    return proposal->cut > 0 && on->weights[lane] > proposal->outlier_level * on->probability[lane];
}

static bool is_sieved(const stbc_sources *sources, const stbc_proposal *proposal, const scales *on,
                      int lane)
{
    return is_outlier(proposal, on, lane) &&
           stbc_sieve_passes(sources->sieve, &on->batch.differences[lane], proposal->cut);
}

static bool is_listed(const stbc_proposal *proposal, const stbc_difference *difference)
{
    return proposal->heavy && stbc_heavy_contains(proposal->heavy, difference);
}

stbc_pick stbc_proposal_weigh(const stbc_sources *sources, const stbc_proposal *proposal,
                              const stbc_difference *difference)
{
    scales single = {.batch = {.count = 0}};
    add_broad(sources, proposal, difference, &single);
    weigh(sources, proposal, &single);
    stbc_pick pick = pick_of(&single, 0, stbc_proposal_broad_share(proposal));
    pick.sieved = is_sieved(sources, proposal, &single, 0);
    return pick;
}

static bool survives(const drawing *d, stbc_pick *pick)
{
    const double level = d->proposal->roulette_level;
    if (pick->weight <= stbc_dice_uniform(&pick->dice) * level)
        return false;
    pick->weight = fmax(pick->weight, level);
    return !d->picker->least_weight || pick->weight > *d->picker->least_weight;
}

static void finish_direct(drawing *d)
{
    const stbc_proposal *proposal = d->proposal;
    const double shares[] = {stbc_proposal_broad_share(proposal), heavy_share(proposal)};
    weigh(d->sources, proposal, &d->direct);
    for (int lane = 0; lane < d->direct.batch.count; lane++) {
        stbc_pick pick = pick_of(&d->direct, lane, shares[d->from_heavy[lane]]);
        pick.dice = d->direct_dice[lane];
        if (survives(d, &pick) &&
            (d->from_heavy[lane] || !(is_listed(proposal, &pick.difference) ||
                                      is_sieved(d->sources, proposal, &d->direct, lane))))
            d->picker->take(d->picker->context, &pick);
    }
    d->direct.batch.count = 0;
}

static void draw_directly(drawing *d, bool heavy, stbc_dice dice)
{
    const stbc_proposal *proposal = d->proposal;
    const int lane = d->direct.batch.count;
    stbc_difference difference;
    if (heavy) {
        d->direct.probability[lane] =
            stbc_heavy_draw(proposal->heavy, proposal->weights, &dice, &difference);
        stbc_gauge_add(&d->direct.batch, &d->sources->moves, &difference);
    } else {
        difference = stbc_broad_draw(d->sources->broad, &proposal->blend, &dice);
        add_broad(d->sources, proposal, &difference, &d->direct);
    }
    d->from_heavy[lane] = heavy;
    d->direct_dice[lane] = dice;
    if (d->direct.batch.count == STBC_GAUGE_LANES)
        finish_direct(d);
}

/* Each outlier replaces its draw's choice with its share of the weight so far. */
static void finish_passed(drawing *d)
{
    const scales *passed = &d->passed;
    weigh(d->sources, d->proposal, &d->passed);
    for (int i = 0; i < passed->batch.count; i++) {
        if (!is_outlier(d->proposal, passed, i) ||
            is_listed(d->proposal, &passed->batch.differences[i]))
            continue;
        stbc_pick *pick = &d->sieved[d->passed_lanes[i]];
        pick->weight += passed->weights[i];
        if (stbc_dice_uniform(&pick->dice) * pick->weight <= passed->weights[i]) {
            pick->difference = passed->batch.differences[i];
            pick->bound = passed->weights[i] / passed->batch.valid[i];
        }
    }
    d->passed.batch.count = 0;
}

static void take_passed(void *context, int lane, const stbc_difference *difference)
{
    drawing *d = context;
    d->passed_lanes[d->passed.batch.count] = lane;
    add_broad(d->sources, d->proposal, difference, &d->passed);
    if (d->passed.batch.count == STBC_GAUGE_LANES)
        finish_passed(d);
}

static void finish_sieving(drawing *d)
{
    const stbc_sieve *sieve = d->sources->sieve;
    stbc_sieve_run(sieve, d->outer, d->outer_count, d->proposal->cut, take_passed, d);
    finish_passed(d);
    for (int lane = 0; lane < d->outer_count; lane++) {
        stbc_pick *pick = &d->sieved[lane];
        if (pick->weight == 0)
            continue;
        pick->weight =
            stbc_settle(pick->weight / (stbc_proposal_sieve_share(d->proposal) *
                                        stbc_sieve_probability(sieve, &pick->difference)));
        if (survives(d, pick))
            d->picker->take(d->picker->context, pick);
    }
    d->outer_count = 0;
}

static void draw_by_sieve(drawing *d, stbc_dice dice)
{
    d->outer[d->outer_count] = stbc_sieve_draw(d->sources->sieve, &dice);
    d->sieved[d->outer_count++] = (stbc_pick){.dice = dice, .sieved = true};
    if (d->outer_count == STBC_BATCH)
        finish_sieving(d);
}

void stbc_proposal_draw(const stbc_sources *sources, const stbc_proposal *proposal, stbc_dice first,
                        uint64_t count, const stbc_picker *picker)
{
    drawing d = {.sources = sources, .proposal = proposal, .picker = picker};
    const bool any_heavy = heavy_share(proposal) > 0;
    for (; count > 0 && !stbc_cancelled(picker->cancel); count--, first.draw++) {
        stbc_dice dice = first;
        const uint32_t word = stbc_dice_word(&dice);
        const bool heavy = any_heavy && word % HEAVY_ONE_IN == 0;
        if (!heavy && proposal->sieved_one_in &&
            word / HEAVY_ONE_IN % (uint32_t)proposal->sieved_one_in == 0)
            draw_by_sieve(&d, dice);
        else
            draw_directly(&d, heavy, dice);
    }
    finish_direct(&d);
    if (d.outer_count > 0)
        finish_sieving(&d);
}

#include "rare_event/sampler.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "rare_event/contest.h"
#include "rare_event/pilot.h"
#include "rare_event/plan.h"

struct stbc_rare_event {
    stbc_planner planner;
    stbc_decoder *decoder;
};

stbc_status stbc_rare_event_create(stbc_rare_event **sampler, const stbc_link *link, stbc_simd simd,
                                   stbc_error *error)
{
    *sampler = NULL;
    stbc_rare_event *made = calloc(1, sizeof *made);
    if (!made)
        return stbc_out_of_memory(error);
    stbc_status status = stbc_planner_init(&made->planner, link, simd, error);
    if (status == STBC_OK)
        status = stbc_decoder_create(&made->decoder, STBC_DECODER_FAST, link->code,
                                     link->constellation, link->rx_antennas, error);
    if (status == STBC_OK)
        *sampler = made;
    else
        stbc_rare_event_destroy(made);
    return status;
}

void stbc_rare_event_destroy(stbc_rare_event *sampler)
{
    if (!sampler)
        return;
    stbc_decoder_destroy(sampler->decoder);
    stbc_planner_release(&sampler->planner);
    free(sampler);
}

double stbc_rare_event_rough_bound(const stbc_rare_event *sampler, int32_t snr_id)
{
    const stbc_proposal proposal = stbc_proposal_at(&sampler->planner.sources, snr_id);
    return stbc_pilot_weights(&sampler->planner.sources, &proposal).mean;
}

double stbc_rare_event_rough_union(const stbc_rare_event *sampler, int32_t snr_id)
{
    const stbc_proposal proposal = stbc_proposal_at(&sampler->planner.sources, snr_id);
    const double bound = stbc_rare_event_rough_bound(sampler, snr_id);
    return bound * stbc_pilot_tightness(&sampler->planner.sources, &proposal, bound);
}

static void score(const stbc_link *link, const stbc_error_event *event, stbc_tally *tally)
{
    uint64_t symbols = 0, bits = 0;
    for (int k = 0; k < link->code->symbols; k++) {
        symbols += event->sent[k] != event->decided[k];
        bits += (uint64_t)__builtin_popcount(event->sent[k] ^ event->decided[k]);
    }
    const double fer = event->weight, ber = fer * (double)bits / stbc_link_bits_per_frame(link);
    stbc_sum_add(&tally->sums[STBC_SUM_UNION_FER], fer);
    stbc_sum_add(&tally->sums[STBC_SUM_UNION_BER], ber);
    if (!event->confirmed)
        return;
    tally->frame_errors++;
    tally->symbol_errors += symbols;
    tally->symbol_errors_squared += symbols * symbols;
    tally->bit_errors += bits;
    tally->bit_errors_squared += bits * bits;
    tally->largest_ber_score = fmax(tally->largest_ber_score, ber);
    stbc_sum_add(&tally->sums[STBC_SUM_FER], fer);
    stbc_sum_add(&tally->sums[STBC_SUM_FER_SQUARED], fer * fer);
    const double ser = fer * (double)symbols / link->code->symbols;
    stbc_sum_add(&tally->sums[STBC_SUM_SER], ser);
    stbc_sum_add(&tally->sums[STBC_SUM_SER_SQUARED], ser * ser);
    stbc_sum_add(&tally->sums[STBC_SUM_BER], ber);
    stbc_sum_add(&tally->sums[STBC_SUM_BER_SQUARED], ber * ber);
}

typedef struct {
    stbc_contest contest;
    stbc_rare_event *sampler;
    const stbc_plan *plan;
    const stbc_event_observer *observer;
    stbc_tally *tally;
} run;

/* Makes the frame of a pick and decodes it. */
static void play_out(void *context, stbc_pick *pick)
{
    run *self = context;
    const stbc_sources *sources = &self->sampler->planner.sources;
    stbc_contest *contest = &self->contest;
    stbc_error_event event = {.weight = pick->weight / self->plan->score_unit};
    event.weight *= stbc_contest_draw(sources, self->plan->proposal.variances, pick, contest);
    event.confirmed = stbc_decoder_confirms(self->sampler->decoder, contest->channel,
                                            contest->received, contest->rival);
    memcpy(event.sent, contest->sent, sizeof event.sent);
    memcpy(event.decided, contest->rival, sizeof event.decided);
    score(sources->link, &event, self->tally);
    if (self->observer)
        self->observer->see(self->observer->context, &event);
}

stbc_status stbc_rare_event_run(stbc_rare_event *sampler, stbc_range range,
                                const stbc_cancel *cancel, const stbc_event_observer *observer,
                                stbc_tally *tally, stbc_error *error)
{
    const stbc_plan *at;
    const stbc_status status =
        stbc_plan_for(&sampler->planner, range.stream.snr_id, cancel, &at, error);
    if (status != STBC_OK)
        return status;
    stbc_decoder_set_cancel(sampler->decoder, cancel);
    run self = {.sampler = sampler, .plan = at, .observer = observer, .tally = tally};
    const stbc_dice first = {range.stream, STBC_PURPOSE_RARE_EVENT, .draw = range.first};
    stbc_proposal_draw(&sampler->planner.sources, &at->proposal, first, range.count,
                       &(stbc_picker){play_out, &self, .cancel = cancel});
    tally->frames += range.count;
    tally->nodes += stbc_decoder_take_nodes(sampler->decoder);
    tally->score_unit = at->score_unit;
    tally->unmet_score = at->unmet_score;
    return stbc_cancelled(cancel) ? stbc_fail(error, STBC_CANCELLED, "cancelled") : STBC_OK;
}

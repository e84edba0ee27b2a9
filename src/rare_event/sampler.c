#include "rare_event/sampler.h"

#include <stdlib.h>

#include "base/error.h"
#include "decode/triangle.h"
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
    return stbc_planner_rough_bound(&sampler->planner, snr_id);
}

static void pick_symbols(const stbc_moves *moves, const stbc_difference *difference,
                         stbc_dice *dice, stbc_error_event *event)
{
    for (int k = 0; k < moves->symbols; k++) {
        const int move = difference->moves[k];
        const int index = (int)(stbc_dice_uniform(dice) * moves->list[move].pair_count);
        const stbc_label_pair pair = stbc_move_pair(moves, move, index);
        event->sent[k] = pair.from;
        event->decided[k] = pair.to;
    }
}

/* H X(symbols). */
static void propagate(const stbc_frame_view *frame, const stbc_complex *symbols,
                      stbc_complex *image)
{
    stbc_complex codeword[STBC_MAX_TX * STBC_MAX_SLOTS];
    stbc_code_encode(frame->code, symbols, codeword);
    stbc_through_channel(frame, codeword, image);
}

/* Adds noise that reaches past the middle of `gap`, which is H dX. Along the gap, x deviations
 * are needed, and the excess is drawn as exponential. Gives the weight that turns this and the
 * channel's tilt exp(-x^2 / 2) into the Gaussian tail. */
static double add_noise(const stbc_complex *gap, int size, double noise_variance, stbc_dice *dice,
                        stbc_complex *received)
{
    double length2 = 0, along = 0;
    for (int i = 0; i < size; i++) {
        const stbc_complex noise = stbc_dice_gaussian(dice) * sqrt(noise_variance);
        received[i] += noise;
        length2 += stbc_abs2(gap[i]);
        along += creal(noise * conj(gap[i]));
    }
    const double length = sqrt(length2), deviation = sqrt(noise_variance / 2);
    const double x = length / (2 * deviation), rate = (x + sqrt(x * x + 4)) / 2;
    const double excess = stbc_dice_exponential(dice) / rate;
    for (int i = 0; length > 0 && i < size; i++)
        received[i] += gap[i] * (((x + excess) * deviation - along / length) / length);
    return stbc_settle(exp(excess * (rate - x - excess / 2)) / (rate * sqrt(2 * M_PI)));
}

/* Makes the frame of a candidate and decodes it. Uses `single` as working memory. */
static void play_out(stbc_rare_event *sampler, const stbc_plan *at,
                     const stbc_difference *difference, stbc_dice *dice, stbc_gauge_batch *single,
                     stbc_error_event *event)
{
    const stbc_link *link = sampler->planner.link;
    stbc_complex channel[STBC_MAX_RX * STBC_MAX_TX];
    single->count = 0;
    stbc_gauge_add(single, &sampler->planner.moves, difference);
    stbc_tilt_draw(&sampler->planner.tilt, at->noise_variance, single, dice, channel);
    pick_symbols(&sampler->planner.moves, difference, dice, event);

    stbc_complex symbols[STBC_MAX_SYMBOLS];
    stbc_complex gap[STBC_MAX_RX * STBC_MAX_SLOTS], received[STBC_MAX_RX * STBC_MAX_SLOTS];
    const stbc_frame_view frame = {link->code, link->rx_antennas, channel, received};
    stbc_difference_values(&sampler->planner.moves, difference, symbols);
    propagate(&frame, symbols, gap);
    for (int k = 0; k < link->code->symbols; k++)
        symbols[k] = link->constellation->points[event->sent[k]];
    propagate(&frame, symbols, received);
    event->weight *= add_noise(gap, link->rx_antennas * link->code->time_slots, at->noise_variance,
                               dice, received);
    event->confirmed = stbc_decoder_confirms(sampler->decoder, channel, received, event->decided);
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
    stbc_candidates picked = {.batch = {.count = 0}};
    stbc_gauge_batch single = {.count = 0};
    for (uint64_t done = 0; done < range.count && !stbc_cancelled(cancel);
         done += STBC_GAUGE_LANES) {
        const int count =
            range.count - done < STBC_GAUGE_LANES ? (int)(range.count - done) : STBC_GAUGE_LANES;
        const stbc_dice first = {range.stream, STBC_PURPOSE_RARE_EVENT, .draw = range.first + done};
        stbc_plan_pick(&sampler->planner, at, first, count, &picked);
        for (int lane = 0; lane < count; lane++) {
            stbc_dice *dice = &picked.dice[lane];
            if (picked.weights[lane] <= stbc_dice_uniform(dice) * at->roulette_level ||
                !stbc_plan_counts(at, &picked, lane))
                continue;
            stbc_error_event event = {.weight = fmax(picked.weights[lane], at->roulette_level) /
                                                at->score_unit};
            play_out(sampler, at, &picked.batch.differences[lane], dice, &single, &event);
            score(sampler->planner.link, &event, tally);
            if (observer)
                observer->see(observer->context, &event);
        }
    }
    tally->frames += range.count;
    tally->nodes += stbc_decoder_take_nodes(sampler->decoder);
    tally->score_unit = at->score_unit;
    return stbc_cancelled(cancel) ? stbc_fail(error, STBC_CANCELLED, "cancelled") : STBC_OK;
}

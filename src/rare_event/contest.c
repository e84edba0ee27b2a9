#include "rare_event/contest.h"

#include "decode/triangle.h"
#include "rare_event/noise.h"

enum { ENTRIES = STBC_MAX_TX * STBC_MAX_SLOTS };

/* Picks symbols that allow the difference, and encodes them. */
static void pick_symbols(const stbc_sources *sources, stbc_pick *pick, stbc_contest *contest,
                         stbc_complex *codeword)
{
    const stbc_moves *moves = &sources->moves;
    stbc_complex symbols[STBC_MAX_SYMBOLS];
    for (int k = 0; k < moves->symbols; k++) {
        const int move = pick->difference.moves[k];
        const int index = (int)(stbc_dice_uniform(&pick->dice) * moves->list[move].pair_count);
        const stbc_label_pair pair = stbc_move_pair(moves, move, index);
        contest->sent[k] = pair.from;
        contest->rival[k] = pair.to;
        symbols[k] = sources->link->constellation->points[pair.from];
    }
    stbc_code_encode(sources->link->code, symbols, codeword);
}

/* On a known channel the tilt is the noise's exp(-exponent), so only its weight stays.
 */
double stbc_contest_draw(const stbc_sources *sources, stbc_variances variances, stbc_pick *pick,
                         stbc_contest *contest)
{
    const stbc_link *link = sources->link;
    stbc_complex values[STBC_MAX_SYMBOLS], difference[ENTRIES], sent[ENTRIES];
    stbc_difference_values(&sources->moves, &pick->difference, values);
    stbc_code_encode(link->code, values, difference);
    if (!stbc_channel_is_known(&link->channel)) {
        pick_symbols(sources, pick, contest, sent);
        return stbc_mismatch_draw(&sources->mismatch, variances, sent, difference, &pick->dice,
                                  contest->channel, contest->received) /
               pick->bound;
    }
    contest->scratch.count = 0;
    stbc_gauge_add(&contest->scratch, &sources->moves, &pick->difference);
    stbc_tilt_draw(&sources->tilt, variances.noise, &contest->scratch, &pick->dice,
                   contest->channel);
    pick_symbols(sources, pick, contest, sent);

    stbc_complex gap[STBC_MAX_RX * STBC_MAX_SLOTS];
    const stbc_frame_view frame = {link->code, link->rx_antennas, contest->channel, NULL};
    stbc_through_channel(&frame, difference, gap);
    stbc_through_channel(&frame, sent, contest->received);
    return stbc_noise_exceed(gap, link->rx_antennas * link->code->time_slots, 0, variances.noise,
                             &pick->dice, contest->received)
        .weight;
}

#include "tally/rates.h"

#include <math.h>

static const double z = 1.959963984540054; /* the normal distribution's 97.5% point */
static const stbc_interval unknown = {NAN, 0, 1};

/* Wilson's score interval with continuity correction, for a share p > 0 of n trials. */
static stbc_interval score_interval(double p, double n)
{
    const double below = fmax(p - 0.5 / n, 0), above = fmin(p + 0.5 / n, 1);
    const double shift = z * z / (2 * n), shrink = 1 + 2 * shift;
    const double down = z * sqrt(below * (1 - below) / n + shift / (2 * n));
    const double up = z * sqrt(above * (1 - above) / n + shift / (2 * n));
    return (stbc_interval){p, fmax((below + shift - down) / shrink, 0),
                           fmin((above + shift + up) / shrink, 1)};
}

/* Bits and symbols fail in bursts. Take the number of independent trials that would give the
 * variance seen between frames: at most one per item, and one per frame where none was seen. */
static stbc_interval burst_interval(const stbc_tally *tally, uint64_t wrong, uint64_t squares,
                                    double items)
{
    const double frames = (double)tally->frames, rate = (double)wrong / (frames * items);
    const double variance = (double)squares / (frames * items * items) - rate * rate;
    const double seen = variance > 0 ? fmin(rate * (1 - rate) / variance, items) : 1;
    /* A few errors have seldom met the long bursts, so they earn only part of that. */
    const double errors = (double)tally->frame_errors;
    const double trials_per_frame = 1 + (seen - 1) * errors / (errors + 3);
    return score_interval(rate, frames * trials_per_frame);
}

static void count_rates(const stbc_tally *tally, const stbc_link *link, stbc_rates *rates)
{
    const double frames = (double)tally->frames;
    if (tally->frame_errors == 0) {
        /* The exact binomial limit. It holds for all three, however long the bursts are. */
        rates->fer = rates->ser = rates->ber = (stbc_interval){0, 0, -expm1(log(0.025) / frames)};
        return;
    }
    rates->fer = score_interval((double)tally->frame_errors / frames, frames);
    rates->ser = burst_interval(tally, tally->symbol_errors, tally->symbol_errors_squared,
                                link->code->symbols);
    rates->ber = burst_interval(tally, tally->bit_errors, tally->bit_errors_squared,
                                stbc_link_bits_per_frame(link));
}

static double mean_score(const stbc_tally *tally, stbc_sum_index sum)
{
    return stbc_sum_value(tally->sums[sum]) * tally->score_unit / (double)tally->frames;
}

/* The normal interval of a mean score. Until a draw scores, only a union bound is known: the one
 * that the draws give, or the set-up's, which is below twice the unit. */
static stbc_interval sampled_interval(const stbc_tally *tally, stbc_sum_index sum,
                                      stbc_sum_index squares, double union_bound)
{
    const double draws = (double)tally->frames, unit = tally->score_unit;
    const double mean = stbc_sum_value(tally->sums[sum]) / draws;
    if (mean == 0)
        return (stbc_interval){0, 0, fmin(fmax(union_bound, 2 * unit), 1)};
    const double variance = stbc_sum_value(tally->sums[squares]) / draws - mean * mean;
    const double half = z * sqrt(fmax(variance, 0) / draws);
    return (stbc_interval){mean * unit, fmax(mean - half, 0) * unit, (mean + half) * unit};
}

static void sample_rates(const stbc_tally *tally, stbc_rates *rates)
{
    rates->union_ber = mean_score(tally, STBC_SUM_UNION_BER);
    rates->union_fer = mean_score(tally, STBC_SUM_UNION_FER);
    rates->ser = sampled_interval(tally, STBC_SUM_SER, STBC_SUM_SER_SQUARED, rates->union_fer);
    rates->ber = sampled_interval(tally, STBC_SUM_BER, STBC_SUM_BER_SQUARED, rates->union_ber);
    rates->fer = sampled_interval(tally, STBC_SUM_FER, STBC_SUM_FER_SQUARED, rates->union_fer);

    const double sum = stbc_sum_value(tally->sums[STBC_SUM_BER]);
    const double squares = stbc_sum_value(tally->sums[STBC_SUM_BER_SQUARED]);
    rates->effective_samples = squares > 0 ? sum * sum / squares : 0;
    rates->largest_share = sum > 0 ? tally->largest_ber_score / sum : 0;
}

stbc_rates stbc_tally_rates(const stbc_tally *tally, const stbc_link *link)
{
    stbc_rates rates = {unknown, unknown, unknown, NAN, NAN, NAN, NAN, NAN, NAN};
    if (tally->frames == 0)
        return rates;
    rates.nodes_per_frame = (double)tally->nodes / (double)tally->frames;
    if (stbc_tally_is_sampled(tally))
        sample_rates(tally, &rates);
    else
        count_rates(tally, link, &rates);
    if (stbc_link_is_coded(link)) {
        rates.ser = (stbc_interval){NAN, NAN, NAN};
        rates.mean_iterations = (double)tally->iterations / (double)tally->frames;
    }
    return rates;
}

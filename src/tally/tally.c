#include "tally/tally.h"

#include <math.h>

static void add_exactly(stbc_sum *sum, stbc_sum term)
{
    sum->low += term.low;
    sum->high += term.high + (sum->low < term.low);
}

void stbc_sum_add(stbc_sum *sum, double term)
{
    const double units = rint(term * 0x1p32), high = floor(units * 0x1p-64);
    add_exactly(sum, (stbc_sum){(uint64_t)high, (uint64_t)(units - high * 0x1p64)});
}

double stbc_sum_value(stbc_sum sum)
{
    return (double)sum.high * 0x1p32 + (double)sum.low * 0x1p-32;
}

void stbc_tally_count_failure(stbc_tally *tally, uint64_t frame, uint64_t bits, uint64_t symbols)
{
    if (tally->frame_errors < STBC_KEPT_FAILURES)
        tally->failed_frames[tally->frame_errors] = frame;
    tally->frame_errors++;
    tally->symbol_errors += symbols;
    tally->symbol_errors_squared += symbols * symbols;
    tally->bit_errors += bits;
    tally->bit_errors_squared += bits * bits;
}

bool stbc_tally_can_add(const stbc_tally *a, const stbc_tally *b)
{
    return a->frames == 0 || b->frames == 0 || a->score_unit == b->score_unit;
}

void stbc_tally_add(stbc_tally *tally, const stbc_tally *later)
{
    for (uint64_t i = 0; i < later->frame_errors && tally->frame_errors + i < STBC_KEPT_FAILURES;
         i++)
        tally->failed_frames[tally->frame_errors + i] = later->failed_frames[i];
    tally->frames += later->frames;
    tally->frame_errors += later->frame_errors;
    tally->symbol_errors += later->symbol_errors;
    tally->bit_errors += later->bit_errors;
    tally->bit_errors_squared += later->bit_errors_squared;
    tally->symbol_errors_squared += later->symbol_errors_squared;
    tally->iterations += later->iterations;
    tally->undetected_errors += later->undetected_errors;
    tally->nodes += later->nodes;
    tally->cpu_seconds += later->cpu_seconds;

    tally->score_unit = fmax(tally->score_unit, later->score_unit);
    tally->largest_ber_score = fmax(tally->largest_ber_score, later->largest_ber_score);
    tally->unmet_score = fmax(tally->unmet_score, later->unmet_score);
    for (int i = 0; i < STBC_SUMS; i++)
        add_exactly(&tally->sums[i], later->sums[i]);
}

/* With s of K symbols and b >= s bits wrong, s^2 is at most K s, and at most b^2 - 3 (b - s). */
void stbc_tally_bound_symbol_squares(stbc_tally *tally, const stbc_link *link)
{
    const uint64_t by_symbols = (uint64_t)link->code->symbols * tally->symbol_errors;
    const uint64_t by_bits =
        tally->bit_errors_squared - 3 * (tally->bit_errors - tally->symbol_errors);
    tally->symbol_errors_squared = by_bits < by_symbols ? by_bits : by_symbols;
    const int bits = link->constellation->bits;
    stbc_sum_add(&tally->sums[STBC_SUM_SER_SQUARED],
                 fmin(stbc_sum_value(tally->sums[STBC_SUM_FER_SQUARED]),
                      bits * bits * stbc_sum_value(tally->sums[STBC_SUM_BER_SQUARED])));
}

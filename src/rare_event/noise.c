#include "rare_event/noise.h"

/* Draws a standard Gaussian above x >= 0, as x plus an exponential. */
static double far_tail(double x, stbc_dice *dice, stbc_excess *odds)
{
    const double rate = (x + sqrt(x * x + 4)) / 2, excess = stbc_dice_exponential(dice) / rate;
    const double weight = exp(excess * (rate - x - excess / 2)) / (rate * sqrt(2 * M_PI));
    *odds = (stbc_excess){stbc_settle(weight), x * x / 2};
    return x + excess;
}

/* The same above x < 0, where most are. */
static double near_tail(double x, stbc_dice *dice, stbc_excess *odds)
{
    *odds = (stbc_excess){stbc_settle(erfc(x * M_SQRT1_2) / 2), 0};
    for (;;) {
        const double drawn = M_SQRT2 * creal(stbc_dice_gaussian(dice));
        if (drawn > x)
            return drawn;
    }
}

/* Along the gap, x deviations are needed. */
stbc_excess stbc_noise_exceed(const stbc_complex *gap, int size, double extra, double variance,
                              stbc_dice *dice, stbc_complex *received)
{
    double length2 = 0, along = 0;
    for (int i = 0; i < size; i++) {
        const stbc_complex noise = stbc_dice_gaussian(dice) * sqrt(variance);
        received[i] += noise;
        length2 += stbc_abs2(gap[i]);
        along += creal(noise * conj(gap[i]));
    }
    const double length = sqrt(length2), deviation = sqrt(variance / 2);
    const double x = length > 0 ? (length + extra / length) / (2 * deviation) : 0;
    stbc_excess odds;
    const double reached = (x < 0 ? near_tail : far_tail)(x, dice, &odds);
    for (int i = 0; length > 0 && i < size; i++)
        received[i] += gap[i] * ((reached * deviation - along / length) / length);
    return odds;
}

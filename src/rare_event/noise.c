#include "rare_event/noise.h"

/* Along the gap, x deviations are needed, and the excess is drawn as exponential. */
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
    const double rate = (x + sqrt(x * x + 4)) / 2, excess = stbc_dice_exponential(dice) / rate;
    for (int i = 0; length > 0 && i < size; i++)
        received[i] += gap[i] * (((x + excess) * deviation - along / length) / length);
    return (stbc_excess){
        x, stbc_settle(exp(excess * (rate - x - excess / 2)) / (rate * sqrt(2 * M_PI)))};
}

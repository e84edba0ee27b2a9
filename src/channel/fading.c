#include "channel/fading.h"

#include <math.h>

const char *const stbc_fading_names[STBC_FADING_MODELS] = {"rayleigh", "rician"};

enum { SIDE = 8 };
_Static_assert(SIDE == (int)STBC_MAX_TX && SIDE == (int)STBC_MAX_RX && SIDE == (int)STBC_MAX_SLOTS,
               "one routine factors all three correlations");

bool stbc_channel_is_known(const stbc_channel *channel)
{
    return channel->csi_error == 0 && channel->doppler == 0;
}

static double k_factor(const stbc_channel *channel)
{
    return channel->model == STBC_RICIAN ? pow(10, channel->k_factor_db / 10) : 0;
}

double stbc_channel_scattered_share(const stbc_channel *channel)
{
    return 1 / (k_factor(channel) + 1);
}

/* 1 - J0(x), by its series while that converges fast. */
double stbc_channel_decorrelation(const stbc_channel *channel, int lag)
{
    const double x = 2 * M_PI * channel->doppler * lag;
    if (x > 2)
        return 1 - j0(x);
    double sum = 0;
    for (int n = 12; n > 0; n--)
        sum = (1 - sum) * x * x / (4 * n * n);
    return sum;
}

/* The Cholesky factor of the correlation matrix by_lag[|i - j|], which may be singular. The first
 * n rows do not depend on the later ones, so one factor serves every size. */
static void factor_correlation(const double by_lag[SIDE], double lower[SIDE][SIDE])
{
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j <= i; j++) {
            double rest = by_lag[i - j];
            for (int k = 0; k < j; k++)
                rest -= lower[i][k] * lower[j][k];
            if (i == j) /* dividing by a pivot that is mostly rounding error would spread it */
                lower[i][i] = rest > 1e-13 ? sqrt(rest) : 0;
            else
                lower[i][j] = lower[j][j] > 0 ? rest / lower[j][j] : 0;
        }
}

static void factor_exponential(double correlation, double lower[SIDE][SIDE])
{
    double by_lag[SIDE] = {1};
    for (int lag = 1; lag < SIDE; lag++)
        by_lag[lag] = by_lag[lag - 1] * correlation;
    factor_correlation(by_lag, lower);
}

void stbc_channel_factorise(const stbc_channel *channel, int tx_antennas,
                            stbc_channel_factors *factors)
{
    *factors = (stbc_channel_factors){0};
    factor_exponential(channel->rx_correlation, factors->rx_factor);

    double jakes[SIDE];
    for (int lag = 0; lag < SIDE; lag++)
        jakes[lag] = j0(2 * M_PI * channel->doppler * lag);
    factor_correlation(jakes, factors->time_factor);

    double power[STBC_MAX_TX], total = 0, lower[SIDE][SIDE] = {{0}};
    for (int i = 0; i < tx_antennas; i++) {
        power[i] = pow(10, channel->tx_gain_db[i] / 10);
        total += power[i];
    }
    factor_exponential(channel->tx_correlation, lower);
    const double k = k_factor(channel);
    for (int i = 0; i < tx_antennas; i++) {
        const double scattered = sqrt(power[i] * tx_antennas / total / (k + 1));
        factors->mean[i] = scattered * sqrt(k);
        for (int j = 0; j <= i; j++)
            factors->tx_factor[j][i] = scattered * lower[i][j];
    }
}

/* The least eigenvalue of the mean Gram matrix of the real equivalent channel. */
#include <math.h>

#include "link/link.h"

typedef struct {
    int size;
    double at[STBC_MAX_REALS][STBC_MAX_REALS];
} gram;

/* Adds weight Re <row A_i, row A_j>. */
static void add_row(gram *sum, const stbc_link *link, const stbc_complex *row, double weight)
{
    const stbc_code *code = link->code;
    const int stride = 2 / link->constellation->axes;
    for (int t = 0; t < code->time_slots; t++) {
        stbc_complex image[STBC_MAX_REALS] = {0};
        for (int i = 0; i < sum->size; i++) {
            for (int a = 0; a < code->tx_antennas; a++)
                image[i] += row[a] * stbc_code_weight(code, stride * i)[a * code->time_slots + t];
            for (int j = 0; j <= i; j++)
                sum->at[i][j] += weight * creal(image[i] * conj(image[j]));
        }
    }
}

static bool exceeds(gram rest, double level)
{
    for (int k = 0; k < rest.size; k++) {
        const double pivot = rest.at[k][k] - level;
        if (!(pivot > 0))
            return false;
        for (int i = k + 1; i < rest.size; i++)
            for (int j = k + 1; j <= i; j++)
                rest.at[i][j] -= rest.at[i][k] * rest.at[j][k] / pivot;
    }
    return true;
}

double stbc_link_least_gain(const stbc_link *link, bool with_sight)
{
    stbc_channel_factors factors;
    stbc_channel_factorise(&link->channel, link->code->tx_antennas, link->rx_antennas, &factors);
    gram mean = {.size = link->code->symbols * link->constellation->axes};
    for (int i = 0; i < link->code->tx_antennas; i++)
        add_row(&mean, link, factors.tx_factor.at[i], 1);
    for (int r = 0; with_sight && r < link->rx_antennas; r++)
        add_row(&mean, link, factors.mean.at[r], 1.0 / link->rx_antennas);

    double trace = 0;
    for (int i = 0; i < mean.size; i++)
        trace += mean.at[i][i];
    double low = 1e-12 * trace, high = trace;
    if (!exceeds(mean, low))
        return 0;
    while (high > 1.01 * low) {
        const double middle = sqrt(low * high);
        *(exceeds(mean, middle) ? &low : &high) = middle;
    }
    return low;
}

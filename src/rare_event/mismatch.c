#include "rare_event/mismatch.h"

#include <stdlib.h>

#include "rare_event/noise.h"

/* A row is a linear function of z: one unit Gaussian per mode, and then a constant 1. */
enum { TERMS = STBC_MAX_TX + 1, MOST_STEPS = 40 };

typedef struct {
    stbc_complex at[TERMS][STBC_MAX_SLOTS];
} linear_row;

typedef struct {
    stbc_complex at[TERMS][TERMS];
} form; /* Hermitian, by its lower triangle */

/* One kind of receive antenna, for one pair of codewords. */
typedef struct {
    stbc_complex sight[STBC_MAX_TX]; /* by mode */
    double spread[STBC_MAX_TX];      /* h is sight + spread z, by mode */
    linear_row gap, mean_residual;   /* d and E[w | h] */
    stbc_square colour;              /* w is its mean plus n colour^H, for white n of variance 1 */
    linear_row white_gap;            /* d colour */
    form first, second; /* ln E[exp(lambda Q) | h] = -z (lambda first - lambda^2 second) z^H */
    form factor;        /* L D L^H of the tilted density's exponent, with D on the diagonal */
} antenna;

void stbc_mismatch_init(stbc_mismatch *mismatch, const stbc_link *link, const stbc_tilt *tilt)
{
    const int tx = link->code->tx_antennas, slots = link->code->time_slots;
    *mismatch = (stbc_mismatch){.tilt = tilt, .tx_antennas = tx, .time_slots = slots};
    stbc_square by_antenna = {0};
    for (int a = 0; a < tx; a++) {
        mismatch->modes.at[a][a] = 1;
        for (int i = 0; i < tx; i++)
            by_antenna.at[a][i] = conj(tilt->projection.entries[i][a]);
    }
    stbc_square_orthogonalise(by_antenna, tx, &mismatch->modes, mismatch->powers);
    for (int k = 0; k < tx; k++)
        mismatch->powers[k] *= mismatch->powers[k];

    /* In terms of 1 - correlation, nothing cancels on a slow channel. */
    double apart[STBC_MAX_SLOTS], from_slot[STBC_MAX_SLOTS] = {0}, overall = 0;
    for (int lag = 0; lag < slots; lag++)
        apart[lag] = stbc_channel_decorrelation(&link->channel, lag);
    for (int t = 0; t < slots; t++) {
        for (int u = 0; u < slots; u++)
            from_slot[t] += apart[abs(t - u)] / slots;
        overall += from_slot[t] / slots;
    }
    mismatch->mean_variance = 1 - overall;
    for (int t = 0; t < slots; t++) {
        mismatch->with_mean[t] = overall - from_slot[t];
        for (int u = 0; u < slots; u++)
            mismatch->drift[t][u] = from_slot[t] + from_slot[u] - overall - apart[abs(t - u)];
    }
}

static stbc_square by_mode(const stbc_mismatch *mismatch, const stbc_complex *codeword)
{
    stbc_square rotated = {0};
    for (int k = 0; k < mismatch->tx_antennas; k++)
        for (int a = 0; a < mismatch->tx_antennas; a++)
            for (int t = 0; t < mismatch->time_slots; t++)
                rotated.at[k][t] +=
                    mismatch->modes.at[k][a] * codeword[a * mismatch->time_slots + t];
    return rotated;
}

/* Adds what mode k gives to d and w. The true gain in slot t is h plus an error, which is partly
 * known from h. */
static void add_mode(const stbc_mismatch *mismatch, double power, double estimate, int k,
                     const stbc_complex *sent, const stbc_complex *difference, antenna *row,
                     stbc_square *covariance)
{
    const int slots = mismatch->time_slots;
    const double spread = row->spread[k] = sqrt(mismatch->mean_variance * power + estimate);
    double known[STBC_MAX_SLOTS];
    for (int t = 0; t < slots; t++) {
        known[t] = spread > 0 ? (mismatch->with_mean[t] * power - estimate) / spread : 0;
        row->gap.at[k][t] = spread * difference[t];
        row->gap.at[mismatch->tx_antennas][t] += row->sight[k] * difference[t];
        row->mean_residual.at[k][t] = known[t] * sent[t];
        for (int u = 0; u <= t; u++)
            covariance->at[t][u] +=
                (mismatch->drift[t][u] * power + estimate - known[t] * known[u]) * conj(sent[t]) *
                sent[u];
    }
}

static stbc_complex product(const stbc_complex *a, const stbc_complex *b, int count)
{
    stbc_complex sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * conj(b[i]);
    return sum;
}

static void describe(const stbc_mismatch *mismatch, const stbc_row_kind *kind,
                     stbc_variances variances, const stbc_square *sent,
                     const stbc_square *difference, antenna *row)
{
    const int tx = mismatch->tx_antennas, slots = mismatch->time_slots;
    const stbc_complex *sight = mismatch->tilt->projection.entries[kind->sight_row];
    row->gap = row->mean_residual = row->white_gap = (linear_row){0};
    stbc_square covariance = {0};
    for (int t = 0; t < slots; t++)
        covariance.at[t][t] = variances.noise;
    for (int k = 0; k < tx; k++) {
        row->sight[k] =
            kind->sight_row ? kind->sight * product(sight, mismatch->modes.at[k], tx) : 0;
        add_mode(mismatch, kind->scatter * kind->scatter * mismatch->powers[k], variances.estimate,
                 k, sent->at[k], difference->at[k], row, &covariance);
    }
    row->colour = stbc_square_root(&covariance, slots, 1e-14 * (variances.both - variances.noise));
    for (int i = 0; i <= tx; i++) {
        const stbc_complex *gap = row->gap.at[i], *mean = row->mean_residual.at[i];
        for (int t = 0; t < slots; t++)
            for (int u = 0; u <= t; u++)
                row->white_gap.at[i][u] += gap[t] * row->colour.at[t][u];
        for (int j = 0; j <= i; j++) {
            row->first.at[i][j] = product(gap, row->gap.at[j], slots) -
                                  product(mean, row->gap.at[j], slots) -
                                  product(gap, row->mean_residual.at[j], slots);
            row->second.at[i][j] = product(row->white_gap.at[i], row->white_gap.at[j], slots);
        }
    }
}

/* Factors the tilted density, and gives -ln E exp(lambda Q); -infinity if there is no such mean. */
static double tilt_antenna(antenna *row, int tx, double lambda)
{
    form *factor = &row->factor;
    double volume = 1;
    for (int i = 0; i <= tx; i++) {
        stbc_complex scaled[TERMS];
        for (int j = 0; j <= i; j++) {
            scaled[j] = lambda * (row->first.at[i][j] - lambda * row->second.at[i][j]) +
                        (i == j && i < tx) - product(scaled, factor->at[j], j);
            factor->at[i][j] = i == j ? creal(scaled[j]) : scaled[j] / creal(factor->at[j][j]);
        }
        if (i < tx && !(creal(factor->at[i][i]) > 0))
            return -INFINITY;
        volume *= i < tx ? creal(factor->at[i][i]) : 1;
    }
    return stbc_settle(log(volume) + creal(factor->at[tx][tx]));
}

static double tilt_all(const stbc_mismatch *mismatch, antenna *rows, double lambda)
{
    double exponent = 0;
    for (int i = 0; i < mismatch->tilt->kinds; i++)
        exponent +=
            mismatch->tilt->kind[i].rows * tilt_antenna(&rows[i], mismatch->tx_antennas, lambda);
    return exponent;
}

/* Any lambda with a mean is unbiased. Chernoff's exponent is concave in it, and its top is best. */
static void tilt_best(const stbc_mismatch *mismatch, antenna *rows, double lambda)
{
    double best = tilt_all(mismatch, rows, lambda);
    while (best == -INFINITY && lambda > 0)
        best = tilt_all(mismatch, rows, lambda /= 2);
    static const double ratios[] = {1 / 1.5, 1.5, 1 / 1.2, 1.2, 1 / 1.07, 1.07};
    for (size_t i = 0; i < STBC_COUNT(ratios); i++)
        for (int step = 0; step < MOST_STEPS; step++) {
            const double exponent = tilt_all(mismatch, rows, lambda * ratios[i]);
            if (!(exponent > best + 0.01))
                break;
            best = exponent;
            lambda *= ratios[i];
        }
    tilt_all(mismatch, rows, lambda);
}

/* Gives the logarithm of z's own density over the one that it was drawn from. */
static double draw_terms(const antenna *row, int tx, stbc_dice *dice, stbc_complex *z)
{
    double log_ratio = 0, volume = 1;
    z[tx] = 1;
    for (int k = tx - 1; k >= 0; k--) {
        const stbc_complex unit = stbc_dice_gaussian(dice);
        z[k] = unit / sqrt(creal(row->factor.at[k][k]));
        for (int i = k + 1; i <= tx; i++)
            z[k] -= z[i] * row->factor.at[i][k];
        log_ratio += stbc_abs2(unit) - stbc_abs2(z[k]);
        volume *= creal(row->factor.at[k][k]);
    }
    return log_ratio - log(volume);
}

static stbc_complex evaluate(const linear_row *function, const stbc_complex *z, int tx, int slot)
{
    stbc_complex sum = 0;
    for (int i = 0; i <= tx; i++)
        sum += z[i] * function->at[i][slot];
    return sum;
}

/* Writes one antenna's h, its y without the white part of w, and its whitened gap. Gives what
 * stbc_noise_exceed() needs beyond that gap. */
static double place_row(const stbc_mismatch *mismatch, const antenna *row, const stbc_square *sent,
                        const stbc_complex *z, stbc_complex *h, stbc_complex *y, stbc_complex *gap)
{
    const int tx = mismatch->tx_antennas;
    stbc_complex gains[STBC_MAX_TX];
    for (int k = 0; k < tx; k++)
        gains[k] = row->sight[k] + row->spread[k] * z[k];
    for (int a = 0; a < tx; a++) {
        h[a] = 0;
        for (int k = 0; k < tx; k++)
            h[a] += gains[k] * mismatch->modes.at[k][a];
    }
    double extra = 0;
    for (int t = 0; t < mismatch->time_slots; t++) {
        const stbc_complex d = evaluate(&row->gap, z, tx, t);
        y[t] = evaluate(&row->mean_residual, z, tx, t);
        gap[t] = evaluate(&row->white_gap, z, tx, t);
        extra += stbc_abs2(d) - 2 * creal(y[t] * conj(d)) - stbc_abs2(gap[t]);
        for (int k = 0; k < tx; k++)
            y[t] += gains[k] * sent->at[k][t];
    }
    return extra;
}

double stbc_mismatch_draw(const stbc_mismatch *mismatch, stbc_variances variances,
                          const stbc_complex *sent, const stbc_complex *difference, stbc_dice *dice,
                          stbc_complex *channel, stbc_complex *received)
{
    const stbc_tilt *tilt = mismatch->tilt;
    const int tx = mismatch->tx_antennas, slots = mismatch->time_slots, rx = tilt->rx_antennas;
    const stbc_square x = by_mode(mismatch, sent), delta = by_mode(mismatch, difference);
    antenna kinds[STBC_MAX_RX];
    for (int i = 0; i < tilt->kinds; i++)
        describe(mismatch, &tilt->kind[i], variances, &x, &delta, &kinds[i]);
    tilt_best(mismatch, kinds, 1 / (2 * variances.both));

    stbc_complex gap[STBC_MAX_RX * STBC_MAX_SLOTS], white[STBC_MAX_RX * STBC_MAX_SLOTS] = {0};
    double log_weight = 0, extra = 0;
    for (int r = 0; r < rx; r++) {
        const antenna *row = &kinds[r % tilt->kinds];
        stbc_complex z[TERMS];
        log_weight += draw_terms(row, tx, dice, z);
        extra += place_row(mismatch, row, &x, z, channel + r * tx, received + r * slots,
                           gap + r * slots);
    }
    const stbc_excess excess = stbc_noise_exceed(gap, rx * slots, extra, 1, dice, white);
    for (int r = 0; r < rx; r++)
        for (int t = 0; t < slots; t++)
            received[r * slots + t] +=
                product(white + r * slots, kinds[r % tilt->kinds].colour.at[t], t + 1);
    return excess.weight * stbc_settle(exp(log_weight - excess.exponent));
}

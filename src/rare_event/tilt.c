#include "rare_event/tilt.h"

#include <string.h>

/* Fully correlated antennas leave rows with no scatter at all; this spares them a special case. */
static const double least_scatter = 1e-15;

static bool has_equal_rows(const stbc_square *matrix, int rows)
{
    for (int r = 1; r < rows; r++)
        for (int a = 0; a < STBC_MAX_TX; a++)
            if (matrix->at[r][a] != matrix->at[0][a])
                return false;
    return true;
}

void stbc_tilt_init(stbc_tilt *tilt, const stbc_link *link, stbc_simd simd)
{
    const int tx = link->code->tx_antennas, rx = link->rx_antennas;
    const stbc_channel *channel = &link->channel;
    stbc_channel_factors factors;
    stbc_channel_factorise(channel, tx, rx, &factors);

    /* If all antennas see one line of sight, only their shares of it need to be rotated. */
    const bool shared = has_equal_rows(&factors.mean, rx);
    stbc_square shares = {0};
    for (int r = 0; r < rx; r++)
        shares.at[r][0] = 1;
    double scatters[STBC_SIDE];
    stbc_square_orthogonalise(factors.rx_factor, rx, shared ? &shares : &factors.mean, scatters);

    const int sights = channel->model == STBC_RAYLEIGH ? 0 : shared ? 1 : rx;
    tilt->projection = (stbc_projection){.rows = tx + sights};
    memcpy(tilt->projection.entries, &factors.tx_factor, sizeof factors.tx_factor);
    memcpy(tilt->projection.entries[tx], &factors.mean, sizeof factors.mean);
    stbc_gauge_init(&tilt->gauge, link->code, &tilt->projection, simd);

    const bool alike =
        shared && channel->rx_correlation == 0 && !channel->rx_correlation_matrix.rows;
    tilt->rx_antennas = rx;
    tilt->kinds = alike ? 1 : rx;
    for (int r = 0; r < tilt->kinds; r++)
        tilt->kind[r] = (stbc_row_kind){shares.at[r][0], fmax(scatters[r], least_scatter),
                                        sights ? tx + r % sights : 0, alike ? rx : 1};
}

static double ridge_for(const stbc_row_kind *kind, double noise_variance)
{
    return 4 * noise_variance / (kind->scatter * kind->scatter);
}

/* A row contributes exp(-|sight / scatter|^2 pivot of its sight / ridge) / volume. */
static void apply_rows(const stbc_row_kind *kind, double ridge, const stbc_reading *reading,
                       int count, double *restrict weights)
{
    double per_row[STBC_GAUGE_LANES];
    for (int lane = 0; lane < count; lane++)
        per_row[lane] = 1 / reading->volume[lane];
    const double decay = stbc_abs2(kind->sight / kind->scatter) / ridge;
    for (int lane = 0; kind->sight_row && lane < count; lane++)
        per_row[lane] *= stbc_settle(exp(-decay * reading->pivots[kind->sight_row][lane]));
    for (int r = 0; r < kind->rows; r++)
        for (int lane = 0; lane < count; lane++)
            weights[lane] *= per_row[lane];
}

void stbc_tilt_weigh(const stbc_tilt *tilt, double noise_variance, stbc_gauge_batch *batch,
                     double weights[STBC_GAUGE_LANES])
{
    const stbc_gauge *gauge = &tilt->gauge;
    gauge->kernels.encode(gauge, batch);
    memcpy(weights, batch->valid, sizeof batch->valid);
    for (const stbc_row_kind *kind = tilt->kind; kind < tilt->kind + tilt->kinds; kind++) {
        const double ridge = ridge_for(kind, noise_variance);
        stbc_reading reading;
        gauge->kernels.read(gauge, ridge, batch, NULL, &reading);
        apply_rows(kind, ridge, &reading, batch->count, weights);
    }
}

void stbc_tilt_judge(const void *context, const stbc_reading *reading, const double *valid,
                     int count, double *scores)
{
    const stbc_tilt_judge_context *given = context;
    const stbc_tilt *tilt = given->tilt;
    const int sights = tilt->gauge.rows - tilt->gauge.square_rows;
    memcpy(scores, valid, STBC_GAUGE_LANES * sizeof *scores);
    for (int r = 0; r < (sights > 1 ? sights : 1); r++) {
        const stbc_row_kind uncorrelated = {1, 1, tilt->kind[r].sight_row,
                                            sights > 1 ? 1 : tilt->rx_antennas};
        apply_rows(&uncorrelated, given->ridge, reading, count, scores);
    }
}

/* In the basis of the orthogonal rows, the tilted g has independent coordinates of variance
 * ridge / pivot; the line of sight's own coordinate is fixed. */
static void draw_row(const stbc_tilt *tilt, const stbc_row_kind *kind, double ridge,
                     const stbc_reading *reading, stbc_dice *dice, stbc_complex *row)
{
    const int tx = tilt->gauge.square_rows;
    stbc_complex g[STBC_MAX_TX];
    for (int i = 0; i < tx; i++) {
        g[i] = stbc_dice_gaussian(dice) * (kind->scatter * sqrt(ridge / reading->pivots[i][0]));
        for (int j = 0; j < i; j++)
            g[j] += g[i] * reading->mix[i][j];
    }
    for (int j = 0; kind->sight_row && j < tx; j++)
        g[j] += kind->sight * reading->mix[kind->sight_row][j];
    for (int antenna = 0; antenna < tx; antenna++) {
        row[antenna] = 0;
        for (int i = 0; i < tx; i++)
            row[antenna] += g[i] * tilt->projection.entries[i][antenna];
        if (kind->sight_row)
            row[antenna] += kind->sight * tilt->projection.entries[kind->sight_row][antenna];
    }
}

void stbc_tilt_draw(const stbc_tilt *tilt, double noise_variance, stbc_gauge_batch *batch,
                    stbc_dice *dice, stbc_complex *channel)
{
    const stbc_gauge *gauge = &tilt->gauge;
    gauge->kernels.encode(gauge, batch);
    for (const stbc_row_kind *kind = tilt->kind; kind < tilt->kind + tilt->kinds; kind++) {
        const double ridge = ridge_for(kind, noise_variance);
        stbc_reading reading;
        gauge->kernels.read(gauge, ridge, batch, NULL, &reading);
        for (int r = 0; r < kind->rows; r++, channel += gauge->square_rows)
            draw_row(tilt, kind, ridge, &reading, dice, channel);
    }
}

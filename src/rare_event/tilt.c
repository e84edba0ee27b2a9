#include "rare_event/tilt.h"

#include <string.h>

enum { JACOBI_SWEEPS = 12, SIGHT = STBC_MAX_RX };

/* Fully correlated antennas leave rows with no scatter at all; this spares them a special case. */
static const double least_scatter = 1e-15;

/* A row of rx_factor, then its share of the line of sight. */
typedef double antenna_row[STBC_MAX_RX + 1];

static double row_product(const antenna_row a, const antenna_row b)
{
    double sum = 0;
    for (int i = 0; i < STBC_MAX_RX; i++)
        sum += a[i] * b[i];
    return sum;
}

/* One Jacobi rotation: afterwards the two rows fade independently. */
static void decorrelate(antenna_row a, antenna_row b)
{
    const double product = row_product(a, b);
    if (fabs(product) < 1e-18)
        return;
    const double cotangent = (row_product(b, b) - row_product(a, a)) / (2 * product);
    const double tangent =
        copysign(1, cotangent) / (fabs(cotangent) + sqrt(1 + cotangent * cotangent));
    const double cosine = 1 / sqrt(1 + tangent * tangent), sine = cosine * tangent;
    for (int i = 0; i <= SIGHT; i++) {
        const double first = a[i];
        a[i] = cosine * first - sine * b[i];
        b[i] = sine * first + cosine * b[i];
    }
}

static void find_row_kinds(stbc_tilt *tilt, const stbc_channel_factors *factors)
{
    antenna_row rows[STBC_MAX_RX];
    for (int r = 0; r < tilt->rx_antennas; r++) {
        memcpy(rows[r], factors->rx_factor[r], sizeof factors->rx_factor[r]);
        rows[r][SIGHT] = 1;
    }
    for (int sweep = 0; sweep < JACOBI_SWEEPS; sweep++)
        for (int r = 0; r < tilt->rx_antennas; r++)
            for (int other = 0; other < r; other++)
                decorrelate(rows[other], rows[r]);
    tilt->kinds = tilt->rx_antennas;
    for (int r = 0; r < tilt->rx_antennas; r++)
        tilt->kind[r] = (stbc_row_kind){
            rows[r][SIGHT], fmax(sqrt(row_product(rows[r], rows[r])), least_scatter), 1};
}

void stbc_tilt_init(stbc_tilt *tilt, const stbc_link *link, stbc_simd simd)
{
    const int tx = link->code->tx_antennas;
    stbc_channel_factors factors;
    stbc_channel_factorise(&link->channel, tx, &factors);
    tilt->projection = (stbc_projection){.rows = tx + (link->channel.model == STBC_RICIAN)};
    memcpy(tilt->projection.entries, factors.tx_factor, sizeof factors.tx_factor);
    memcpy(tilt->projection.entries[tx], factors.mean, sizeof factors.mean);
    stbc_gauge_init(&tilt->gauge, link->code, &tilt->projection, simd);

    tilt->rx_antennas = link->rx_antennas;
    tilt->kinds = 1;
    tilt->kind[0] = (stbc_row_kind){1, 1, link->rx_antennas};
    if (link->channel.rx_correlation != 0)
        find_row_kinds(tilt, &factors);
}

static double ridge_for(const stbc_row_kind *kind, double noise_variance)
{
    return 4 * noise_variance / (kind->scatter * kind->scatter);
}

/* A row contributes exp(-(sight / scatter)^2 last pivot / ridge) / volume. */
static void apply_rows(const stbc_gauge *gauge, const stbc_row_kind *kind, double ridge,
                       const stbc_reading *reading, int count, double *restrict weights)
{
    double per_row[STBC_GAUGE_LANES];
    for (int lane = 0; lane < count; lane++)
        per_row[lane] = 1 / reading->volume[lane];
    const double ratio = kind->sight / kind->scatter, decay = ratio * ratio / ridge;
    for (int lane = 0; gauge->rows > gauge->square_rows && lane < count; lane++)
        per_row[lane] *= stbc_settle(exp(-decay * reading->pivots[gauge->square_rows][lane]));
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
        apply_rows(gauge, kind, ridge, &reading, batch->count, weights);
    }
}

void stbc_tilt_judge(const void *context, const stbc_reading *reading, const double *valid,
                     int count, double *scores)
{
    const stbc_tilt_judge_context *given = context;
    const stbc_row_kind uncorrelated = {1, 1, given->tilt->rx_antennas};
    memcpy(scores, valid, STBC_GAUGE_LANES * sizeof *scores);
    apply_rows(&given->tilt->gauge, &uncorrelated, given->ridge, reading, count, scores);
}

/* In the basis of the orthogonal rows, the tilted g has independent coordinates of variance
 * ridge / pivot; the line of sight's own coordinate is fixed. */
static void draw_row(const stbc_tilt *tilt, const stbc_row_kind *kind, double ridge,
                     const stbc_reading *reading, stbc_dice *dice, stbc_complex *row)
{
    const int rows = tilt->gauge.rows, tx = tilt->gauge.square_rows;
    stbc_complex g[STBC_GAUGE_ROWS];
    for (int i = 0; i < rows; i++) {
        g[i] = i == tx ? kind->sight
                       : stbc_dice_gaussian(dice) *
                             (kind->scatter * sqrt(ridge / reading->pivots[i][0]));
        for (int j = 0; j < i; j++)
            g[j] += g[i] * reading->mix[i][j];
    }
    for (int antenna = 0; antenna < tx; antenna++) {
        row[antenna] = 0;
        for (int i = 0; i < rows; i++)
            row[antenna] += g[i] * tilt->projection.entries[i][antenna];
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

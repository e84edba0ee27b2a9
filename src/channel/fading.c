#include "channel/fading.h"

#include <math.h>

#include "base/error.h"

const char *const stbc_fading_names[STBC_FADING_MODELS] = {"rayleigh", "rician", "awgn"};

/* Dividing by a pivot that is mostly rounding error would spread it. */
static const double negligible_pivot = 1e-13;

/* What rounding may leave in a typed matrix. */
static const double typing_tolerance = 1e-6;

bool stbc_channel_is_estimated(const stbc_channel *channel)
{
    return channel->csi_error > 0 || channel->pilots > 0;
}

bool stbc_channel_is_known(const stbc_channel *channel)
{
    return !stbc_channel_is_estimated(channel) && channel->doppler == 0;
}

double stbc_channel_error_variance(const stbc_channel *channel, int tx_antennas, double snr_db)
{
    return channel->csi_error +
           (channel->pilots ? tx_antennas / (channel->pilots * pow(10, snr_db / 10)) : 0);
}

static double k_factor(const stbc_channel *channel)
{
    return channel->model == STBC_RICIAN ? pow(10, channel->k_factor_db / 10) : 0;
}

double stbc_channel_scattered_share(const stbc_channel *channel)
{
    return channel->model == STBC_AWGN ? 0 : 1 / (k_factor(channel) + 1);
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

stbc_antenna_matrix stbc_correlation_of(stbc_complex r, int antennas)
{
    stbc_antenna_matrix matrix = {.rows = antennas, .columns = antennas};
    stbc_complex power = 1;
    for (int lag = 0; lag < antennas; lag++, power *= r)
        for (int i = 0; i + lag < antennas; i++) {
            matrix.entries.at[i + lag][i] = conj(power);
            matrix.entries.at[i][i + lag] = power;
        }
    return matrix;
}

bool stbc_correlation_is_exponential(const stbc_antenna_matrix *matrix, stbc_complex *r)
{
    *r = matrix->entries.at[0][1];
    const stbc_antenna_matrix exponential = stbc_correlation_of(*r, matrix->rows);
    for (int i = 0; i < matrix->rows; i++)
        for (int j = 0; j < matrix->columns; j++)
            if (cabs(matrix->entries.at[i][j] - exponential.entries.at[i][j]) > 1e-14)
                return false;
    return matrix->rows == matrix->columns;
}

static stbc_square correlation_factor(const stbc_antenna_matrix *given, double r, int antennas)
{
    const stbc_antenna_matrix matrix = given->rows ? *given : stbc_correlation_of(r, antennas);
    return stbc_square_root(&matrix.entries, antennas, negligible_pivot);
}

double stbc_antenna_matrix_power(const stbc_antenna_matrix *matrix)
{
    double sum = 0;
    for (int i = 0; i < matrix->rows; i++)
        for (int j = 0; j < matrix->columns; j++)
            sum += stbc_abs2(matrix->entries.at[i][j]);
    return sum / (matrix->rows * matrix->columns);
}

/* With a mean power of 1. */
static stbc_complex sight(const stbc_channel *channel, int tx, int rx, int row, int column)
{
    const stbc_antenna_matrix *given = &channel->line_of_sight;
    if (given->rows)
        return given->entries.at[row][column] / sqrt(stbc_antenna_matrix_power(given));
    if (channel->model == STBC_AWGN && tx == rx)
        return row == column ? sqrt(tx) : 0;
    return 1;
}

void stbc_channel_factorise(const stbc_channel *channel, int tx, int rx,
                            stbc_channel_factors *factors)
{
    stbc_square jakes = {0};
    for (int i = 0; i < STBC_SIDE; i++)
        for (int j = 0; j <= i; j++)
            jakes.at[i][j] = j0(2 * M_PI * channel->doppler * (i - j));
    *factors = (stbc_channel_factors){
        .rx_factor =
            correlation_factor(&channel->rx_correlation_matrix, channel->rx_correlation, rx),
        .time_factor = stbc_square_root(&jakes, STBC_SIDE, negligible_pivot)};

    double power[STBC_MAX_TX], total = 0;
    for (int i = 0; i < tx; i++) {
        power[i] = pow(10, channel->tx_gain_db[i] / 10);
        total += power[i];
    }
    const stbc_square lower =
        correlation_factor(&channel->tx_correlation_matrix, channel->tx_correlation, tx);
    const bool fades = channel->model != STBC_AWGN;
    const double k = k_factor(channel);
    for (int i = 0; i < tx; i++) {
        const double amplitude = sqrt(power[i] * tx / total / (k + 1));
        for (int r = 0; r < rx; r++)
            factors->mean.at[r][i] =
                amplitude * (fades ? sqrt(k) : 1) * sight(channel, tx, rx, r, i);
        for (int j = 0; fades && j <= i; j++)
            factors->tx_factor.at[j][i] = amplitude * conj(lower.at[i][j]);
    }
}

static stbc_status check_correlation(const char *side, const stbc_antenna_matrix *matrix, double r,
                                     int antennas, stbc_error *error)
{
    if (!matrix->rows)
        return STBC_OK;
    if (r != 0)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "give %s_correlation or %s_correlation_matrix, not both", side, side);
    if (matrix->rows != antennas || matrix->columns != antennas)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "%s_correlation is a %d x %d matrix, but there are %d %s antennas", side,
                         matrix->rows, matrix->columns, antennas, side);
    const stbc_square *given = &matrix->entries, lower = correlation_factor(matrix, 0, antennas);
    bool definite = true;
    for (int i = 0; i < antennas; i++)
        for (int j = 0; j <= i; j++) {
            if (!(cabs(given->at[i][j] - (i == j ? 1 : conj(given->at[j][i]))) <= typing_tolerance))
                return stbc_fail(error, STBC_ERROR_INPUT, "%s_correlation, row %d, column %d: %s",
                                 side, i + 1, j + 1,
                                 i == j ? "the diagonal must be 1; unequal powers go in tx_gain_db"
                                        : "it must be the conjugate of its mirror image");
            stbc_complex rebuilt = 0;
            for (int k = 0; k <= j; k++)
                rebuilt += lower.at[i][k] * conj(lower.at[j][k]);
            definite = definite && cabs(rebuilt - given->at[i][j]) <= 2 * typing_tolerance;
        }
    if (!definite)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "%s_correlation is not positive semidefinite, so no channel has it; a "
                         "coefficient is at most 1 in size, and a nearly singular matrix needs all "
                         "its digits",
                         side);
    return STBC_OK;
}

static stbc_status check_sight(const stbc_channel *channel, int tx, int rx, stbc_error *error)
{
    const stbc_antenna_matrix *given = &channel->line_of_sight;
    if (!given->rows && channel->model == STBC_AWGN && tx != rx && tx > 1 && rx > 1)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "awgn needs one antenna on either side or as many on both, and there are "
                         "%d transmit and %d receive antennas; set rx_antennas, or give H as "
                         "channel = { model = \"awgn\"; line_of_sight = ...; }",
                         tx, rx);
    if (given->rows && (given->rows != rx || given->columns != tx))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "line_of_sight is %d x %d, but needs a row for each of the %d receive "
                         "antennas and a column for each of the %d transmit antennas",
                         given->rows, given->columns, rx, tx);
    if (given->rows &&
        !(stbc_antenna_matrix_power(given) > 1e-100 && stbc_antenna_matrix_power(given) < 1e100))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "line_of_sight must be between 1e-50 and 1e50 in size");
    return STBC_OK;
}

stbc_status stbc_channel_check(const stbc_channel *channel, int tx, int rx, stbc_error *error)
{
    if (channel->pilots > 0 && channel->pilots < tx)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "pilots is %d, but orthogonal pilots need a slot for each of the %d "
                         "transmit antennas",
                         channel->pilots, tx);
    if (check_correlation("tx", &channel->tx_correlation_matrix, channel->tx_correlation, tx,
                          error) ||
        check_correlation("rx", &channel->rx_correlation_matrix, channel->rx_correlation, rx,
                          error))
        return STBC_ERROR_INPUT;
    return check_sight(channel, tx, rx, error);
}

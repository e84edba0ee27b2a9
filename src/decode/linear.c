/* Zero forcing, and with a ridge MMSE, on the real equivalent channel. */
#include "base/generic.h"
#include "decode/decoder.h"
#include "decode/searches.h"

/* Entry (i, i) of (R^T R)^-1. */
static double inverse_gram_diagonal(const stbc_triangle *triangle, int i)
{
    double row[STBC_MAX_REALS], sum = 0;
    stbc_inverse_row(triangle, i, row);
    for (int j = i; j < triangle->size; j++)
        sum += row[j] * row[j];
    return sum;
}

void stbc_estimate_linear(const stbc_frame_view *frame, const stbc_prior *prior,
                          double noise_variance, stbc_complex *symbols)
{
    stbc_structure structure;
    stbc_triangle triangle;
    stbc_structure_plain(frame->code, prior->axis_count == 1 ? STBC_STEP_REAL : STBC_STEP_AXIS,
                         &structure);
    const stbc_qr_options options = {.ridge = stbc_prior_ridge(prior, noise_variance),
                                     .prior = prior};
    stbc_triangulate(frame, &structure, options, &triangle);

    double biased[STBC_MAX_REALS], unknowns[STBC_MAX_REALS] = {0};
    for (int i = triangle.size - 1; i >= 0; i--) {
        biased[i] = stbc_divide(stbc_residual(&triangle, i, i + 1, biased), triangle.r[i][i]);
        const double gain =
            triangle.ridge > 0 ? 1 - triangle.ridge * inverse_gram_diagonal(&triangle, i) : 1;
        unknowns[triangle.order[i]] = stbc_divide(biased[i], gain);
    }
    for (int k = 0; k < frame->code->symbols; k++)
        symbols[k] = stbc_prior_symbol(prior, stbc_cartesian(unknowns[2 * k], unknowns[2 * k + 1]));
}

/* The estimates are analytic in the frame: if they agree on a generic one, they always do. */
bool stbc_decoder_needs_moments(stbc_decoder_kind kind, const stbc_code *code,
                                const stbc_constellation *constellation, int rx_antennas)
{
    if (kind != STBC_DECODER_ZF && kind != STBC_DECODER_MMSE)
        return false;
    const stbc_prior plain = stbc_prior_plain(constellation),
                     prior = stbc_decoder_prior(kind, constellation);
    if (prior.mean == 0 && prior.variance == plain.variance && prior.axis_count == plain.axis_count)
        return false;

    const double size = sqrt(plain.variance), gain = stbc_code_unit_scale(code);
    stbc_complex channel[STBC_MAX_RX * STBC_MAX_TX], received[STBC_MAX_RX * STBC_MAX_SLOTS];
    for (int e = 0; e < rx_antennas * code->tx_antennas; e++)
        channel[e] = gain * stbc_cartesian(stbc_generic_number(0, e), stbc_generic_number(1, e));
    for (int e = 0; e < rx_antennas * code->time_slots; e++)
        received[e] = size * stbc_cartesian(stbc_generic_number(2, e), stbc_generic_number(3, e));
    const stbc_frame_view frame = {code, rx_antennas, channel, received};
    const double noise_variance = kind == STBC_DECODER_MMSE ? plain.variance : 0;

    stbc_complex with[STBC_MAX_SYMBOLS], without[STBC_MAX_SYMBOLS];
    stbc_estimate_linear(&frame, &prior, noise_variance, with);
    stbc_estimate_linear(&frame, &plain, noise_variance, without);
    for (int k = 0; k < code->symbols; k++)
        if (stbc_abs2(stbc_prior_unknowns(&prior, with[k]) -
                      stbc_prior_unknowns(&prior, without[k])) > 1e-20 * plain.variance)
            return true;
    return false;
}

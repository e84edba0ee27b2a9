/* The gaps of zf and mmse. Each unknown's estimate counts as the unknown, times a gain, plus a
 * Gaussian error of its own. */
#include "decode/soft_frame.h"

/* With this ridge, zero forcing knows that it knows nothing of an unknown that the channel hides.
 */
static double least_ridge(const stbc_frame_view *frame)
{
    double gain = 0, weight = 0;
    for (int e = 0; e < frame->rx_antennas * frame->code->tx_antennas; e++)
        gain += stbc_abs2(frame->channel[e]);
    for (int i = 0; i < 2 * frame->code->symbols; i++)
        weight += stbc_code_inner_product(frame->code, stbc_code_weight(frame->code, i),
                                          stbc_code_weight(frame->code, i));
    return gain > 0 ? 1e-20 * gain * weight : 1;
}

void stbc_soft_estimate_linear(const stbc_frame_view *frame,
                               const stbc_constellation *constellation, const stbc_prior *prior,
                               double noise_variance, double *gaps)
{
    stbc_structure structure;
    stbc_triangle triangle;
    stbc_structure_plain(frame->code, prior->axis_count == 1 ? STBC_STEP_REAL : STBC_STEP_AXIS,
                         &structure);
    const double ridge = fmax(stbc_prior_ridge(prior, noise_variance), least_ridge(frame));
    stbc_triangulate(frame, &structure, (stbc_qr_options){.ridge = ridge, .prior = prior},
                     &triangle);

    /* An unknown u adds squares u^2 + slopes u to the metric. */
    double squares[STBC_MAX_REALS] = {0}, slopes[STBC_MAX_REALS] = {0};
    for (int i = 0; i < triangle.size; i++) {
        double row[STBC_MAX_REALS], estimate = 0, inverse = 0;
        stbc_inverse_row(&triangle, i, row);
        for (int j = i; j < triangle.size; j++) {
            estimate += row[j] * triangle.z[j];
            inverse += row[j] * row[j];
        }
        const double precision = stbc_divide(ridge, triangle.ridge * inverse);
        squares[triangle.order[i]] = fmax(precision - ridge, 0);
        slopes[triangle.order[i]] = -2 * estimate * precision;
    }
    stbc_complex unknowns[STBC_MAX_POINTS];
    for (int label = 0; label < constellation->size; label++)
        unknowns[label] = stbc_prior_unknowns(prior, constellation->points[label]);
    for (int k = 0; k < frame->code->symbols; k++) {
        double least[STBC_MAX_POINTS] = {0};
        for (int label = 0; label < constellation->size; label++) {
            const double x = creal(unknowns[label]), y = cimag(unknowns[label]);
            least[label] = (squares[2 * k] * x + slopes[2 * k]) * x +
                           (squares[2 * k + 1] * y + slopes[2 * k + 1]) * y;
        }
        stbc_soft_read_labels(least, constellation->bits, gaps + k * constellation->bits);
    }
}

void stbc_soft_read_labels(const double *least, int bits, double *gaps)
{
    for (int bit = 0; bit < bits; bit++) {
        double with[2] = {INFINITY, INFINITY};
        for (int label = 0; label < 1 << bits; label++) {
            double *side = &with[label >> (bits - 1 - bit) & 1];
            *side = least[label] < *side ? least[label] : *side;
        }
        gaps[bit] = with[1] - with[0];
    }
}

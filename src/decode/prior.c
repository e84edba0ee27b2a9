#include "decode/prior.h"

#include <math.h>

/* Points that were typed to five digits are still centred, circular or on their line by this share
 * of their spread. */
static const double slack = 1e-4;

stbc_prior stbc_prior_plain(const stbc_constellation *constellation)
{
    return (stbc_prior){.axes = {1, I},
                        .axis_count = constellation->axes,
                        .variance = stbc_constellation_energy(constellation) / constellation->axes};
}

/* A square root of z / |z|, in exactly rounded operations. */
static stbc_complex half_angle(stbc_complex z, double size)
{
    const stbc_complex along = creal(z) >= 0 ? size + z : I * (size - z);
    return along / sqrt(stbc_abs2(along));
}

/* With z = s - mean, the principal variances are (E|z|^2 +- |E z^2|) / 2, and the larger lies at
 * half the angle of E z^2. */
stbc_prior stbc_prior_true(const stbc_constellation *constellation)
{
    stbc_complex mean = 0, square = 0;
    double power = 0;
    for (int i = 0; i < constellation->size; i++)
        mean += constellation->points[i] / constellation->size;
    for (int i = 0; i < constellation->size; i++) {
        const stbc_complex z = constellation->points[i] - mean;
        power += stbc_abs2(z) / constellation->size;
        square += z * z / constellation->size;
    }
    const double imbalance = sqrt(stbc_abs2(square));
    const bool centred = stbc_abs2(mean) < slack * slack * power;
    const bool circular = imbalance < slack * power;
    if (centred && (circular || constellation->axes == 1))
        return stbc_prior_plain(constellation);
    if (circular)
        return (stbc_prior){mean, {1, I}, 2, power / 2};

    const stbc_complex axis = half_angle(square, imbalance);
    const double width = (power - imbalance) / (power + imbalance);
    const bool line = width < slack * slack;
    return (stbc_prior){
        mean, {axis, I * axis * (line ? 1 : sqrt(width))}, line ? 1 : 2, (power + imbalance) / 2};
}

stbc_complex stbc_prior_symbol(const stbc_prior *prior, stbc_complex unknowns)
{
    return prior->mean + creal(unknowns) * prior->axes[0] + cimag(unknowns) * prior->axes[1];
}

stbc_complex stbc_prior_unknowns(const stbc_prior *prior, stbc_complex symbol)
{
    double parts[2] = {0};
    for (int i = 0; i < prior->axis_count; i++)
        parts[i] = creal((symbol - prior->mean) * conj(prior->axes[i])) / stbc_abs2(prior->axes[i]);
    return stbc_cartesian(parts[0], parts[1]);
}

void stbc_prior_offset(const stbc_prior *prior, const stbc_code *code, stbc_complex *offset)
{
    stbc_complex means[STBC_MAX_SYMBOLS];
    for (int k = 0; k < code->symbols; k++)
        means[k] = prior->mean;
    stbc_code_encode(code, means, offset);
}

void stbc_prior_weight(const stbc_prior *prior, const stbc_code *code, int unknown,
                       stbc_complex *weight)
{
    const stbc_complex axis = prior->axes[unknown % 2];
    const stbc_complex *real = stbc_code_weight(code, unknown / 2 * 2),
                       *imaginary = stbc_code_weight(code, unknown / 2 * 2 + 1);
    for (int e = 0; e < code->tx_antennas * code->time_slots; e++)
        weight[e] = creal(axis) * real[e] + cimag(axis) * imaginary[e];
}

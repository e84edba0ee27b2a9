#include "spacetime/energy.h"

/* Of a symbol: the mean, and the variances and covariance of its real and imaginary parts. */
typedef struct {
    stbc_complex mean;
    double re_re, re_im, im_im;
} moments;

static moments moments_of(const stbc_constellation *constellation)
{
    moments m = {0};
    for (int i = 0; i < constellation->size; i++)
        m.mean += constellation->points[i] / constellation->size;
    for (int i = 0; i < constellation->size; i++) {
        const stbc_complex z = constellation->points[i] - m.mean;
        m.re_re += creal(z) * creal(z) / constellation->size;
        m.re_im += creal(z) * cimag(z) / constellation->size;
        m.im_im += cimag(z) * cimag(z) / constellation->size;
    }
    return m;
}

/* Each entry gives the energy of its mean plus each symbol's share of its variance. */
double stbc_antenna_energy(const stbc_code *code, const stbc_constellation *constellation,
                           int antenna)
{
    const moments m = moments_of(constellation);
    double energy = 0;
    for (int e = antenna * code->time_slots; e < (antenna + 1) * code->time_slots; e++) {
        stbc_complex mean = 0;
        for (int k = 0; k < code->symbols; k++) {
            const stbc_complex a = stbc_code_weight(code, 2 * k)[e];
            const stbc_complex b = stbc_code_weight(code, 2 * k + 1)[e];
            mean += creal(m.mean) * a + cimag(m.mean) * b;
            energy += m.re_re * stbc_abs2(a) + m.im_im * stbc_abs2(b) +
                      2 * m.re_im * (creal(a) * creal(b) + cimag(a) * cimag(b));
        }
        energy += stbc_abs2(mean);
    }
    return energy;
}

double stbc_codeword_energy(const stbc_code *code, const stbc_constellation *constellation)
{
    double energy = 0;
    for (int antenna = 0; antenna < code->tx_antennas; antenna++)
        energy += stbc_antenna_energy(code, constellation, antenna);
    return energy;
}

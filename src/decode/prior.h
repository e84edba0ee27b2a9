/* What a filter knows of a symbol: it is mean + axes[0] u0 + axes[1] u1, where the real unknowns u
 * are uncorrelated, with no mean and with one variance. */
#ifndef DECODE_PRIOR_H
#define DECODE_PRIOR_H

#include "modem/constellation.h"
#include "spacetime/code.h"

typedef struct {
    stbc_complex mean;
    stbc_complex axes[2]; /* the principal ones; the first has length 1 */
    int axis_count;       /* 1 for points on a line: u1 is then 0 */
    double variance;
} stbc_prior;

/* The unknowns are the symbol's real and imaginary parts. It is the true prior of QAM, PAM, PSK. */
stbc_prior stbc_prior_plain(const stbc_constellation *constellation);

/* From the constellation's mean and covariance. */
stbc_prior stbc_prior_true(const stbc_constellation *constellation);

/* The ridge on the Gram matrix that makes least squares MMSE: noise over signal, per axis. */
static inline double stbc_prior_ridge(const stbc_prior *prior, double noise_variance)
{
    return (noise_variance / 2) / prior->variance;
}

/* Between a symbol and u0 + j u1. */
stbc_complex stbc_prior_symbol(const stbc_prior *prior, stbc_complex unknowns);
stbc_complex stbc_prior_unknowns(const stbc_prior *prior, stbc_complex symbol);

/* The codeword is `offset` plus each unknown times its weight. Those of symbol k are numbers 2k and
 * 2k + 1. */
void stbc_prior_offset(const stbc_prior *prior, const stbc_code *code, stbc_complex *offset);
void stbc_prior_weight(const stbc_prior *prior, const stbc_code *code, int unknown,
                       stbc_complex *weight);

#endif

/* Noise on the condition that it makes one codeword beat another. */
#ifndef RARE_EVENT_NOISE_H
#define RARE_EVENT_NOISE_H

#include "random/dice.h"

/* The mean of weight * exp(-exponent) is the probability of the condition. */
typedef struct {
    double weight, exponent;
} stbc_excess;

/* Adds to `received` white noise w with 2 Re <w, gap> > |gap|^2 + extra. */
stbc_excess stbc_noise_exceed(const stbc_complex *gap, int size, double extra, double variance,
                              stbc_dice *dice, stbc_complex *received);

#endif

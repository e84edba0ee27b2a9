/* A filter's estimates, and how far rounding may have moved them. */
#ifndef DECODE_ESTIMATES_H
#define DECODE_ESTIMATES_H

#include "decode/filter.h"
#include "decode/nearest.h"

/* Errors dG and db in the equations G x = b move x by P (db - dG x). They are a small multiple of
 * 2^-24 of trace G and of |Y| sqrt(trace G), and trace P bounds P. The constants are set by the
 * kernel harness, so that errors stay under a quarter of the bound. */
typedef struct {
    vfloat share, of; /* the error is at most their product */
} vdoubt;

INLINE vdoubt doubt_of(const stbc_filter *f, int v)
{
    const stbc_factor *factor = &f->factor;
    vfloat inverse_trace = {0}, energy = vsplat(f->radius * f->radius * (float)factor->symbols);
    for (int i = 0; i < f->size; i++) {
        inverse_trace += vabs(REALS(f->inverse[i][i], v));
        energy = vfma(REALS(f->estimates[i], v), REALS(f->estimates[i], v), energy);
    }
    const vfloat trace =
        REALS(factor->gain, v) * factor->trace_per_gain + REALS(factor->ridge, v) * (float)f->size;
    return (vdoubt){0x1p-23F * (trace * inverse_trace + 32) * REALS(factor->growth, v),
                    vsqrt(energy + REALS(factor->power, v) / trace)};
}

/* The share of unknown i that its estimate holds. */
INLINE vfloat gain_of(const stbc_filter *f, int i, int v)
{
    return vfnma(REALS(f->factor.ridge, v), REALS(f->inverse[i][i], v), vsplat(1));
}

/* Gives the unbiased estimate, and adds the bound on its error to *error. */
INLINE vfloat unbias(const stbc_filter *f, int i, int v, vdoubt doubt, vfloat *error)
{
    const vfloat inverse_gain = 1 / vmax(gain_of(f, i, v), vsplat(0));
    const vfloat estimate = REALS(f->estimates[i], v) * inverse_gain;
    *error = vfma(doubt.share * inverse_gain, doubt.of + vabs(estimate), *error);
    return estimate;
}

#endif

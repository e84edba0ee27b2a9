/* The exact check rule, for propagate_kernel.c. It works in single precision on the probability
 * that a bit's sign is wrong, which keeps its digits where tanh would round to 1. */
#ifndef OUTER_SUM_PRODUCT_H
#define OUTER_SUM_PRODUCT_H

#include "simd/shorts.h"

/* Every other lane of a vshort. */
typedef float vreal __attribute__((vector_size(sizeof(vshort)), may_alias));
typedef int32_t vpair __attribute__((vector_size(sizeof(vshort))));

typedef struct {
    vreal half[2];
} vchance;

#define LN_2 0.69314718F

/* 1 / (1 + e^llr), to a relative 1e-4, for an LLR from 0 to 80. */
INLINE vreal chance_of(vpair magnitude, float unit)
{
    const vreal x = __builtin_convertvector(magnitude, vreal) * (1 / (LN_2 * unit));
    const vpair whole = __builtin_convertvector(x, vpair);
    const vreal f = x - __builtin_convertvector(whole, vreal);
    const vreal power = 1 + f * (0.69511679F + f * (0.22764499F + f * 0.07706704F)); /* 2^f */
    return 1 / (1 + (vreal)((vpair)power + (whole << 23)));
}

/* ln((1 - p) / p), rounded from within 1e-4, for p from 0 to 1/2. */
INLINE vpair magnitude_of(vreal p, float unit)
{
    const vpair odds = (vpair)((1 - p) / (p + 1e-30F));
    const vreal f = (vreal)((odds & 0x7fffff) | 0x3f800000) - 1;
    const vreal fraction = /* log2(1 + f) */
        f * (1.43901466F + f * (-0.67994415F + f * (0.32559580F + f * -0.08476870F)));
    const vreal bits = __builtin_convertvector((odds >> 23) - 127, vreal) + fraction;
    return __builtin_convertvector(bits * (LN_2 * unit) + 0.5F, vpair);
}

INLINE vchance vchance_of(vshort magnitude, float unit)
{
    const vpair pairs = (vpair)magnitude;
    return (vchance){{chance_of(pairs & 0xffff, unit), chance_of(pairs >> 16, unit)}};
}

INLINE vshort vmagnitude_of(vchance p, float unit)
{
    return (vshort)(magnitude_of(p.half[0], unit) | magnitude_of(p.half[1], unit) << 16);
}

/* That just one of two independent signs is wrong. */
INLINE vchance veither(vchance a, vchance b)
{
    EACH_OF (h, 2)
        a.half[h] += b.half[h] * (1 - 2 * a.half[h]);
    return a;
}

#endif

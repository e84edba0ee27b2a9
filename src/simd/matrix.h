/* Complex dot products of slots, from which kernels build their matrix products. */
#ifndef SIMD_MATRIX_H
#define SIMD_MATRIX_H

#include "simd/vector.h"

typedef struct {
    vfloat re, im;
} vcomplex;

INLINE vcomplex vcomplex_at(const stbc_slot *matrix, int entry, int v)
{
    return (vcomplex){REALS(matrix + 2 * entry, v), REALS(matrix + 2 * entry + 1, v)};
}

INLINE void vcomplex_put(stbc_slot *matrix, int entry, int v, vcomplex z)
{
    REALS(matrix + 2 * entry, v) = z.re;
    REALS(matrix + 2 * entry + 1, v) = z.im;
}

/* sum + a b */
INLINE vcomplex vadd_product(vcomplex sum, vcomplex a, vcomplex b)
{
    return (vcomplex){vfnma(a.im, b.im, vfma(a.re, b.re, sum.re)),
                      vfma(a.im, b.re, vfma(a.re, b.im, sum.im))};
}

/* sum + conj(a) b */
INLINE vcomplex vadd_conjugate_product(vcomplex sum, vcomplex a, vcomplex b)
{
    return (vcomplex){vfma(a.im, b.im, vfma(a.re, b.re, sum.re)),
                      vfnma(a.im, b.re, vfma(a.re, b.im, sum.im))};
}

/* sum + |a|^2 */
INLINE vfloat vadd_abs2(vfloat sum, vcomplex a)
{
    return vfma(a.im, a.im, vfma(a.re, a.re, sum));
}

#endif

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

/* conj(a) b */
INLINE vcomplex vconjugate_product(vcomplex a, vcomplex b)
{
    return (vcomplex){vfma(a.im, b.im, a.re * b.re), vfnma(a.im, b.re, a.re * b.im)};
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

/* Calls an INLINE function on the sizes of H X, as constants where they are the common ones. */
#define WITH_SHAPE(rx, tx, slots, function, ...)                               \
    ((rx) == 2 && (tx) == 4 && (slots) == 4   ? function(2, 4, 4, __VA_ARGS__) \
     : (rx) == 2 && (tx) == 2 && (slots) == 2 ? function(2, 2, 2, __VA_ARGS__) \
                                              : function(rx, tx, slots, __VA_ARGS__))

#endif

/* Vectors of 16-bit integers. The AVX-512 path has AVX2's, since it does not ask for AVX-512BW. */
#ifndef SIMD_SHORTS_H
#define SIMD_SHORTS_H

#include "simd/vector.h"

enum { SHORTS = LANES < 8 ? 8 : 16 };

typedef int16_t vshort __attribute__((vector_size(2 * SHORTS), may_alias));

INLINE vshort vsplat_short(int x)
{
    return (int16_t)x + (vshort){0};
}

#if defined(SIMD_AVX2) || defined(SIMD_AVX512)
INLINE vshort vmin_short(vshort a, vshort b)
{
    return (vshort)_mm256_min_epi16((__m256i)a, (__m256i)b);
}

INLINE vshort vmax_short(vshort a, vshort b)
{
    return (vshort)_mm256_max_epi16((__m256i)a, (__m256i)b);
}

INLINE vshort vabs_short(vshort x)
{
    return (vshort)_mm256_abs_epi16((__m256i)x);
}
#else
/* Compilers make one instruction of each loop. */
INLINE vshort vmin_short(vshort a, vshort b)
{
    vshort least;
    for (int i = 0; i < SHORTS; i++)
        least[i] = (int16_t)(a[i] < b[i] ? a[i] : b[i]);
    return least;
}

INLINE vshort vmax_short(vshort a, vshort b)
{
    vshort most;
    for (int i = 0; i < SHORTS; i++)
        most[i] = (int16_t)(a[i] > b[i] ? a[i] : b[i]);
    return most;
}

INLINE vshort vabs_short(vshort x)
{
    return vmax_short(x, -x);
}
#endif

/* x, negated where `sign` is negative. */
INLINE vshort vflip_short(vshort x, vshort sign)
{
    return (x ^ sign >> 15) - (sign >> 15);
}

#endif

/* vector_portable.h on eight lanes of AVX2. Included by vector.h. */
#include <immintrin.h>

typedef __m256 vmask;

INLINE vfloat vfma(vfloat a, vfloat b, vfloat c)
{
    return _mm256_fmadd_ps(a, b, c);
}

INLINE vfloat vfnma(vfloat a, vfloat b, vfloat c)
{
    return _mm256_fnmadd_ps(a, b, c);
}

INLINE vfloat vsqrt(vfloat x)
{
    return _mm256_sqrt_ps(x);
}

INLINE vmask vless(vfloat a, vfloat b)
{
    return _mm256_cmp_ps(a, b, _CMP_LT_OQ);
}

INLINE vfloat vselect(vmask mask, vfloat if_set, vfloat if_clear)
{
    return _mm256_blendv_ps(if_clear, if_set, mask);
}

INLINE vfloat vmin(vfloat a, vfloat b)
{
    return _mm256_min_ps(a, b);
}

INLINE vfloat vmax(vfloat a, vfloat b)
{
    return _mm256_max_ps(a, b);
}

INLINE uint32_t vbits(vmask mask)
{
    return (uint32_t)_mm256_movemask_ps(mask);
}

INLINE void vmultiply_wide(vword x, uint32_t factor, vword *high, vword *low)
{
    /* Lanes 0, 1 and 2, 3 of each half are multiplied apart, so one shuffle collects each result.
     */
    const __m256i factors = _mm256_set1_epi32((int)factor);
    const __m256 first = (__m256)_mm256_mul_epu32(_mm256_shuffle_epi32((__m256i)x, 0x10), factors);
    const __m256 second = (__m256)_mm256_mul_epu32(_mm256_shuffle_epi32((__m256i)x, 0x32), factors);
    *high = (vword)_mm256_shuffle_ps(first, second, 0xdd);
    *low = (vword)_mm256_shuffle_ps(first, second, 0x88);
}

INLINE vfloat vlookup(const float table[16], vword index)
{
    const __m256 lower = _mm256_permutevar8x32_ps(_mm256_loadu_ps(table), (__m256i)index);
    const __m256 upper = _mm256_permutevar8x32_ps(_mm256_loadu_ps(table + 8), (__m256i)index);
    return _mm256_blendv_ps(lower, upper, (__m256)(index << 28));
}

INLINE void vstore_chosen(void *to, vword x, uint32_t chosen)
{
    /* The positions of a nibble's set bits, one to a byte. */
    static const uint32_t positions[16] = {0x0,   0x0,     0x1,     0x100,    0x2,   0x200,
                                           0x201, 0x20100, 0x3,     0x300,    0x301, 0x30100,
                                           0x302, 0x30200, 0x30201, 0x3020100};
    const uint64_t upper = positions[chosen >> 4] + 0x04040404U;
    const uint64_t order = positions[chosen & 15] | upper << 8 * __builtin_popcount(chosen & 15);
    const __m256i lanes = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((long long)order));
    _mm256_storeu_si256(to, _mm256_permutevar8x32_epi32((__m256i)x, lanes));
}

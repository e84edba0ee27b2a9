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

INLINE vword vexchange(vword x)
{
    return (vword)_mm256_shuffle_epi32((__m256i)x, 0xd8);
}

INLINE void vmultiply_wide(vword x, uint32_t factor, vword *high, vword *low)
{
    const __m256i factors = _mm256_set1_epi32((int)factor);
    const __m256 even = (__m256)_mm256_mul_epu32((__m256i)x, factors);
    const __m256 odd = (__m256)_mm256_mul_epu32(_mm256_srli_epi64((__m256i)x, 32), factors);
    *high = (vword)_mm256_shuffle_ps(even, odd, 0xdd);
    *low = (vword)_mm256_shuffle_ps(even, odd, 0x88);
}

INLINE vfloat vgather(const float *table, vword index)
{
    return _mm256_i32gather_ps(table, (__m256i)index, 4);
}

INLINE vfloat vlookup(const float *table, int size, vword index)
{
    if (size > 16)
        return vgather(table, index & (uint32_t)(size - 1));
    if (size <= 4)
        return _mm256_permutevar_ps(_mm256_loadu_ps(table), (__m256i)index);
    const __m256 lower = _mm256_permutevar8x32_ps(_mm256_loadu_ps(table), (__m256i)index);
    if (size == 8)
        return lower;
    const __m256 upper = _mm256_permutevar8x32_ps(_mm256_loadu_ps(table + 8), (__m256i)index);
    return _mm256_blendv_ps(lower, upper, (__m256)(index << 28));
}

/* The positions of the set bits of m, one to a nibble: for one m, then for 4, 16 and 64 in a row.
 */
#define POSITION(m, i) ((uint32_t)((m) >> (i)&1) * (i) << 4 * __builtin_popcount((m) % (1 << (i))))
#define POSITIONS(m)                                                                      \
    (POSITION(m, 1) | POSITION(m, 2) | POSITION(m, 3) | POSITION(m, 4) | POSITION(m, 5) | \
     POSITION(m, 6) | POSITION(m, 7))
#define POSITIONS_4(m) POSITIONS(m), POSITIONS((m) + 1), POSITIONS((m) + 2), POSITIONS((m) + 3)
#define POSITIONS_16(m) \
    POSITIONS_4(m), POSITIONS_4((m) + 4), POSITIONS_4((m) + 8), POSITIONS_4((m) + 12)
#define POSITIONS_64(m) \
    POSITIONS_16(m), POSITIONS_16((m) + 16), POSITIONS_16((m) + 32), POSITIONS_16((m) + 48)

INLINE void vstore_chosen(void *to, vword x, uint32_t chosen)
{
    static const uint32_t positions[256] = {POSITIONS_64(0), POSITIONS_64(64), POSITIONS_64(128),
                                            POSITIONS_64(192)};
    const __m256i lanes = _mm256_srlv_epi32(_mm256_set1_epi32((int)positions[chosen]),
                                            _mm256_setr_epi32(0, 4, 8, 12, 16, 20, 24, 28));
    _mm256_storeu_si256(to, _mm256_permutevar8x32_epi32((__m256i)x, lanes));
}

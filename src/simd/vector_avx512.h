/* vector_portable.h on sixteen lanes of AVX-512. Included by vector.h. */
#include <immintrin.h>

typedef __mmask16 vmask;

INLINE vfloat vfma(vfloat a, vfloat b, vfloat c)
{
    return _mm512_fmadd_ps(a, b, c);
}

INLINE vfloat vfnma(vfloat a, vfloat b, vfloat c)
{
    return _mm512_fnmadd_ps(a, b, c);
}

INLINE vfloat vsqrt(vfloat x)
{
    return _mm512_sqrt_ps(x);
}

INLINE vmask vless(vfloat a, vfloat b)
{
    return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
}

INLINE vfloat vselect(vmask mask, vfloat if_set, vfloat if_clear)
{
    return _mm512_mask_blend_ps(mask, if_clear, if_set);
}

INLINE vfloat vmin(vfloat a, vfloat b)
{
    return _mm512_min_ps(a, b);
}

INLINE vfloat vmax(vfloat a, vfloat b)
{
    return _mm512_max_ps(a, b);
}

INLINE uint32_t vbits(vmask mask)
{
    return mask;
}

INLINE vword vexchange(vword x)
{
    return x;
}

INLINE void vmultiply_wide(vword x, uint32_t factor, vword *high, vword *low)
{
    const __m512i factors = _mm512_set1_epi32((int)factor);
    const __m512i even = _mm512_mul_epu32((__m512i)x, factors);
    const __m512i odd = _mm512_mul_epu32(_mm512_srli_epi64((__m512i)x, 32), factors);
    *high = (vword)_mm512_mask_shuffle_epi32(odd, 0x5555, even, _MM_PERM_CDAB);
    *low = (vword)_mm512_mask_shuffle_epi32(even, 0xaaaa, odd, _MM_PERM_CDAB);
}

INLINE vfloat vgather(const float *table, vword index)
{
    return _mm512_i32gather_ps((__m512i)index, table, 4);
}

INLINE vfloat vlookup(const float *table, int size, vword index)
{
    if (size > 16)
        return vgather(table, index & (uint32_t)(size - 1));
    return _mm512_permutexvar_ps((__m512i)index, _mm512_loadu_ps(table));
}

INLINE void vstore_chosen(void *to, vword x, uint32_t chosen)
{
    /* Compressing straight to memory is many times slower on AMD's cores. */
    _mm512_storeu_si512(to, _mm512_mask_compress_epi32((__m512i)x, (__mmask16)chosen, (__m512i)x));
}

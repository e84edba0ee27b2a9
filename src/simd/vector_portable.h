/* Four lanes in plain C, which compilers turn into NEON, SSE or VSX. Included by vector.h. */
#include <math.h>
#ifdef __aarch64__
#include <arm_neon.h>
#endif

typedef vint vmask;

/* a b + c, rounded once. */
#ifdef __aarch64__
INLINE vfloat vfma(vfloat a, vfloat b, vfloat c)
{
    return vfmaq_f32(c, a, b); /* gcc finds this by itself only most of the time */
}
#else
/* Without the instruction these are four calls, and inlining them only slows the build. */
#ifdef FP_FAST_FMAF
INLINE
#else
static __attribute__((noinline, const, unused))
#endif
vfloat vfma(vfloat a, vfloat b, vfloat c)
{
    return (vfloat){fmaf(a[0], b[0], c[0]), fmaf(a[1], b[1], c[1]), fmaf(a[2], b[2], c[2]),
                    fmaf(a[3], b[3], c[3])};
}
#endif

/* c - a b, rounded once. */
INLINE vfloat vfnma(vfloat a, vfloat b, vfloat c)
{
    return vfma(-a, b, c);
}

INLINE vfloat vsqrt(vfloat x)
{
    return (vfloat){sqrtf(x[0]), sqrtf(x[1]), sqrtf(x[2]), sqrtf(x[3])};
}

INLINE vmask vless(vfloat a, vfloat b)
{
    return a < b;
}

INLINE vfloat vselect(vmask mask, vfloat if_set, vfloat if_clear)
{
    return (vfloat)((mask & (vint)if_set) | (~mask & (vint)if_clear));
}

/* These two give b where either is NaN. */
INLINE vfloat vmin(vfloat a, vfloat b)
{
    return vselect(a < b, a, b);
}

INLINE vfloat vmax(vfloat a, vfloat b)
{
    return vselect(b < a, a, b);
}

/* Bit i is lane i. */
INLINE uint32_t vbits(vmask mask)
{
    const vint weighted = mask & (vint){1, 2, 4, 8};
    return (uint32_t)(weighted[0] + weighted[1] + weighted[2] + weighted[3]);
}

/* Exchanges whichever pairs of lanes makes the next function cheapest on this path. */
INLINE vword vexchange(vword x)
{
    return x;
}

/* The two halves of the 64-bit products of vexchange(x). */
INLINE void vmultiply_wide(vword x, uint32_t factor, vword *high, vword *low)
{
    typedef uint64_t vwide __attribute__((vector_size(8 * LANES)));
    const vwide product = __builtin_convertvector(x, vwide) * factor;
    *high = __builtin_convertvector(product >> 32, vword);
    *low = x * factor;
}

/* table[index] */
INLINE vfloat vgather(const float *table, vword index)
{
    return (vfloat){table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
}

/* table[index % size], for a power of two. A table of under 16 entries is repeated up to there. */
INLINE vfloat vlookup(const float *table, int size, vword index)
{
    return vgather(table, index & (uint32_t)(size - 1));
}

/* Stores the chosen lanes side by side. It may overwrite a whole vector's room. */
INLINE void vstore_chosen(void *to, vword x, uint32_t chosen)
{
    char *next = to;
    EACH_OF (i, LANES) {
        const uint32_t word = x[i];
        memcpy(next, &word, sizeof word);
        next += sizeof word * (chosen >> i & 1);
    }
}

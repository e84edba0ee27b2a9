/* The vector types of the path being compiled. Arithmetic uses C's operators; the rest is below.
 * Every operation is exactly rounded and defined by the portable version, so that all paths give
 * the same bits. */
#ifndef SIMD_VECTOR_H
#define SIMD_VECTOR_H

#include <string.h>

#include "simd/batch.h"

#define KERNEL_JOIN(name, path) name##_##path
#define KERNEL_ON(name, path) KERNEL_JOIN(name, path)
#define KERNEL(name) KERNEL_ON(name, SIMD_PATH)

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define SIMD_SANITIZED
#endif
#endif

/* For functions whose constant arguments must shape the code, and loops that keep to registers.
 * With a sanitizer's checks in every copy, they would take minutes to compile. */
#if defined(SIMD_SANITIZED) || defined(__SANITIZE_ADDRESS__)
#define INLINE static inline __attribute__((unused))
#define UNROLLED
#else
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#endif

#if defined(SIMD_AVX512)
enum { LANES = 16 };
#elif defined(SIMD_AVX2)
enum { LANES = 8 };
#else
enum { LANES = 4 };
#endif
enum { VECTORS = STBC_BATCH / LANES };

// NOLINTBEGIN(bugprone-macro-parentheses): `i` is being declared
#define EACH_OF(i, count) \
    UNROLLED              \
    for (int i = 0; (i) < (count); (i)++)
// NOLINTEND(bugprone-macro-parentheses)
#define EACH_VECTOR(v) EACH_OF (v, VECTORS)

typedef float vfloat __attribute__((vector_size(4 * LANES), may_alias));
typedef int32_t vint __attribute__((vector_size(4 * LANES), may_alias));
typedef uint32_t vword __attribute__((vector_size(4 * LANES), may_alias));

#if defined(SIMD_AVX512)
#include "simd/vector_avx512.h"
#elif defined(SIMD_AVX2)
#include "simd/vector_avx2.h"
#else
#include "simd/vector_portable.h"
#endif

/* Vector v of a slot, as an lvalue. */
#define REALS(slot, v) (((vfloat *)(slot))[v])
#define WORDS(slot, v) (((vword *)(slot))[v])

INLINE vfloat vsplat(float x)
{
    return x - (vfloat){0};
}

INLINE vword vsplat_word(uint32_t x)
{
    return x + (vword){0};
}

/* From memory of any alignment. */
INLINE vword vload(const void *from)
{
    vword x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void vstore(void *to, vword x)
{
    memcpy(to, &x, sizeof x);
}

/* 0, 1, 2, ... */
INLINE vword vlane_numbers(void)
{
    static const uint32_t numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return vload(numbers);
}

/* Where the mask of vector v is set, among a batch's lanes. */
INLINE stbc_lanes vlanes(vmask mask, int v)
{
    return (stbc_lanes)vbits(mask) << v * LANES;
}

INLINE vfloat vfrom_int(vint x)
{
    return __builtin_convertvector(x, vfloat);
}

/* The mask of vector v, from a set of a batch's lanes. */
INLINE vmask vamong(stbc_lanes lanes, int v)
{
    const vword bits = vsplat_word((uint32_t)(lanes >> v * LANES)) >> vlane_numbers() & 1;
    return vless(vsplat(0), vfrom_int((vint)bits));
}

INLINE vfloat vabs(vfloat x)
{
    return (vfloat)((vword)x & 0x7fffffffU);
}

/* x, negated where the top bit of `sign` is set. */
INLINE vfloat vflip(vfloat x, vword sign)
{
    return (vfloat)((vword)x ^ (sign & 0x80000000U));
}

#endif

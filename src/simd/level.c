#include "simd/level.h"

const char *const stbc_simd_names[STBC_SIMD_LEVELS] = {"portable", "avx2", "avx512"};

bool stbc_simd_built(stbc_simd level)
{
#ifdef __x86_64__
    return level < STBC_SIMD_LEVELS;
#else
    return level == STBC_SIMD_PORTABLE;
#endif
}

stbc_simd stbc_simd_best(void)
{
#ifdef __x86_64__
    /* The compiler's check includes the operating system's support for the wide registers. */
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
        return avx512 ? STBC_SIMD_AVX512 : STBC_SIMD_AVX2;
    }
#endif
    return STBC_SIMD_PORTABLE;
}

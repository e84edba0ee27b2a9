/* The vector paths, and which of them this CPU runs. All give the same bits. */
#ifndef SIMD_LEVEL_H
#define SIMD_LEVEL_H

#include <stdbool.h>

typedef enum { STBC_SIMD_PORTABLE, STBC_SIMD_AVX2, STBC_SIMD_AVX512, STBC_SIMD_LEVELS } stbc_simd;

extern const char *const stbc_simd_names[STBC_SIMD_LEVELS];

/* Whether this build contains the path. */
bool stbc_simd_built(stbc_simd level);

/* The widest path that is built and runs here; all narrower ones run too. */
stbc_simd stbc_simd_best(void);

#endif

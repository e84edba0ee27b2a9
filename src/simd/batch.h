/* Kernels work on batches of frames, one frame to a lane, and are compiled once per vector path. */
#ifndef SIMD_BATCH_H
#define SIMD_BATCH_H

#include <stdalign.h>

#include "base/common.h"
#include "simd/level.h"

enum { STBC_BATCH = 64, STBC_MAX_LANES = 16 /* of the widest vector */ };

/* A set of a batch's lanes. */
typedef uint64_t stbc_lanes;
#define STBC_ALL_LANES UINT64_MAX

/* One quantity in every lane. A complex one takes two slots; a matrix is stored row by row. */
typedef union {
    alignas(64) float real[STBC_BATCH];
    uint32_t word[STBC_BATCH];
} stbc_slot;

/* Zeroed; NULL if memory runs out. Release with free(). */
stbc_slot *stbc_slots_create(int count);

/* Reads `count` complex values from one lane. */
void stbc_slots_read(const stbc_slot *slots, int count, int lane, stbc_complex *values);

static inline void stbc_slots_write(stbc_slot slots[2], int lane, stbc_complex value)
{
    slots[0].real[lane] = (float)creal(value);
    slots[1].real[lane] = (float)cimag(value);
}

/* Declares a kernel's variants, and picks one. A kernel file defines KERNEL(name). */
#define STBC_DECLARE_KERNEL(type, name) type name##_portable, name##_avx2, name##_avx512
#ifdef __x86_64__
#define STBC_PICK_KERNEL(name, simd)            \
    ((simd) == STBC_SIMD_AVX512 ? name##_avx512 \
     : (simd) == STBC_SIMD_AVX2 ? name##_avx2   \
                                : name##_portable)
#else
#define STBC_PICK_KERNEL(name, simd) ((void)(simd), name##_portable)
#endif

/* The lanes in which any of `count` slots differ. */
typedef stbc_lanes stbc_compare_kernel(const stbc_slot *a, const stbc_slot *b, int count);
STBC_DECLARE_KERNEL(stbc_compare_kernel, stbc_slots_compare);

#endif

/* Limits and small helpers for all of the project. */
#ifndef BASE_COMMON_H
#define BASE_COMMON_H

#include <complex.h>
#include <stdatomic.h>
#include <stdbool.h>

#include <stbc/common.h>

enum {
    STBC_MAX_TX = 8,
    STBC_MAX_RX = 8,
    STBC_MAX_SLOTS = 8,
    STBC_MAX_SYMBOLS = 16,
    STBC_MAX_REALS = 2 * STBC_MAX_SYMBOLS,
    STBC_MAX_POINTS = 256,
    STBC_NAME_SIZE = 128,
};

#define STBC_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Another thread sets this to end long work within milliseconds. A NULL flag is never set. */
typedef atomic_bool stbc_cancel;

static inline bool stbc_cancelled(const stbc_cancel *cancel)
{
    return cancel && atomic_load_explicit(cancel, memory_order_relaxed);
}

/* CMPLX, which glibc hides from clang. */
static inline stbc_complex stbc_cartesian(double re, double im)
{
    const union {
        double parts[2];
        stbc_complex value;
    } number = {{re, im}};
    return number.value;
}

static inline double stbc_abs2(stbc_complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

#endif

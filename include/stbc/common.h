/* Types that every part of libstbc shares. The library never prints, exits or keeps global state.
 */
#ifndef STBC_COMMON_H
#define STBC_COMMON_H

#include <stddef.h>
#include <stdint.h>

#define STBC_API __attribute__((visibility("default")))

#ifdef __cplusplus
#include <complex>
typedef std::complex<double> stbc_complex;
extern "C" {
#else
/* Matrices are arrays of these, row by row. */
typedef double _Complex stbc_complex;
#endif

typedef enum {
    STBC_OK = 0,
    STBC_ERROR_INPUT,  /* the caller's data or settings are wrong */
    STBC_ERROR_MEMORY, /* an allocation failed */
    STBC_ERROR_SYSTEM, /* a file or another resource failed */
    STBC_CANCELLED,    /* the caller asked to stop */
} stbc_status;

/* A function that fails writes the cause here, unless it was given NULL. */
typedef struct {
    char message[1024];
} stbc_error;

/* "MAJOR.MINOR.PATCH", in static storage. */
STBC_API const char *stbc_version(void);

#ifdef __cplusplus
}
#endif
#endif

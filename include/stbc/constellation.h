/* Constellations. A symbol is known by its label: the bits it carries, as a number. */
#ifndef STBC_CONSTELLATION_H
#define STBC_CONSTELLATION_H

#include <stbc/common.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Immutable, so threads may share one. */
typedef struct stbc_constellation stbc_constellation;

/* bpsk, qpsk, 8psk, 16psk, 4pam, 8pam, 16qam, 32qam, 64qam, 128qam, 256qam, 16apsk, 32apsk, 4hex,
 * 8hex or 16hex. PAM and QAM points lie on the odd integers.
 * On success the caller owns *constellation; on failure it is NULL. */
STBC_API stbc_status stbc_constellation_create_builtin(stbc_constellation **constellation,
                                                       const char *name, stbc_error *error);

/* From `size` distinct points, a power of two from 2 to 256; points[i] has the label i.
 * Ownership is as above. */
STBC_API stbc_status stbc_constellation_create(stbc_constellation **constellation, const char *name,
                                               int size, const stbc_complex *points,
                                               stbc_error *error);

/* Accepts NULL. */
STBC_API void stbc_constellation_destroy(stbc_constellation *constellation);

STBC_API int stbc_constellation_size(const stbc_constellation *constellation);

/* The points, indexed by label. They live as long as the constellation. */
STBC_API const stbc_complex *stbc_constellation_points(const stbc_constellation *constellation);

#ifdef __cplusplus
}
#endif
#endif

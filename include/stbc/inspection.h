/* What can be said of a code without simulating it. */
#ifndef STBC_INSPECTION_H
#define STBC_INSPECTION_H

#include <stbc/code.h>
#include <stbc/constellation.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Immutable, so threads may share one. */
typedef struct stbc_inspection stbc_inspection;

/* Does what `stbcsim inspect` does, in a second or so for a 4x4 code. An `rx_antennas` or a
 * `budget` of 0 takes that command's default. Neither the code nor the constellation is kept.
 * On success the caller owns *inspection; on failure it is NULL. */
STBC_API stbc_status stbc_inspection_create(stbc_inspection **inspection, const stbc_code *code,
                                            const stbc_constellation *constellation,
                                            int rx_antennas, double budget, stbc_error *error);

/* Accepts NULL. */
STBC_API void stbc_inspection_destroy(stbc_inspection *inspection);

/* A single number by its key in the JSON, such as "min_det"; 1 or 0 for "min_det_exact". NaN if no
 * number has that key. */
STBC_API double stbc_inspection_number(const stbc_inspection *inspection, const char *key);

/* All of it, as `stbcsim inspect --json` prints it. It lives as long as the inspection. */
STBC_API const char *stbc_inspection_json(const stbc_inspection *inspection);

#ifdef __cplusplus
}
#endif
#endif

/* The outer code: LDPC codes of the standards or of a given matrix, their encoder and decoders.
 * docs/ldpc.md describes them. */
#ifndef OUTER_OUTER_H
#define OUTER_OUTER_H

#include "base/common.h"
#include "outer/parity.h"
#include "simd/level.h"

typedef enum {
    STBC_OUTER_NONE,
    STBC_OUTER_NR,
    STBC_OUTER_DVB_S2,
    STBC_OUTER_DVB_T2,
    STBC_OUTER_WIFI,
    STBC_OUTER_ALIST,
    STBC_OUTER_FAMILIES
} stbc_outer_family;
typedef enum { STBC_MIN_SUM, STBC_SUM_PRODUCT, STBC_OUTER_ALGORITHMS } stbc_outer_algorithm;
typedef enum { STBC_LAYERED, STBC_FLOODING, STBC_OUTER_SCHEDULES } stbc_outer_schedule;

extern const char *const stbc_outer_family_names[STBC_OUTER_FAMILIES];
extern const char *const stbc_outer_algorithm_names[STBC_OUTER_ALGORITHMS];
extern const char *const stbc_outer_schedule_names[STBC_OUTER_SCHEDULES];

enum {
    STBC_OUTER_MAX_BATCH = 128,
    STBC_OUTER_LANES = 16, /* so many blocks, at most, are decoded in the time of one */
    STBC_OUTER_MAX_ITERATIONS = 10000,
    STBC_OUTER_MAX_LLR = 30, /* the decoders clip their input here */
};

typedef struct {
    stbc_outer_family family;
    int k, n;
    stbc_outer_algorithm algorithm;
    stbc_outer_schedule schedule;
    int iterations;
    stbc_parity *parity; /* ALIST only; then n = columns and k = n - rank */
} stbc_outer_spec;

/* Quick. A size that a standard lacks is refused with those that it has. NONE passes. */
stbc_status stbc_outer_check(const stbc_outer_spec *spec, stbc_error *error);

/* k for the rate as the standard names it: DVB's short "1/2" is 7200/16200. NR has any rate, and
 * takes the nearest k. */
stbc_status stbc_outer_find_k(stbc_outer_family family, int n, double rate, int *k,
                              stbc_error *error);

/* For one thread. It keeps no pointer into the spec. */
typedef struct stbc_outer stbc_outer;

stbc_status stbc_outer_create(stbc_outer **outer, const stbc_outer_spec *spec, stbc_simd simd,
                              stbc_error *error);
void stbc_outer_destroy(stbc_outer *outer);

/* The blocks that it likes to decode at once: 16, 32, 64 or 128, alike on every vector path. */
int stbc_outer_batch(const stbc_outer *outer);

/* From k bytes of 0 or 1 to n. */
void stbc_outer_encode(stbc_outer *outer, const uint8_t *information, uint8_t *sent);

typedef struct {
    int iterations; /* at least 1 */
    bool satisfied; /* all checks hold */
} stbc_outer_result;

/* From count x n LLRs, ln P(0)/P(1), to count x k bits. A block's result depends on its LLRs alone.
 * Returns within milliseconds of a cancel, and the output is then incomplete. */
void stbc_outer_decode(stbc_outer *outer, int count, const float *llrs, uint8_t *information,
                       stbc_outer_result *results, const stbc_cancel *cancel);

#endif

/* Codes, links and seeded random inputs for tests. The caller frees what these make. */
#ifndef TESTS_FIXTURES_H
#define TESTS_FIXTURES_H

#include "link/link.h"
#include "random/stream.h"
#include "unit.h"

enum { MAX_WEIGHTS = STBC_MAX_REALS * STBC_MAX_TX * STBC_MAX_SLOTS };

typedef struct {
    uint64_t seed, used;
} rng;

static inline double random_uniform(rng *random)
{
    uint32_t words[4];
    stbc_stream_block((stbc_stream){random->seed, 0}, STBC_PURPOSE_PILOT, random->used++, 0, words);
    return (words[0] + 0.5) * 0x1p-32;
}

static inline int random_below(rng *random, int limit)
{
    return (int)(random_uniform(random) * limit);
}

static inline stbc_complex random_gaussian(rng *random)
{
    const double radius = sqrt(-log(random_uniform(random)));
    return radius * cexp(2 * M_PI * I * random_uniform(random));
}

static inline stbc_code *builtin_code(const char *name)
{
    stbc_code *code;
    stbc_error error;
    assert_ok(stbc_code_create_builtin(&code, name, NULL, 0, &error));
    return code;
}

static inline stbc_constellation *builtin_constellation(const char *name)
{
    stbc_constellation *constellation;
    stbc_error error;
    assert_ok(stbc_constellation_create_builtin(&constellation, name, &error));
    return constellation;
}

static inline stbc_link builtin_link(const char *code, const char *modulation, int rx_antennas)
{
    return (stbc_link){.code = builtin_code(code),
                       .constellation = builtin_constellation(modulation),
                       .rx_antennas = rx_antennas};
}

static inline stbc_code *random_dense_code(rng *random, int tx, int slots, int symbols)
{
    stbc_complex weights[MAX_WEIGHTS];
    for (int i = 0; i < 2 * symbols * tx * slots; i++)
        weights[i] = random_gaussian(random);
    stbc_code *code;
    stbc_error error;
    assert_ok(stbc_code_create(&code, "dense", tx, slots, symbols, weights, &error));
    return code;
}

/* Each real symbol uses one or two time slots, so that some do not interfere. */
static inline stbc_code *random_sparse_code(rng *random, int tx, int slots, int symbols)
{
    stbc_code *code = NULL;
    while (!code) {
        stbc_complex weights[MAX_WEIGHTS] = {0};
        for (int i = 0; i < 2 * symbols; i++)
            for (int uses = 1 + random_below(random, 2); uses > 0; uses--) {
                const int slot = random_below(random, slots);
                for (int antenna = 0; antenna < tx; antenna++)
                    weights[(i * tx + antenna) * slots + slot] = random_gaussian(random);
            }
        stbc_code_create(&code, "sparse", tx, slots, symbols, weights, NULL);
    }
    return code;
}

/* A built-in code with its real symbols in a random order. */
static inline stbc_code *shuffled_code(rng *random, const char *name)
{
    stbc_code *code = builtin_code(name);
    const int entries = code->tx_antennas * code->time_slots;
    for (int i = 2 * code->symbols - 1; i > 0; i--) {
        const int other = random_below(random, i + 1);
        for (int e = 0; e < entries; e++) {
            const stbc_complex weight = code->weights[i * entries + e];
            code->weights[i * entries + e] = code->weights[other * entries + e];
            code->weights[other * entries + e] = weight;
        }
    }
    return code;
}

static inline stbc_constellation *random_constellation(rng *random, int size, bool real)
{
    stbc_complex points[STBC_MAX_POINTS];
    for (int i = 0; i < size; i++) {
        const stbc_complex point = random_gaussian(random);
        points[i] = real ? creal(point) : point;
    }
    stbc_constellation *constellation;
    stbc_error error;
    assert_ok(stbc_constellation_create(&constellation, "random", size, points, &error));
    return constellation;
}

#endif

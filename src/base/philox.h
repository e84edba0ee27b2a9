/* Philox4x32-10, of Salmon, Moraes, Dror and Shaw (SC 2011). The tests hold it to the answers that
 * they publish. */
#ifndef BASE_PHILOX_H
#define BASE_PHILOX_H

#include <stdint.h>

/* The multipliers, and the increments of the key's halves. */
#define STBC_PHILOX_M0 0xD2511F53U
#define STBC_PHILOX_M1 0xCD9E8D57U
#define STBC_PHILOX_W0 0x9E3779B9U
#define STBC_PHILOX_W1 0xBB67AE85U

enum { STBC_PHILOX_ROUNDS = 10 };

/* Turns a counter into four random words. */
static inline void stbc_philox(uint64_t key, uint32_t x[4])
{
    for (uint32_t round = 0; round < STBC_PHILOX_ROUNDS; round++) {
        const uint64_t a = (uint64_t)x[0] * STBC_PHILOX_M0, b = (uint64_t)x[2] * STBC_PHILOX_M1;
        x[0] = (uint32_t)(b >> 32) ^ x[1] ^ ((uint32_t)key + round * STBC_PHILOX_W0);
        x[2] = (uint32_t)(a >> 32) ^ x[3] ^ ((uint32_t)(key >> 32) + round * STBC_PHILOX_W1);
        x[1] = (uint32_t)b;
        x[3] = (uint32_t)a;
    }
}

#endif

/* The inside of a sieve. */
#ifndef DIFFERENCES_SIEVE_KERNEL_H
#define DIFFERENCES_SIEVE_KERNEL_H

#include "differences/sieve.h"

/* The variables are the real and imaginary parts of the first inner symbol, then of the second. */
enum { STBC_SIEVE_SIDE = 4, STBC_SIEVE_VARIABLES = 4, STBC_SIEVE_MONOMIALS = 70 };

/* A symbol's moves, by real and then by imaginary part. */
typedef struct {
    float re, im;
    uint16_t move;
    uint16_t alike; /* how many from this one on have its real part */
} stbc_sieve_point;

typedef struct {
    const stbc_sieve *sieve;
    const stbc_difference *outer;
    int count;
    stbc_sieve_taker *take;
    void *context;
    stbc_slot entries[STBC_SIEVE_SIDE][STBC_SIEVE_SIDE][2]; /* of S, for the outer parts */
    stbc_slot threshold;                                    /* on |det S|^2 */
} stbc_sieve_batch;

typedef void stbc_sieve_kernel(const stbc_sieve_batch *batch);
STBC_DECLARE_KERNEL(stbc_sieve_kernel, stbc_sieve_sift);

struct stbc_sieve {
    const stbc_moves *moves;
    stbc_sieve_kernel *sift;
    int order, outer_symbols;
    stbc_broad *outer;
    stbc_blend blend;

    /* The rows of S are scaled to one size, and that multiplies |det S|^2 by `scale`. */
    stbc_complex weights[STBC_MAX_REALS][STBC_SIEVE_SIDE][STBC_SIEVE_SIDE];
    double scale;
    double inner_reach[STBC_SIEVE_SIDE]; /* the most that inner terms add to a row's sum of sizes */
    float slopes[STBC_SIEVE_SIDE][STBC_SIEVE_SIDE][STBC_SIEVE_VARIABLES][2];

    /* Monomials go by rising degree. Those in the variables from v on have their own numbers. */
    uint8_t times[STBC_SIEVE_MONOMIALS][STBC_SIEVE_VARIABLES]; /* a monomial times a variable */
    /* [v][p][i]: variable v to the power p, times monomial i in the later ones. */
    uint8_t with_power[STBC_SIEVE_VARIABLES][STBC_SIEVE_SIDE + 1][STBC_SIEVE_MONOMIALS];

    int first_count; /* 1, for staying put, if only the last symbol is inner */
    const stbc_sieve_point *first_points;
    stbc_sieve_point points[];
};

/* How many monomials in that many variables have at most that degree. */
static inline int stbc_monomials(int variables, int degree)
{
    int count = 1;
    for (int i = 1; i <= variables; i++)
        count = count * (degree + i) / i;
    return count;
}

#endif

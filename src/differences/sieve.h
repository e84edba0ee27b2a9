/* Finds nearly singular differences, which are long and isolated, at billions a second.
 *
 * S is P dX, cut down by orthonormal rows and columns to a square of at most 4 x 4. Once the outer
 * symbols are fixed, det S is a quartic in the parts of the inner ones, which are the last one or
 * two. The sieve evaluates it at all their moves, with one outer part in each lane. */
#ifndef DIFFERENCES_SIEVE_H
#define DIFFERENCES_SIEVE_H

#include "differences/broad.h"
#include "differences/gauge.h"
#include "simd/batch.h"

typedef struct stbc_sieve stbc_sieve;

/* For the gauge's square rows. The moves outlive the result. NULL if memory runs out. */
stbc_sieve *stbc_sieve_create(const stbc_moves *moves, const stbc_gauge *gauge, stbc_simd simd);
void stbc_sieve_destroy(stbc_sieve *sieve);

/* The side of S. Its singular values are at most the largest ones of P dX, in order. */
int stbc_sieve_order(const stbc_sieve *sieve);

/* How many differences share one outer part. */
int stbc_sieve_breadth(const stbc_sieve *sieve);

/* An outer part, as a difference whose inner symbols stay put; and the probability of drawing that
 * of any difference. */
stbc_difference stbc_sieve_draw(const stbc_sieve *sieve, stbc_dice *dice);
double stbc_sieve_probability(const stbc_sieve *sieve, const stbc_difference *difference);

typedef void stbc_sieve_taker(void *context, int lane, const stbc_difference *difference);

/* Hands over every difference with one of the `count` outer parts and |det S|^2 <= cut, and a few
 * more. Those of one lane come in a fixed order. */
void stbc_sieve_run(const stbc_sieve *sieve, const stbc_difference *outer, int count, double cut,
                    stbc_sieve_taker *take, void *context);

/* Whether stbc_sieve_run() would hand it over. */
bool stbc_sieve_passes(const stbc_sieve *sieve, const stbc_difference *difference, double cut);

#endif

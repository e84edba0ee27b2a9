/* Where the differences of the draws come from.
 *
 * The broad proposal reaches every difference. It is a mixture of temperatures tau, in each of
 * which the symbols move independently, with a probability that goes as valid * exp(-tau length^2).
 * The heavy differences, which the search found, are drawn in proportion to their weight. */
#ifndef RARE_EVENT_PROPOSAL_H
#define RARE_EVENT_PROPOSAL_H

#include "rare_event/tilt.h"

typedef struct stbc_broad stbc_broad;

/* The moves outlive the result. NULL if memory runs out. */
stbc_broad *stbc_broad_create(const stbc_moves *moves);
void stbc_broad_destroy(stbc_broad *broad);

enum { STBC_TEMPERATURES = 8, STBC_BLEND_SLOTS = 64 };

/* How often each temperature is used. */
typedef struct {
    uint8_t in_slot[STBC_BLEND_SLOTS];
    double share[STBC_TEMPERATURES];
} stbc_blend;

/* In proportion to the merits, but none is left out. Even, if they are all 0. */
stbc_blend stbc_blend_by_merit(const double merits[STBC_TEMPERATURES]);

/* May give the zero difference. */
stbc_difference stbc_broad_draw(const stbc_broad *broad, const stbc_blend *blend, stbc_dice *dice);

/* The probability of drawing the difference, and in `terms` each temperature's part of it. */
double stbc_broad_probability(const stbc_broad *broad, const stbc_blend *blend,
                              const stbc_difference *difference, double terms[STBC_TEMPERATURES]);

enum { STBC_MOST_HEAVY = 32768 };

typedef struct {
    bool exhaustive; /* no other difference weighs more than these */
    size_t count;
    stbc_difference differences[STBC_MOST_HEAVY]; /* canonical, in stbc_difference_compare order */
} stbc_heavy;

/* The differences that weigh most at this noise variance. */
stbc_status stbc_heavy_find(stbc_heavy *heavy, const stbc_moves *moves, const stbc_tilt *tilt,
                            double noise_variance, const stbc_cancel *cancel, stbc_error *error);

bool stbc_heavy_contains(const stbc_heavy *heavy, const stbc_difference *difference);

/* Running sums of their weights at one noise variance, one sign each. */
typedef struct {
    double below[STBC_MOST_HEAVY + 1];
} stbc_heavy_weights;

void stbc_heavy_weigh(const stbc_heavy *heavy, const stbc_moves *moves, const stbc_tilt *tilt,
                      double noise_variance, stbc_heavy_weights *weights);

/* Gives the probability of the difference that it drew, which has either sign. */
double stbc_heavy_draw(const stbc_heavy *heavy, const stbc_heavy_weights *weights, stbc_dice *dice,
                       stbc_difference *difference);

#endif

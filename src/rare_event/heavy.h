/* The heavy differences, which the search found. They are drawn in proportion to their weight. */
#ifndef RARE_EVENT_HEAVY_H
#define RARE_EVENT_HEAVY_H

#include "rare_event/tilt.h"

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

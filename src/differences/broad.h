/* Random differences, from a distribution that reaches every one. It is a mixture of temperatures
 * tau, in each of which the symbols move independently, with a probability that goes as
 * valid * exp(-tau length^2). */
#ifndef DIFFERENCES_BROAD_H
#define DIFFERENCES_BROAD_H

#include "differences/moves.h"
#include "random/dice.h"

typedef struct stbc_broad stbc_broad;

/* It moves the first `symbols`. NULL if memory runs out. */
stbc_broad *stbc_broad_create(const stbc_moves *moves, int symbols);
void stbc_broad_destroy(stbc_broad *broad);

enum { STBC_TEMPERATURES = 8, STBC_BLEND_SLOTS = 64 };

/* How often each temperature is used. */
typedef struct {
    uint8_t in_slot[STBC_BLEND_SLOTS];
    double share[STBC_TEMPERATURES];
} stbc_blend;

/* From the hottest temperature on; the slots add up to STBC_BLEND_SLOTS. */
stbc_blend stbc_blend_of(const int slots[STBC_TEMPERATURES]);

/* In proportion to the merits, but none is left out. Even, if they are all 0. */
stbc_blend stbc_blend_by_merit(const double merits[STBC_TEMPERATURES]);

/* May give the zero difference. */
stbc_difference stbc_broad_draw(const stbc_broad *broad, const stbc_blend *blend, stbc_dice *dice);

/* The probability of drawing the difference, and in `terms` each temperature's part of it. */
double stbc_broad_probability(const stbc_broad *broad, const stbc_blend *blend,
                              const stbc_difference *difference, double terms[STBC_TEMPERATURES]);

/* At most this is valid / probability, for a difference of that squared length in grid steps. */
double stbc_broad_rarity(const stbc_broad *broad, const stbc_blend *blend, double length2);

#endif

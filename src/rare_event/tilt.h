/* The channel, tilted towards one pairwise error: its density times exp(-|H dX|^2 / 4 N0). That is
 * Gaussian again, and its total mass is the Chernoff bound on the pairwise error probability. */
#ifndef RARE_EVENT_TILT_H
#define RARE_EVENT_TILT_H

#include "differences/gauge.h"
#include "link/link.h"
#include "random/dice.h"

/* Rotating the receive antennas changes no decision, and can make the rows of H independent: each
 * is then sight * the projection's row sight_row + scatter * g tx_factor. */
typedef struct {
    stbc_complex sight;
    double scatter;
    int sight_row; /* 0 without a line of sight */
    int rows;      /* how many are of this kind */
} stbc_row_kind;

typedef struct {
    stbc_gauge gauge; /* of tx_factor dX, and below it of the lines of sight times dX */
    stbc_projection projection;
    int rx_antennas, kinds;
    stbc_row_kind kind[STBC_MAX_RX];
} stbc_tilt;

void stbc_tilt_init(stbc_tilt *tilt, const stbc_link *link, stbc_simd simd);

/* Encodes the batch, and gives each difference's Chernoff bound times its `valid`. */
void stbc_tilt_weigh(const stbc_tilt *tilt, double noise_variance, stbc_gauge_batch *batch,
                     double weights[STBC_GAUGE_LANES]);

/* The same as if the receive antennas were uncorrelated, for a stbc_search. */
typedef struct {
    const stbc_tilt *tilt;
    double ridge; /* 4 N0 */
} stbc_tilt_judge_context;

void stbc_tilt_judge(const void *context, const stbc_reading *reading, const double *valid,
                     int count, double *scores);

/* Draws the rotated H for the one difference in the batch. */
void stbc_tilt_draw(const stbc_tilt *tilt, double noise_variance, stbc_gauge_batch *batch,
                    stbc_dice *dice, stbc_complex *channel);

#endif

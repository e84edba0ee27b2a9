/* A pairwise error where the receiver's channel, h for one antenna, is not the true one.
 *
 * With d = h dX and the residual w = y - h X, X + dX beats X if Q = 2 Re <w, d> - |d|^2 sums to
 * more than 0 over the antennas. Given h, w is Gaussian, so h can be drawn from its density times
 * E[exp(lambda Q) | h], which is Gaussian too, and then w on the condition that the sum is above 0.
 */
#ifndef RARE_EVENT_MISMATCH_H
#define RARE_EVENT_MISMATCH_H

#include "rare_event/tilt.h"

/* The rows of `modes` are the transmit directions that fade independently. */
typedef struct {
    const stbc_tilt *tilt;
    int tx_antennas, time_slots;
    stbc_square modes;
    double powers[STBC_MAX_TX]; /* of the modes' scattered parts */
    /* Per unit of that power: the variance of the mean over the slots, its covariance with a slot's
     * drift from it, and the covariances of those drifts. */
    double mean_variance, with_mean[STBC_MAX_SLOTS], drift[STBC_MAX_SLOTS][STBC_MAX_SLOTS];
} stbc_mismatch;

/* The tilt is of the same link, and outlives the result. */
void stbc_mismatch_init(stbc_mismatch *mismatch, const stbc_link *link, const stbc_tilt *tilt);

typedef struct {
    double noise, estimate; /* of an entry of W, and of E */
    double both;            /* the noise, raised by the mean power of the mismatch */
} stbc_variances;

/* Draws the rotated H that the receiver is given, and Y. The mean of the result is the probability
 * that sent + difference beats sent. */
double stbc_mismatch_draw(const stbc_mismatch *mismatch, stbc_variances variances,
                          const stbc_complex *sent, const stbc_complex *difference, stbc_dice *dice,
                          stbc_complex *channel, stbc_complex *received);

#endif

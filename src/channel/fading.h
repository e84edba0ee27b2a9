/* Fading models. With G of independent unit complex Gaussians,
 *     H = mean + rx_factor G tx_factor,
 * each entry has mean power gain^2, and the gains' squares average 1. */
#ifndef CHANNEL_FADING_H
#define CHANNEL_FADING_H

#include "base/common.h"

typedef enum { STBC_RAYLEIGH, STBC_RICIAN, STBC_FADING_MODELS } stbc_fading;

extern const char *const stbc_fading_names[STBC_FADING_MODELS];

/* All zeros is i.i.d. Rayleigh fading, known to the receiver. */
typedef struct {
    stbc_fading model;
    double k_factor_db;                    /* Rician only; the line of sight is all ones */
    double tx_correlation, rx_correlation; /* r^|i-j| between antennas i and j */
    double tx_gain_db[STBC_MAX_TX];
    double csi_error; /* the receiver is given H + E, with E of this variance */
    double doppler;   /* f_d x channel-use time; the receiver is given the codeword's mean H */
} stbc_channel;

/* Whether the receiver is given the true H. */
bool stbc_channel_is_known(const stbc_channel *channel);

/* Of the power: 1 / (K + 1). */
double stbc_channel_scattered_share(const stbc_channel *channel);

/* 1 minus the correlation of slots that are `lag` apart, precise also where it is tiny. */
double stbc_channel_decorrelation(const stbc_channel *channel, int lag);

typedef struct {
    double mean[STBC_MAX_TX];                           /* of every row of H */
    double rx_factor[STBC_MAX_RX][STBC_MAX_RX];         /* lower triangular */
    double tx_factor[STBC_MAX_TX][STBC_MAX_TX];         /* upper triangular */
    double time_factor[STBC_MAX_SLOTS][STBC_MAX_SLOTS]; /* lower; mixes one G per slot */
} stbc_channel_factors;

void stbc_channel_factorise(const stbc_channel *channel, int tx_antennas,
                            stbc_channel_factors *factors);

#endif

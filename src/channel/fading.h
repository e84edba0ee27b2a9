/* Fading models. With G of independent unit complex Gaussians,
 *     H = mean + rx_factor G tx_factor,
 * each entry has mean power gain^2, and the gains' squares average 1. */
#ifndef CHANNEL_FADING_H
#define CHANNEL_FADING_H

#include "base/square.h"
#include "channel/profile.h"

typedef enum { STBC_RAYLEIGH, STBC_RICIAN, STBC_AWGN, STBC_FADING_MODELS } stbc_fading;

extern const char *const stbc_fading_names[STBC_FADING_MODELS];

typedef struct {
    int rows, columns; /* 0 if it is not given */
    stbc_square entries;
} stbc_antenna_matrix;

/* The mean of |entry|^2. */
double stbc_antenna_matrix_power(const stbc_antenna_matrix *matrix);

enum { STBC_WHOLE_BLOCK = -1 };

/* All zeros is i.i.d. Rayleigh fading, known to the receiver. */
typedef struct {
    stbc_fading model;
    double k_factor_db;                    /* Rician only */
    double tx_correlation, rx_correlation; /* r^|i-j| between antennas i and j */
    double tx_gain_db[STBC_MAX_TX];
    double csi_error; /* the receiver is given H + E, with E of this variance */
    double doppler;   /* f_d x channel-use time; the receiver is given the codeword's mean H */
    int pilots;       /* slots for a least-squares estimate, which adds Nt / (pilots SNR) to E */
    int coherence;    /* channel uses per fade in a block, or STBC_WHOLE_BLOCK; 0 is one codeword */
    stbc_antenna_matrix tx_correlation_matrix, rx_correlation_matrix; /* in place of r^|i-j| */
    stbc_antenna_matrix line_of_sight;                                /* at any scale */
    stbc_multipath multipath;
} stbc_channel;

/* Whether the settings fit each other and the antennas. The error names the key. */
stbc_status stbc_channel_check(const stbc_channel *channel, int tx, int rx, stbc_error *error);

/* The matrix with r^(j-i) at (i, j), from the diagonal up. */
stbc_antenna_matrix stbc_correlation_of(stbc_complex r, int antennas);

/* Whether the matrix is of that form; then *r is its coefficient. */
bool stbc_correlation_is_exponential(const stbc_antenna_matrix *matrix, stbc_complex *r);

bool stbc_channel_is_estimated(const stbc_channel *channel);

/* Of an entry of E. */
double stbc_channel_error_variance(const stbc_channel *channel, int tx_antennas, double snr_db);

/* Whether the receiver is given the true H. */
bool stbc_channel_is_known(const stbc_channel *channel);

/* Of the power: 1 / (K + 1). */
double stbc_channel_scattered_share(const stbc_channel *channel);

/* 1 minus the correlation of slots that are `lag` apart, precise also where it is tiny. */
double stbc_channel_decorrelation(const stbc_channel *channel, int lag);

typedef struct {
    stbc_square mean;
    stbc_square rx_factor;   /* lower triangular */
    stbc_square tx_factor;   /* upper triangular */
    stbc_square time_factor; /* lower, and real; mixes one G per slot */
} stbc_channel_factors;

void stbc_channel_factorise(const stbc_channel *channel, int tx, int rx,
                            stbc_channel_factors *factors);

#endif

/* Counting errors: bits, encode, channel, decode, count, across vector lanes. */
#ifndef ESTIMATE_MONTE_CARLO_H
#define ESTIMATE_MONTE_CARLO_H

#include "estimate/simulator.h"

typedef struct stbc_monte_carlo stbc_monte_carlo;

/* The link is normalised, and outlives the result. */
stbc_status stbc_monte_carlo_create(stbc_monte_carlo **counter, const stbc_link *link,
                                    stbc_simd simd, stbc_error *error);
void stbc_monte_carlo_destroy(stbc_monte_carlo *counter);

/* Adds the range to *tally, but for cpu_seconds. Stops early once `cancel` is set. */
void stbc_monte_carlo_run(stbc_monte_carlo *counter, stbc_range range, const stbc_cancel *cancel,
                          stbc_tally *tally);

/* One frame, as a run sees it. */
typedef struct {
    uint8_t sent[STBC_MAX_SYMBOLS], decided[STBC_MAX_SYMBOLS]; /* labels */
    stbc_complex codeword[STBC_MAX_TX * STBC_MAX_SLOTS];
    stbc_complex channel[STBC_MAX_RX * STBC_MAX_TX]; /* as the receiver is given it */
    stbc_complex received[STBC_MAX_RX * STBC_MAX_SLOTS];
} stbc_frame;

void stbc_monte_carlo_frame(stbc_monte_carlo *counter, stbc_stream stream, uint64_t number,
                            stbc_frame *frame);

#endif

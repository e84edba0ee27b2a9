/* Error rates with 95% intervals, from a tally. */
#ifndef TALLY_RATES_H
#define TALLY_RATES_H

#include "tally/tally.h"

/* With no errors, value and low are 0 and high is an upper limit. With no frames, value is NaN. */
typedef struct {
    double value, low, high;
} stbc_interval;

typedef struct {
    stbc_interval ber, ser, fer;
    double nodes_per_frame;
    double mean_iterations; /* NaN without an outer code, as the SER is with one */
    /* Sampled points only; NaN for counted ones. */
    double union_ber, union_fer;
    double effective_samples; /* (sum of BER scores)^2 / sum of their squares */
    double largest_share;     /* of the BER, from one draw */
} stbc_rates;

stbc_rates stbc_tally_rates(const stbc_tally *tally, const stbc_link *link);

#endif

/* The frames and CPU time that a curve's points will take, from samples of some of them. */
#ifndef COST_FORECAST_H
#define COST_FORECAST_H

#include "cost/curve.h"

typedef struct {
    size_t point;
    stbc_tally tally; /* empty if time ran out */
    double seconds_per_frame, setup_seconds;
    double union_bound; /* on the FER; 0 if not known */
    double ber;         /* set by stbc_cost_forecast(); 1 if not known */
} stbc_trial_sample;

/* Whether the tally has errors enough for its rate to be believed. */
bool stbc_cost_has_error_rate(const stbc_tally *tally);

/* Fills in the curve's costs up to the point of samples[latest]; the samples ascend in SNR. False
 * if later samples would add nothing. */
bool stbc_cost_forecast(const stbc_cost_curve *curve, stbc_trial_sample *samples, size_t latest,
                        stbc_point_cost *costs);

#endif

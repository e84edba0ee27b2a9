/* What curves will cost, from a short trial of their points on this CPU. */
#ifndef COST_TRIAL_H
#define COST_TRIAL_H

#include "cost/curve.h"

/* Gives a cost for each point, curve after curve, within about `budget` CPU seconds. The caller
 * frees *costs, also after a failure. */
stbc_status stbc_cost_trial(const stbc_cost_curve *curves, size_t curve_count, uint64_t seed,
                            double budget, stbc_point_cost **costs, stbc_error *error);

#endif

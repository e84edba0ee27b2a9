/* What a campaign will cost, from a short trial of its points on this CPU. */
#ifndef CLI_TRIAL_H
#define CLI_TRIAL_H

#include "cli/cost.h"

/* Gives a cost for each point, curve after curve, within about `budget` CPU seconds. The caller
 * frees *costs. Uses SIGVTALRM. */
stbc_status trial_campaign(const campaign *plan, double budget, point_cost **costs,
                           stbc_error *error);

#endif

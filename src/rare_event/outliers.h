/* What a partial search may have missed: bounds on the weight of a broad draw, and the sieve's cut.
 */
#ifndef RARE_EVENT_OUTLIERS_H
#define RARE_EVENT_OUTLIERS_H

#include "rare_event/proposal.h"

/* Gives the sieve the differences that weigh more than `level`, as far as it can pass them quickly,
 * unless there can be none. Gives the most that a difference left to the broad draws can weigh. */
double stbc_outliers_to_sieve(const stbc_sources *sources, double level, stbc_proposal *proposal);

#endif

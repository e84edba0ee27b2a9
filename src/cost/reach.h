/* Whether counting will get to a curve's points, from the link alone. */
#ifndef COST_REACH_H
#define COST_REACH_H

#include "cost/curve.h"

/* Sets *point to the first where counting is likely to run out of frames and `auto` would not, or
 * to point_count. Takes milliseconds. */
stbc_status stbc_cost_find_reach(const stbc_cost_curve *curve, size_t *point, stbc_error *error);

#endif

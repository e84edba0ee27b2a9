/* Whether counting will get to a curve's points, from the link alone. */
#ifndef COST_REACH_H
#define COST_REACH_H

#include "cost/curve.h"

/* The first point where counting is likely to run out of frames and `auto` would not. point_count
 * if there is none, or if no sampler can be made to tell. Takes milliseconds. */
size_t stbc_cost_find_reach(const stbc_cost_curve *curve);

#endif

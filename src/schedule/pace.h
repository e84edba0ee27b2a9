/* How large a piece should be. A frame takes its point's cost times its worker's slowness; both
 * are learnt from the reports. Nothing here affects a result. */
#ifndef SCHEDULE_PACE_H
#define SCHEDULE_PACE_H

#include "base/common.h"

typedef struct {
    bool coded;
    double frame_seconds;
    uint64_t largest_piece; /* 0: not timed yet */
} pace_cost;

/* The size of a piece that starts at frame `first`, while `busy_workers` hold work. */
uint64_t pace_piece_frames(const pace_cost *cost, double slowness, size_t busy_workers,
                           uint64_t first);

void pace_learn(pace_cost *cost, double *slowness, uint64_t frames, double seconds);

#endif

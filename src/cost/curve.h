/* The points whose cost is asked for, and the answer. */
#ifndef COST_CURVE_H
#define COST_CURVE_H

#include "tally/stop.h"

typedef struct {
    const stbc_link *link;
    stbc_stop_rule stop;
    double min_ber; /* 0 if no point is skipped */
    size_t point_count;
    const double *snr_db; /* ascending */
} stbc_cost_curve;

/* Where a point's number of frames comes from. */
typedef enum {
    STBC_COST_NOT_TRIED,    /* the time is that of the point before it, or the mean of all */
    STBC_COST_MEASURED,     /* the trial saw enough errors */
    STBC_COST_MAX_FRAMES,   /* the point runs to its max_frames */
    STBC_COST_INTERPOLATED, /* from the tried points around it */
    STBC_COST_EXTRAPOLATED, /* from the union bound, or the slope at lower SNRs */
    STBC_COST_AT_MOST,      /* nothing to extrapolate from, so max_frames stands in */
    STBC_COST_AT_LEAST,     /* the same without max_frames, or one frame outlasted the trial */
    STBC_COST_SKIPPED,      /* by min_ber */
    STBC_COST_BASES
} stbc_cost_basis;

typedef struct {
    stbc_cost_basis basis;
    double frames, seconds;
} stbc_point_cost;

#endif

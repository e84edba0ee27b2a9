/* The frames and CPU time that a curve's points will take, from samples of some of them. */
#ifndef CLI_COST_H
#define CLI_COST_H

#include "campaign/campaign.h"

/* Where a point's number of frames comes from. */
typedef enum {
    COST_NOT_TRIED,    /* the time is that of the point before it, or the mean of all */
    COST_MEASURED,     /* the trial saw enough errors */
    COST_MAX_FRAMES,   /* the point runs to its max_frames */
    COST_INTERPOLATED, /* from the tried points around it */
    COST_EXTRAPOLATED, /* from the union bound, or the slope at lower SNRs */
    COST_AT_MOST,      /* nothing to extrapolate from, so max_frames stands in */
    COST_AT_LEAST,     /* the same without max_frames, or one frame outlasted the trial */
    COST_SKIPPED,      /* by min_ber */
    COST_BASES
} cost_basis;

typedef struct {
    cost_basis basis;
    double frames, seconds;
} point_cost;

typedef struct {
    size_t point;
    stbc_tally tally; /* empty if time ran out */
    double seconds_per_frame, setup_seconds;
    double union_bound; /* Chernoff's, on the FER; 0 if not known */
    double ber;         /* set by cost_forecast(); 1 if not known */
} trial_sample;

/* Whether the tally has errors enough for its rate to be believed. */
bool cost_has_error_rate(const stbc_tally *tally);

/* Fills in the curve's costs up to the point of samples[latest]; the samples ascend in SNR. False
 * if later samples would add nothing. */
bool cost_forecast(const campaign_curve *curve, trial_sample *samples, size_t latest,
                   point_cost *costs);

#endif

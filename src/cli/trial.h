/* What a campaign will cost, from a short trial of its points on this CPU. */
#ifndef CLI_TRIAL_H
#define CLI_TRIAL_H

#include "campaign/campaign.h"

/* Where a point's number of frames comes from. */
typedef enum {
    TRIAL_NOT_TRIED,    /* nothing is known; the time is the mean of the other points' */
    TRIAL_MEASURED,     /* the trial saw enough errors */
    TRIAL_MAX_FRAMES,   /* the point runs to its max_frames */
    TRIAL_INTERPOLATED, /* from the tried points around it */
    TRIAL_EXTRAPOLATED, /* from the error rates at lower SNRs */
    TRIAL_AT_MOST,      /* nothing to extrapolate from, so max_frames stands in */
    TRIAL_AT_LEAST,     /* the same without max_frames, or one frame outlasted the trial */
    TRIAL_SKIPPED,      /* by min_ber */
    TRIAL_BASES
} trial_basis;

typedef struct {
    trial_basis basis;
    double frames, seconds;
    double seconds_per_frame; /* 0 where unknown */
} trial_cost;

/* Gives a cost for each point, curve after curve, within about `budget` CPU seconds. The caller
 * frees *costs. Uses SIGVTALRM. */
stbc_status trial_campaign(const campaign *plan, double budget, trial_cost **costs,
                           stbc_error *error);

#endif

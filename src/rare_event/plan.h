/* The set-up of a sampled point. A plan depends on the link and the SNR alone, so every rank and
 * every seed arrives at the same one. */
#ifndef RARE_EVENT_PLAN_H
#define RARE_EVENT_PLAN_H

#include "rare_event/proposal.h"

enum { STBC_BANDS = 8, STBC_KEPT_PLANS = 24 };

/* The slow part of the set-up, which neighbouring SNRs share. */
typedef struct stbc_band stbc_band;

typedef struct {
    int32_t snr_id;
    stbc_proposal proposal;
    double score_unit, unmet_score; /* as in a stbc_tally */
} stbc_plan;

typedef struct {
    stbc_sources sources;
    stbc_band *bands[STBC_BANDS];
    stbc_plan plans[STBC_KEPT_PLANS];
    size_t plans_made;
} stbc_planner;

/* The link outlives the planner. Release it, also after a failure. */
stbc_status stbc_planner_init(stbc_planner *planner, const stbc_link *link, stbc_simd simd,
                              stbc_error *error);
void stbc_planner_release(stbc_planner *planner);

/* The plan lasts until the next call. */
stbc_status stbc_plan_for(stbc_planner *planner, int32_t snr_id, const stbc_cancel *cancel,
                          const stbc_plan **plan, stbc_error *error);

#endif

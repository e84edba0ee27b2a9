/* The set-up of a sampled point, and the picking of its differences. A plan depends on the link and
 * the SNR alone, so every rank and every seed arrives at the same one. */
#ifndef RARE_EVENT_PLAN_H
#define RARE_EVENT_PLAN_H

#include "rare_event/proposal.h"

enum { STBC_BANDS = 8, STBC_KEPT_PLANS = 24 };

/* The slow part of the set-up, which neighbouring SNRs share. */
typedef struct stbc_band stbc_band;

typedef struct {
    int32_t snr_id;
    double noise_variance, score_unit;
    double roulette_level; /* a lighter draw goes on only by chance, and then with this weight */
    stbc_blend blend;
    const stbc_heavy *heavy;     /* NULL before the search */
    stbc_heavy_weights *weights; /* NULL if only the broad proposal is drawn from */
} stbc_plan;

typedef struct {
    const stbc_link *link;
    stbc_moves moves;
    stbc_tilt tilt;
    stbc_broad *broad;
    stbc_band *bands[STBC_BANDS];
    stbc_plan plans[STBC_KEPT_PLANS];
    size_t plans_made;
} stbc_planner;

/* The link outlives the planner. Release it, also after a failure. */
stbc_status stbc_planner_init(stbc_planner *planner, const stbc_link *link, stbc_simd simd,
                              stbc_error *error);
void stbc_planner_release(stbc_planner *planner);

double stbc_planner_rough_bound(const stbc_planner *planner, int32_t snr_id);

/* The plan lasts until the next call. */
stbc_status stbc_plan_for(stbc_planner *planner, int32_t snr_id, const stbc_cancel *cancel,
                          const stbc_plan **plan, stbc_error *error);

/* Draws whose differences have been picked and weighed. Start from all zeros. */
typedef struct {
    stbc_gauge_batch batch;
    stbc_dice dice[STBC_GAUGE_LANES];
    double probability[STBC_GAUGE_LANES]; /* of the pick */
    double weights[STBC_GAUGE_LANES];     /* valid * Chernoff bound / probability */
    bool from_heavy[STBC_GAUGE_LANES];
} stbc_candidates;

/* Takes `count` draws, at most a batch, from first.draw on. */
void stbc_plan_pick(const stbc_planner *planner, const stbc_plan *plan, stbc_dice first, int count,
                    stbc_candidates *picked);

/* A heavy difference counts only when it was drawn as one. */
bool stbc_plan_counts(const stbc_plan *plan, const stbc_candidates *picked, int lane);

#endif

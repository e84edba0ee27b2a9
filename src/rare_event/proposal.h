/* Where the differences of the draws come from. Each difference counts in one of three strata:
 *
 *   heavy    those that the search listed;
 *   sieved   the nearly singular others that would be outliers as broad draws;
 *   broad    the rest.
 */
#ifndef RARE_EVENT_PROPOSAL_H
#define RARE_EVENT_PROPOSAL_H

#include "differences/sieve.h"
#include "rare_event/heavy.h"
#include "rare_event/mismatch.h"

/* What serves a link at every SNR. */
typedef struct {
    const stbc_link *link;
    stbc_moves moves;
    stbc_tilt tilt;
    stbc_mismatch mismatch;
    stbc_broad *broad;
    stbc_sieve *sieve;
} stbc_sources;

/* The link outlives them, and they stay in place. Release them, also after a failure. */
stbc_status stbc_sources_init(stbc_sources *sources, const stbc_link *link, stbc_simd simd,
                              stbc_error *error);
void stbc_sources_release(stbc_sources *sources);

typedef struct {
    /* Differences are weighed as if the mismatch were noise. That only guides the draws. */
    stbc_variances variances;
    stbc_blend blend;
    const stbc_heavy *heavy;     /* NULL before the search */
    stbc_heavy_weights *weights; /* NULL if the heavy stratum is left out */
    double cut;                  /* of the sieve; 0 if that stratum is empty */
    double outlier_level;        /* an outlier's valid * bound / broad probability is above this */
    int sieved_one_in;           /* of the draws that are not heavy; 0 leaves that stratum out */
    double roulette_level; /* a lighter draw goes on only by chance, and then with this weight */
} stbc_proposal;

/* Only broad draws, from an even blend. */
stbc_proposal stbc_proposal_at(const stbc_sources *sources, int32_t snr_id);

/* Summed and divided by the number of draws, the weights give the union of Chernoff's bounds. */
typedef struct {
    stbc_difference difference;
    stbc_dice dice; /* for the rest of the draw */
    double weight;
    double bound; /* Chernoff's, of this difference */
    bool sieved;
} stbc_pick;

typedef struct {
    void (*take)(void *context, stbc_pick *pick);
    void *context;
    const double *least_weight; /* of a pick that is wanted; may be NULL */
    const stbc_cancel *cancel;
} stbc_picker;

/* Makes `count` draws from first.draw on, and hands over those that survive the roulette. */
void stbc_proposal_draw(const stbc_sources *sources, const stbc_proposal *proposal, stbc_dice first,
                        uint64_t count, const stbc_picker *picker);

/* The pick that a broad draw of this difference would be, before roulette and without dice. */
stbc_pick stbc_proposal_weigh(const stbc_sources *sources, const stbc_proposal *proposal,
                              const stbc_difference *difference);

/* The shares of all draws. */
double stbc_proposal_broad_share(const stbc_proposal *proposal);
double stbc_proposal_sieve_share(const stbc_proposal *proposal);

#endif

/* Short runs of a proposal, on draws that no seed changes. */
#ifndef RARE_EVENT_PILOT_H
#define RARE_EVENT_PILOT_H

#include "differences/shortlist.h"
#include "rare_event/proposal.h"

/* The mean weight and the mean squared weight, the latter as its root: it could underflow. */
typedef struct {
    double mean, root_mean_square;
} stbc_moments;

/* Adds a weight that one in `draws` has. */
void stbc_moments_add(stbc_moments *sum, double weight, double draws);

/* Of the picks' weights. */
stbc_moments stbc_pilot_weights(const stbc_sources *sources, const stbc_proposal *proposal);

/* The pairwise error probabilities over their bounds, on average; `bound` is the union of those. */
double stbc_pilot_tightness(const stbc_sources *sources, const stbc_proposal *proposal,
                            double bound);

/* Keeps the heaviest picks of many draws, with their weights as scores. */
void stbc_pilot_survey(const stbc_sources *sources, const stbc_proposal *proposal, uint64_t draws,
                       const stbc_cancel *cancel, stbc_shortlist *heaviest);

#endif

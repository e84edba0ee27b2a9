/* A frame in which a picked difference makes a pairwise error. */
#ifndef RARE_EVENT_CONTEST_H
#define RARE_EVENT_CONTEST_H

#include "rare_event/proposal.h"

typedef struct {
    uint8_t sent[STBC_MAX_SYMBOLS], rival[STBC_MAX_SYMBOLS]; /* labels */
    stbc_complex channel[STBC_MAX_RX * STBC_MAX_TX];         /* as the receiver is given it */
    stbc_complex received[STBC_MAX_RX * STBC_MAX_SLOTS];
    stbc_gauge_batch scratch; /* starts as zeros */
} stbc_contest;

/* Gives a weight, whose mean is the pairwise error probability over the pick's bound. */
double stbc_contest_draw(const stbc_sources *sources, stbc_variances variances, stbc_pick *pick,
                         stbc_contest *contest);

#endif

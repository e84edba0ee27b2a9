/* The best-scoring differences among all that were offered, in whatever order. */
#ifndef DIFFERENCES_SHORTLIST_H
#define DIFFERENCES_SHORTLIST_H

#include "differences/moves.h"

typedef struct {
    stbc_difference difference;
    double score;
    int cost;
    bool varied; /* the search has tried its neighbours */
} stbc_finding;

typedef struct {
    stbc_finding *best; /* after pruning: by falling score, then by rising cost */
    size_t count, keep;
    stbc_finding cutoff; /* what does not beat this cannot be among the best */
} stbc_shortlist;

/* Release the result, also after a failure. */
stbc_status stbc_shortlist_init(stbc_shortlist *list, size_t keep, stbc_error *error);
void stbc_shortlist_release(stbc_shortlist *list);

void stbc_shortlist_clear(stbc_shortlist *list);
void stbc_shortlist_offer(stbc_shortlist *list, const stbc_finding *finding);

/* Sorts the list, and drops repeats and all but the best `keep`. */
void stbc_shortlist_prune(stbc_shortlist *list);

#endif

/* Two differences are kin if the same direction of the channel all but hides both. It then hides
 * their sum too, which leads to weak differences that are neither short nor sparse. */
#ifndef DIFFERENCES_KIN_H
#define DIFFERENCES_KIN_H

#include "differences/gauge.h"
#include "differences/shortlist.h"

typedef struct {
    const stbc_moves *moves;
    const stbc_gauge *gauge;
    double ridge; /* above 0 */
    void (*take)(void *context, const stbc_difference *sum);
    void *context;
    const stbc_cancel *cancel;
} stbc_kin_search;

/* Hands over canonical sums and differences of kin among the best of the pruned list, which `take`
 * may change meanwhile. Finds none in a constellation with more than 1,024 moves. */
stbc_status stbc_kin_combine(const stbc_kin_search *search, const stbc_shortlist *list,
                             stbc_error *error);

#endif

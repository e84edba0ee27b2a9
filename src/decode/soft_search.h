/* Exact max-log detection with pruning, on the plan and the factor of the fast decoder. */
#ifndef DECODE_SOFT_SEARCH_H
#define DECODE_SOFT_SEARCH_H

#include "decode/detector.h"
#include "decode/soft_table.h"

/* Whether the indices of the outer units fit in a word. */
static inline bool stbc_soft_search_suits(const stbc_detector *d)
{
    return (d->size - d->inner) / d->alphabet.width * d->alphabet.bits <= 32;
}

typedef struct {
    stbc_detector *detector;
    stbc_slot *least; /* a vector for each entry of the table */
} stbc_soft_search;

/* Follows the detector's rounding, and fills in `lanes` of a table with a block for each unit. An
 * entry may be too large where that changes no gap below `reach`. Gives the nodes visited. */
typedef uint64_t stbc_soft_search_kernel(const stbc_soft_search *search,
                                         const stbc_soft_table *table, stbc_lanes lanes,
                                         float reach, const stbc_cancel *cancel);
STBC_DECLARE_KERNEL(stbc_soft_search_kernel, stbc_soft_search_run);

#endif

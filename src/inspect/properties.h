/* What can be said of a code without simulating it. */
#ifndef INSPECT_PROPERTIES_H
#define INSPECT_PROPERTIES_H

#include "decode/structure.h"
#include "differences/determinant.h"
#include "link/link.h"

typedef struct {
    stbc_structure structure;
    uint32_t r_pattern[STBC_MAX_REALS];
} stbc_ordering;

typedef struct {
    const stbc_link *link;
    double energy_per_antenna[STBC_MAX_TX]; /* with a mean of 1 */
    double papr_db; /* the peak over the mean of |X_ij|^2, on the worst antenna */
    stbc_criteria criteria;
    stbc_ordering own, best_any, best_square_qam;
} stbc_properties;

/* Of the link it reads the code, the constellation and rx_antennas; it outlives the result. The
 * budget is that of stbc_search. */
stbc_status stbc_properties_find(const stbc_link *link, double budget, stbc_properties *found,
                                 stbc_error *error);

/* Two, or as many more as give an equation for each unknown. */
int stbc_usual_rx_antennas(const stbc_code *code);

#endif

/* The rank and determinant criteria. The determinant is det(dX dX^H), with the constellation as
 * it is given and the code scaled so that mean |X_ij|^2 equals the symbol energy. */
#ifndef DIFFERENCES_DETERMINANT_H
#define DIFFERENCES_DETERMINANT_H

#include "differences/search.h"

typedef struct {
    int rank;
    double determinant; /* exactly 0 below full rank */
    double energy;      /* |dX|^2 */
} stbc_shape;

/* `values` holds the difference of each symbol. */
stbc_shape stbc_difference_shape(const stbc_code *code, const stbc_constellation *constellation,
                                 const stbc_complex *values);

/* Unless the search was exhaustive, both minima are upper bounds. Counts include both signs. */
typedef struct {
    double min_det;
    uint64_t min_det_count;
    int min_rank;
    stbc_complex witness[STBC_MAX_SYMBOLS]; /* a difference with both minima */
    uint64_t walked;
    bool exhaustive;
} stbc_criteria;

/* The budget is that of stbc_search. */
stbc_status stbc_criteria_find(const stbc_code *code, const stbc_constellation *constellation,
                               double budget, stbc_criteria *criteria, stbc_error *error);

#endif

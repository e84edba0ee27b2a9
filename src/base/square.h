/* Small complex matrices, by exactly rounded operations only. */
#ifndef BASE_SQUARE_H
#define BASE_SQUARE_H

#include "base/common.h"

enum { STBC_SIDE = 8 };
_Static_assert(STBC_SIDE == (int)STBC_MAX_TX && STBC_SIDE == (int)STBC_MAX_RX &&
                   STBC_SIDE == (int)STBC_MAX_SLOTS,
               "one type serves antennas and slots");

typedef struct {
    stbc_complex at[STBC_SIDE][STBC_SIDE];
} stbc_square;

/* The lower L with L L^H = the first n rows and columns, of which it reads the lower triangle. The
 * matrix may be singular: a pivot of at most `negligible` gives a column of zeros. */
stbc_square stbc_square_root(const stbc_square *hermitian, int n, double negligible);

/* Finds the unitary U that makes the first n rows of U `rows` orthogonal. Gives their lengths, and
 * replaces `carried` by U `carried`. */
void stbc_square_orthogonalise(stbc_square rows, int n, stbc_square *carried,
                               double lengths[STBC_SIDE]);

#endif

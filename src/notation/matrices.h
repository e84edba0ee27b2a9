/* Matrices of complex numbers, as Mathematica, MATLAB or NumPy print them. */
#ifndef NOTATION_MATRICES_H
#define NOTATION_MATRICES_H

#include "base/common.h"

typedef struct {
    int rows, columns; /* of each matrix */
    int count;
    stbc_complex entries[STBC_MAX_REALS * STBC_MAX_TX * STBC_MAX_SLOTS];
    int first_lines[STBC_MAX_REALS];
    int line; /* where the data ends or, after a failure, where to look */
} stbc_matrices;

/* Reads matrices of the shape that *list has, in sets of `set_size`, from decoded text. */
stbc_status stbc_matrices_read(stbc_matrices *list, int set_size, const char *text,
                               stbc_error *error);

#endif

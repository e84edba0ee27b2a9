/* A code from weight matrices as people list them: either way round, for real or complex symbols.
 */
#ifndef SPACETIME_WEIGHTS_H
#define SPACETIME_WEIGHTS_H

#include "spacetime/code.h"

enum { STBC_MAX_WEIGHTS = STBC_MAX_REALS * STBC_MAX_TX * STBC_MAX_SLOTS };

typedef struct {
    int rows, columns; /* of each matrix, as listed */
    int count;         /* two for each symbol, or one if they are real */
    const stbc_complex *entries;
    stbc_orientation orientation;
    bool real_symbols;
} stbc_weights;

/* After a refusal, *culprit is the matrix at fault, from 0, or -1. Ownership of *code is as for
 * stbc_code_create(). */
stbc_status stbc_weights_make_code(stbc_code **code, const char *name, const stbc_weights *weights,
                                   int *culprit, stbc_error *error);

#endif

/* A constellation as the kernels see it: the values of one unit of a decision. On a grid a unit is
 * one axis; elsewhere it is a whole symbol. */
#ifndef DECODE_ALPHABET_H
#define DECODE_ALPHABET_H

#include "decode/prior.h"

typedef struct {
    int levels;                      /* of the grid, or 0 */
    int width;                       /* real unknowns in a unit */
    int size, bits;                  /* of a unit's index */
    float parts[2][STBC_MAX_POINTS]; /* by index, repeated to the end; the second is 0 if unused */
} stbc_alphabet;

/* The points as the prior's unknowns or, with NULL, as they are. */
void stbc_alphabet_init(stbc_alphabet *alphabet, const stbc_constellation *constellation,
                        const stbc_prior *prior);

/* Between two points. */
double stbc_least_distance(const stbc_constellation *constellation);

#endif

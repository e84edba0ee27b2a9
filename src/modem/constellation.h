/* The inside of a constellation. */
#ifndef MODEM_CONSTELLATION_H
#define MODEM_CONSTELLATION_H

#include <stbc/constellation.h>

#include "base/common.h"

enum { STBC_MAX_LEVELS = 16 };

/* One block without pointers, of stbc_constellation_bytes(). */
struct stbc_constellation {
    char name[STBC_NAME_SIZE];
    int size, bits;
    /* Where the points are the odd integers up to +-(levels - 1) on each axis, Gray-labelled with
     * the real axis in the high bits, the axes are searched apart. Otherwise levels is 0. */
    int levels;
    int axes;              /* 1 if every point is real, else 2 */
    stbc_complex points[]; /* by label */
};

static inline int stbc_gray(int index)
{
    return index ^ (index >> 1);
}

/* `size` points on the odd integers, Gray-labelled, in `levels` columns. */
void stbc_place_grid(int levels, int size, stbc_complex *points);

size_t stbc_constellation_bytes(const stbc_constellation *constellation);

/* NULL if memory runs out. */
stbc_constellation *stbc_constellation_copy(const stbc_constellation *constellation);

/* Mean |s|^2. */
double stbc_constellation_energy(const stbc_constellation *constellation);

/* The label of the point nearest to z. */
int stbc_constellation_nearest(const stbc_constellation *constellation, stbc_complex z);

#endif

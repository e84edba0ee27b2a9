#include "decode/alphabet.h"

#include <math.h>

void stbc_alphabet_init(stbc_alphabet *alphabet, const stbc_constellation *constellation,
                        const stbc_prior *prior)
{
    const int levels = constellation->levels, size = levels ? levels : constellation->size;
    const int axes = prior ? prior->axis_count : constellation->axes;
    *alphabet = (stbc_alphabet){.levels = levels,
                                .width = levels ? 1 : axes,
                                .size = size,
                                .bits = __builtin_ctz((unsigned)size)};
    for (int i = 0; i < STBC_MAX_POINTS; i++) {
        stbc_complex value = levels ? 2 * (i % size) + 1 - size : constellation->points[i % size];
        value = prior ? stbc_prior_unknowns(prior, value) : value;
        alphabet->parts[0][i] = (float)creal(value);
        alphabet->parts[1][i] = (float)cimag(value);
    }
}

double stbc_least_distance(const stbc_constellation *constellation)
{
    double least = INFINITY;
    for (int i = 0; i < constellation->size; i++)
        for (int j = 0; j < i; j++)
            least = fmin(least, stbc_abs2(constellation->points[i] - constellation->points[j]));
    return sqrt(least);
}

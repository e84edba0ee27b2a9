/* The hard decision on one unit. Kernels take `levels` as a constant, which is 0 off the grid. */
#ifndef DECODE_NEAREST_H
#define DECODE_NEAREST_H

#include <math.h>

#include "decode/alphabet.h"
#include "simd/vector.h"

/* Calls an INLINE function with `levels` as a constant first argument. */
#define WITH_LEVELS(levels, function, ...)        \
    ((levels) == 2    ? function(2, __VA_ARGS__)  \
     : (levels) == 4  ? function(4, __VA_ARGS__)  \
     : (levels) == 8  ? function(8, __VA_ARGS__)  \
     : (levels) == 16 ? function(16, __VA_ARGS__) \
                      : function(0, __VA_ARGS__))

typedef struct {
    vfloat level;
    vfloat miss;   /* +-(x - level) */
    vfloat margin; /* to the nearest boundary: the next level's miss^2 is 4 margin more */
} vslice;

/* For the odd integers below `levels` in size. Folds the axis in half until one level is left, then
 * unfolds that level. */
INLINE vslice slice(vfloat x, int levels)
{
    vfloat folded[4], margin = vabs(x);
    int folds = 0;
    UNROLLED
    for (int half = levels / 2; half >= 1; half /= 2) {
        margin = folds ? vmin(margin, vabs(x)) : margin;
        folded[folds++] = x;
        x = vabs(x) - (float)half;
    }
    vfloat level = vflip(vsplat(1), (vword)folded[--folds]);
    UNROLLED
    for (int half = 2; half < levels; half *= 2)
        level = vflip(level + (float)half, (vword)folded[--folds]);
    return (vslice){level, x, margin};
}

/* The value (x, y) costs pivots[0] (centres[0] + coupling y - x)^2 + pivots[1] (centres[1] - y)^2.
 * On a grid there is no y. */
typedef struct {
    vfloat centres[2], pivots[2], coupling;
} vunit;

INLINE vfloat add_cost(int levels, vfloat metric, const vunit *unit, vfloat x, vfloat y)
{
    vfloat centre = unit->centres[0];
    if (!levels) {
        const vfloat miss = unit->centres[1] - y;
        metric = vfma(unit->pivots[1] * miss, miss, metric);
        centre = vfma(unit->coupling, y, centre);
    }
    return vfma(unit->pivots[0] * (centre - x), centre - x, metric);
}

/* The two least of some metrics, and the index of the least. */
typedef struct {
    vfloat best, second;
    vword index;
} vrace;

INLINE vrace race_start(void)
{
    return (vrace){vsplat(INFINITY), vsplat(INFINITY), vsplat_word(0)};
}

INLINE void race_enter(vrace *race, vfloat metric, int index)
{
    race->index = (vword)vselect(vless(metric, race->best), (vfloat)vsplat_word((uint32_t)index),
                                 (vfloat)race->index);
    race->second = vmin(vmax(race->best, metric), race->second);
    race->best = vmin(metric, race->best);
}

typedef struct {
    vfloat x, y;
    vfloat metric; /* with its cost added */
    vfloat margin; /* a quarter of what the second-nearest value costs more */
} vchoice;

INLINE vchoice nearest(int levels, const stbc_alphabet *alphabet, const vunit *unit, vfloat metric)
{
    if (levels) {
        const vslice s = slice(unit->centres[0], levels);
        return (vchoice){.x = s.level,
                         .metric = vfma(unit->pivots[0] * s.miss, s.miss, metric),
                         .margin = unit->pivots[0] * s.margin};
    }
    vrace race = race_start();
    for (int i = 0; i < alphabet->size; i++)
        race_enter(
            &race,
            add_cost(0, metric, unit, vsplat(alphabet->parts[0][i]), vsplat(alphabet->parts[1][i])),
            i);
    return (vchoice){vlookup(alphabet->parts[0], alphabet->size, race.index),
                     vlookup(alphabet->parts[1], alphabet->size, race.index), race.best,
                     (race.second - race.best) * 0.25F};
}

#endif

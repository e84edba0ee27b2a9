/* The hard decision on an axis whose levels are the odd integers below `levels` in size. */
#ifndef DECODE_SLICE_H
#define DECODE_SLICE_H

#include "simd/vector.h"

typedef struct {
    vfloat level;
    vfloat miss;   /* +-(x - level) */
    vfloat margin; /* to the nearest boundary: the next level's miss^2 is 4 margin more */
} vslice;

/* Folds the axis in half until one level is left, then unfolds that level. */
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

/* Calls an INLINE function with `levels` as a constant first argument. */
#define WITH_LEVELS(levels, function, ...)      \
    ((levels) == 2   ? function(2, __VA_ARGS__) \
     : (levels) == 4 ? function(4, __VA_ARGS__) \
     : (levels) == 8 ? function(8, __VA_ARGS__) \
                     : function(16, __VA_ARGS__))

#endif

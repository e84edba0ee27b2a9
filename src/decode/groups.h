/* A detector's groups, for its kernels that have a frame in each lane or one frame in all. */
#ifndef DECODE_GROUPS_H
#define DECODE_GROUPS_H

#include "decode/detector.h"
#include "decode/nearest.h"

typedef struct {
    const stbc_detector *detector;
    bool one_frame;
    ptrdiff_t index; /* of that frame's lane, or else of the vector */
} frames;

INLINE vfloat in_frames(frames f, const stbc_slot *slot)
{
    return f.one_frame ? vsplat(slot->real[f.index]) : REALS(slot, f.index);
}

/* The last column of the unit that starts at `column`. */
INLINE int last_of_unit(int levels, const stbc_detector *d, int column)
{
    return levels ? column : column + d->alphabet.width - 1;
}

INLINE vunit unit_at(frames f, int first, vfloat first_centre, vfloat last_centre)
{
    const stbc_detector_column *column = &f.detector->columns[first];
    return (vunit){{first_centre, last_centre},
                   {in_frames(f, column->pivot), in_frames(f, column->second_pivot)},
                   in_frames(f, column->second_coupling)};
}

/* In these, `centres` hold the terms of the outer columns only. */
INLINE vunit stem_of(int levels, frames f, const stbc_detector_group *group, const vfloat *centres)
{
    return unit_at(f, group->stem, centres[group->stem],
                   centres[last_of_unit(levels, f.detector, group->stem)]);
}

/* The leaf's best value, if its stem is (x, y). */
INLINE vchoice decide_leaf(int levels, frames f, const stbc_detector_group *group, int leaf,
                           const vfloat *centres, vfloat x, vfloat y, vfloat metric)
{
    const stbc_detector *d = f.detector;
    vfloat moved[2];
    EACH_OF (i, 2) {
        const int column = i ? last_of_unit(levels, d, leaf) : leaf;
        moved[i] = vfma(in_frames(f, d->couplings[group->stem][column]), x, centres[column]);
        if (!levels)
            moved[i] = vfma(in_frames(f, d->couplings[last_of_unit(0, d, group->stem)][column]), y,
                            moved[i]);
    }
    const vunit unit = unit_at(f, leaf, moved[0], moved[1]);
    return nearest(levels, &d->alphabet, &unit, metric);
}

// NOLINTBEGIN(bugprone-macro-parentheses): `leaf` is being declared
#define EACH_LEAF(leaf, levels, d, group)                          \
    for (int leaf = (group)->first_leaf; leaf < (group)->end_leaf; \
         leaf = last_of_unit(levels, d, leaf) + 1)
// NOLINTEND(bugprone-macro-parentheses)

/* Adds the group's least cost to `metric`, for each value of its stem. Off the grid, where leaves
 * are dear, a value whose own cost reaches `bound` is left out. */
INLINE vrace race_stem(int levels, frames f, const stbc_detector_group *group,
                       const vfloat *centres, vfloat metric, vfloat bound)
{
    const stbc_alphabet *alphabet = &f.detector->alphabet;
    const vunit stem = stem_of(levels, f, group, centres);
    vrace race = race_start();
    if (levels) {
        vfloat metrics[STBC_MAX_LEVELS];
        EACH_OF (i, levels)
            metrics[i] =
                add_cost(levels, metric, &stem, vsplat((float)(2 * i + 1 - levels)), vsplat(0));
        EACH_LEAF (leaf, levels, f.detector, group)
            EACH_OF (i, levels) {
                const vfloat x = vsplat((float)(2 * i + 1 - levels));
                metrics[i] = decide_leaf(levels, f, group, leaf, centres, x, x, metrics[i]).metric;
            }
        EACH_OF (i, levels)
            race_enter(&race, metrics[i], i);
        return race;
    }
    for (int i = 0; i < alphabet->size; i++) {
        const vfloat x = vsplat(alphabet->parts[0][i]), y = vsplat(alphabet->parts[1][i]);
        vfloat longer = add_cost(0, metric, &stem, x, y);
        const vmask within = vless(longer, bound);
        if (!vbits(within))
            continue;
        EACH_LEAF (leaf, 0, f.detector, group)
            longer = decide_leaf(0, f, group, leaf, centres, x, y, longer).metric;
        race_enter(&race, vselect(within, longer, vsplat(INFINITY)), i);
    }
    return race;
}

#endif

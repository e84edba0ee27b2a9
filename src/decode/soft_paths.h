/* The lists of paths of soft_search_kernel.c, and how complete ones enter the table. */
#ifndef DECODE_SOFT_PATHS_H
#define DECODE_SOFT_PATHS_H

#include "decode/groups.h"
#include "decode/soft_search.h"

enum { ENOUGH_PATHS = 256, MAX_PATHS = 2 * ENOUGH_PATHS + STBC_MAX_LANES };

/* A word has the indices of the outer units, the one that was decided last in its lowest bits. */
typedef struct {
    alignas(64) float metrics[MAX_PATHS];
    alignas(64) uint32_t words[MAX_PATHS];
    int count;
} path_list;

typedef struct {
    frames frame;
    const stbc_soft_table *table;
    const stbc_cancel *cancel;
    vfloat *least; /* [unit][index]; each lane has seen its own share of the paths */
    float reach, limit;
    float searched, shell; /* paths with a metric below `searched` were in earlier shells */
    uint64_t nodes;
    float starts[STBC_PADDED_COLUMNS], couplings[STBC_MAX_REALS][STBC_PADDED_COLUMNS];
    path_list close; /* complete paths that have yet to enter the table */
} search;

INLINE float smaller(float a, float b)
{
    return a < b ? a : b;
}

INLINE float least_lane(vfloat x)
{
    float least = x[0];
    EACH_OF (i, LANES)
        least = smaller(least, x[i]);
    return least;
}

/* Gives the new count. */
INLINE int append(path_list *list, int count, vfloat metrics, vword words, uint32_t chosen)
{
    vstore_chosen(list->metrics + count, (vword)metrics, chosen);
    vstore_chosen(list->words + count, words, chosen);
    return count + __builtin_popcount(chosen);
}

/* Fills the last vector with paths of infinite metric, which drop out. */
INLINE void end_list(path_list *list, int count)
{
    list->count = count;
    vstore(list->metrics + count, (vword)vsplat(INFINITY));
    vstore(list->words + count, vsplat_word(0));
}

/* The centres of `count` columns from `first` on, for paths that hold the columns from `from` on.
 * Those from `end` on add nothing. */
INLINE void find_centres(int levels, const search *s, int first, int count, vword words, int from,
                         int end, vfloat *centres)
{
    const stbc_detector *d = s->frame.detector;
    const stbc_alphabet *alphabet = &d->alphabet;
    const int last = levels ? 0 : alphabet->width - 1, size = levels ? levels : alphabet->size;
    vfloat sums[STBC_COLUMN_BLOCK];
    EACH_OF (i, count)
        sums[i] = vsplat(s->starts[first + i]);
    for (int j = from; j < end; j++) {
        const vfloat part = vlookup(alphabet->parts[j & last], size, words);
        EACH_OF (i, count)
            sums[i] = vfma(vsplat(s->couplings[j][first + i]), part, sums[i]);
        words >>= (j & last) == last ? __builtin_ctz((unsigned)size) : 0;
    }
    EACH_OF (i, count)
        centres[i] = sums[i];
}

INLINE void find_inner_centres(int levels, const search *s, vword words, vfloat *centres)
{
    const stbc_detector *d = s->frame.detector;
    for (int column = 0; column < d->inner; column += STBC_COLUMN_BLOCK)
        find_centres(levels, s, column, STBC_COLUMN_BLOCK, words, d->inner, d->size,
                     centres + column);
}

INLINE vfloat level(int levels, int index)
{
    return vsplat((float)(2 * index + 1 - levels));
}

INLINE vfloat *least_of(int levels, const search *s, int column)
{
    const stbc_alphabet *alphabet = &s->frame.detector->alphabet;
    return s->least + (levels ? column * levels : column / alphabet->width * alphabet->size);
}

INLINE vfloat cost_of(int levels, const stbc_alphabet *alphabet, const vunit *unit, int index,
                      vfloat metric)
{
    return add_cost(levels, metric, unit, vsplat(alphabet->parts[0][index]),
                    vsplat(alphabet->parts[1][index]));
}

/* These two enter every value of a group's units, for paths whose best completions cost `total`. */
INLINE void enter_grid_group(int levels, const search *s, const stbc_detector_group *group,
                             const vfloat *centres, vfloat total)
{
    const stbc_detector *d = s->frame.detector;
    const vunit stem = stem_of(levels, s->frame, group, centres);
    vfloat with[STBC_MAX_LEVELS], costs[STBC_MAX_REALS][STBC_MAX_LEVELS], best = vsplat(INFINITY);
    EACH_OF (i, levels)
        with[i] = add_cost(levels, vsplat(0), &stem, level(levels, i), vsplat(0));
    EACH_LEAF (leaf, levels, d, group)
        EACH_OF (i, levels) {
            const vfloat x = level(levels, i);
            costs[leaf][i] =
                decide_leaf(levels, s->frame, group, leaf, centres, x, x, vsplat(0)).metric;
            with[i] += costs[leaf][i];
        }
    EACH_OF (i, levels)
        best = vmin(best, with[i]);
    vfloat *least = least_of(levels, s, group->stem);
    EACH_OF (i, levels) {
        with[i] += total - best;
        least[i] = vmin(least[i], with[i]);
    }
    EACH_LEAF (leaf, levels, d, group) {
        const vfloat pivot = in_frames(s->frame, d->columns[leaf].pivot);
        const vfloat coupling = vsplat(s->couplings[group->stem][leaf]);
        vfloat slopes[STBC_MAX_LEVELS], bases[STBC_MAX_LEVELS];
        EACH_OF (i, levels) {
            const vfloat centre = vfma(coupling, level(levels, i), centres[leaf]);
            slopes[i] = pivot * centre;
            bases[i] = vfma(slopes[i], centre, with[i] - costs[leaf][i]);
        }
        least = least_of(levels, s, leaf);
        for (int k = 0; k < levels; k++) {
            const vfloat x = level(levels, k);
            vfloat lowest = vfnma(slopes[0], x + x, bases[0]);
            EACH_OF (i, levels - 1)
                lowest = vmin(lowest, vfnma(slopes[i + 1], x + x, bases[i + 1]));
            least[k] = vmin(least[k], vfma(pivot, x * x, lowest));
        }
    }
}

static inline void enter_group(const search *s, const stbc_detector_group *group,
                               const vfloat *centres, vfloat total)
{
    const stbc_detector *d = s->frame.detector;
    const stbc_alphabet *alphabet = &d->alphabet;
    const int last = last_of_unit(0, d, group->stem);
    const vunit stem = stem_of(0, s->frame, group, centres);
    const vfloat others =
        total - race_stem(0, s->frame, group, centres, vsplat(0), vsplat(INFINITY)).best;
    for (int i = 0; i < alphabet->size; i++) {
        vfloat with = cost_of(0, alphabet, &stem, i, others), costs[STBC_MAX_REALS];
        const vmask within = vless(with, vsplat(s->limit));
        if (!vbits(within))
            continue;
        with = vselect(within, with, vsplat(INFINITY));
        vunit leaves[STBC_MAX_REALS];
        EACH_LEAF (leaf, 0, d, group) {
            vfloat moved[2];
            EACH_OF (axis, 2) {
                const int column = axis ? last_of_unit(0, d, leaf) : leaf;
                moved[axis] =
                    centres[column] + (s->couplings[group->stem][column] * alphabet->parts[0][i] +
                                       s->couplings[last][column] * alphabet->parts[1][i]);
            }
            leaves[leaf] = unit_at(s->frame, leaf, moved[0], moved[1]);
            costs[leaf] = nearest(0, alphabet, &leaves[leaf], vsplat(0)).metric;
            with += costs[leaf];
        }
        vfloat *least = least_of(0, s, group->stem);
        least[i] = vmin(least[i], with);
        EACH_LEAF (leaf, 0, d, group) {
            least = least_of(0, s, leaf);
            for (int k = 0; k < alphabet->size; k++)
                least[k] =
                    vmin(least[k], cost_of(0, alphabet, &leaves[leaf], k, with - costs[leaf]));
        }
    }
}

INLINE void enter_paths(int levels, search *s)
{
    const stbc_detector *d = s->frame.detector;
    const uint32_t size = (uint32_t)(levels ? levels : d->alphabet.size);
    for (int first = 0; first < s->close.count; first += LANES) {
        vfloat centres[STBC_PADDED_COLUMNS];
        vword words = vload(s->close.words + first);
        const vfloat total = (vfloat)vload(s->close.metrics + first);
        find_inner_centres(levels, s, words, centres);
        for (const stbc_detector_group *g = d->groups; g < d->groups + d->group_count; g++)
            if (levels)
                enter_grid_group(levels, s, g, centres, total);
            else
                enter_group(s, g, centres, total);
        for (int column = d->inner; column < d->size;
             column = last_of_unit(levels, d, column) + 1) {
            vfloat *least = least_of(levels, s, column);
            for (uint32_t i = 0; i < size; i++) {
                /* Other paths become NaN, which vmin() passes over as its first operand. */
                const vword other = (vword)((words & (size - 1)) != i);
                least[i] = vmin((vfloat)((vword)total | other), least[i]);
            }
            words >>= __builtin_ctz(size);
        }
    }
    s->close.count = 0;
}

#endif

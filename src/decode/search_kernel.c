/* The search of one frame's outer symbols, with a node in each lane. It takes a column at a time
 * for a whole list of nodes, and decides the groups for those that reach the end.
 *
 * Such a search cannot shrink its radius early, and a rounded answer may be far off. So it works
 * through shells of growing radius, until one reaches past the best answer.
 *
 * Lists are cut into blocks of a fixed size, so that every vector path visits the same nodes. */
#include <math.h>

#include "decode/detector.h"
#include "decode/slice.h"

enum {
    BLOCK = 16,
    PARTS = BLOCK / LANES,
    ENOUGH_NODES = 112, /* to go on to the next column with */
    MAX_NODES = ENOUGH_NODES + BLOCK * STBC_MAX_LEVELS + BLOCK,
    MAX_SHELLS = 8,
};

/* A path holds the level index of each outer column. */
typedef struct {
    alignas(64) float metrics[MAX_NODES];
    alignas(64) uint32_t paths[MAX_NODES];
    int count;
} node_list;

typedef struct {
    const stbc_detector *detector;
    ptrdiff_t lane;
    const stbc_cancel *cancel;
    int outer;
    float tolerance;
    float searched; /* paths with a lower metric were in earlier shells */
    float shell;
    float limit; /* only answers below this matter */
    float best, second;
    uint32_t best_path;
    uint64_t nodes, leaves;
} search;

INLINE float value(const search *s, const stbc_slot *slot)
{
    return slot->real[s->lane];
}

static float smaller(float a, float b)
{
    return a < b ? a : b;
}

/* Fills the last block with nodes of infinite metric, which drop out. */
INLINE const node_list *padded(node_list *list)
{
    EACH_OF (part, PARTS) {
        vstore(list->metrics + list->count + part * LANES, (vword)vsplat(INFINITY));
        vstore(list->paths + list->count + part * LANES, vsplat_word(0));
    }
    return list;
}

INLINE vfloat group_metric(int levels, const search *s, int first, int stem, const vfloat *centres)
{
    const stbc_detector_column *columns = s->detector->columns;
    const float stem_pivot = value(s, columns[stem].pivot);
    if (first == stem) {
        const vfloat miss = slice(centres[stem], levels).miss;
        return stem_pivot * miss * miss;
    }
    vfloat metrics[STBC_MAX_LEVELS];
    EACH_OF (i, levels) {
        const vfloat miss = centres[stem] - (float)(2 * i + 1 - levels);
        metrics[i] = stem_pivot * miss * miss;
    }
    for (int leaf = first; leaf < stem; leaf++) {
        const vfloat coupling = vsplat(value(s, columns[leaf].stem_coupling));
        const float pivot = value(s, columns[leaf].pivot);
        EACH_OF (i, levels) {
            const vfloat centre =
                vfma(coupling, vsplat((float)(2 * i + 1 - levels)), centres[leaf]);
            const vfloat miss = slice(centre, levels).miss;
            metrics[i] = vfma(pivot * miss, miss, metrics[i]);
        }
    }
    EACH_OF (i, levels - 1)
        metrics[0] = vmin(metrics[0], metrics[i + 1]);
    return metrics[0];
}

INLINE void find_inner_centres(const search *s, vword paths, vfloat *centres)
{
    const stbc_detector *d = s->detector;
    for (int block = 0; block * STBC_COUPLING_BLOCK < d->inner; block++) {
        vfloat sums[STBC_COUPLING_BLOCK];
        EACH_OF (i, STBC_COUPLING_BLOCK)
            sums[i] = vsplat(value(s, d->columns[block * STBC_COUPLING_BLOCK + i].start));
        vword rest = paths;
        for (int j = 0; j < s->outer; j++, rest >>= d->level_bits) {
            const vfloat level = vlookup(d->level_values, rest);
            EACH_OF (i, STBC_COUPLING_BLOCK)
                sums[i] = vfma(vsplat(value(s, d->outer_couplings[block][j][i])), level, sums[i]);
        }
        EACH_OF (i, STBC_COUPLING_BLOCK)
            centres[block * STBC_COUPLING_BLOCK + i] = sums[i];
    }
}

static void record_answer(search *s, float metric, uint32_t path)
{
    s->second = smaller(s->second, metric < s->best ? s->best : metric);
    s->best_path = metric < s->best ? path : s->best_path;
    s->best = smaller(s->best, metric);
    s->limit = smaller(s->limit, s->best + s->tolerance);
}

INLINE void complete_paths(int levels, search *s, const node_list *list)
{
    const stbc_structure *structure = &s->detector->structure;
    for (int first = 0; first < list->count; first += LANES) {
        vfloat centres[STBC_MAX_REALS], metrics = (vfloat)vload(list->metrics + first);
        find_inner_centres(s, vload(list->paths + first), centres);
        for (int group = 0; group < structure->groups; group++)
            metrics += group_metric(levels, s, structure->group_start[group],
                                    structure->group_start[group + 1] - 1, centres);
        for (uint32_t close = vbits(vless(metrics, vsplat(s->limit))); close; close &= close - 1)
            record_answer(s, metrics[__builtin_ctz(close)],
                          list->paths[first + __builtin_ctz(close)]);
    }
    s->leaves += (uint64_t)list->count;
}

/* Appends those children of one block of parents whose metrics are in [floor, radius). */
INLINE void expand_block(const search *s, int index, const node_list *parents, int first,
                         float floor, node_list *children)
{
    const stbc_detector *d = s->detector;
    const stbc_detector_column *column = &d->columns[index];
    vfloat metrics[PARTS], centres[PARTS];
    vword paths[PARTS];
    EACH_OF (part, PARTS) {
        metrics[part] = (vfloat)vload(parents->metrics + first + part * LANES);
        paths[part] = vload(parents->paths + first + part * LANES);
        centres[part] = vsplat(value(s, column->start));
    }
    for (int t = 0; t < column->term_count; t++)
        EACH_OF (part, PARTS)
            centres[part] = vfma(vsplat(value(s, column->terms[t].coupling)),
                                 vlookup(d->level_values, paths[part] >> column->terms[t].shift),
                                 centres[part]);

    const float pivot = value(s, column->pivot), radius = smaller(s->shell, s->limit);
    const int shift = (index - d->inner) * d->level_bits;
    int count = children->count;
    for (int i = 0; i < d->levels; i++)
        EACH_OF (part, PARTS) {
            const vfloat miss = centres[part] - d->level_values[i];
            const vfloat longer = vfma(pivot * miss, miss, metrics[part]);
            const uint32_t chosen =
                vbits(vless(longer, vsplat(radius))) & ~vbits(vless(longer, vsplat(floor)));
            vstore_chosen(children->metrics + count, (vword)longer, chosen);
            vstore_chosen(children->paths + count, paths[part] | (uint32_t)i << shift, chosen);
            count += __builtin_popcount(chosen);
        }
    children->count = count;
}

static __attribute__((noinline)) void descend(search *s, int depth, const node_list *parents)
{
    const stbc_detector *d = s->detector;
    if (depth == s->outer) {
        WITH_LEVELS(d->levels, complete_paths, s, parents);
        return;
    }
    const float floor = depth + 1 == s->outer ? s->searched : 0;
    node_list children;
    children.count = 0;
    for (int first = 0; first < parents->count; first += BLOCK) {
        expand_block(s, d->sequence[depth], parents, first, floor, &children);
        if (children.count >= ENOUGH_NODES && !stbc_cancelled(s->cancel))
            descend(s, depth + 1, padded(&children));
        children.count = children.count >= ENOUGH_NODES ? 0 : children.count;
    }
    s->nodes += (uint64_t)parents->count * (uint64_t)d->levels;
    if (children.count > 0)
        descend(s, depth + 1, padded(&children));
}

/* A multiple of the outer pivots' geometric mean, so that it holds about a block of paths. The bits
 * of a float serve as its logarithm. Gives 0 unless all pivots are positive. */
static float first_shell(const search *s)
{
    const stbc_detector *d = s->detector;
    uint64_t sum = 0;
    for (int i = 0; i < d->structure.size; i++) {
        const float pivot = value(s, d->columns[i].pivot);
        if (!(pivot > 0))
            return 0;
        uint32_t bits;
        memcpy(&bits, &pivot, sizeof bits);
        sum += i >= d->inner ? bits : 0;
    }
    if (s->outer == 0)
        return INFINITY;
    const uint32_t mean_bits = (uint32_t)(sum / (uint64_t)s->outer);
    float mean;
    memcpy(&mean, &mean_bits, sizeof mean);
    return 5 * mean;
}

static void search_shells(search *s)
{
    const uint64_t all_paths = UINT64_C(1) << s->outer * s->detector->level_bits;
    node_list root;
    root.metrics[0] = 0;
    root.paths[0] = 0;
    root.count = 1;
    for (int shells = 1; s->searched < s->limit && s->leaves < all_paths; shells++) {
        /* A shell just short of the end would be searched twice for little. */
        if (s->limit < 1.5F * s->shell || shells == MAX_SHELLS || 2 * s->leaves > all_paths)
            s->shell = INFINITY;
        descend(s, 0, padded(&root));
        s->searched = s->shell;
        s->shell *= 2;
    }
}

bool KERNEL(stbc_search_lane)(const stbc_detector *d, int lane, const stbc_cancel *cancel,
                              uint64_t *nodes)
{
    const float tolerance = d->tolerance->real[lane];
    search s = {.detector = d,
                .lane = lane,
                .cancel = cancel,
                .outer = d->structure.size - d->inner,
                .tolerance = tolerance,
                .limit = d->metric->real[lane] + 2 * tolerance,
                .best = INFINITY,
                .second = INFINITY};
    s.shell = first_shell(&s);
    if (!(s.shell > 0 && s.limit < INFINITY))
        return false;
    search_shells(&s);
    *nodes += s.nodes + s.leaves * (uint64_t)d->nodes_per_leaf;
    for (int j = 0; j < s.outer; j++)
        d->columns[d->inner + j].decision->real[lane] =
            d->level_values[s.best_path >> j * d->level_bits & 15];
    return s.best + tolerance <= s.limit && s.best + tolerance <= s.second;
}

/* One frame at a time, with a path through the outer units in each lane. Paths within the limit are
 * completed with hard decisions. The few that are then still within it enter the table, with every
 * value of their groups.
 *
 * The limit is the best metric plus the reach, or the worst of the bits' rivals. To lower it early,
 * the search goes through shells of growing radius. It changes only between lists, so every vector
 * path visits the same nodes. */
#include "decode/soft_paths.h"

enum { MAX_SHELLS = 24, STEMS = STBC_STAGE_COLUMNS };

static __attribute__((noinline)) void enter_close_paths(search *s)
{
    path_list *close = &s->close;
    end_list(close, close->count);
    int count = 0;
    for (int first = 0; first < close->count; first += LANES) {
        const vfloat total = (vfloat)vload(close->metrics + first);
        count = append(close, count, total, vload(close->words + first),
                       vbits(vless(total, vsplat(s->limit))));
    }
    end_list(close, count);
    WITH_LEVELS(s->frame.detector->alphabet.levels, enter_paths, s);
}

INLINE void complete_paths(int levels, search *s, const path_list *list)
{
    const stbc_detector *d = s->frame.detector;
    const vfloat limit = vsplat(s->limit);
    vfloat best = limit;
    for (int first = 0; first < list->count; first += LANES) {
        vfloat centres[STBC_PADDED_COLUMNS];
        const vword words = vload(list->words + first);
        vfloat total = (vfloat)vload(list->metrics + first);
        find_inner_centres(levels, s, words, centres);
        for (const stbc_detector_group *g = d->groups; g < d->groups + d->group_count; g++)
            if (g->first_leaf == g->end_leaf) {
                const vunit stem = stem_of(levels, s->frame, g, centres);
                total = nearest(levels, &d->alphabet, &stem, total).metric;
            } else {
                total += race_stem(levels, s->frame, g, centres, vsplat(0), limit - total).best;
            }
        best = vmin(total, best);
        s->close.count =
            append(&s->close, s->close.count, total, words, vbits(vless(total, limit)));
    }
    s->limit = smaller(s->limit, least_lane(best) + s->reach);
    s->nodes += (uint64_t)list->count * (uint64_t)d->nodes_per_path;
}

static void descend(search *s, int end, const path_list *paths);

/* What a child's metric needs of its parent. */
typedef struct {
    vfloat unit[2], stems[STEMS];
} parent_centres;

/* Appends the children with value i of the parents [first, end) that lie in the shell, and gives
 * the new count. With `look_ahead`, the first stems cost at least as much as their nearest levels.
 */
INLINE int add_children(int levels, bool look_ahead, const search *s, int column, int i,
                        const path_list *parents, const parent_centres *centres, int first, int end,
                        path_list *children, int count)
{
    const stbc_detector *d = s->frame.detector;
    const int bits = levels ? __builtin_ctz((unsigned)levels) : d->alphabet.bits;
    const vfloat radius = vsplat(smaller(s->shell, s->limit));
    const vfloat floor = vsplat(column == d->inner ? s->searched : 0);
    const vfloat x = vsplat(d->alphabet.parts[0][i]), y = vsplat(d->alphabet.parts[1][i]);
    vunit unit = unit_at(s->frame, column, x, y);
    const int stems = look_ahead ? STEMS : 0;
    vfloat pivots[STEMS], moves[STEMS];
    EACH_OF (k, stems) {
        pivots[k] = in_frames(s->frame, d->stem_pivots[k]);
        moves[k] = s->couplings[column][d->first_stem + k] * x;
    }
    for (centres += first / LANES; first < end; first += LANES, centres++) {
        unit.centres[0] = centres->unit[0];
        unit.centres[1] = centres->unit[levels ? 0 : 1];
        const vfloat longer =
            add_cost(levels, (vfloat)vload(parents->metrics + first), &unit, x, y);
        vfloat ahead = longer;
        EACH_OF (k, stems) {
            const vfloat miss = slice(centres->stems[k] + moves[k], levels).miss;
            ahead = vfma(pivots[k] * miss, miss, ahead);
        }
        uint32_t chosen = vbits(vless(ahead, radius));
        if (look_ahead || !levels)
            chosen &= ~vbits(vless(ahead, floor));
        count = append(children, count, longer, vload(parents->words + first) << bits | (uint32_t)i,
                       chosen);
    }
    return count;
}

/* Extends the paths by the unit that ends before column `end`. */
INLINE void extend_paths(int levels, bool look_ahead, search *s, int end, const path_list *parents)
{
    const stbc_detector *d = s->frame.detector;
    const int size = levels ? levels : d->alphabet.size, column = end - d->alphabet.width;
    parent_centres centres[MAX_PATHS / LANES];
    for (int first = 0; first < parents->count; first += LANES) {
        const vword words = vload(parents->words + first);
        find_centres(levels, s, column, levels ? 1 : 2, words, end, d->columns[column].coupled_end,
                     centres[first / LANES].unit);
        if (look_ahead)
            find_centres(levels, s, d->first_stem, STEMS, words, end, d->size,
                         centres[first / LANES].stems);
    }
    path_list children;
    int count = 0;
    for (int i = 0; i < size; i++)
        for (int first = 0; first < parents->count; first += ENOUGH_PATHS) {
            const int stop =
                parents->count < first + ENOUGH_PATHS ? parents->count : first + ENOUGH_PATHS;
            count = add_children(levels, look_ahead, s, column, i, parents, centres, first, stop,
                                 &children, count);
            if (count >= ENOUGH_PATHS) {
                end_list(&children, count);
                descend(s, column, &children);
                count = 0;
            }
        }
    s->nodes += (uint64_t)parents->count * (uint64_t)size;
    end_list(&children, count);
    if (count > 0)
        descend(s, column, &children);
}

INLINE void take_unit(int levels, search *s, int end, const path_list *paths)
{
    if (levels && end == s->frame.detector->inner + 1)
        extend_paths(levels, true, s, end, paths);
    else
        extend_paths(levels, false, s, end, paths);
}

/* The paths hold the columns from `end` on. */
static void descend(search *s, int end, const path_list *paths)
{
    const stbc_detector *d = s->frame.detector;
    if (stbc_cancelled(s->cancel))
        return;
    if (end > d->inner) {
        WITH_LEVELS(d->alphabet.levels, take_unit, s, end, paths);
        return;
    }
    if (s->close.count + paths->count > 2 * ENOUGH_PATHS)
        enter_close_paths(s);
    WITH_LEVELS(d->alphabet.levels, complete_paths, s, paths);
}

static void write_table(search *s)
{
    enter_close_paths(s);
    const stbc_alphabet *alphabet = &s->frame.detector->alphabet;
    for (int first = 0; first < s->table->size; first += alphabet->size)
        for (int i = 0; i < alphabet->size; i++)
            s->table->least[first + stbc_label_of(alphabet, i)].real[s->frame.index] =
                least_lane(s->least[first + i]);
}

/* Of all bits, by the table. */
static float worst_rival(const search *s)
{
    const int size = s->frame.detector->alphabet.size;
    float worst = 0;
    for (int first = 0; first < s->table->size; first += size)
        for (int bit = 1; bit < size; bit *= 2) {
            float least[2] = {INFINITY, INFINITY};
            for (int label = 0; label < size; label++) {
                float *side = &least[(label & bit) != 0];
                *side = smaller(*side, s->table->least[first + label].real[s->frame.index]);
            }
            worst = -smaller(-worst, smaller(-least[0], -least[1]));
        }
    return worst;
}

static void search_frame(search *s, float reach)
{
    const stbc_detector *d = s->frame.detector;
    const ptrdiff_t lane = s->frame.index;
    const float tolerance = d->tolerance.real[lane], rounded = d->metric.real[lane];
    const bool fit = rounded + tolerance < INFINITY;
    s->table->tolerance->real[lane] = fit ? tolerance : INFINITY;
    if (!fit)
        return;
    for (int j = 0; j < d->size; j++) {
        s->starts[j] = d->columns[j].start->real[lane];
        for (int i = 0; i < j; i++)
            s->couplings[j][i] = d->couplings[j][i]->real[lane];
    }
    for (int i = 0; i < s->table->size; i++)
        s->least[i] = vsplat(INFINITY);
    s->reach = reach + 2 * tolerance;
    s->limit = rounded + s->reach;
    s->searched = 0;
    s->shell = d->underdetermined || d->inner == d->size ? INFINITY : 0.45F * rounded + tolerance;
    path_list root;
    root.metrics[0] = 0;
    root.words[0] = 0;
    end_list(&root, 1);
    for (int shells = 1; s->searched < s->limit; shells++) {
        /* Once the best answer is likely to be known, a shell short of the end gains little. */
        if (s->limit < 1.3F * s->shell + smaller(s->reach, 0.9F * s->shell) || shells == MAX_SHELLS)
            s->shell = INFINITY;
        descend(s, d->size, &root);
        if (s->shell >= s->limit || s->shell > rounded)
            write_table(s);
        if (s->shell < s->limit && s->shell > rounded)
            s->limit = smaller(s->limit, worst_rival(s));
        s->searched = s->shell;
        s->shell *= s->shell < 0.6F * rounded ? 1.4F : 2;
    }
}

uint64_t KERNEL(stbc_soft_search_run)(const stbc_soft_search *plan, const stbc_soft_table *table,
                                      stbc_lanes lanes, float reach, const stbc_cancel *cancel)
{
    search s = {.frame = {plan->detector, true, 0},
                .table = table,
                .cancel = cancel,
                .least = (vfloat *)plan->least};
    for (; lanes && !stbc_cancelled(cancel); lanes &= lanes - 1) {
        s.frame.index = __builtin_ctzll(lanes);
        search_frame(&s, reach);
    }
    return s.nodes;
}

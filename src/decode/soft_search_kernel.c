/* One frame at a time, with a path through the outer units in each lane. Paths within the limit are
 * completed with hard decisions. The few that are then still within it enter the table, with every
 * value of their groups.
 *
 * The limit is the best metric plus the reach, or the worst of the bits' rivals. To lower it early,
 * the search goes through shells of growing radius. It changes only between lists, so every vector
 * path visits the same nodes. */
#include "decode/soft_paths.h"

enum { MAX_SHELLS = 24 };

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

/* The first stems cost at least as much as their nearest levels, which is cheap to find. */
INLINE void sift_paths(int levels, search *s, const path_list *list, path_list *kept)
{
    const stbc_detector *d = s->frame.detector;
    int count = 0;
    for (int first = 0; first < list->count; first += LANES) {
        const vword words = vload(list->words + first);
        const vfloat metrics = (vfloat)vload(list->metrics + first);
        vfloat centres[STBC_STAGE_COLUMNS], ahead = metrics;
        find_centres(levels, s, d->first_stem, STBC_STAGE_COLUMNS, words, d->inner, centres);
        EACH_OF (i, STBC_STAGE_COLUMNS) {
            const vfloat miss = slice(centres[i], levels).miss;
            ahead = vfma(in_frames(s->frame, d->stem_pivots[i]) * miss, miss, ahead);
        }
        count = append(kept, count, metrics, words, vbits(vless(ahead, vsplat(s->limit))));
    }
    end_list(kept, count);
    s->nodes += (uint64_t)list->count * STBC_STAGE_COLUMNS;
}

INLINE void complete_paths(int levels, search *s, const path_list *list)
{
    const stbc_detector *d = s->frame.detector;
    path_list kept;
    if (levels) {
        sift_paths(levels, s, list, &kept);
        list = &kept;
    }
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

/* Extends the paths by the unit that ends before column `end`. */
INLINE void extend_paths(int levels, search *s, int end, const path_list *parents)
{
    const stbc_detector *d = s->frame.detector;
    const int size = levels ? levels : d->alphabet.size, column = end - d->alphabet.width;
    vfloat centres[MAX_PATHS / LANES][2];
    for (int first = 0; first < parents->count; first += LANES)
        find_centres(levels, s, column, levels ? 1 : 2, vload(parents->words + first), end,
                     centres[first / LANES]);
    vunit unit = unit_at(s->frame, column, vsplat(0), vsplat(0));
    const vfloat floor = vsplat(column == d->inner ? s->searched : 0);
    path_list children;
    int count = 0;
    for (int i = 0; i < size; i++)
        for (int part = 0; part < parents->count; part += ENOUGH_PATHS) {
            const vfloat radius = vsplat(smaller(s->shell, s->limit));
            const int stop =
                parents->count < part + ENOUGH_PATHS ? parents->count : part + ENOUGH_PATHS;
            for (int first = part; first < stop; first += LANES) {
                unit.centres[0] = centres[first / LANES][0];
                unit.centres[1] = centres[first / LANES][levels ? 0 : 1];
                const vfloat longer = cost_of(levels, &d->alphabet, &unit, i,
                                              (vfloat)vload(parents->metrics + first));
                const vword words =
                    vload(parents->words + first) << __builtin_ctz((unsigned)size) | (uint32_t)i;
                count = append(&children, count, longer, words,
                               vbits(vless(longer, radius)) & ~vbits(vless(longer, floor)));
            }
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

/* The paths hold the columns from `end` on. */
static void descend(search *s, int end, const path_list *paths)
{
    const stbc_detector *d = s->frame.detector;
    if (stbc_cancelled(s->cancel))
        return;
    if (end > d->inner) {
        WITH_LEVELS(d->alphabet.levels, extend_paths, s, end, paths);
        return;
    }
    if (s->close.count + paths->count > 2 * ENOUGH_PATHS)
        enter_close_paths(s);
    WITH_LEVELS(d->alphabet.levels, complete_paths, s, paths);
}

/* Brings the table up to date, and gives the worst of the bits' rivals. */
static float write_table(search *s)
{
    enter_close_paths(s);
    const stbc_alphabet *alphabet = &s->frame.detector->alphabet;
    float worst = 0, by_label[STBC_MAX_POINTS] = {0};
    for (int first = 0; first < s->table->size; first += alphabet->size) {
        for (int i = 0; i < alphabet->size; i++) {
            const int label = stbc_label_of(alphabet, i);
            by_label[label] = least_lane(s->least[first + i]);
            s->table->least[first + label].real[s->frame.index] = by_label[label];
        }
        for (int half = alphabet->size / 2; half > 0; half /= 2) {
            float zero = INFINITY, one = INFINITY;
            for (int i = 0; i < half; i++) {
                zero = smaller(zero, by_label[i]);
                one = smaller(one, by_label[half + i]);
                by_label[i] = smaller(by_label[i], by_label[half + i]);
            }
            worst = -smaller(-worst, smaller(-zero, -one));
        }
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
    s->shell = d->underdetermined || d->inner == d->size ? INFINITY : rounded / 8 + tolerance;
    path_list root;
    root.metrics[0] = 0;
    root.words[0] = 0;
    end_list(&root, 1);
    for (int shells = 1; s->searched < s->limit; shells++) {
        /* A shell just short of the end would be searched twice for little. */
        if (s->limit < 2 * s->shell || shells == MAX_SHELLS)
            s->shell = INFINITY;
        descend(s, d->size, &root);
        if (s->shell >= s->limit || s->shell > rounded)
            s->limit = smaller(s->limit, write_table(s));
        s->searched = s->shell;
        s->shell *= 2;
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

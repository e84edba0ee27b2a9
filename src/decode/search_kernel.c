/* The search of one frame's outer symbols. It takes a stage at a time for a whole list of nodes,
 * with a child in each lane, and decides the groups for those that reach the end.
 *
 * Such a search cannot shrink its radius early, and a rounded answer may be far off. So it works
 * through shells of growing radius, until one reaches past the best answer.
 *
 * The radius changes only between parents, so every vector path visits the same nodes. */
#include "decode/groups.h"

enum {
    ENOUGH_NODES = 48, /* to go on to the next stage with */
    MAX_NODES = ENOUGH_NODES + STBC_MAX_POINTS + STBC_MAX_LANES,
    MAX_SHELLS = 8,
    FIRST_RIVALRY = 1 << 16, /* nodes */
    STEMS = STBC_STAGE_COLUMNS,
};

/* A node has one word of its path; the search has the words above that one. */
typedef struct {
    alignas(64) float metrics[MAX_NODES];
    alignas(64) uint32_t words[MAX_NODES];
    int count;
} node_list;

typedef struct {
    const stbc_detector *detector;
    ptrdiff_t lane;
    const stbc_cancel *cancel;
    float tolerance;
    float searched; /* paths with a lower bound were in earlier shells */
    float shell;
    float limit;  /* only answers below this matter */
    float lost;   /* the best answer for which the finalists had no room */
    bool unsplit; /* so far one list holds all paths below the limit */
    stbc_path path;
    stbc_path_list *finalists;
    float *finalists_metrics;
    uint64_t nodes;
    stbc_rival *rival;
    uint64_t next_rivalry; /* in nodes */
} search;

INLINE vfloat value(const search *s, const stbc_slot *slot)
{
    return vsplat(slot->real[s->lane]);
}

static float smaller(float a, float b)
{
    return a < b ? a : b;
}

/* Fills the last vector with nodes of infinite metric, which drop out. */
INLINE const node_list *padded(node_list *list)
{
    vstore(list->metrics + list->count, (vword)vsplat(INFINITY));
    vstore(list->words + list->count, vsplat_word(0));
    return list;
}

/* The centres of `count` columns from `first` on. To `starts` it adds the terms of the columns in
 * [from, end), whose indices fill `words` from the lowest bit. */
INLINE void find_centres(int levels, const search *s, const float *starts, int first, int count,
                         vword words, int from, int end, vfloat *centres)
{
    const stbc_alphabet *alphabet = &s->detector->alphabet;
    const int last = levels ? 0 : alphabet->width - 1;
    vfloat sums[STBC_COLUMN_BLOCK];
    EACH_OF (i, count)
        sums[i] = vsplat(starts[first + i]);
    for (int j = from; j < end; j++) {
        const vfloat part =
            vlookup(alphabet->parts[j & last], levels ? levels : alphabet->size, words);
        EACH_OF (i, count)
            sums[i] = vfma(value(s, s->detector->couplings[j][first + i]), part, sums[i]);
        words >>= levels               ? __builtin_ctz((unsigned)levels)
                  : (j & last) == last ? alphabet->bits
                                       : 0;
    }
    EACH_OF (i, count)
        centres[i] = sums[i];
}

static void record_answer(search *s, float metric, uint32_t word)
{
    if (!(metric < s->limit))
        return;
    stbc_path_list *finalists = s->finalists;
    s->limit = smaller(s->limit, metric + s->tolerance);
    int kept = 0;
    for (int i = 0; i < finalists->count; i++) {
        finalists->paths[kept] = finalists->paths[i];
        s->finalists_metrics[kept] = s->finalists_metrics[i];
        kept += s->finalists_metrics[i] < s->limit;
    }
    if (kept < STBC_MAX_FINALISTS) {
        finalists->paths[kept] = s->path;
        finalists->paths[kept].words[0] = word;
        s->finalists_metrics[kept++] = metric;
    } else {
        s->lost = smaller(s->lost, metric);
    }
    finalists->count = kept;
}

/* No limit falls below the tolerance, so nothing will make up for such a loss. */
static bool hopeless(const search *s)
{
    return s->lost < s->tolerance || stbc_cancelled(s->cancel);
}

/* Its nodes are slower, but its sorted columns and sharp radius may save far more, above all in a
 * tree whose paths take several words. */
static void let_rival_try(search *s)
{
    const stbc_detector *d = s->detector;
    const bool deep = d->stages[d->stage_count - 1].word > 0;
    s->next_rivalry = 4 * s->nodes;
    if (s->rival->decides(s->rival, (int)s->lane, s->nodes / (deep ? 4 : 32)))
        s->lost = 0;
}

INLINE void complete_paths(int levels, search *s, const float *starts, const node_list *list)
{
    const stbc_detector *d = s->detector;
    const frames f = {d, true, s->lane};
    if (s->unsplit && list->count == 1) { /* that is the rounded answer's */
        record_answer(s, d->metric.real[s->lane], list->words[0]);
        return;
    }
    for (int first = 0; first < list->count; first += LANES) {
        vfloat centres[STBC_PADDED_COLUMNS], metrics = (vfloat)vload(list->metrics + first);
        for (int column = 0; column < d->inner; column += STBC_COLUMN_BLOCK)
            find_centres(levels, s, starts, column, STBC_COLUMN_BLOCK, vload(list->words + first),
                         d->inner, d->stages[0].word_end, centres + column);
        for (const stbc_detector_group *g = d->groups; g < d->groups + d->group_count; g++)
            if (g->first_leaf == g->end_leaf) {
                const vunit stem = stem_of(levels, f, g, centres);
                metrics = nearest(levels, &d->alphabet, &stem, metrics).metric;
            } else if (levels) { /* these sums do not wait for each other */
                metrics += race_stem(levels, f, g, centres, vsplat(0), vsplat(0)).best;
            } else {
                metrics = race_stem(0, f, g, centres, metrics, vsplat(s->limit)).best;
            }
        for (uint32_t close = vbits(vless(metrics, vsplat(s->limit))); close; close &= close - 1)
            record_answer(s, metrics[__builtin_ctz(close)],
                          list->words[first + __builtin_ctz(close)]);
    }
    s->nodes += (uint64_t)list->count * (uint64_t)d->nodes_per_path;
}

static void descend(search *s, int stage, const float *starts, const node_list *parents);

/* Adds to `sum` what the children in vector v add to a column's centre, from the stage's column
 * `from` on. */
INLINE vfloat add_child_terms(int levels, const search *s, const stbc_detector_stage *stage,
                              int column, int from, int v, vfloat sum)
{
    const stbc_detector *d = s->detector;
    UNROLLED
    for (int i = from; i < stbc_stage_columns(levels); i++)
        sum = vfma(value(s, d->couplings[stage->first + i][column]),
                   (vfloat)vload(d->child_values[i] + v * LANES), sum);
    return sum;
}

/* On a grid the last stage looks ahead: the stems cost at least as much as their nearest levels.
 * With fewer equations than unknowns, nothing else prunes. */
INLINE void expand(int levels, bool look_ahead, search *s, int index, const float *starts,
                   const node_list *parents)
{
    const stbc_detector *d = s->detector;
    const stbc_detector_stage *stage = &d->stages[index];
    const int columns = stbc_stage_columns(levels), stems = look_ahead ? STEMS : 0;
    const int most = levels == 8 ? 8 : levels ? 16 : stage->children;
    const int vectors = (most + LANES - 1) / LANES;
    const uint32_t real_children = stage->children < 16 ? (1U << stage->children) - 1 : UINT32_MAX;

    vfloat offsets[STBC_STAGE_COLUMNS][STBC_MAX_POINTS / LANES], stem_offsets[STEMS][16 / LANES];
    vfloat pivots[STBC_STAGE_COLUMNS], stem_pivots[STEMS], reaches[STEMS];
    EACH_OF (i, columns) {
        pivots[i] = value(s, stage->pivots[i]);
        for (int v = 0; v < vectors; v++)
            offsets[i][v] = add_child_terms(levels, s, stage, stage->first + i, i + 1, v,
                                            -(vfloat)vload(d->child_values[i] + v * LANES));
    }
    EACH_OF (i, stems) {
        stem_pivots[i] = value(s, d->stem_pivots[i]);
        reaches[i] = vsplat(1);
        EACH_OF (j, columns)
            reaches[i] += vabs(value(s, d->couplings[stage->first + j][d->first_stem + i]));
        reaches[i] *= 1.001F * (float)(levels - 1); /* no child brings a centre beyond it inside */
        for (int v = 0; v < vectors; v++)
            stem_offsets[i][v] =
                add_child_terms(levels, s, stage, d->first_stem + i, 0, v, vsplat(0));
    }

    const vfloat floor = vsplat(index == 0 ? s->searched : 0);
    const uint32_t shift = (uint32_t)stage->shift;
    vfloat radius = vsplat(smaller(s->shell, s->limit));
    node_list children;
    int count = 0;
    for (int first = 0; first < parents->count; first += LANES) {
        const vword above = vload(parents->words + first) >> shift >> __builtin_ctz((unsigned)most);
        vfloat centres[STBC_STAGE_COLUMNS], stem_centres[STEMS];
        find_centres(levels, s, starts, stage->first, columns, above, stage->end,
                     stage->coupled_end, centres);
        if (look_ahead)
            find_centres(levels, s, starts, d->first_stem, STEMS, above, stage->end,
                         stage->word_end, stem_centres);
        vfloat least = (vfloat)vload(parents->metrics + first);
        EACH_OF (i, stems) {
            const vfloat miss = vmax(vabs(stem_centres[i]) - reaches[i], vsplat(0));
            least = vfma(stem_pivots[i] * miss, miss, least);
        }
        for (uint32_t alive = vbits(vless(least, radius)); alive; alive &= alive - 1) {
            const int parent = __builtin_ctz(alive);
            const vfloat metric = vsplat(parents->metrics[first + parent]);
            const vword word = vsplat_word(parents->words[first + parent]);
            for (int v = 0; v < vectors; v++) {
                vfloat longer = metric;
                EACH_OF (i, columns) {
                    const vfloat miss = ((const float *)&centres[i])[parent] + offsets[i][v];
                    longer = vfma(pivots[i] * miss, miss, longer);
                }
                vfloat ahead = longer;
                EACH_OF (i, stems) {
                    const vfloat centre =
                        ((const float *)&stem_centres[i])[parent] + stem_offsets[i][v];
                    const vfloat miss = slice(centre, levels).miss;
                    ahead = vfma(stem_pivots[i] * miss, miss, ahead);
                }
                uint32_t chosen = vbits(vless(ahead, radius));
                if (look_ahead || !levels)
                    chosen &= ~vbits(vless(ahead, floor));
                chosen &= real_children >> v * LANES % 16;
                const vword child = (vlane_numbers() + (uint32_t)(v * LANES)) << shift;
                vstore_chosen(children.metrics + count, (vword)longer, chosen);
                vstore_chosen(children.words + count, word | child, chosen);
                count += __builtin_popcount(chosen);
            }
            if (count >= ENOUGH_NODES) {
                children.count = count;
                s->unsplit = false;
                descend(s, index - 1, starts, padded(&children));
                radius = vsplat(smaller(s->shell, s->limit));
                count = 0;
            }
        }
    }
    s->nodes += (uint64_t)parents->count * (uint64_t)stage->children;
    children.count = count;
    if (count > 0)
        descend(s, index - 1, starts, padded(&children));
}

INLINE void take_stage(int levels, search *s, int index, const float *starts, const node_list *list)
{
    if (index < 0)
        complete_paths(levels, s, starts, list);
    else if (levels && index == 0)
        expand(levels, true, s, index, starts, list);
    else
        expand(levels, false, s, index, starts, list);
}

static __attribute__((noinline)) void run_stage(search *s, int index, const float *starts,
                                                const node_list *list)
{
    WITH_LEVELS(s->detector->alphabet.levels, take_stage, s, index, starts, list);
}

static void start_word(search *s, int index, const float *starts, float metric)
{
    node_list root;
    const vmask others = vless(vsplat(0), vfrom_int((vint)vlane_numbers()));
    vstore(root.metrics, (vword)vselect(others, vsplat(INFINITY), vsplat(metric)));
    vstore(root.words, vsplat_word(0));
    root.count = 1;
    run_stage(s, index, starts, &root);
}

/* These nodes have filled their word. Each moves it into the starts, and begins a new one. */
static void carry_words(search *s, int index, const float *starts, const node_list *list)
{
    const stbc_detector *d = s->detector;
    const stbc_detector_stage *above = &d->stages[index + 1];
    s->unsplit = false;
    for (int node = 0; node < list->count && !hopeless(s); node++) {
        if (!(list->metrics[node] < s->limit))
            continue;
        float values[STBC_MAX_REALS], moved[STBC_PADDED_COLUMNS];
        s->path.words[above->word] = list->words[node];
        stbc_detector_read_path(d, &s->path, values);
        memcpy(moved, starts, sizeof moved);
        for (int j = above->first; j < above->word_end; j++)
            for (int i = 0; i < above->first; i++)
                moved[i] += d->couplings[j][i]->real[s->lane] * values[j];
        start_word(s, index, moved, list->metrics[node]);
    }
}

static void descend(search *s, int stage, const float *starts, const node_list *parents)
{
    if (s->nodes >= s->next_rivalry && !hopeless(s))
        let_rival_try(s);
    if (stage >= 0 && s->detector->stages[stage + 1].shift == 0)
        carry_words(s, stage, starts, parents);
    else if (!hopeless(s))
        run_stage(s, stage, starts, parents);
}

/* A multiple of the outer pivots' geometric mean, so that it holds a handful of paths. The bits of
 * a float serve as its logarithm. */
static float first_shell(const search *s)
{
    const stbc_detector *d = s->detector;
    if (d->underdetermined)
        return INFINITY;
    uint64_t sum = 0;
    for (int i = d->inner; i < d->size; i++)
        sum += d->columns[i].pivot->word[s->lane];
    const uint32_t mean_bits = (uint32_t)(sum / (uint64_t)(d->size - d->inner));
    float mean;
    memcpy(&mean, &mean_bits, sizeof mean);
    return d->shell_per_pivot * mean;
}

static void search_shells(search *s, float *starts)
{
    const stbc_detector *d = s->detector;
    for (int i = 0; i < d->size; i++)
        starts[i] = d->columns[i].start->real[s->lane];
    s->shell = first_shell(s);
    for (int shells = 1; s->searched < s->limit && !hopeless(s); shells++) {
        /* A shell just short of the end would be searched twice for little. */
        if (s->limit < 1.5F * s->shell || shells == MAX_SHELLS)
            s->shell = INFINITY;
        s->unsplit = shells == 1 && s->shell >= s->limit;
        start_word(s, d->stage_count - 1, starts, 0);
        s->searched = s->shell;
        s->shell *= 2;
    }
}

/* False unless one path is the best beyond doubt. */
static bool search_lane(stbc_detector *d, int lane, float *starts, stbc_rival *rival,
                        const stbc_cancel *cancel, uint64_t *nodes)
{
    const float tolerance = d->tolerance.real[lane];
    const float first_limit = d->metric.real[lane] + 2 * tolerance;
    float metrics[STBC_MAX_FINALISTS];
    search s = {.detector = d,
                .lane = lane,
                .cancel = cancel,
                .tolerance = tolerance,
                .limit = first_limit,
                .lost = INFINITY,
                .finalists = &d->finalists[lane],
                .finalists_metrics = metrics,
                .rival = rival,
                .next_rivalry = d->underdetermined ? UINT64_MAX : FIRST_RIVALRY};
    s.finalists->count = 0;
    if (!(first_limit < INFINITY))
        return false;
    search_shells(&s, starts);
    *nodes += s.nodes;
    if (s.lost < s.limit || !(s.limit < first_limit))
        s.finalists->count = 0;
    if (s.finalists->count != 1)
        return false;
    float values[STBC_MAX_REALS];
    stbc_detector_read_path(d, &s.finalists->paths[0], values);
    for (int column = d->inner; column < d->size; column++)
        d->columns[column].decision->real[lane] = values[column];
    return true;
}

stbc_lanes KERNEL(stbc_search_lanes)(stbc_detector *d, stbc_lanes lanes, stbc_rival *rival,
                                     const stbc_cancel *cancel, uint64_t *nodes)
{
    stbc_lanes open = 0;
    float starts[STBC_PADDED_COLUMNS] = {0};
    for (; lanes && d->stage_count > 0; lanes &= lanes - 1)
        if (!search_lane(d, __builtin_ctzll(lanes), starts, rival, cancel, nodes))
            open |= (stbc_lanes)1 << __builtin_ctzll(lanes);
    return open;
}

/* Pooling the results of several files. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "store/curve.h"

/* Records of one run, saved at different times, compare equal. */
static int compare_runs(const void *first, const void *second)
{
    const results_run *a = first, *b = second;
    int order = strcmp(a->started, b->started);
    order = order ? order : (a->seed > b->seed) - (a->seed < b->seed);
    order = order ? order : strcmp(a->hosts, b->hosts);
    return order ? order : strcmp(a->slurm_job_id, b->slurm_job_id);
}

static void insert_run(results *all, const results_run *run, size_t earlier_count)
{
    for (size_t r = 0; r < earlier_count; r++) {
        if (compare_runs(&all->runs[r], run) == 0) {
            if (run->wall_seconds > all->runs[r].wall_seconds)
                all->runs[r] = *run;
            return;
        }
    }
    all->runs[all->run_count++] = *run;
}

static stbc_status merge_runs(results *all, const results *other, stbc_error *error)
{
    const size_t earlier_count = all->run_count;
    results_run *runs = realloc(all->runs, (earlier_count + other->run_count + 1) * sizeof *runs);
    if (!runs)
        return stbc_out_of_memory(error);
    all->runs = runs;
    for (size_t r = 0; r < other->run_count; r++)
        insert_run(all, &other->runs[r], earlier_count);
    qsort(runs, all->run_count, sizeof *runs, compare_runs);
    results_keep_latest_runs(all, RESULTS_KEPT_RUNS);
    return STBC_OK;
}

/* A curve of an input. */
typedef struct {
    const results_curve *curve;
    results_input *input;
    size_t order; /* among the curves of all inputs */
} part;

static int compare_parts(const void *first, const void *second)
{
    const part *a = first, *b = second;
    if (a->curve->fingerprint != b->curve->fingerprint)
        return a->curve->fingerprint < b->curve->fingerprint ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

/* Each pooled curve takes the place of its first part, and the other places stay empty. */
static stbc_status pool_parts(results *all, part *parts, stbc_error *error)
{
    const size_t count = all->curve_count;
    curve_source *sources = calloc(count + 1, sizeof *sources);
    if (!sources)
        return stbc_out_of_memory(error);
    qsort(parts, count, sizeof *parts, compare_parts);
    stbc_status status = STBC_OK;
    for (size_t first = 0, end = 0; first < count && status == STBC_OK; first = end) {
        const results_curve *leader = parts[first].curve;
        size_t others = 0;
        for (end++; end < count && parts[end].curve->fingerprint == leader->fingerprint; end++)
            sources[others++] = (curve_source){parts[end].curve, parts[end].input->file,
                                               &parts[end].input->overlaps};
        results_curve *pooled = &all->curves[parts[first].order];
        status = curve_copy(pooled, leader, error);
        if (status == STBC_OK)
            status = curve_absorb(pooled, sources, others, error);
    }
    free(sources);
    return status;
}

static results_input *input_at(results_input *inputs, size_t order)
{
    for (; order >= inputs->content->curve_count; inputs++)
        order -= inputs->content->curve_count;
    return inputs;
}

/* Of two revisions of a curve, the later takes the points that still hold. */
static stbc_status unite_revisions(results *all, results_input *inputs, stbc_error *error)
{
    for (size_t c = 0; c < all->curve_count; c++) {
        results_curve *later = &all->curves[c];
        for (size_t i = 0; later->revision > 0 && i < all->curve_count; i++) {
            results_curve *older = &all->curves[i];
            if (older->point_count == 0 || older->revision >= later->revision ||
                curve_lineage(older) != curve_lineage(later))
                continue;
            results_input *input = input_at(inputs, c > i ? c : i);
            const stbc_status status = curve_inherit(later, older, &input->overlaps, error);
            if (status != STBC_OK) {
                stbc_error_prefix(error, "%s: ", input->file);
                return status;
            }
        }
    }
    return STBC_OK;
}

static stbc_status merge_curves(results *all, results_input *inputs, size_t count,
                                stbc_error *error)
{
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += inputs[i].content->curve_count;
    part *parts = calloc(total + 1, sizeof *parts);
    all->curves = calloc(total + 1, sizeof *all->curves);
    if (!parts || !all->curves) {
        free(parts);
        return stbc_out_of_memory(error);
    }
    for (results_input *input = inputs; input < inputs + count; input++)
        for (size_t c = 0; c < input->content->curve_count; c++, all->curve_count++)
            parts[all->curve_count] = (part){&input->content->curves[c], input, all->curve_count};
    stbc_status status = pool_parts(all, parts, error);
    free(parts);
    if (status == STBC_OK)
        status = unite_revisions(all, inputs, error);
    if (status != STBC_OK)
        return status;
    for (size_t c = 0; c < total; c++)
        if (all->curves[c].point_count > 0)
            input_at(inputs, c)->new_curves++;
    results_drop_empty_curves(all);
    return curve_separate_labels(all->curves, 0, all->curve_count, error);
}

stbc_status results_merge(results **pooled, results_input *inputs, size_t count, stbc_error *error)
{
    stbc_status status = results_create(pooled, error);
    for (size_t i = 0; i < count && status == STBC_OK; i++) {
        status = results_keep_first_text(*pooled, inputs[i].content, error);
        if (status == STBC_OK)
            status = merge_runs(*pooled, inputs[i].content, error);
    }
    if (status == STBC_OK)
        status = merge_curves(*pooled, inputs, count, error);
    if (status != STBC_OK) {
        results_destroy(*pooled);
        *pooled = NULL;
    }
    return status;
}

static bool holds(const results *all, const results_curve *curve, const results_point *point)
{
    for (size_t c = 0; c < all->curve_count; c++) {
        if (!curve_upholds(&all->curves[c], curve, point))
            continue;
        const results_point *held = results_find_point(&all->curves[c], point->snr_id, point->seed);
        if (held && held->tally.frames >= point->tally.frames &&
            stbc_tally_can_add(&held->tally, &point->tally))
            return true;
    }
    return point->tally.frames == 0;
}

bool results_contain(const results *all, const results *other)
{
    for (size_t c = 0; c < other->curve_count; c++) {
        const results_curve *curve = &other->curves[c];
        for (size_t p = 0; p < curve->point_count; p++)
            if (!holds(all, curve, &curve->points[p]))
                return false;
    }
    return true;
}

#include "store/results.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/error.h"
#include "store/curve.h"

stbc_status results_create(results **created, stbc_error *error)
{
    *created = calloc(1, sizeof **created);
    return *created ? STBC_OK : stbc_out_of_memory(error);
}

void results_destroy(results *all)
{
    if (!all)
        return;
    for (size_t c = 0; c < all->curve_count; c++)
        curve_release(&all->curves[c]);
    free(all->curves);
    free(all->runs);
    free(all->campaign_text);
    free(all);
}

static stbc_status reserve_curves(results *all, size_t more, stbc_error *error)
{
    results_curve *curves = realloc(all->curves, (all->curve_count + more + 1) * sizeof *curves);
    if (!curves)
        return stbc_out_of_memory(error);
    all->curves = curves;
    return STBC_OK;
}

static stbc_status reserve_runs(results *all, size_t more, stbc_error *error)
{
    results_run *runs = realloc(all->runs, (all->run_count + more + 1) * sizeof *runs);
    if (!runs)
        return stbc_out_of_memory(error);
    all->runs = runs;
    return STBC_OK;
}

static void keep_latest_runs(results *all, size_t kept)
{
    if (all->run_count <= kept)
        return;
    memmove(all->runs, all->runs + all->run_count - kept, kept * sizeof *all->runs);
    all->run_count = kept;
}

static stbc_status keep_first_text(results *all, const results *other, stbc_error *error)
{
    if (all->campaign_text || !other->campaign_text)
        return STBC_OK;
    all->campaign_text = strdup(other->campaign_text);
    return all->campaign_text ? STBC_OK : stbc_out_of_memory(error);
}

static stbc_status copy_content(results *copy, const results *original, stbc_error *error)
{
    if (keep_first_text(copy, original, error) || reserve_runs(copy, original->run_count, error) ||
        reserve_curves(copy, original->curve_count, error))
        return STBC_ERROR_MEMORY;
    for (size_t r = 0; r < original->run_count; r++)
        copy->runs[copy->run_count++] = original->runs[r];
    stbc_status status = STBC_OK;
    for (size_t c = 0; c < original->curve_count && status == STBC_OK; c++)
        status = curve_copy(&copy->curves[copy->curve_count++], &original->curves[c], error);
    return status;
}

stbc_status results_copy(results **copy, const results *original, stbc_error *error)
{
    stbc_status status = results_create(copy, error);
    if (status == STBC_OK)
        status = copy_content(*copy, original, error);
    if (status != STBC_OK) {
        results_destroy(*copy);
        *copy = NULL;
    }
    return status;
}

stbc_status results_begin_run(results *all, results_run **run, stbc_error *error)
{
    keep_latest_runs(all, RESULTS_KEPT_RUNS - 1);
    const stbc_status status = reserve_runs(all, 1, error);
    if (status != STBC_OK)
        return status;
    results_run *added = &all->runs[all->run_count++];
    *added = (results_run){.version = STBC_VERSION};
    const time_t now = time(NULL);
    struct tm utc;
    if (gmtime_r(&now, &utc))
        strftime(added->started, sizeof added->started, "%Y-%m-%dT%H:%M:%SZ", &utc);
    const char *job = getenv("SLURM_JOB_ID");
    snprintf(added->slurm_job_id, sizeof added->slurm_job_id, "%s", job ? job : "");
    *run = added;
    return STBC_OK;
}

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
    const stbc_status status = reserve_runs(all, other->run_count, error);
    if (status != STBC_OK)
        return status;
    const size_t earlier_count = all->run_count;
    for (size_t r = 0; r < other->run_count; r++)
        insert_run(all, &other->runs[r], earlier_count);
    qsort(all->runs, all->run_count, sizeof *all->runs, compare_runs);
    keep_latest_runs(all, RESULTS_KEPT_RUNS);
    return STBC_OK;
}

static stbc_status merge_curve(results *all, const results_curve *curve, size_t *overlaps,
                               stbc_error *error)
{
    for (size_t c = 0; c < all->curve_count; c++)
        if (all->curves[c].fingerprint == curve->fingerprint)
            return curve_absorb(&all->curves[c], curve, overlaps, error);
    return curve_copy(&all->curves[all->curve_count++], curve, error);
}

/* Of two revisions of a curve, the later takes the points that still hold. */
static stbc_status unite_revisions(results *all, size_t *overlaps, stbc_error *error)
{
    stbc_status status = STBC_OK;
    for (size_t c = 0; c < all->curve_count; c++) {
        results_curve *later = &all->curves[c];
        for (size_t i = 0; later->revision > 0 && i < all->curve_count && status == STBC_OK; i++)
            if (all->curves[i].revision < later->revision &&
                curve_lineage(&all->curves[i]) == curve_lineage(later))
                status = curve_inherit(later, &all->curves[i], overlaps, error);
    }
    return status;
}

/* Gives how many of the curves before `place` are left. */
static size_t drop_empty_curves(results *all, size_t place)
{
    size_t kept = 0, before = 0;
    for (size_t c = 0; c < all->curve_count; c++) {
        if (all->curves[c].point_count > 0)
            all->curves[kept++] = all->curves[c];
        else
            curve_release(&all->curves[c]);
        before = c < place ? kept : before;
    }
    all->curve_count = kept;
    return before;
}

stbc_status results_merge(results *all, const results *other, size_t *overlaps, stbc_error *error)
{
    if (keep_first_text(all, other, error) || merge_runs(all, other, error) ||
        reserve_curves(all, other->curve_count, error))
        return STBC_ERROR_MEMORY;
    const size_t first_new = all->curve_count;
    for (size_t c = 0; c < other->curve_count; c++) {
        const stbc_status status = merge_curve(all, &other->curves[c], overlaps, error);
        if (status != STBC_OK)
            return status;
    }
    const stbc_status status = unite_revisions(all, overlaps, error);
    if (status != STBC_OK)
        return status;
    const size_t labelled = drop_empty_curves(all, first_new);
    return curve_separate_labels(all->curves, labelled, all->curve_count, error);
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

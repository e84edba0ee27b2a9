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

void results_keep_latest_runs(results *all, size_t kept)
{
    if (all->run_count <= kept)
        return;
    memmove(all->runs, all->runs + all->run_count - kept, kept * sizeof *all->runs);
    all->run_count = kept;
}

stbc_status results_keep_first_text(results *all, const results *other, stbc_error *error)
{
    if (all->campaign_text || !other->campaign_text)
        return STBC_OK;
    all->campaign_text = strdup(other->campaign_text);
    return all->campaign_text ? STBC_OK : stbc_out_of_memory(error);
}

static stbc_status copy_content(results *copy, const results *original, stbc_error *error)
{
    if (results_keep_first_text(copy, original, error) ||
        reserve_runs(copy, original->run_count, error) ||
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
    results_keep_latest_runs(all, RESULTS_KEPT_RUNS - 1);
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

void results_drop_empty_curves(results *all)
{
    size_t kept = 0;
    for (size_t c = 0; c < all->curve_count; c++) {
        if (all->curves[c].point_count > 0)
            all->curves[kept++] = all->curves[c];
        else
            curve_release(&all->curves[c]);
    }
    all->curve_count = kept;
}

static bool is_in_listed_row(const results_point *point, const results_point *first,
                             const results_point *end)
{
    for (const results_point *other = first; other < end; other++)
        if (other->listed && stbc_tally_can_add(&other->tally, &point->tally))
            return true;
    return false;
}

/* Keeps the points of listed rows, or all the others. `curve` starts as a copy of `original`. */
static void keep_points(results_curve *curve, const results_curve *original, bool listed)
{
    const results_point *first = original->points, *last = first + original->point_count;
    curve->point_count = 0;
    for (const results_point *end = first; first < last; first = end) {
        while (end < last && end->snr_id == first->snr_id)
            end++;
        for (const results_point *point = first; point < end; point++)
            if (is_in_listed_row(point, first, end) == listed)
                curve->points[curve->point_count++] = *point;
    }
}

stbc_status results_prune(results *all, results **removed, stbc_error *error)
{
    results *original = NULL;
    *removed = NULL;
    stbc_status status = results_copy(&original, all, error);
    if (status == STBC_OK)
        status = results_copy(removed, all, error);
    if (status == STBC_OK) {
        for (size_t c = 0; c < original->curve_count; c++) {
            keep_points(&all->curves[c], &original->curves[c], true);
            keep_points(&(*removed)->curves[c], &original->curves[c], false);
        }
        results_drop_empty_curves(all);
        results_drop_empty_curves(*removed);
    }
    results_destroy(original);
    return status;
}

/* Fitting a campaign onto the results of earlier runs. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "link/revision.h"
#include "random/stream.h"
#include "store/curve.h"

/* Takes the curve off the list, and drops the points that hold nothing. */
static void unlist(results_curve *curve)
{
    size_t kept = 0;
    for (size_t p = 0; p < curve->point_count; p++) {
        curve->points[p].listed = false;
        if (curve->points[p].tally.frames > 0)
            curve->points[kept++] = curve->points[p];
    }
    curve->point_count = kept;
}

/* The campaign's curve, with empty tallies. */
static stbc_status start_curve(results_curve *curve, const campaign_curve *wanted, uint64_t seed,
                               stbc_error *error)
{
    *curve = (results_curve){
        .label = strdup(wanted->label),
        .own_label = wanted->own_label,
        .fingerprint = campaign_curve_fingerprint(wanted),
        .revision = stbc_link_revision(&wanted->link),
        .stream = STBC_STREAM_DEFINITION,
        .stop = wanted->stop,
        .min_ber = wanted->min_ber,
        .point_count = wanted->point_count,
        .points = calloc(wanted->point_count, sizeof *curve->points),
    };
    if (!curve->label || !curve->points)
        return stbc_out_of_memory(error);
    for (size_t p = 0; p < wanted->point_count; p++)
        curve->points[p] =
            (results_point){.snr_id = stbc_snr_id(wanted->snr_db[p]), .seed = seed, .listed = true};
    return stbc_link_copy(&curve->link, &wanted->link, error);
}

static bool has_seed(const results_curve *curve, uint64_t seed)
{
    for (size_t p = 0; p < curve->point_count; p++)
        if (curve->points[p].seed == seed)
            return true;
    return false;
}

/* Moves the tallies that `all` has for this curve and seed, and any pooled with them. Its own
 * revision comes first, since its tallies decide which older ones fit in. */
static stbc_status take_earlier(results_curve *curve, results *all, uint64_t seed,
                                stbc_error *error)
{
    stbc_status status = STBC_OK;
    size_t overlaps = 0;
    for (int pass = 0; pass < 2; pass++)
        for (size_t c = 0; c < all->curve_count && status == STBC_OK; c++) {
            results_curve *earlier = &all->curves[c];
            if (curve_lineage(earlier) == curve_lineage(curve) &&
                (earlier->revision == curve->revision) == (pass == 0) && has_seed(earlier, seed))
                status = curve_inherit(curve, earlier, &overlaps, error);
        }
    for (size_t p = 0; p < curve->point_count; p++) {
        results_point *point = &curve->points[p];
        if (point->listed) {
            point->stop = stbc_stop_test(&curve->stop, &point->tally, &curve->link);
            point->skipped = false;
        }
    }
    return status;
}

stbc_status results_bind(results *all, const campaign *plan, stbc_error *error)
{
    free(all->campaign_text);
    all->campaign_text = strdup(plan->text);
    results_curve *curves = calloc(plan->curve_count + all->curve_count, sizeof *curves);
    if (!all->campaign_text || !curves) {
        free(curves);
        return stbc_out_of_memory(error);
    }
    for (size_t c = 0; c < all->curve_count; c++)
        unlist(&all->curves[c]);

    stbc_status status = STBC_OK;
    size_t count = 0;
    for (; count < plan->curve_count && status == STBC_OK; count++) {
        status = start_curve(&curves[count], &plan->curves[count], plan->seed, error);
        if (status == STBC_OK)
            status = take_earlier(&curves[count], all, plan->seed, error);
    }
    for (size_t c = 0; c < all->curve_count; c++) {
        if (all->curves[c].point_count > 0)
            curves[count++] = all->curves[c];
        else
            curve_release(&all->curves[c]);
    }
    free(all->curves);
    all->curves = curves;
    all->curve_count = count;
    return status ? status : curve_separate_labels(curves, plan->curve_count, count, error);
}

/* One stored curve, and other parts of the results; for src/store only. */
#ifndef STORE_CURVE_H
#define STORE_CURVE_H

#include "store/results.h"

/* After a failure, *copy still has to be released. */
stbc_status curve_copy(results_curve *copy, const results_curve *curve, stbc_error *error);

/* Frees what the curve owns. Accepts a curve of all zeros. */
void curve_release(results_curve *curve);

/* The order of a curve's points, for qsort and bsearch. */
int curve_compare_points(const void *a, const void *b);

typedef struct {
    const results_curve *curve;
    const char *file; /* for messages; may be NULL */
    size_t *overlaps;
} curve_source;

/* Adds the points of curves with the same fingerprint. Of two tallies for one SNR and seed the
 * longer is kept; if both have frames, the later source's *overlaps goes up. */
stbc_status curve_absorb(results_curve *curve, const curve_source *sources, size_t source_count,
                         stbc_error *error);

/* The fingerprint without the revision. */
uint64_t curve_lineage(const results_curve *curve);

/* Whether `later` would give the tally that the point has in `curve`. */
bool curve_upholds(const results_curve *later, const results_curve *curve,
                   const results_point *point);

/* Moves over the points of an older revision that still hold, as curve_absorb() does. The older
 * curve keeps the others, if they have frames. */
stbc_status curve_inherit(results_curve *curve, results_curve *older, size_t *overlaps,
                          stbc_error *error);

/* Renames each of curves[first..count) whose label an earlier curve has, by what sets them apart.
 */
stbc_status curve_separate_labels(results_curve *curves, size_t first, size_t count,
                                  stbc_error *error);

void results_drop_empty_curves(results *all);

void results_keep_latest_runs(results *all, size_t kept);

/* Takes the campaign text of `other`, unless `all` has one. */
stbc_status results_keep_first_text(results *all, const results *other, stbc_error *error);

#endif

/* The content of a results file, in memory.
 *
 * A tally is known by its link's fingerprint, its SNR and its seed, and always covers the frames
 * [0, tally.frames). No two points of one `results` share all three. */
#ifndef STORE_RESULTS_H
#define STORE_RESULTS_H

#include "campaign/campaign.h"

enum { RESULTS_KEPT_RUNS = 1000 };

typedef struct {
    int32_t snr_id;
    uint64_t seed;
    stbc_tally tally;
    stbc_stop_reason stop;
    bool skipped; /* by min_ber; this hides `stop` */
    bool listed;  /* by the campaign that ran last */
} results_point;

/* The seeds of one curve are pooled when it is shown. Only a merge gives it more than one. */
typedef struct {
    char *label; /* unique among the curves */
    bool own_label;
    stbc_link link;
    uint64_t fingerprint;        /* as the release that ran the curve computed it */
    int revision;                /* of the link, in that release */
    char stream[STBC_NAME_SIZE]; /* that release's STBC_STREAM_DEFINITION */
    stbc_stop_rule stop;
    double min_ber;
    size_t point_count;
    results_point *points; /* by SNR, then by seed */
} results_curve;

/* All text is ASCII. */
typedef struct {
    char started[24]; /* 2030-01-31T23:59:59Z */
    char version[16];
    char hosts[256];
    char vector_path[32];
    char slurm_job_id[32];
    uint64_t seed, ranks;
    double wall_seconds;
} results_run;

typedef struct {
    char *campaign_text;
    size_t curve_count;
    results_curve *curves;
    size_t run_count;
    results_run *runs; /* the latest RESULTS_KEPT_RUNS, oldest first */
} results;

/* On success the caller owns *created, and likewise *copy; on failure it is NULL. */
stbc_status results_create(results **created, stbc_error *error);

/* Shares nothing with the original, so another thread may save it. Takes milliseconds for
 * 10,000 points. */
stbc_status results_copy(results **copy, const results *original, stbc_error *error);

/* Accepts NULL. */
void results_destroy(results *all);

/* Makes all->curves[c] the campaign's curve c, with a point at each of its SNRs for plan->seed.
 * Tallies that are there already, or that still hold from an older revision, are kept and judged by
 * the new stop rule; `skipped` is cleared. All other points that have frames stay, as not listed.
 * After a failure, `all` is fit only to be destroyed. */
stbc_status results_bind(results *all, const campaign *plan, stbc_error *error);

typedef struct {
    const char *file; /* for messages */
    results *content;
    size_t overlaps;   /* gives the points whose seed an earlier input has run too */
    size_t new_curves; /* gives the curves that no earlier input has */
} results_input;

/* Pools the inputs, curve by curve; of two tallies with one seed the longer is kept. On success the
 * caller owns *pooled; on failure it is NULL. */
stbc_status results_merge(results **pooled, results_input *inputs, size_t count, stbc_error *error);

/* Moves the rows that are not listed into *removed; a listed row keeps all the seeds that it pools.
 * Ownership is as above. After a failure, `all` is fit only to be destroyed. */
stbc_status results_prune(results *all, results **removed, stbc_error *error);

/* Whether every frame of `other` is in `all`. */
bool results_contain(const results *all, const results *other);

/* NULL if there is none. A run writes its `tally`, `stop` and `skipped` through this pointer, which
 * lasts until the next bind or prune. */
results_point *results_find_point(const results_curve *curve, int32_t snr_id, uint64_t seed);

/* Appends a record with `started`, `version` and `slurm_job_id` filled in. The caller fills in the
 * rest through *run, which lasts until the next call. */
stbc_status results_begin_run(results *all, results_run **run, stbc_error *error);

#endif

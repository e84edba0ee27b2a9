/* A run of a campaign, on rank 0: resume, hand out the work, save. */
#ifndef CLUSTER_MASTER_H
#define CLUSTER_MASTER_H

#include "cluster/crew.h"
#include "cluster/observer.h"

typedef struct {
    const campaign *plan;
    const char *output;
    bool fresh;
    stbc_simd simd; /* or CREW_BEST_SIMD */
    double began;   /* by stbc_wall_seconds() */
    double max_seconds, checkpoint_seconds, rank_timeout;
    run_observer observer;
} master_settings;

typedef struct {
    results *all;           /* as saved; the caller owns it */
    const char *stopped_by; /* "SIGTERM", "--max-time", or NULL if the campaign is finished */
} master_ending;

/* Saves what it has even if it fails. After a failure ending->all is NULL. */
stbc_status master_run(crew *team, const master_settings *settings, master_ending *ending,
                       stbc_error *error);

#endif

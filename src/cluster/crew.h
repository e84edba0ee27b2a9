/* The workers, as the master sees them. Worker n is rank n; worker 0 is its own second thread. */
#ifndef CLUSTER_CREW_H
#define CLUSTER_CREW_H

#include "cluster/net.h"
#include "schedule/piece.h"
#include "store/results.h"

/* For `simd`: each rank takes the best path that it has. */
#define CREW_BEST_SIMD STBC_SIMD_LEVELS

typedef struct crew crew;

/* The net outlives the crew. On failure *created is NULL. */
stbc_status crew_create(crew **created, net *world, stbc_error *error);

/* Halts the workers, lets them go and frees the crew. If it fails, the caller must abort. */
stbc_status crew_dismiss(crew *team, stbc_error *error);

size_t crew_size(const crew *team);

/* Refuses ranks of another release, and a vector path that some rank lacks. */
stbc_status crew_check(const crew *team, stbc_simd simd, stbc_error *error);

/* Fills in the hosts, the ranks and the vector paths. */
void crew_describe(const crew *team, stbc_simd simd, results_run *run);

/* A rank that is then silent for `timeout` seconds counts as lost. */
stbc_status crew_start(crew *team, stbc_simd simd, double timeout, stbc_error *error);

stbc_status crew_assign(crew *team, size_t worker, const schedule_piece *piece,
                        const stbc_link *link, stbc_error *error);

typedef struct {
    size_t worker;
    const schedule_report *report; /* or NULL; lasts until the next call on the crew */
    int signal;                    /* that the worker caught, or 0 */
} crew_news;

/* Takes one piece of news, or else sleeps for some milliseconds. Fails if a worker has failed or is
 * lost. */
stbc_status crew_listen(crew *team, crew_news *news, stbc_error *error);

/* Stops all computing, without waiting. A failure shows when the crew is dismissed. */
void crew_halt(crew *team);

#endif

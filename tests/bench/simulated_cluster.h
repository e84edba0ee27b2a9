/* The real scheduler, driven by simulated workers in simulated time. */
#ifndef TESTS_SIMULATED_CLUSTER_H
#define TESTS_SIMULATED_CLUSTER_H

#include "schedule/schedule.h"

/* Curves alike but for their random errors, which come as a Poisson process. */
typedef struct {
    size_t curves, points_per_curve;
    double last_fer, fer_step; /* each point's FER is fer_step times the next one's */
    double frame_seconds;      /* at the last point; it doubles with each point before, up to 64x */
    stbc_stop_rule stop;       /* frame_errors is at most 1000 */
    double min_ber;
    uint64_t seed;
} simulated_campaign;

typedef struct {
    size_t workers;
    double speed_spread;    /* speeds are uniform in 1 +- this; timings vary by a fifth of it */
    size_t slow_every;      /* every n-th worker is 10 times slower still; 0 for none */
    double hang_at;         /* the last worker hangs at this time, if it is not 0 */
    double latency;         /* a message takes between this and twice this */
    double service_seconds; /* of the master, for each message in or out */
    double set_up_seconds;  /* whenever a worker changes curve */
    double stop_at;         /* the run is cut short at this time, if it is not 0 */
    uint64_t seed;
} simulated_machine;

typedef struct {
    stbc_tally tally;
    stbc_stop_reason stop;
    bool skipped;
} simulated_point;

typedef struct {
    double seconds;
    double efficiency;  /* work in the results, over what the workers could do in that time */
    double discarded;   /* share of the computed work that is not in the results */
    double master_load; /* share of the time */
    uint64_t pieces;
} simulated_figures;

/* Resumes from `points`, one for each of the campaign's, and leaves the results there. Aborts if
 * the scheduler fails or stalls. */
simulated_figures simulate_cluster(const simulated_campaign *model,
                                   const simulated_machine *machine, simulated_point *points);

/* What one worker gets by testing the stop rule after every cell, with no scheduler. */
void simulate_in_sequence(const simulated_campaign *model, simulated_point *points);

#endif

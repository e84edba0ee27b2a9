/* Who computes which frames next. A state machine: it has no clock, thread or message of its own.
 *
 * A point's result is the shortest prefix of its frames that passes the stop rule, so neither the
 * workers nor their timing affect it. Points are numbered through the campaign, curve by curve. */
#ifndef SCHEDULE_SCHEDULE_H
#define SCHEDULE_SCHEDULE_H

#include "campaign/campaign.h"
#include "schedule/piece.h"

typedef struct schedule schedule;

size_t schedule_point_count(const campaign *plan);

/* `saved` has each point's tally so far. The plan outlives the schedule. */
stbc_status schedule_create(schedule **created, const campaign *plan, const stbc_tally *saved,
                            size_t worker_count, stbc_error *error);
void schedule_destroy(schedule *work);

typedef struct {
    size_t worker;
    const schedule_piece *piece; /* lasts until the worker reports it; NULL if there is none */
} schedule_order;

/* Call it until it gives no piece: after each report, and a few times a second. */
stbc_status schedule_next(schedule *work, double now, schedule_order *order, stbc_error *error);

/* The report is of the oldest piece that worker `from` holds. */
stbc_status schedule_accept(schedule *work, size_t from, const schedule_report *report, double now,
                            stbc_error *error);

bool schedule_finished(const schedule *work);

typedef struct {
    const stbc_tally *tally; /* of frames [0, tally->frames) */
    stbc_stop_reason stop;
    bool skipped;    /* by min_ber; this run has added nothing to its tally */
    double forecast; /* of the final frame count, while the point is open */
} schedule_outcome;

schedule_outcome schedule_outcome_of(const schedule *work, size_t point);

#endif

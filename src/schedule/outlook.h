/* How far a campaign has come, for a progress line. */
#ifndef SCHEDULE_OUTLOOK_H
#define SCHEDULE_OUTLOOK_H

#include "schedule/schedule.h"

typedef struct {
    size_t point_count, points_done;
    double frames, cpu_seconds; /* of all points, earlier runs included */
    double cpu_seconds_left;
    bool is_rough; /* some point has not been timed, or has no errors to forecast from */

    /* The open point with the most work left; curve is NULL if there is none. */
    const campaign_curve *curve;
    double snr_db;
    const stbc_tally *tally;
} schedule_outlook;

schedule_outlook schedule_look_out(const schedule *work, const campaign *plan);

#endif

#include "schedule/outlook.h"

static double cpu_seconds_left(const schedule_outcome *outcome)
{
    const double frames = (double)outcome->tally->frames;
    return frames > 0 ? (outcome->forecast / frames - 1) * outcome->tally->cpu_seconds : 0;
}

static bool is_guess(const schedule_outcome *outcome, const stbc_stop_rule *rule)
{
    return outcome->tally->frames == 0 ||
           (outcome->tally->frame_errors == 0 && outcome->forecast != (double)rule->max_frames);
}

schedule_outlook schedule_look_out(const schedule *work, const campaign *plan)
{
    schedule_outlook outlook = {0};
    double most_left = 0;
    size_t started = 0, unstarted = 0;
    for (const campaign_curve *curve = plan->curves; curve < plan->curves + plan->curve_count;
         curve++) {
        for (size_t i = 0; i < curve->point_count; i++) {
            const schedule_outcome outcome = schedule_outcome_of(work, outlook.point_count++);
            outlook.frames += (double)outcome.tally->frames;
            outlook.cpu_seconds += outcome.tally->cpu_seconds;
            started += outcome.tally->frames > 0;
            if (outcome.skipped || outcome.stop != STBC_STOP_NOT_YET) {
                outlook.points_done++;
                continue;
            }
            unstarted += outcome.tally->frames == 0;
            const double left = cpu_seconds_left(&outcome);
            outlook.cpu_seconds_left += left;
            outlook.is_rough |= is_guess(&outcome, &curve->stop);
            if (!outlook.curve || left > most_left) {
                most_left = left;
                outlook.curve = curve;
                outlook.snr_db = curve->snr_db[i];
                outlook.tally = outcome.tally;
            }
        }
    }
    /* Suppose that a point that has not started costs as much as the average one that has. */
    if (started > 0)
        outlook.cpu_seconds_left +=
            (outlook.cpu_seconds + outlook.cpu_seconds_left) * (double)unstarted / (double)started;
    return outlook;
}

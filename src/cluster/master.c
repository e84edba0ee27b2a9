#include "cluster/master.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/error.h"
#include "cluster/saver.h"
#include "cluster/signals.h"
#include "store/rows.h"

static const double progress_period = 0.25;

typedef struct {
    const master_settings *settings;
    crew *team;
    output_file *output;
    results *all;
    bool same_campaign; /* as the one that saved the file last */
    results_run *run;
    size_t point_count;
    results_point **points; /* in the schedule's order */
    schedule *work;
    saver checkpoints;
    double next_progress;
    const char *stopped_by;
} master;

static bool was_saved_by(const results *all, const campaign *plan)
{
    bool same = all->run_count > 0 && all->runs[all->run_count - 1].seed == plan->seed &&
                all->campaign_text && strcmp(all->campaign_text, plan->text) == 0 &&
                all->curve_count >= plan->curve_count;
    for (size_t c = 0; same && c < plan->curve_count; c++)
        same = all->curves[c].fingerprint == campaign_curve_fingerprint(&plan->curves[c]);
    return same;
}

static void mention_unlisted(const master *self)
{
    size_t count = 0;
    for (size_t c = 0; c < self->all->curve_count; c++) {
        results_cursor cursor;
        results_row row;
        for (results_cursor_start(&cursor, &self->all->curves[c]); results_next_row(&cursor, &row);)
            count += !row.listed;
    }
    if (count > 0)
        observer_tell(&self->settings->observer,
                      "%s keeps %zu point(s) of other settings, SNRs or seeds that this campaign "
                      "does not list; `stbcsim-plot --current` leaves them out of a figure, and "
                      "`stbcsim prune` removes them",
                      self->settings->output, count);
}

static stbc_status open_results(master *self, stbc_error *error)
{
    const master_settings *settings = self->settings;
    stbc_status status = output_open(&self->output, settings->output, error);
    if (status == STBC_OK)
        status = results_load_or_start(&self->all, self->output, settings->fresh, error);
    if (status != STBC_OK)
        return status;
    self->same_campaign = was_saved_by(self->all, settings->plan);
    return results_bind(self->all, settings->plan, error);
}

static stbc_status resume(master *self, stbc_error *error)
{
    const campaign *plan = self->settings->plan;
    self->points = calloc(schedule_point_count(plan), sizeof(results_point *));
    stbc_tally *saved = calloc(schedule_point_count(plan), sizeof *saved);
    if (!self->points || !saved) {
        free(saved);
        return stbc_out_of_memory(error);
    }
    for (size_t c = 0; c < plan->curve_count; c++) {
        for (size_t i = 0; i < plan->curves[c].point_count; i++) {
            results_point *point = results_find_point(
                &self->all->curves[c], stbc_snr_id(plan->curves[c].snr_db[i]), plan->seed);
            saved[self->point_count] = point->tally;
            self->points[self->point_count++] = point;
        }
    }
    mention_unlisted(self);
    const stbc_status status =
        schedule_create(&self->work, plan, saved, crew_size(self->team), error);
    free(saved);
    return status;
}

static void update_results(master *self)
{
    for (size_t i = 0; i < self->point_count; i++) {
        const schedule_outcome outcome = schedule_outcome_of(self->work, i);
        self->points[i]->tally = *outcome.tally;
        self->points[i]->stop = outcome.stop;
        self->points[i]->skipped = outcome.skipped;
    }
    if (self->run)
        self->run->wall_seconds = stbc_wall_seconds() - self->settings->began;
}

static stbc_status record_run(master *self, stbc_error *error)
{
    const stbc_status status = results_begin_run(self->all, &self->run, error);
    if (status != STBC_OK)
        return status;
    self->run->seed = self->settings->plan->seed;
    crew_describe(self->team, self->settings->simd, self->run);
    update_results(self);
    return STBC_OK;
}

static stbc_status hand_out(master *self, double now, stbc_error *error)
{
    for (;;) {
        schedule_order order;
        stbc_status status = schedule_next(self->work, now, &order, error);
        if (status != STBC_OK || !order.piece)
            return status;
        const stbc_link *link = &self->settings->plan->curves[order.piece->curve].link;
        status = crew_assign(self->team, order.worker, order.piece, link, error);
        if (status != STBC_OK)
            return status;
    }
}

static stbc_status listen_to_crew(master *self, stbc_error *error)
{
    crew_news news;
    const stbc_status status = crew_listen(self->team, &news, error);
    if (news.signal)
        self->stopped_by = signals_name(news.signal);
    if (status != STBC_OK || !news.report)
        return status;
    return schedule_accept(self->work, news.worker, news.report, stbc_wall_seconds(), error);
}

static void watch_the_time(master *self, double now)
{
    const master_settings *settings = self->settings;
    if (signals_caught())
        self->stopped_by = signals_name(signals_caught());
    else if (now - settings->began >= settings->max_seconds)
        self->stopped_by = "--max-time";
    else if (saver_is_due(&self->checkpoints, now)) {
        update_results(self);
        saver_begin(&self->checkpoints, self->all, now);
    }
    if (now >= self->next_progress) {
        const schedule_outlook outlook = schedule_look_out(self->work, settings->plan);
        settings->observer.progress(settings->observer.context, &outlook);
        self->next_progress = now + progress_period;
    }
}

static stbc_status direct(master *self, stbc_error *error)
{
    const master_settings *settings = self->settings;
    stbc_status status = crew_start(self->team, settings->simd, settings->rank_timeout, error);
    while (status == STBC_OK && !schedule_finished(self->work) && !self->stopped_by) {
        const double now = stbc_wall_seconds();
        status = hand_out(self, now, error);
        watch_the_time(self, now);
        if (status == STBC_OK)
            status = listen_to_crew(self, error);
    }
    crew_halt(self->team);
    return status;
}

static stbc_status work_and_save(master *self, stbc_error *error)
{
    const master_settings *settings = self->settings;
    self->checkpoints = (saver){.output = self->output,
                                .observer = &settings->observer,
                                .period = settings->checkpoint_seconds};
    /* A file that cannot be written fails here, before there is work to lose. */
    stbc_status status = saver_start(&self->checkpoints, self->all, error);
    if (status != STBC_OK)
        return status;
    status = direct(self, error);
    if (schedule_finished(self->work))
        self->stopped_by = NULL;

    update_results(self);
    stbc_error trouble;
    const bool tidy = schedule_finished(self->work) && !signals_caught();
    if (saver_finish(&self->checkpoints, self->all, tidy, &trouble) == STBC_OK) {
        if (status != STBC_OK)
            observer_tell(&settings->observer, "the work so far is saved in %s", settings->output);
        return status;
    }
    if (status != STBC_OK)
        observer_tell(&settings->observer, "%s", error->message);
    return stbc_fail(error, STBC_ERROR_SYSTEM, "%s", trouble.message);
}

static stbc_status complete(master *self, stbc_error *error)
{
    if (!schedule_finished(self->work)) {
        const stbc_status status = record_run(self, error);
        return status == STBC_OK ? work_and_save(self, error) : status;
    }
    observer_tell(&self->settings->observer, "nothing to do: %s has every point finished",
                  self->settings->output);
    update_results(self);
    if (self->same_campaign)
        return STBC_OK;
    const stbc_status status = record_run(self, error);
    return status == STBC_OK ? results_save(self->all, self->output, error) : status;
}

stbc_status master_run(crew *team, const master_settings *settings, master_ending *ending,
                       stbc_error *error)
{
    master self = {.settings = settings, .team = team};
    stbc_status status = crew_check(team, settings->simd, error);
    if (status == STBC_OK)
        status = open_results(&self, error);
    if (status == STBC_OK)
        status = resume(&self, error);
    if (status == STBC_OK)
        status = complete(&self, error);

    schedule_destroy(self.work);
    free(self.points);
    output_close(self.output);
    *ending = (master_ending){status == STBC_OK ? self.all : NULL, self.stopped_by};
    if (status != STBC_OK)
        results_destroy(self.all);
    return status;
}

#include "cli/progress.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "cli/understood.h"
#include "tally/rates.h"

/* In a log, the next line comes after a third of the time so far, within these limits. */
static const double shortest_log_gap = 2, longest_log_gap = 300;
static const double shortest_rate_window = 1;

typedef struct {
    char text[32];
} phrase;

static phrase duration(double seconds)
{
    phrase time;
    if (seconds < 100)
        snprintf(time.text, sizeof time.text, "%.0f s", seconds);
    else if (seconds < 100 * 60)
        snprintf(time.text, sizeof time.text, "%.0f min", seconds / 60);
    else if (seconds < 48 * 3600)
        snprintf(time.text, sizeof time.text, "%.1f h", seconds / 3600);
    else
        snprintf(time.text, sizeof time.text, "%.3g days", seconds / 86400);
    return time;
}

static void print_point(const schedule_outlook *outlook)
{
    const stbc_tally *tally = outlook->tally;
    fprintf(stderr, "%s, %g dB: %" PRIu64 " %s in %.3g %s", outlook->curve->label, outlook->snr_db,
            tally->frame_errors, stbc_tally_is_sampled(tally) ? "hits" : "errors",
            (double)tally->frames, stbc_tally_is_sampled(tally) ? "draws" : "frames");
    if (tally->frame_errors > 0)
        fprintf(stderr, ", BER %.2e", stbc_tally_rates(tally, &outlook->curve->link).ber.value);
}

static void print_line(const cli_progress *progress, const schedule_outlook *outlook,
                       double elapsed)
{
    fprintf(stderr, "[%s] %zu/%zu points | ", duration(elapsed).text, outlook->points_done,
            outlook->point_count);
    const double cores = (outlook->cpu_seconds - progress->first_cpu_seconds) / elapsed;
    if (cores > 0)
        fprintf(stderr, "%s%s left | ", outlook->is_rough ? "perhaps " : "",
                duration(outlook->cpu_seconds_left / cores).text);
    print_point(outlook);
    fprintf(stderr, " | %.3g frames/s", progress->frames_per_second);
}

static void measure_rate(cli_progress *progress, const schedule_outlook *outlook, double now)
{
    const double window = now - progress->last_time;
    progress->frames_per_second = (outlook->frames - progress->last_frames) / window;
    progress->last_time = now;
    progress->last_frames = outlook->frames;
}

static bool on_terminal(void)
{
    const char *kind = getenv("TERM");
    return isatty(STDERR_FILENO) && kind && strcmp(kind, "dumb") != 0;
}

static void redraw(cli_progress *progress, const schedule_outlook *outlook, double now)
{
    if (now - progress->last_time >= shortest_rate_window || progress->frames_per_second == 0)
        measure_rate(progress, outlook, now);
    /* With wrapping off, a narrow terminal cuts the line short. */
    fputs("\r\033[K\033[?7l", stderr);
    print_line(progress, outlook, now - progress->began);
    fputs("\033[?7h", stderr);
    progress->line_open = true;
}

static void add_to_log(cli_progress *progress, const schedule_outlook *outlook, double now)
{
    const double elapsed = now - progress->began;
    measure_rate(progress, outlook, now);
    print_line(progress, outlook, elapsed);
    fputc('\n', stderr);
    progress->next_line = now + fmin(fmax(elapsed / 3, shortest_log_gap), longest_log_gap);
}

static void announce(cli_progress *progress)
{
    if (!progress->unannounced)
        return;
    cli_print_shapes(progress->unannounced);
    cli_print_notes(&progress->unannounced->notes);
    progress->unannounced = NULL;
}

static void show(void *context, const schedule_outlook *outlook)
{
    cli_progress *progress = context;
    const double now = stbc_wall_seconds();
    announce(progress);
    if (!progress->begun) {
        *progress = (cli_progress){.begun = true,
                                   .began = now,
                                   .next_line = now + shortest_rate_window,
                                   .first_cpu_seconds = outlook->cpu_seconds,
                                   .last_time = now,
                                   .last_frames = outlook->frames};
        if (outlook->frames > 0)
            fprintf(stderr, "stbcsim: resuming with %zu of %zu points finished\n",
                    outlook->points_done, outlook->point_count);
    } else if (on_terminal()) {
        redraw(progress, outlook, now);
    } else if (now >= progress->next_line) {
        add_to_log(progress, outlook, now);
    }
    fflush(stderr);
}

void cli_progress_clear(cli_progress *progress)
{
    if (progress->line_open)
        fputs("\r\033[K", stderr);
    fflush(stderr);
    progress->line_open = false;
}

static void tell(void *context, const char *text)
{
    announce(context);
    cli_progress_clear(context);
    fprintf(stderr, "stbcsim: %s\n", text);
}

run_observer cli_progress_observer(cli_progress *progress)
{
    /* Whole lines, which a launcher's forwarding does not tear apart. */
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    return (run_observer){progress, tell, show};
}

/* Efficiency of the scheduler on simulated one-hour campaigns. Usage: schedule [WORKERS...]
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "simulated_cluster.h"

static const double hour = 3600;

static const struct {
    const char *name;
    simulated_campaign model;
} shapes[] = {
    {"12 curves of 15 points", {12, 15, 1e-9, 5, 30e-9, {.frame_errors = 200}, 0, 1}},
    {"one point", {1, 1, 1e-9, 1, 30e-9, {.frame_errors = 200}, 0, 1}},
    {"one curve, min_ber", {1, 15, 1e-9, 5, 30e-9, {.frame_errors = 200}, 1e-30, 1}},
    {"10,000 points", {1000, 10, 1e-9, 2, 30e-9, {.frame_errors = 200}, 0, 1}},
};

/* Lowers or raises the error rates until the campaign needs an hour of the workers. */
static void size_to_an_hour(simulated_campaign *model, size_t workers, simulated_point *points)
{
    for (int round = 0; round < 3; round++) {
        simulate_in_sequence(model, points);
        double seconds = 0;
        for (size_t i = 0; i < model->curves * model->points_per_curve; i++)
            seconds += points[i].tally.cpu_seconds;
        model->last_fer *= seconds / (hour * (double)workers);
    }
}

static bool measure(size_t shape, size_t workers)
{
    simulated_campaign model = shapes[shape].model;
    const size_t count = model.curves * model.points_per_curve;
    simulated_point *points = calloc(2 * count, sizeof *points);
    if (!points)
        return false;
    size_to_an_hour(&model, workers, points + count);
    const simulated_machine machine = {.workers = workers,
                                       .speed_spread = 0.5,
                                       .slow_every = 100,
                                       .latency = 2.5e-3,
                                       .service_seconds = 50e-6,
                                       .set_up_seconds = 0.1};
    const double began = stbc_thread_cpu_seconds();
    const simulated_figures figures = simulate_cluster(&model, &machine, points);
    const double spent = stbc_thread_cpu_seconds() - began;
    printf("%-24s %7zu %8.1f %9.1f%% %8.2f%% %10.2f%% %9.0f %9.1f\n", shapes[shape].name, workers,
           figures.seconds / 60, 100 * figures.efficiency, 100 * figures.discarded,
           100 * figures.master_load, (double)figures.pieces / figures.seconds,
           1e6 * spent / (double)figures.pieces);
    free(points);
    return fflush(stdout) == 0;
}

int main(int argc, char **argv)
{
    static const char *const usual[] = {"1", "10", "100", "1000", "10000"};
    const char *const *sizes = argc > 1 ? (const char *const *)argv + 1 : usual;
    const size_t size_count = argc > 1 ? (size_t)argc - 1 : STBC_COUNT(usual);
    puts("Simulated figures; the last column is real CPU time, of scheduler and simulation.\n"
         "campaign                 workers  minutes efficiency discarded master load  pieces/s  "
         "us/piece");
    for (size_t shape = 0; shape < STBC_COUNT(shapes); shape++) {
        for (size_t i = 0; i < size_count; i++) {
            const size_t workers = strtoul(sizes[i], NULL, 10);
            if (workers == 0 || !measure(shape, workers))
                return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}

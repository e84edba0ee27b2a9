/* The cost of a checkpoint: file size, time and the peak memory of the whole process. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/error.h"
#include "store/file.h"

enum { LABEL_SIZE = 48, REPEATS = 5 };

typedef struct {
    size_t curves, points;
} shape;

static const char path[] = "checkpoint-benchmark.h5";

/* A sweep of the paper's code over rho. The process ends soon after, so nothing is freed. */
static stbc_status make_campaign(campaign *plan, shape size, stbc_error *error)
{
    static campaign_curve curves[10000];
    static char labels[STBC_COUNT(curves)][LABEL_SIZE];
    static double snr_db[10000];
    for (size_t p = 0; p < size.points; p++)
        snr_db[p] = 0.01 * (double)p;
    *plan = (campaign){.seed = 1, .text = "", .curve_count = size.curves, .curves = curves};
    for (size_t c = 0; c < size.curves; c++) {
        const stbc_parameter rho = {"rho", 0.1 + 0.0001 * (double)c};
        snprintf(labels[c], LABEL_SIZE, "liu rho=%g 16qam", rho.value);
        curves[c] = (campaign_curve){.label = labels[c],
                                     .link.rx_antennas = 2,
                                     .point_count = size.points,
                                     .snr_db = snr_db};
        if (stbc_code_create_builtin(&curves[c].link.code, "liu", &rho, 1, error) ||
            stbc_constellation_create_builtin(&curves[c].link.constellation, "16qam", error))
            return STBC_ERROR_INPUT;
    }
    return STBC_OK;
}

static void fill(results *all)
{
    stbc_tally tally = {.frames = 10000000000,
                        .frame_errors = 200,
                        .symbol_errors = 700,
                        .bit_errors = 800,
                        .bit_errors_squared = 4000};
    for (uint64_t i = 0; i < STBC_KEPT_FAILURES; i++)
        tally.failed_frames[i] = 50000000 * (i + 1);
    for (size_t c = 0; c < all->curve_count; c++)
        for (size_t p = 0; p < all->curves[c].point_count; p++)
            all->curves[c].points[p].tally = tally;
}

typedef struct {
    double copy, save, save_cpu, load;
} timings;

static stbc_status checkpoint(const results *all, results_image **image, output_file *output,
                              timings *total, stbc_error *error)
{
    results *snapshot = NULL;
    const double start = stbc_wall_seconds();
    stbc_status status = results_copy(&snapshot, all, error);
    const double copied = stbc_wall_seconds(), cpu = stbc_thread_cpu_seconds();
    status = status ? status : results_checkpoint(image, snapshot, output, error);
    const double saved = stbc_wall_seconds();
    total->save_cpu += stbc_thread_cpu_seconds() - cpu;
    results_destroy(snapshot);
    snapshot = NULL;
    status = status ? status : results_load(&snapshot, path, error);
    total->copy += copied - start;
    total->save += saved - copied;
    total->load += stbc_wall_seconds() - saved;
    results_destroy(snapshot);
    return status;
}

static stbc_status measure(shape size, stbc_error *error)
{
    campaign plan;
    results *all = NULL;
    output_file *output = NULL;
    timings total = {0};
    stbc_status status = make_campaign(&plan, size, error);
    status = status ? status : results_create(&all, error);
    status = status ? status : results_bind(all, &plan, error);
    status = status ? status : output_open(&output, path, error);
    results_image *image = NULL;
    const double start = stbc_thread_cpu_seconds();
    status = status ? status : results_checkpoint(&image, all, output, error);
    const double first_cpu = stbc_thread_cpu_seconds() - start;
    if (status == STBC_OK)
        fill(all);
    for (int i = 0; i < REPEATS && status == STBC_OK; i++) {
        for (size_t c = 0; c < all->curve_count; c++)
            all->curves[c].points[0].tally.frames++; /* a save skips the columns of idle curves */
        status = checkpoint(all, &image, output, &total, error);
    }

    struct stat file;
    struct rusage usage;
    const double ms = 1e3 / REPEATS;
    if (status == STBC_OK && stat(path, &file) == 0 && getrusage(RUSAGE_SELF, &usage) == 0)
        printf("%6zu %7zu %8.2f %13.0f %8.1f %8.0f %12.0f %8.0f %8.0f\n", size.curves,
               size.curves * size.points, (double)file.st_size / 1e6, 1e3 * first_cpu,
               ms * total.copy, ms * total.save, ms * total.save_cpu, ms * total.load,
               (double)usage.ru_maxrss / 1e3);
    unlink(path);
    output_close(output);
    results_image_destroy(image);
    results_destroy(all);
    return status;
}

/* Each shape gets a process of its own, for its peak memory. */
int main(void)
{
    static const shape shapes[] = {{50, 20}, {1, 10000}, {100, 100}, {1000, 10}, {10000, 10}};
    puts("curves  points  file/MB  first CPU/ms  copy/ms  save/ms  save CPU/ms  load/ms  peak/MB");
    for (size_t i = 0; i < STBC_COUNT(shapes); i++) {
        fflush(stdout);
        const pid_t child = fork();
        stbc_error error;
        if (child == 0)
            return measure(shapes[i], &error) == STBC_OK ? 0 : (puts(error.message), 1);
        int status = 0;
        if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
            return 1;
    }
    return 0;
}

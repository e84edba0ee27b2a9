#include <math.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/error.h"
#include "base/names.h"
#include "cli/cli.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "cli/table.h"
#include "cluster/master.h"
#include "cluster/protocol.h"
#include "cluster/signals.h"
#include "cluster/worker.h"
#include "store/disk.h"

static const char help[] =
    "Usage: stbcsim run CAMPAIGN.cfg [OPTIONS]\n\n"
    "Runs alone, under mpirun or under srun; the counts are the same. The results file is also\n"
    "the checkpoint: the same command resumes, and an edited campaign keeps what is there.\n"
    "SIGTERM, SIGINT and SIGUSR1 save and exit with status 75.\n\n"
    "Options:\n"
    "  -o, --output FILE.h5     the results file, instead of the campaign's\n"
    "  --seed N                 the seed, instead of the campaign's\n"
    "  --set KEY=VALUE          override a setting, as in --set stop.frame_errors=1000\n"
    "  --max-time TIME          save and exit with 75 after 90s, 10m, 2h, ...\n"
    "  --checkpoint-every TIME  how often to save (60s)\n"
    "  --rank-timeout TIME      save and fail if a rank is silent for this long (5m)\n"
    "  --simd PATH              auto (each rank's best), portable, avx2 or avx512\n"
    "  --fresh                  discard what the results file holds\n"
    "  --print-output           only check the campaign and print the results file's path\n\n"
    "Example:\n"
    "  mpirun -n 8 stbcsim run campaign.cfg -o results.h5 --max-time 2h\n";

typedef struct {
    const char *output, *seed, *max_time, *checkpoint_every, *rank_timeout, *simd;
    cli_list overrides;
} arguments;

static stbc_status read_simd(const char *text, stbc_simd *simd, stbc_error *error)
{
    const char *names[STBC_SIMD_LEVELS + 1] = {[CREW_BEST_SIMD] = "auto"};
    for (stbc_simd level = 0; level < STBC_SIMD_LEVELS; level++)
        names[level] = stbc_simd_names[level];
    size_t index = 0;
    const stbc_status status =
        stbc_name_lookup("vector path", text, names, STBC_COUNT(names), &index, error);
    *simd = (stbc_simd)index;
    return status;
}

static stbc_status read_values(const arguments *given, master_settings *settings, uint64_t *seed,
                               stbc_error *error)
{
    stbc_status status = cli_read_count("--seed", given->seed, seed, error);
    if (status == STBC_OK)
        status = cli_read_seconds("--max-time", given->max_time, &settings->max_seconds, error);
    if (status == STBC_OK)
        status = cli_read_seconds("--checkpoint-every", given->checkpoint_every,
                                  &settings->checkpoint_seconds, error);
    if (status == STBC_OK)
        status =
            cli_read_seconds("--rank-timeout", given->rank_timeout, &settings->rank_timeout, error);
    return status == STBC_OK ? read_simd(given->simd, &settings->simd, error) : status;
}

/* --fresh would replace it. */
static stbc_status refuse_campaign_as_output(const char *campaign_path, const char *output,
                                             stbc_error *error)
{
    struct stat source, target;
    if (disk_look(campaign_path, &source, error) != STBC_OK) {
        stbc_error_prefix(error, "%s: ", campaign_path);
        return STBC_ERROR_SYSTEM;
    }
    if (disk_look(output, &target, error) != STBC_OK) {
        stbc_error_prefix(error, "cannot write %s: ", output);
        return STBC_ERROR_SYSTEM;
    }
    if (disk_is_same(&source, &target))
        return stbc_fail(error, STBC_ERROR_INPUT, "%s: the output is the campaign file itself",
                         output);
    return STBC_OK;
}

/* The caller owns *plan, which the settings refer to. */
static stbc_status prepare(int argc, char **argv, master_settings *settings, campaign **plan,
                           bool *only_print, stbc_error *error)
{
    arguments given = {.simd = "auto"};
    const cli_option options[] = {
        {"output", 'o', .value = &given.output},
        {"seed", .value = &given.seed},
        {"set", .list = &given.overrides},
        {"max-time", .value = &given.max_time},
        {"checkpoint-every", .value = &given.checkpoint_every},
        {"rank-timeout", .value = &given.rank_timeout},
        {"simd", .value = &given.simd},
        {"fresh", .flag = &settings->fresh},
        {"print-output", .flag = only_print},
    };
    cli_operands files = {"campaign file", .least = 1, .most = 1};
    uint64_t seed = 0;
    stbc_status status = cli_parse(argc, argv, options, STBC_COUNT(options), &files, error);
    if (status == STBC_OK)
        status = read_values(&given, settings, &seed, error);
    if (status == STBC_OK)
        status = campaign_load(plan, files.items[0], given.overrides.items, given.overrides.count,
                               error);
    if (status != STBC_OK)
        return status;
    if (given.seed)
        (*plan)->seed = seed;
    settings->plan = *plan;
    settings->output = given.output ? given.output : (*plan)->output;
    return refuse_campaign_as_output(files.items[0], settings->output, error);
}

static int sum_up(const master_settings *settings, const master_ending *ending)
{
    cli_print_table(stdout, ending->all);
    /* A launcher may kill this rank as soon as another has left. */
    fflush(stdout);
    if (!ending->stopped_by) {
        fprintf(stderr, "stbcsim: finished in %.1f s; the results are in %s\n",
                stbc_wall_seconds() - settings->began, settings->output);
        return CLI_FINISHED;
    }
    fprintf(stderr, "stbcsim: stopped by %s and saved to %s; run %s to resume\n",
            ending->stopped_by, settings->output,
            settings->fresh ? "again without --fresh" : "the same command");
    return CLI_STOPPED_EARLY;
}

static int run_campaign(crew *team, int argc, char **argv, double began)
{
    cli_progress progress = {0};
    master_settings settings = {.began = began,
                                .max_seconds = INFINITY,
                                .checkpoint_seconds = 60,
                                .rank_timeout = PROTOCOL_DEFAULT_TIMEOUT,
                                .observer = cli_progress_observer(&progress)};
    campaign *plan = NULL;
    master_ending ending = {0};
    stbc_error error;
    bool only_print = false;
    stbc_status status = prepare(argc, argv, &settings, &plan, &only_print, &error);
    progress.unannounced = plan;
    if (status == STBC_OK && only_print) {
        puts(settings.output);
    } else if (status == STBC_OK) {
        campaign_note_run(plan, settings.output);
        status = master_run(team, &settings, &ending, &error);
    }
    cli_progress_clear(&progress);
    const int exit_status = ending.all ? sum_up(&settings, &ending) : cli_report(status, &error);
    results_destroy(ending.all);
    campaign_destroy(plan);
    return exit_status;
}

static int run(int argc, char **argv)
{
    const double began = stbc_wall_seconds();
    net *world = NULL;
    stbc_error error;
    stbc_status status = signals_catch(&error);
    if (status == STBC_OK)
        status = net_join(&world, &error);
    if (status != STBC_OK)
        return cli_report(status, &error);

    /* Workers leave with 0, so the launcher's exit status is the master's. */
    int exit_status = CLI_FINISHED;
    crew *team = NULL;
    if (net_rank(world) != NET_MASTER) {
        status = worker_serve(world, &error);
    } else if ((status = crew_create(&team, world, &error)) == STBC_OK) {
        exit_status = run_campaign(team, argc, argv, began);
        status = crew_dismiss(team, &error);
    }
    if (status == STBC_OK) {
        net_leave(world);
        return exit_status;
    }
    exit_status = cli_report(status, &error);
    net_abort(world, exit_status);
    return exit_status;
}

const cli_command cli_run = {"run", "Run, resume or extend a campaign", help, run};

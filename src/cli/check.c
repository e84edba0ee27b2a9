#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "campaign/labels.h"
#include "cli/cli.h"
#include "cli/options.h"
#include "cli/table.h"
#include "cli/understood.h"
#include "cost/trial.h"
#include "simd/level.h"

static const struct {
    const char *name, *meaning;
} bases[STBC_COST_BASES] = {
    [STBC_COST_NOT_TRIED] = {"not tried",
                             "other points stand in; a longer --trial-time reaches more"},
    [STBC_COST_MEASURED] = {"trial", NULL},
    [STBC_COST_MAX_FRAMES] = {"max_frames", NULL},
    [STBC_COST_INTERPOLATED] = {"interpolated", NULL},
    [STBC_COST_EXTRAPOLATED] =
        {"extrapolated", "too few errors in the trial; from the union bound or from lower SNRs"},
    [STBC_COST_AT_MOST] = {"at most", "too few errors in the trial, so max_frames stands in"},
    [STBC_COST_AT_LEAST] = {"at least",
                            "no bound: a frame outlasted the trial, or errors are too rare "
                            "for it and stop has no max_frames"},
    [STBC_COST_SKIPPED] = {"skipped", "expected to follow a point below min_ber"},
};

static void print_stop(const campaign_curve *curve)
{
    const stbc_stop_rule *rule = &curve->stop;
    fputs("  stop:", stdout);
    if (rule->frame_errors)
        printf(" frame_errors=%" PRIu64, rule->frame_errors);
    if (rule->precision > 0)
        printf(" precision=%g", rule->precision);
    if (rule->max_frames)
        printf(" max_frames=%" PRIu64, rule->max_frames);
    if (curve->min_ber > 0)
        printf(" min_ber=%g", curve->min_ber);
    putchar('\n');
}

static void print_cost(const stbc_point_cost *cost)
{
    if (cost->frames > 0)
        printf(cost->frames < 1e5 ? " %10.0f" : " %10.1e", cost->frames);
    else
        printf(" %10s", "-");
    printf(cost->seconds < 1e5 ? " %10.3f  %s" : " %10.1e  %s", cost->seconds,
           bases[cost->basis].name);
}

/* `costs` is NULL without a trial. */
static void print_curve(const campaign_curve *curve, const stbc_point_cost *costs)
{
    const stbc_link *link = &curve->link;
    char settings[LABEL_DESCRIPTION_SIZE];
    char shape[STBC_SHAPE_SIZE];
    label_describe(link, settings);
    stbc_describe_shape(link, shape);
    putchar('\n');
    cli_print_visible(stdout, curve->label);
    fputs("\n  ", stdout);
    cli_print_visible(stdout, settings);
    printf("\n  codeword: %s\n", shape);
    print_stop(curve);
    printf("%10s %8s%s\n", "SNR/dB", "Eb/N0", costs ? "     frames      CPU/s  basis" : "");
    for (size_t p = 0; p < curve->point_count; p++) {
        printf("%10.9g %8.2f", curve->snr_db[p],
               curve->snr_db[p] - stbc_link_snr_over_ebn0_db(link));
        if (costs)
            print_cost(&costs[p]);
        putchar('\n');
    }
}

static void print_estimate(const campaign *plan, const stbc_point_cost *costs)
{
    size_t points[STBC_COST_BASES] = {0};
    double seconds[STBC_COST_BASES] = {0}, total = 0;
    for (size_t c = 0; c < plan->curve_count; c++)
        for (size_t p = 0; p < plan->curves[c].point_count; p++, costs++) {
            points[costs->basis]++;
            seconds[costs->basis] += costs->seconds;
            total += costs->seconds;
        }
    const char *bound = "about";
    if (points[STBC_COST_AT_LEAST])
        bound = "at least";
    else if (seconds[STBC_COST_AT_MOST] > total / 2)
        bound = "at most about";
    else if (seconds[STBC_COST_NOT_TRIED] > total / 2)
        bound = "very roughly";
    printf("\nEstimate: %s %.3g core-hours (%.3g CPU seconds) on this CPU, with %s\n", bound,
           total / 3600, total, stbc_simd_names[stbc_simd_best()]);
    for (int basis = 0; basis < STBC_COST_BASES; basis++)
        if (points[basis] > 0 && bases[basis].meaning)
            printf("  %s (%zu point%s, %.0f%% of the time): %s\n", bases[basis].name, points[basis],
                   points[basis] == 1 ? "" : "s", 100 * seconds[basis] / total,
                   bases[basis].meaning);
}

static void print_plan(const campaign *plan, const stbc_point_cost *costs)
{
    size_t points = 0;
    for (size_t c = 0; c < plan->curve_count; c++)
        points += plan->curves[c].point_count;
    printf("The campaign is valid: %zu curve%s, %zu point%s, seed %" PRIu64 ", output ",
           plan->curve_count, plan->curve_count == 1 ? "" : "s", points, points == 1 ? "" : "s",
           plan->seed);
    cli_print_visible(stdout, plan->output);
    putchar('\n');
    for (size_t c = 0, first = 0; c < plan->curve_count; first += plan->curves[c++].point_count)
        print_curve(&plan->curves[c], costs ? costs + first : NULL);
    if (costs)
        print_estimate(plan, costs);
}

static stbc_status try_campaign(const campaign *plan, double budget, stbc_point_cost **costs,
                                stbc_error *error)
{
    stbc_cost_curve *curves = calloc(plan->curve_count, sizeof *curves);
    if (!curves)
        return stbc_out_of_memory(error);
    for (size_t c = 0; c < plan->curve_count; c++)
        curves[c] = campaign_cost_curve(&plan->curves[c]);
    const stbc_status status =
        stbc_cost_trial(curves, plan->curve_count, plan->seed, budget, costs, error);
    free(curves);
    return status;
}

static int check(int argc, char **argv)
{
    const char *seed = NULL, *trial_time = NULL;
    bool no_trial = false;
    cli_list overrides = {0};
    const cli_option options[] = {
        {"set", .list = &overrides},
        {"seed", .value = &seed},
        {"trial-time", .value = &trial_time},
        {"no-trial", .flag = &no_trial},
    };
    cli_operands files = {"campaign file", .least = 1, .most = 1};
    campaign *plan = NULL;
    stbc_point_cost *costs = NULL;
    double budget = 15;
    stbc_error error;
    stbc_status status = cli_parse(argc, argv, options, STBC_COUNT(options), &files, &error);
    if (status == STBC_OK)
        status = cli_read_seconds("--trial-time", trial_time, &budget, &error);
    if (status == STBC_OK)
        status = campaign_load(&plan, files.items[0], overrides.items, overrides.count, &error);
    if (status == STBC_OK)
        status = cli_read_count("--seed", seed, &plan->seed, &error);
    if (status == STBC_OK && !no_trial)
        status = try_campaign(plan, budget, &costs, &error);
    if (status == STBC_OK) {
        campaign_note_run(plan, plan->output);
        print_plan(plan, costs);
        cli_print_notes(&plan->notes);
    }
    free(costs);
    campaign_destroy(plan);
    return cli_report(status, &error);
}

const cli_command cli_check = {
    "check",
    "Validate a campaign file, list its points and estimate its core-hours",
    "Usage: stbcsim check CAMPAIGN.cfg [OPTIONS]\n\n"
    "The estimate comes from a short trial on this CPU and is for a run from the start.\n"
    "Nothing is written.\n\n"
    "Options:\n"
    "  --set KEY=VALUE    override a setting, as in stop.max_frames=1e6; may be repeated\n"
    "  --seed N           the seed, instead of the campaign's\n"
    "  --trial-time TIME  the most CPU time for the trial (15s); more gives a surer estimate\n"
    "  --no-trial         only validate and list\n\n"
    "Example:\n"
    "  stbcsim check campaign.cfg --set modulation=16qam\n",
    check,
};

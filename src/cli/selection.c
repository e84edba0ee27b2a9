#include "cli/selection.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/names.h"
#include "cli/options.h"
#include "cli/table.h"
#include "store/file.h"

typedef struct {
    size_t first_curve, end_curve;
    double snr_db;
    uint64_t seed;
} choices;

/* An exact label comes before a number, and a number before a label that is typed loosely. */
static stbc_status find_curve(const results *all, const char *typed, size_t *index,
                              stbc_error *error)
{
    for (*index = 0; *index < all->curve_count; ++*index)
        if (strcmp(all->curves[*index].label, typed) == 0)
            return STBC_OK;
    uint64_t number = 0;
    if (cli_read_count("", typed, &number, NULL) == STBC_OK && number - 1 < all->curve_count) {
        *index = number - 1;
        return STBC_OK;
    }
    const char **labels = calloc(all->curve_count + 1, sizeof *labels);
    if (!labels)
        return stbc_out_of_memory(error);
    for (size_t c = 0; c < all->curve_count; c++)
        labels[c] = all->curves[c].label;
    const stbc_status status =
        stbc_name_lookup("curve", typed, labels, all->curve_count, index, error);
    free(labels);
    return status;
}

static stbc_status read_choices(const results *all, const cli_selection *chosen, choices *read,
                                stbc_error *error)
{
    *read = (choices){.end_curve = all->curve_count};
    if (cli_read_number("--snr", chosen->snr, &read->snr_db, error) ||
        cli_read_count("--seed", chosen->seed, &read->seed, error))
        return STBC_ERROR_INPUT;
    if (!chosen->curve)
        return STBC_OK;
    const stbc_status status = find_curve(all, chosen->curve, &read->first_curve, error);
    read->end_curve = read->first_curve + 1;
    return status;
}

/* Of several seeds the lowest, whose failures `show` lists. */
static const results_point *find_point(const results_curve *curve, const cli_selection *chosen,
                                       const choices *read)
{
    const results_point *found = NULL;
    for (size_t i = 0; i < curve->point_count; i++) {
        const results_point *point = &curve->points[i];
        /* The table shows two decimals, which is enough to name a point. */
        const double miss = fabs(stbc_snr_db(point->snr_id) - read->snr_db);
        const bool better =
            !found || (chosen->snr ? miss < fabs(stbc_snr_db(found->snr_id) - read->snr_db)
                                   : point->snr_id > found->snr_id);
        if (better && chosen->suits(&point->tally) && (!chosen->snr || miss <= 0.005) &&
            (!chosen->seed || point->seed == read->seed))
            found = point;
    }
    return found;
}

static stbc_status act_on(const results_curve *curve, const results_point *point,
                          cli_point_action *act, const void *context, stbc_error *error)
{
    if (strcmp(curve->stream, STBC_STREAM_DEFINITION) != 0)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the frames came from the random streams %s, and this release has %s",
                         curve->stream, STBC_STREAM_DEFINITION);
    cli_print_visible(stdout, curve->label);
    printf(" at %g dB, seed %" PRIu64 "\n", stbc_snr_db(point->snr_id), point->seed);
    return act(context, &curve->link, (stbc_stream){point->seed, point->snr_id}, &point->tally,
               error);
}

stbc_status cli_act_on_selection(const char *path, const cli_selection *chosen,
                                 cli_point_action *act, const void *context, stbc_error *error)
{
    results *all;
    choices read = {0};
    stbc_status status = results_load(&all, path, error);
    if (status == STBC_OK)
        status = read_choices(all, chosen, &read, error);
    bool any = false;
    for (size_t c = read.first_curve; status == STBC_OK && c < read.end_curve; c++) {
        const results_point *point = find_point(&all->curves[c], chosen, &read);
        if (!point)
            continue;
        fputs(any ? "\n" : "", stdout);
        any = true;
        status = act_on(&all->curves[c], point, act, context, error);
    }
    results_destroy(all);
    if (status == STBC_OK && !any)
        return stbc_fail(error, STBC_ERROR_INPUT, "%s has no %s%s", path, chosen->suitable,
                         chosen->curve || chosen->snr || chosen->seed ? " among those chosen" : "");
    return status;
}

#include "store/curve.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "link/revision.h"
#include "link/settings.h"
#include "random/stream.h"
#include "store/rows.h"

stbc_status curve_copy(results_curve *copy, const results_curve *curve, stbc_error *error)
{
    *copy = *curve;
    copy->label = strdup(curve->label);
    copy->points = malloc(curve->point_count * sizeof *copy->points);
    const stbc_status status = stbc_link_copy(&copy->link, &curve->link, error);
    if (!copy->label || !copy->points)
        return stbc_out_of_memory(error);
    memcpy(copy->points, curve->points, curve->point_count * sizeof *copy->points);
    return status;
}

void curve_release(results_curve *curve)
{
    free(curve->label);
    free(curve->points);
    stbc_link_release(&curve->link);
    *curve = (results_curve){0};
}

int curve_compare_points(const void *a, const void *b)
{
    const results_point *first = a, *second = b;
    if (first->snr_id != second->snr_id)
        return first->snr_id < second->snr_id ? -1 : 1;
    return (first->seed > second->seed) - (first->seed < second->seed);
}

results_point *results_find_point(const results_curve *curve, int32_t snr_id, uint64_t seed)
{
    const results_point key = {.snr_id = snr_id, .seed = seed};
    return bsearch(&key, curve->points, curve->point_count, sizeof key, curve_compare_points);
}

/* Whether `shorter` can be the tally of the first frames of `longer`. */
static bool is_prefix(const stbc_tally *shorter, const stbc_tally *longer)
{
    if (shorter->frames == 0)
        return true;
    if (shorter->score_unit != longer->score_unit || shorter->bit_errors > longer->bit_errors)
        return false;
    return longer->bit_errors == shorter->bit_errors || longer->frames > shorter->frames;
}

/* Makes one point of two with the same SNR and seed. False if they contradict each other. */
static bool unite(results_point *united, const results_point *a, const results_point *b)
{
    const bool b_wins =
        b->tally.frames == a->tally.frames ? b->stop > a->stop : b->tally.frames > a->tally.frames;
    const results_point *longer = b_wins ? b : a, *shorter = b_wins ? a : b;
    *united = *longer;
    united->listed = a->listed || b->listed;
    return is_prefix(&shorter->tally, &longer->tally);
}

typedef struct {
    const results_point *point;
    const curve_source *source; /* NULL for the curve's own */
} offer;

/* Equal points stay in the order of their sources. */
static int compare_offers(const void *first, const void *second)
{
    const offer *a = first, *b = second;
    const int order = curve_compare_points(a->point, b->point);
    if (order != 0 || a->source == b->source)
        return order;
    return !a->source || (b->source && a->source < b->source) ? -1 : 1;
}

static stbc_status unite_offers(const offer *offers, size_t offer_count, results_point *points,
                                size_t *count, stbc_error *error)
{
    for (size_t i = 0; i < offer_count; i++) {
        const results_point *point = offers[i].point;
        const curve_source *source = offers[i].source;
        if (!source || *count == 0 || curve_compare_points(&points[*count - 1], point) != 0) {
            points[(*count)++] = *point;
            continue;
        }
        const results_point held = points[*count - 1];
        *source->overlaps += held.tally.frames > 0 && point->tally.frames > 0;
        if (!unite(&points[*count - 1], &held, point))
            return stbc_fail(
                error, STBC_ERROR_INPUT,
                "%s%s\"%s\" at %g dB has other counts for the same frames of seed %" PRIu64,
                source->file ? source->file : "", source->file ? ": " : "", source->curve->label,
                stbc_snr_db(point->snr_id), point->seed);
    }
    return STBC_OK;
}

stbc_status curve_absorb(results_curve *curve, const curve_source *sources, size_t source_count,
                         stbc_error *error)
{
    size_t total = curve->point_count, offer_count = 0, count = 0;
    for (size_t s = 0; s < source_count; s++)
        total += sources[s].curve->point_count;
    offer *offers = malloc((total + 1) * sizeof *offers);
    results_point *points = malloc((total + 1) * sizeof *points);
    stbc_status status = offers && points ? STBC_OK : stbc_out_of_memory(error);
    if (status == STBC_OK) {
        for (size_t p = 0; p < curve->point_count; p++)
            offers[offer_count++] = (offer){&curve->points[p], NULL};
        for (const curve_source *source = sources; source < sources + source_count; source++)
            for (size_t p = 0; p < source->curve->point_count; p++)
                offers[offer_count++] = (offer){&source->curve->points[p], source};
        qsort(offers, offer_count, sizeof *offers, compare_offers);
        status = unite_offers(offers, offer_count, points, &count, error);
    }
    free(offers);
    if (status != STBC_OK) {
        free(points);
        return status;
    }
    free(curve->points);
    curve->points = points;
    curve->point_count = count;
    return STBC_OK;
}

uint64_t curve_lineage(const results_curve *curve)
{
    return curve->fingerprint - stbc_revision_offset(curve->revision);
}

bool curve_upholds(const results_curve *later, const results_curve *curve,
                   const results_point *point)
{
    return curve_lineage(later) == curve_lineage(curve) &&
           stbc_revision_keeps(later->revision, curve->revision,
                               stbc_tally_is_sampled(&point->tally));
}

stbc_status curve_inherit(results_curve *curve, results_curve *older, size_t *overlaps,
                          stbc_error *error)
{
    results_curve heirs = {.label = older->label,
                           .points = malloc((older->point_count + 1) * sizeof *heirs.points)};
    if (!heirs.points)
        return stbc_out_of_memory(error);
    size_t kept = 0;
    for (size_t p = 0; p < older->point_count; p++) {
        results_point point = older->points[p];
        const results_point *own = results_find_point(curve, point.snr_id, point.seed);
        if (point.tally.frames == 0)
            continue;
        if (curve_upholds(curve, older, &point) &&
            (!own || stbc_tally_can_add(&own->tally, &point.tally))) {
            heirs.points[heirs.point_count++] = point;
        } else {
            point.listed = false;
            older->points[kept++] = point;
        }
    }
    older->point_count = kept;
    const stbc_status status =
        curve_absorb(curve, &(curve_source){&heirs, NULL, overlaps}, 1, error);
    free(heirs.points);
    return status;
}

/* The first of the link's settings that has no column of its own, and that the other link lacks. */
static void describe_other_setting(const stbc_link *own, const stbc_link *other,
                                   char text[STBC_SETTING_TEXT_SIZE])
{
    STBC_EACH_SETTING (row) {
        if (row->fixed_place || stbc_setting_is_in(row, "channel") ||
            !stbc_setting_applies(row, own))
            continue;
        char theirs[STBC_SETTING_TEXT_SIZE];
        stbc_setting_describe_value(row, own, true, text);
        stbc_setting_describe_value(row, other, true, theirs);
        if (strcmp(text, theirs) != 0)
            return;
    }
    text[0] = '\0';
}

/* The first setting in which `curve` differs from `rival`. */
static void describe_difference(const results_curve *curve, const results_curve *rival, char *text,
                                size_t size)
{
    const stbc_link *own = &curve->link, *other = &rival->link;
    char channel[RESULTS_CHANNEL_SIZE], other_channel[RESULTS_CHANNEL_SIZE];
    char setting[STBC_SETTING_TEXT_SIZE];
    stbc_settings_describe("channel", own, channel, sizeof channel);
    stbc_settings_describe("channel", other, other_channel, sizeof other_channel);
    describe_other_setting(own, other, setting);
    const char *const settings[][2] = {
        {own->code->name, other->code->name},
        {own->code->parameters, other->code->parameters},
        {own->constellation->name, other->constellation->name},
        {stbc_decoder_names[own->decoder], stbc_decoder_names[other->decoder]},
        {stbc_estimator_names[own->estimator], stbc_estimator_names[other->estimator]},
        {setting, ""},
        {channel, other_channel},
        {curve->stream, rival->stream},
    };
    size_t i = 0;
    while (i < STBC_COUNT(settings) &&
           (!*settings[i][0] || strcmp(settings[i][0], settings[i][1]) == 0))
        i++;
    if (curve->fingerprint == rival->fingerprint)
        snprintf(text, size, "seed %" PRIu64, curve->points[0].seed);
    else if (curve_lineage(curve) == curve_lineage(rival))
        snprintf(text, size, "%s", curve->revision < rival->revision ? "superseded" : "revised");
    else if (own->rx_antennas != other->rx_antennas)
        snprintf(text, size, "rx=%d", own->rx_antennas);
    else if (i < STBC_COUNT(settings))
        snprintf(text, size, "%s", settings[i][0]);
    else
        snprintf(text, size, "settings %08" PRIx64, curve->fingerprint >> 32);
}

static const results_curve *find_label(const results_curve *curves, size_t count, const char *label)
{
    for (size_t c = 0; c < count; c++)
        if (strcmp(curves[c].label, label) == 0)
            return &curves[c];
    return NULL;
}

stbc_status curve_separate_labels(results_curve *curves, size_t first, size_t count,
                                  stbc_error *error)
{
    for (size_t c = first; c < count; c++) {
        const results_curve *rival;
        while ((rival = find_label(curves, c, curves[c].label))) {
            char difference[RESULTS_CHANNEL_SIZE];
            describe_difference(&curves[c], rival, difference, sizeof difference);
            const size_t size = strlen(curves[c].label) + strlen(difference) + sizeof " []";
            char *label = malloc(size);
            if (!label)
                return stbc_out_of_memory(error);
            snprintf(label, size, "%s [%s]", curves[c].label, difference);
            free(curves[c].label);
            curves[c].label = label;
        }
    }
    return STBC_OK;
}

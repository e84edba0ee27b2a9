#include "store/rows.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "link/revision.h"
#include "link/settings.h"
#include "random/stream.h"

#define AT(member) offsetof(results_row, member)

/* Scripts rely on these: add new columns at the end. */
const results_column results_columns[] = {
    {"label", RESULTS_TEXT, AT(label)},
    {"code", RESULTS_TEXT, AT(code)},
    {"modulation", RESULTS_TEXT, AT(modulation)},
    {"rx_antennas", RESULTS_COUNT, AT(rx_antennas)},
    {"decoder", RESULTS_TEXT, AT(decoder)},
    {"estimator", RESULTS_TEXT, AT(estimator)},
    {"snr_db", RESULTS_REAL, AT(snr_db)},
    {"ebn0_db", RESULTS_REAL, AT(ebn0_db)},
    {"frames", RESULTS_COUNT, AT(tally.frames)},
    {"frame_errors", RESULTS_COUNT, AT(tally.frame_errors)},
    {"symbol_errors", RESULTS_COUNT, AT(tally.symbol_errors)},
    {"bit_errors", RESULTS_COUNT, AT(tally.bit_errors)},
    {"ber", RESULTS_REAL, AT(rates.ber.value)},
    {"ber_low", RESULTS_REAL, AT(rates.ber.low)},
    {"ber_high", RESULTS_REAL, AT(rates.ber.high)},
    {"fer", RESULTS_REAL, AT(rates.fer.value)},
    {"fer_low", RESULTS_REAL, AT(rates.fer.low)},
    {"fer_high", RESULTS_REAL, AT(rates.fer.high)},
    {"ser", RESULTS_REAL, AT(rates.ser.value)},
    {"nodes_per_frame", RESULTS_REAL, AT(rates.nodes_per_frame)},
    {"cpu_seconds", RESULTS_REAL, AT(tally.cpu_seconds)},
    {"status", RESULTS_TEXT, AT(status)},
    {"union_ber", RESULTS_REAL, AT(rates.union_ber)},
    {"union_fer", RESULTS_REAL, AT(rates.union_fer)},
    {"effective_samples", RESULTS_REAL, AT(rates.effective_samples)},
    {"largest_share", RESULTS_REAL, AT(rates.largest_share)},
    {"code_parameters", RESULTS_TEXT, AT(code_parameters)},
    {"channel", RESULTS_TEXT, AT(channel)},
    {"seeds", RESULTS_COUNT, AT(seeds)},
    {"seed", RESULTS_COUNT, AT(seed)},
    {"failed_frames", RESULTS_TEXT_ARRAY, AT(failed_frames)},
    {"listed", RESULTS_COUNT, AT(listed)},
    {"ser_low", RESULTS_REAL, AT(rates.ser.low)},
    {"ser_high", RESULTS_REAL, AT(rates.ser.high)},
    {"caveat", RESULTS_TEXT_ARRAY, AT(caveat)},
    {"outer_code", RESULTS_TEXT, AT(outer_code)},
    {"mean_iterations", RESULTS_REAL, AT(rates.mean_iterations)},
    {"undetected_errors", RESULTS_COUNT, AT(tally.undetected_errors)},
    {"list_size", RESULTS_COUNT, AT(list_size)},
    {"llr_clip", RESULTS_REAL, AT(llr_clip)},
    {0},
};

const void *results_cell(const results_row *row, const results_column *column)
{
    const void *member = (const char *)row + column->offset;
    return column->type == RESULTS_TEXT ? *(const char *const *)member : member;
}

void results_cursor_start(results_cursor *cursor, const results_curve *curve)
{
    cursor->curve = curve;
    cursor->next = 0;
    cursor->missed = stbc_link_revision(&curve->link) & ~curve->revision;
    stbc_settings_describe("channel", &curve->link, cursor->channel, sizeof cursor->channel);
    stbc_settings_describe("outer_code", &curve->link, cursor->outer_code,
                           sizeof cursor->outer_code);
}

static void list_failures(results_row *row, const stbc_tally *tally)
{
    if (stbc_tally_is_sampled(tally))
        return;
    size_t used = 0;
    for (uint64_t i = 0; i < tally->frame_errors && i < STBC_KEPT_FAILURES; i++)
        used += (size_t)snprintf(row->failed_frames + used, sizeof row->failed_frames - used,
                                 "%s%" PRIu64, i ? " " : "", tally->failed_frames[i]);
}

/* The stop reasons of a row's seeds. */
typedef struct {
    bool open;
    stbc_stop_reason weakest;
} endings;

static void pool(results_row *row, endings *ended, const results_point *point)
{
    row->listed |= point->listed;
    if (point->tally.frames > 0 && row->seeds++ == 0) {
        row->seed = point->seed;
        list_failures(row, &point->tally);
    }
    stbc_tally_add(&row->tally, &point->tally);
    if (point->skipped && point->tally.frames == 0)
        return;
    ended->open |= point->stop == STBC_STOP_NOT_YET;
    ended->weakest = point->stop > ended->weakest ? point->stop : ended->weakest;
}

/* A pool has ended once all its seeds have, and then gives the weakest of their reasons. */
static const char *status_of(endings ended, const results_row *row)
{
    static const char *const reasons[] = {
        [STBC_STOP_NOT_YET] = "skipped", /* left only if every seed is */
        [STBC_STOP_FRAME_ERRORS] = "frame_errors", [STBC_STOP_PRECISION] = "precision",
        [STBC_STOP_MAX_FRAMES] = "max_frames",     [STBC_STOP_UNRELIABLE] = "unreliable",
    };
    if (ended.open)
        return row->tally.frames > 0 ? "incomplete" : "pending";
    /* Seeds that were each too short may be enough together. */
    if (ended.weakest == STBC_STOP_UNRELIABLE && stbc_stop_trusts(&row->tally, &row->rates))
        return reasons[STBC_STOP_MAX_FRAMES];
    return reasons[ended.weakest];
}

static stbc_estimator estimator_of(const stbc_tally *tally, const stbc_link *link)
{
    if (tally->frames == 0)
        return link->estimator;
    return stbc_tally_is_sampled(tally) ? STBC_RARE_EVENT : STBC_MONTE_CARLO;
}

/* The SNR is kept in microdecibels, which leaves a residue on an Eb/N0 that was typed. */
static double ebn0_db_of(const stbc_link *link, int32_t snr_id)
{
    const double offset = stbc_link_snr_over_ebn0_db(link), exact = stbc_snr_db(snr_id) - offset;
    const double typed = round(exact * 1000) / 1000 + 0.0;
    return stbc_snr_id(typed + offset) == snr_id ? typed : exact;
}

/* An SNR has a row for each kind of tally; a point without frames is in the first. */
static bool is_in_earlier_row(const results_curve *curve, const results_point *point)
{
    bool frames_before = false, any_before = false;
    for (const results_point *other = point;
         other > curve->points && other[-1].snr_id == point->snr_id; other--) {
        const stbc_tally *tally = &other[-1].tally;
        if (tally->frames > 0 && stbc_tally_can_add(tally, &point->tally))
            return true;
        frames_before |= tally->frames > 0;
        any_before = true;
    }
    return any_before && !frames_before;
}

bool results_next_row(results_cursor *cursor, results_row *row)
{
    const results_curve *curve = cursor->curve;
    const stbc_link *link = &curve->link;
    if (cursor->next == curve->point_count)
        return false;
    const results_point *first = &curve->points[cursor->next],
                        *end = curve->points + curve->point_count;
    *row = (results_row){
        .label = curve->label,
        .code = link->code->name,
        .code_parameters = link->code->parameters,
        .modulation = link->constellation->name,
        .channel = cursor->channel,
        .outer_code = cursor->outer_code + (*cursor->outer_code ? strlen("outer_code=") : 0),
        .decoder = stbc_decoder_names[link->decoder],
        .rx_antennas = (uint64_t)link->rx_antennas,
        .list_size = link->decoder == STBC_DECODER_K_BEST ? (uint64_t)link->list_size : 0,
        .llr_clip = stbc_link_is_coded(link) ? link->llr_clip : NAN,
        .seed = first->seed,
        .snr_db = stbc_snr_db(first->snr_id),
        .ebn0_db = ebn0_db_of(link, first->snr_id),
    };
    const bool leads = first == curve->points || first[-1].snr_id != first->snr_id;
    endings ended = {0};
    for (const results_point *point = first; point < end && point->snr_id == first->snr_id; point++)
        if (point->tally.frames > 0 ? stbc_tally_can_add(&row->tally, &point->tally) : leads)
            pool(row, &ended, point);
    do
        cursor->next++;
    while (cursor->next < curve->point_count &&
           is_in_earlier_row(curve, &curve->points[cursor->next]));
    row->estimator = stbc_estimator_names[estimator_of(&row->tally, link)];
    row->rates = stbc_tally_rates(&row->tally, link);
    row->status = status_of(ended, row);
    stbc_caveats_find(&row->tally, link, first->snr_id, cursor->missed, row->caveat);
    return true;
}

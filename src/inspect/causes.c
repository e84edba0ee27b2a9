#include "inspect/causes.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/settle.h"
#include "estimate/monte_carlo.h"
#include "rare_event/sampler.h"

enum { STEP = 1024 }; /* frames between two looks at the number of errors */

/* Until they are merged, the list has an entry per error, and its shares are plain weights. */
typedef struct {
    const stbc_link *link; /* as the user gave it */
    stbc_link normalised;
    stbc_stream stream;
    uint64_t most_frames, most_errors;
    stbc_causes *causes;
} inquiry;

void stbc_subtract_labels(const stbc_link *link, const uint8_t *decided, const uint8_t *sent,
                          stbc_complex *difference)
{
    const stbc_complex *points = link->constellation->points;
    for (int k = 0; k < link->code->symbols; k++)
        difference[k] = points[decided[k]] - points[sent[k]];
}

static void note_error(inquiry *asked, const uint8_t *decided, const uint8_t *sent, double weight)
{
    stbc_cause *cause = &asked->causes->list[asked->causes->errors++];
    *cause = (stbc_cause){.fer_share = weight, .errors = 1};
    for (int k = 0; k < asked->link->code->symbols; k++)
        cause->ber_share += weight * __builtin_popcount(decided[k] ^ sent[k]);
    stbc_subtract_labels(asked->link, decided, sent, cause->example);
    cause->shape =
        stbc_difference_shape(asked->link->code, asked->link->constellation, cause->example);
}

/* Empty once there are enough frames or errors. */
static stbc_range next_range(const inquiry *asked)
{
    const uint64_t done = asked->causes->frames;
    const uint64_t left =
        asked->causes->errors < asked->most_errors ? asked->most_frames - done : 0;
    return (stbc_range){asked->stream, done, left < STEP ? left : STEP};
}

static void note_event(void *asked, const stbc_error_event *event)
{
    if (event->confirmed)
        note_error(asked, event->decided, event->sent, event->weight);
}

static stbc_status redraw(inquiry *asked, stbc_error *error)
{
    stbc_rare_event *sampler;
    stbc_status status =
        stbc_rare_event_create(&sampler, &asked->normalised, stbc_simd_best(), error);
    const stbc_event_observer observer = {note_event, asked};
    for (stbc_range range; status == STBC_OK && (range = next_range(asked)).count > 0;) {
        status = stbc_rare_event_run(sampler, range, NULL, &observer, &(stbc_tally){0}, error);
        asked->causes->frames += range.count;
    }
    stbc_rare_event_destroy(sampler);
    return status;
}

/* Notes the tally's stored failures from frame `first` on. */
static void note_failures(inquiry *asked, stbc_monte_carlo *counter, const stbc_tally *tally,
                          uint64_t first)
{
    for (uint64_t i = 0; i < tally->frame_errors && i < STBC_KEPT_FAILURES; i++)
        if (tally->failed_frames[i] >= first) {
            stbc_frame frame;
            stbc_monte_carlo_frame(counter, asked->stream, tally->failed_frames[i], &frame);
            note_error(asked, frame.decided, frame.sent, 1);
        }
}

static stbc_status recount(inquiry *asked, const stbc_tally *stored, stbc_error *error)
{
    stbc_monte_carlo *counter;
    const stbc_status status =
        stbc_monte_carlo_create(&counter, &asked->normalised, stbc_simd_best(), error);
    if (status != STBC_OK)
        return status;
    for (stbc_range range; (range = next_range(asked)).count > 0;) {
        stbc_tally tally = {0};
        stbc_monte_carlo_run(counter, range, NULL, &tally);
        note_failures(asked, counter, &tally, 0);
        /* A tally keeps only its first failures, so go on after the last of those. */
        asked->causes->frames = tally.frame_errors > STBC_KEPT_FAILURES
                                    ? tally.failed_frames[STBC_KEPT_FAILURES - 1] + 1
                                    : range.first + range.count;
    }
    note_failures(asked, counter, stored, asked->causes->frames);
    stbc_monte_carlo_destroy(counter);
    return STBC_OK;
}

static int compare_numbers(double a, double b)
{
    return (stbc_settle(a) > stbc_settle(b)) - (stbc_settle(a) < stbc_settle(b));
}

static int compare_classes(const stbc_shape *a, const stbc_shape *b)
{
    if (a->rank != b->rank)
        return a->rank - b->rank;
    return a->determinant > 0 ? compare_numbers(a->determinant, b->determinant)
                              : compare_numbers(a->energy, b->energy);
}

static int by_class(const void *left, const void *right)
{
    const stbc_cause *a = left, *b = right;
    const int order = compare_classes(&a->shape, &b->shape);
    return order ? order : compare_numbers(a->shape.energy, b->shape.energy);
}

static int by_share(const void *left, const void *right)
{
    const stbc_cause *a = left, *b = right;
    const int order = compare_numbers(b->ber_share, a->ber_share);
    return order ? order : by_class(a, b);
}

static void merge_classes(stbc_causes *causes)
{
    stbc_cause *list = causes->list;
    double ber = 0, fer = 0;
    qsort(list, causes->errors, sizeof *list, by_class);
    for (uint64_t i = 0; i < causes->errors; i++) {
        ber += list[i].ber_share;
        fer += list[i].fer_share;
        if (i == 0 || compare_classes(&list[causes->count - 1].shape, &list[i].shape) != 0) {
            list[causes->count++] = list[i];
            continue;
        }
        list[causes->count - 1].ber_share += list[i].ber_share;
        list[causes->count - 1].fer_share += list[i].fer_share;
        list[causes->count - 1].errors++;
    }
    for (size_t i = 0; i < causes->count; i++) {
        list[i].ber_share /= ber;
        list[i].fer_share /= fer;
    }
    qsort(list, causes->count, sizeof *list, by_share);
}

stbc_status stbc_causes_find(const stbc_link *link, stbc_stream stream, const stbc_tally *tally,
                             uint64_t most_frames, uint64_t most_errors, stbc_causes *causes,
                             stbc_error *error)
{
    *causes = (stbc_causes){0};
    if (stbc_link_is_coded(link))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "behind an outer_code no single difference causes an error; choose an "
                         "uncoded curve, or replay a failed block");
    *causes = (stbc_causes){.list = calloc(most_errors + STEP, sizeof *causes->list)};
    inquiry asked = {.link = link,
                     .stream = stream,
                     .most_frames = most_frames < tally->frames ? most_frames : tally->frames,
                     .most_errors = most_errors,
                     .causes = causes};
    stbc_status status = causes->list ? stbc_link_normalise(&asked.normalised, link, error)
                                      : stbc_out_of_memory(error);
    if (status == STBC_OK)
        status =
            stbc_tally_is_sampled(tally) ? redraw(&asked, error) : recount(&asked, tally, error);
    if (status == STBC_OK)
        merge_classes(causes);
    stbc_link_release(&asked.normalised);
    return status;
}

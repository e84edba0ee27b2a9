/* Sampling the error events of exact ML. Over the differences d between decided and sent symbols,
 *     FER = sum of P(s + d is valid) P(s + d beats s) P(s + d is the decision | it beats s).
 * A draw picks d, then a frame in which s + d beats s, and scores if s + d is the decision. */
#ifndef RARE_EVENT_SAMPLER_H
#define RARE_EVENT_SAMPLER_H

#include "random/stream.h"
#include "simd/level.h"
#include "tally/tally.h"

typedef struct stbc_rare_event stbc_rare_event;

/* The link is normalised, has no stbc_link_rare_event_obstacle(), and outlives the result. */
stbc_status stbc_rare_event_create(stbc_rare_event **sampler, const stbc_link *link, stbc_simd simd,
                                   stbc_error *error);
void stbc_rare_event_destroy(stbc_rare_event *sampler);

/* A draw that reached the decoder. Summed and divided by the number of draws, the weights give
 * the union bound, and those of the confirmed events give the FER. */
typedef struct {
    uint8_t sent[STBC_MAX_SYMBOLS], decided[STBC_MAX_SYMBOLS]; /* labels */
    double weight;                                             /* in the tally's score_unit */
    bool confirmed;
} stbc_error_event;

typedef struct {
    void (*see)(void *context, const stbc_error_event *event);
    void *context;
} stbc_event_observer;

/* Adds the range to *tally, but for cpu_seconds. The observer may be NULL. The first run near an
 * SNR searches the differences, which takes a second or two. */
stbc_status stbc_rare_event_run(stbc_rare_event *sampler, stbc_range range,
                                const stbc_cancel *cancel, const stbc_event_observer *observer,
                                stbc_tally *tally, stbc_error *error);

/* Quick estimates from link and SNR alone. They search nothing, so they are low where rare
 * differences dominate. The first is the union of Chernoff's bounds on the FER, with any mismatch
 * taken for noise, and never rises with the SNR. The second is the union bound itself. */
double stbc_rare_event_rough_bound(const stbc_rare_event *sampler, int32_t snr_id);
double stbc_rare_event_rough_union(const stbc_rare_event *sampler, int32_t snr_id);

#endif

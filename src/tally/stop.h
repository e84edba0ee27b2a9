/* When a point ends. The rule is tested only at fixed frame counts, the boundaries, and at
 * max_frames, so the result depends on neither timing nor how the work was cut. */
#ifndef TALLY_STOP_H
#define TALLY_STOP_H

#include "tally/rates.h"

/* 0 means not given. */
typedef struct {
    uint64_t frame_errors; /* for a sampled point: effective samples */
    double precision;      /* half-width of the BER interval over the BER */
    uint64_t max_frames;
} stbc_stop_rule;

typedef enum {
    STBC_STOP_NOT_YET,
    STBC_STOP_FRAME_ERRORS,
    STBC_STOP_PRECISION,
    STBC_STOP_MAX_FRAMES,
    STBC_STOP_UNRELIABLE, /* sampled, but dominated by a few draws at max_frames, or too small */
} stbc_stop_reason;

/* The first count above `frames` at which the rule is tested; `frames` is below max_frames. */
uint64_t stbc_stop_next_test(const stbc_stop_rule *rule, uint64_t frames);

/* False for a sampled tally that a few draws dominate, or whose rates are too small to hold. */
bool stbc_stop_trusts(const stbc_tally *tally, const stbc_rates *rates);

/* For the tally of frames [0, tally->frames). NOT_YET between two tests. */
stbc_stop_reason stbc_stop_test(const stbc_stop_rule *rule, const stbc_tally *tally,
                                const stbc_link *link);

/* A forecast of the point's final frame count, for scheduling and time estimates. Never below
 * tally->frames; with no errors yet it is a low guess. */
double stbc_stop_forecast(const stbc_stop_rule *rule, const stbc_tally *tally,
                          const stbc_link *link);

#endif

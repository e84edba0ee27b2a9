/* What a range of frames yields. Everything that decides a result is an integer, so tallies add up
 * to the same bits however the range was cut. */
#ifndef TALLY_TALLY_H
#define TALLY_TALLY_H

#include "link/link.h"

enum { STBC_KEPT_FAILURES = 8 };

/* A sampled point has this unit if its union bound, below 3e-271, is too small to work with. */
#define STBC_LEAST_SCORE_UNIT 0x1p-900

/* An exact sum of non-negative reals: (high * 2^64 + low) / 2^32. */
typedef struct {
    uint64_t high, low;
} stbc_sum;

/* The sums of a sampled point, over its draws. Scores are in units of the tally's score_unit. */
typedef enum {
    STBC_SUM_FER,
    STBC_SUM_FER_SQUARED,
    STBC_SUM_SER,
    STBC_SUM_BER,
    STBC_SUM_BER_SQUARED,
    STBC_SUM_UNION_FER,
    STBC_SUM_UNION_BER,
    STBC_SUM_SER_SQUARED,
    STBC_SUMS
} stbc_sum_index;

/* Plain data. All zeros is the empty tally. */
typedef struct {
    uint64_t frames; /* for a sampled point: draws, and the error counts are of draws that scored */
    uint64_t frame_errors, symbol_errors, bit_errors;
    uint64_t bit_errors_squared, symbol_errors_squared; /* summed over frames */
    uint64_t nodes;
    uint64_t iterations,
        undetected_errors; /* of an outer decoder; such a block fails with all checks met */
    /* Counted points: the numbers of the first min(frame_errors, STBC_KEPT_FAILURES) failures. */
    uint64_t failed_frames[STBC_KEPT_FAILURES];
    double cpu_seconds;

    /* Sampled points only. The unit is a power of two that depends on link and SNR alone. */
    double score_unit; /* 0 for a counted point */
    double largest_ber_score;
    double
        unmet_score; /* how much a draw may score, of a kind that the set-up could not rule out */
    stbc_sum sums[STBC_SUMS];
} stbc_tally;

static inline bool stbc_tally_is_sampled(const stbc_tally *tally)
{
    return tally->score_unit > 0;
}

/* Counts the frame with that number as failed. */
void stbc_tally_count_failure(stbc_tally *tally, uint64_t frame, uint64_t bits, uint64_t symbols);

/* Counted and sampled tallies do not add, nor do scores in different units. */
bool stbc_tally_can_add(const stbc_tally *a, const stbc_tally *b);

/* Appends `later`: frames of the same point that follow those of `tally`, or another seed's. */
void stbc_tally_add(stbc_tally *tally, const stbc_tally *later);

/* For a tally that was stored without the squares of its symbol errors: puts in upper bounds. */
void stbc_tally_bound_symbol_squares(stbc_tally *tally, const stbc_link *link);

void stbc_sum_add(stbc_sum *sum, double term);
double stbc_sum_value(stbc_sum sum);

#endif

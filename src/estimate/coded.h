/* Counting the errors of a coded link, whose frames are the blocks of its outer code:
 *     bits, LDPC, interleaver, symbols, codewords, channel, soft detector, LDPC decoder. */
#ifndef ESTIMATE_CODED_H
#define ESTIMATE_CODED_H

#include "estimate/simulator.h"

typedef struct stbc_coded stbc_coded;

/* The link is normalised, and outlives the result. */
stbc_status stbc_coded_create(stbc_coded **counter, const stbc_link *link, stbc_simd simd,
                              stbc_error *error);
void stbc_coded_destroy(stbc_coded *counter);

/* Adds the range to *tally, but for cpu_seconds. Stops early once `cancel` is set. */
void stbc_coded_run(stbc_coded *counter, stbc_range range, const stbc_cancel *cancel,
                    stbc_tally *tally);

enum { STBC_LISTED_BITS = 64 };

/* One block, as a run sees it. */
typedef struct {
    int codewords;
    int wrong_llrs;  /* of the n: those whose sign is not that of the bit sent */
    double mean_llr; /* in favour of the bit sent */
    stbc_outer_result decoding;
    int wrong_bits;                    /* of the k */
    int first_wrong[STBC_LISTED_BITS]; /* their places, from 0 */
} stbc_block;

void stbc_coded_block(stbc_coded *counter, stbc_stream stream, uint64_t number, stbc_block *block);

#endif

/* Soft detection of a batch of codewords. docs/soft-output.md has the definitions. */
#ifndef DECODE_SOFT_H
#define DECODE_SOFT_H

#include <stbc/decoder.h>

#include "simd/batch.h"

typedef struct {
    stbc_decoder_kind kind;
    int list_size;   /* only k-best reads it */
    double llr_clip; /* above 0; it may be infinite */
} stbc_soft_options;

/* Quick: whether this decoder has a soft output for this link. If not, the error names it and says
 * which to use. */
stbc_status stbc_soft_check(stbc_soft_options options, const stbc_code *code,
                            const stbc_constellation *constellation, int rx_antennas,
                            stbc_error *error);

typedef struct stbc_soft_detector stbc_soft_detector; /* for one thread */

/* The code and constellation outlive the detector. On failure *detector is NULL. */
stbc_status stbc_soft_create(stbc_soft_detector **detector, stbc_soft_options options,
                             const stbc_code *code, const stbc_constellation *constellation,
                             int rx_antennas, stbc_simd simd, stbc_error *error);
void stbc_soft_destroy(stbc_soft_detector *detector);

/* One codeword per lane; `channel` and `received` are laid out as for stbc_batch_decode(). For the
 * given lanes, writes llrs[k * bits + b].real[lane] = ln P(0)/P(1) of bit b of symbol k's label,
 * the highest bit first, within +-llr_clip and finite. It may overwrite the other lanes. Gives the
 * nodes visited. Neither depends on the other lanes or on the vector path.
 * Returns within milliseconds of a cancel, and the LLRs then mean nothing. */
uint64_t stbc_soft_detect(stbc_soft_detector *detector, const stbc_slot *channel,
                          const stbc_slot *received, float noise_variance, stbc_lanes lanes,
                          stbc_slot *llrs, const stbc_cancel *cancel);

/* The frames so far that took double precision, for benchmarks and tests. */
uint64_t stbc_soft_scalar_frames(const stbc_soft_detector *detector);

#endif

/* The random streams: Philox4x32-10, keyed by the seed, at the counter
 *     (purpose << 16 | block, frame's low half, SNR in microdecibels, frame's high half).
 * A frame is thus a pure function of seed, SNR and its number. */
#ifndef RANDOM_STREAM_H
#define RANDOM_STREAM_H

#include "base/common.h"

/* Names everything that turns a seed into counts. Results record it, and never pool across it. */
#define STBC_STREAM_DEFINITION "philox4x32-10/1"

#define STBC_MIN_SNR_DB (-100.0)
#define STBC_MAX_SNR_DB 300.0

typedef enum {
    STBC_PURPOSE_FRAME,
    STBC_PURPOSE_RARE_EVENT,
    STBC_PURPOSE_PILOT,
    STBC_PURPOSE_BITS,
    STBC_PURPOSE_FILLERS,
    STBC_PURPOSE_INTERLEAVER,
} stbc_purpose;

typedef struct {
    uint64_t seed;
    int32_t snr_id;
} stbc_stream;

/* Frames [first, first + count) of one point. Any cut is valid; whole batches waste nothing. */
typedef struct {
    stbc_stream stream;
    uint64_t first, count;
} stbc_range;

/* SNRs with the same id are the same point, with the same noise power. */
int32_t stbc_snr_id(double snr_db);
double stbc_snr_db(int32_t snr_id);

/* Four random words; block < 65536. */
void stbc_stream_block(stbc_stream stream, stbc_purpose purpose, uint64_t frame, uint32_t block,
                       uint32_t words[4]);

#endif

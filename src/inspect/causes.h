/* Which differences make a point's errors, from its first frames or draws. */
#ifndef INSPECT_CAUSES_H
#define INSPECT_CAUSES_H

#include "differences/determinant.h"
#include "random/stream.h"
#include "tally/tally.h"

/* The errors whose differences have one rank and determinant or, below full rank, one energy. */
typedef struct {
    stbc_shape shape;                       /* of the example */
    stbc_complex example[STBC_MAX_SYMBOLS]; /* decided minus sent; one of the least energy */
    double ber_share, fer_share;
    uint64_t errors;
} stbc_cause;

typedef struct {
    stbc_cause *list; /* the caller frees it, also after a failure; by falling share of the BER */
    size_t count;
    uint64_t frames, errors; /* redone, and found */
} stbc_causes;

/* Redoes the point that gave `tally` until about `most_errors` are found or `most_frames` are
 * done. The stored failures of a counted point are included wherever they lie. */
stbc_status stbc_causes_find(const stbc_link *link, stbc_stream stream, const stbc_tally *tally,
                             uint64_t most_frames, uint64_t most_errors, stbc_causes *causes,
                             stbc_error *error);

/* Writes decided minus sent for each symbol, at the scale of the link's constellation. */
void stbc_subtract_labels(const stbc_link *link, const uint8_t *decided, const uint8_t *sent,
                          stbc_complex *difference);

#endif

/* What each kernel computes, plainly and in double precision. */
#ifndef KERNELS_REFERENCES_H
#define KERNELS_REFERENCES_H

#include "decode/detector.h"
#include "link/link.h"
#include "random/stream.h"

stbc_complex reference_gaussian(uint32_t radius_word, uint32_t angle_word);

typedef struct {
    stbc_complex gaussian;
    uint32_t second_word;
} reference_draw;

/* On the scalar Philox. */
reference_draw reference_draw_at(stbc_stream stream, uint64_t frame, int index);

typedef struct {
    stbc_complex channel[STBC_MAX_RX * STBC_MAX_TX], received[STBC_MAX_RX * STBC_MAX_SLOTS];
} reference_frame;

reference_frame reference_transmit(const stbc_link *link, stbc_stream stream, uint64_t frame);

/* |Y - H X(s)|^2 + ridge |s|^2. */
double reference_metric(const stbc_link *link, const reference_frame *frame, double ridge,
                        const stbc_complex *symbols);

/* The same but for a constant, from a detector's factor and with its rounding. NaN where a pivot
 * is not positive. */
double factored_metric(const stbc_detector *detector, int lane, const stbc_complex *symbols);

#endif

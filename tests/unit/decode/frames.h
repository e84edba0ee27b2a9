/* Single frames in double precision. */
#ifndef TESTS_FRAMES_H
#define TESTS_FRAMES_H

#include "decode/triangle.h"
#include "fixtures.h"

typedef struct {
    uint8_t sent[STBC_MAX_SYMBOLS];
    stbc_complex h[STBC_MAX_RX * STBC_MAX_TX], y[STBC_MAX_RX * STBC_MAX_SLOTS];
} frame;

static inline void receive(const stbc_link *link, const stbc_complex *h, const uint8_t *labels,
                           stbc_complex *y)
{
    stbc_complex symbols[STBC_MAX_SYMBOLS], x[STBC_MAX_TX * STBC_MAX_SLOTS];
    for (int k = 0; k < link->code->symbols; k++)
        symbols[k] = link->constellation->points[labels[k]];
    stbc_code_encode(link->code, symbols, x);
    stbc_through_channel(&(stbc_frame_view){link->code, link->rx_antennas, h, NULL}, x, y);
}

static inline frame random_frame(const stbc_link *link, rng *random, double noise)
{
    frame f = {0};
    for (int k = 0; k < link->code->symbols; k++)
        f.sent[k] = (uint8_t)random_below(random, link->constellation->size);
    for (int e = 0; e < link->rx_antennas * link->code->tx_antennas; e++)
        f.h[e] = random_gaussian(random);
    receive(link, f.h, f.sent, f.y);
    for (int i = 0; i < link->rx_antennas * link->code->time_slots; i++)
        f.y[i] += noise * random_gaussian(random);
    return f;
}

static inline double distance(const stbc_link *link, const frame *f, const uint8_t *labels)
{
    stbc_complex y[STBC_MAX_RX * STBC_MAX_SLOTS];
    receive(link, f->h, labels, y);
    double sum = 0;
    for (int i = 0; i < link->rx_antennas * link->code->time_slots; i++)
        sum += stbc_abs2(f->y[i] - y[i]);
    return sum;
}

static inline stbc_decoder *decoder_for(const stbc_link *link, stbc_decoder_kind kind)
{
    stbc_decoder *decoder;
    stbc_error error;
    assert_ok(stbc_decoder_create(&decoder, kind, link->code, link->constellation,
                                  link->rx_antennas, &error));
    return decoder;
}

#endif

/* A batch of frames for soft detectors, and what their tests share. */
#ifndef TESTS_SOFT_RIG_H
#define TESTS_SOFT_RIG_H

#include <float.h>
#include <stdlib.h>

#include "decode/soft.h"
#include "decode/soft_frame.h"
#include "fixtures.h"

enum { MAX_SAMPLES = STBC_MAX_RX * STBC_MAX_SLOTS };

typedef struct {
    stbc_slot channel[2 * STBC_MAX_RX * STBC_MAX_TX], received[2 * MAX_SAMPLES];
    stbc_slot llrs[STBC_MAX_CODEWORD_BITS];
    stbc_link link;
    float noise_variance;
    int samples, bits;
} soft_batch;

static inline void free_link(stbc_link link)
{
    free((void *)link.code);
    free((void *)link.constellation);
}

/* H A for one lane. */
static inline void pass(const soft_batch *b, int lane, const stbc_complex *matrix, stbc_complex *y)
{
    stbc_complex h[STBC_MAX_RX * STBC_MAX_TX];
    const int tx = b->link.code->tx_antennas, slots = b->link.code->time_slots;
    stbc_slots_read(b->channel, b->link.rx_antennas * tx, lane, h);
    for (int i = 0; i < b->samples; i++) {
        y[i] = 0;
        for (int a = 0; a < tx; a++)
            y[i] += h[i / slots * tx + a] * matrix[a * slots + i % slots];
    }
}

/* H X for a codeword whose symbol k is `point`, and whose others are 0. */
static inline void pass_symbol(const soft_batch *b, int lane, int k, stbc_complex point,
                               stbc_complex *y)
{
    stbc_complex symbols[STBC_MAX_SYMBOLS] = {0}, x[STBC_MAX_TX * STBC_MAX_SLOTS];
    symbols[k] = point;
    stbc_code_encode(b->link.code, symbols, x);
    pass(b, lane, x, y);
}

/* Up to `odd_lanes` have these channels; the others are Rayleigh. */
enum { ZERO_LANE, RANK_ONE_LANE, ONE_ANTENNA_LANE, NEARLY_SINGULAR_LANE, ODD_LANES };

static inline stbc_complex channel_entry(rng *random, int lane, int r, int a)
{
    const stbc_complex draw = random_gaussian(random);
    const stbc_complex rank_one = stbc_cartesian(1 + r, r) * stbc_cartesian(1, a % 2) / 2;
    return lane == ZERO_LANE              ? 0
           : lane == RANK_ONE_LANE        ? rank_one
           : lane == ONE_ANTENNA_LANE     ? (a ? 0 : draw)
           : lane == NEARLY_SINGULAR_LANE ? rank_one + 1e-3 * draw
                                          : draw;
}

static inline void draw_batch(soft_batch *b, stbc_link link, double snr_db, int odd_lanes,
                              rng *random)
{
    const stbc_code *code = link.code;
    const int tx = code->tx_antennas;
    b->link = link;
    b->samples = link.rx_antennas * code->time_slots;
    b->bits = code->symbols * link.constellation->bits;
    b->noise_variance = (float)(tx * stbc_constellation_energy(link.constellation) /
                                pow(stbc_code_unit_scale(code), 2) * pow(10, -snr_db / 10));
    for (int lane = 0; lane < STBC_BATCH; lane++) {
        for (int e = 0; e < link.rx_antennas * tx; e++)
            stbc_slots_write(
                b->channel + 2 * e, lane,
                channel_entry(random, lane < odd_lanes ? lane : ODD_LANES, e / tx, e % tx));
        stbc_complex symbols[STBC_MAX_SYMBOLS], x[STBC_MAX_TX * STBC_MAX_SLOTS], y[MAX_SAMPLES];
        for (int k = 0; k < code->symbols; k++)
            symbols[k] = link.constellation->points[random_below(random, link.constellation->size)];
        stbc_code_encode(code, symbols, x);
        pass(b, lane, x, y);
        for (int i = 0; i < b->samples; i++)
            stbc_slots_write(b->received + 2 * i, lane,
                             y[i] + sqrtf(b->noise_variance) * random_gaussian(random));
    }
}

static inline stbc_soft_detector *soft_detector(stbc_link link, stbc_soft_options options,
                                                stbc_simd simd)
{
    stbc_soft_detector *detector;
    stbc_error error;
    assert_ok(stbc_soft_create(&detector, options, link.code, link.constellation, link.rx_antennas,
                               simd, &error));
    return detector;
}

static inline uint64_t detect(stbc_soft_detector *detector, soft_batch *b, stbc_lanes lanes)
{
    for (int i = 0; i < b->bits; i++)
        for (int lane = 0; lane < STBC_BATCH; lane++)
            b->llrs[i].real[lane] = NAN;
    return stbc_soft_detect(detector, b->channel, b->received, b->noise_variance, lanes, b->llrs,
                            NULL);
}

static inline void assert_llr(const soft_batch *b, int lane, int bit, double llr, double clip)
{
    const double top = fmin(clip, FLT_MAX), wanted = fmax(-top, fmin(llr, top));
    const double got = b->llrs[bit].real[lane];
    if (!(fabs(got - wanted) <= 2e-3 * fmax(1, fabs(wanted)) && fabs(got) <= clip))
        fail_msg("%s, %s, %d antennas, N0 %g, clip %g, lane %d: bit %d has %.7g, not %.7g",
                 b->link.code->name, b->link.constellation->name, b->link.rx_antennas,
                 b->noise_variance, clip, lane, bit, got, wanted);
}

/* least[k][label] is the least metric with that label on symbol k, in units of N0. */
typedef double label_metrics[STBC_MAX_SYMBOLS][STBC_MAX_POINTS];

static inline void assert_max_log(const soft_batch *b, int lane, label_metrics least, double clip)
{
    const int bits = b->link.constellation->bits;
    for (int i = 0; i < b->bits; i++) {
        double with[2] = {INFINITY, INFINITY};
        for (int label = 0; label < 1 << bits; label++) {
            double *side = &with[label >> (bits - 1 - i % bits) & 1];
            *side = fmin(*side, least[i / bits][label]);
        }
        assert_llr(b, lane, i, with[1] - with[0], clip);
    }
}

#endif

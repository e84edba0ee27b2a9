#include "base/philox.h"
#include "random/draw.h"
#include "simd/vector.h"

static const uint32_t m0 = STBC_PHILOX_M0, m1 = STBC_PHILOX_M1, w0 = STBC_PHILOX_W0,
                      w1 = STBC_PHILOX_W1;

enum { ROUNDS = STBC_PHILOX_ROUNDS, TOGETHER = 4 /* vectors in flight, to hide latencies */ };

INLINE void polynomial(const vfloat *x, const float *coefficients, int degree, vfloat *sums)
{
    EACH_OF (v, TOGETHER)
        sums[v] = vsplat(coefficients[degree]);
    EACH_OF (i, degree)
        EACH_OF (v, TOGETHER)
            sums[v] = vfma(sums[v], x[v], vsplat(coefficients[degree - 1 - i]));
}

/* With u = (1 + t) / 2^n and t in [-1/2, 0], -ln u = n ln 2 - ln(1 + t). The upper half of u comes
 * from the negative words as t itself, which keeps the deep fades precise. */
INLINE void find_radii(const vword *words, vfloat *radii)
{
    /* Minimax for -ln(1 + t) / t, to a relative 1.5e-7. */
    static const float ratio[] = {-0.999999881F,  0.500036538F, -0.331862628F, 0.272250444F,
                                  -0.0380186141F, 0.785429418F, 1.08153784F,   1.18493009F};
    vfloat t[TOGETHER], whole[TOGETHER], ratios[TOGETHER];
    EACH_OF (v, TOGETHER) {
        const vfloat x = vfma(vfrom_int((vint)words[v]), vsplat(0x1p-32F), vsplat(0x1p-33F));
        const vfloat mantissa = (vfloat)(((vword)x & 0x007fffffU) | 0x3f000000U);
        t[v] = vselect(vless(vsplat(0), x), mantissa - 1, x);
        /* The sign bit of a negative x makes n negative. */
        whole[v] = vmax(vfrom_int((vint)(126 - ((vword)x >> 23))) * 0.693147182F, vsplat(0));
    }
    polynomial(t, ratio, 7, ratios);
    EACH_OF (v, TOGETHER)
        radii[v] = vsqrt(vfma(t[v], ratios[v], whole[v]));
}

/* `real` holds the radii, and `imaginary` the angles' words. */
INLINE void turn_radii(vfloat *real, vfloat *imaginary)
{
    /* Minimax in x^2 for sin(pi x) / x and cos(pi x), to 5e-8. */
    static const float sine[] = {3.14159274F, -5.1677103F, 2.55007768F, -0.598292172F,
                                 0.0776594058F};
    static const float cosine[] = {0.99999994F, -4.934793F, 4.05841208F, -1.33188021F,
                                   0.219696805F};
    vfloat x[TOGETHER], squares[TOGETHER], cosines[TOGETHER], sines[TOGETHER];
    EACH_OF (v, TOGETHER) {
        x[v] = (vfloat)(((vword)imaginary[v] & 0x007fffffU) | 0x3f800000U) - 1.5F;
        squares[v] = x[v] * x[v];
    }
    polynomial(squares, cosine, 4, cosines);
    polynomial(squares, sine, 4, sines);
    EACH_OF (v, TOGETHER) {
        const vfloat radius = vflip(real[v], (vword)imaginary[v]);
        real[v] = radius * cosines[v];
        imaginary[v] = radius * (x[v] * sines[v]);
    }
}

/* In short passes, whose long chains the processor can overlap. */
void KERNEL(stbc_gaussian)(stbc_slot *pairs, int count)
{
    for (stbc_slot *pair = pairs; pair < pairs + 2 * count; pair += 2)
        for (int v = 0; v < VECTORS; v += TOGETHER)
            find_radii(&WORDS(pair, v), &REALS(pair, v));
    for (stbc_slot *pair = pairs; pair < pairs + 2 * count; pair += 2)
        for (int v = 0; v < VECTORS; v += TOGETHER)
            turn_radii(&REALS(pair, v), &REALS(pair + 1, v));
}

/* The lanes of x2 and x3 are exchanged, so that each product is in the order of its next use. */
typedef struct {
    vword x0, x1, x2, x3;
} philox;

INLINE philox philox_round(philox p, vword key0, vword key1)
{
    vword high0, low0, high1, low1;
    vmultiply_wide(p.x0, m0, &high0, &low0);
    vmultiply_wide(p.x2, m1, &high1, &low1);
    return (philox){high1 ^ (p.x1 ^ key0), low1, high0 ^ (p.x3 ^ key1), low0};
}

static uint32_t high_half(uint32_t x, uint32_t factor)
{
    return (uint32_t)((uint64_t)x * factor >> 32);
}

/* Only one counter word differs between lanes and one between blocks, and they take two and a half
 * rounds to meet. Until then each product is the same for all lanes, or for all blocks. */
static __attribute__((noinline)) void draw_vectors(const stbc_draws *draws, stbc_purpose purpose,
                                                   const vword *keys, int first_vector)
{
    const uint32_t key0 = (uint32_t)draws->stream.seed, key1 = (uint32_t)(draws->stream.seed >> 32);
    const uint32_t snr = (uint32_t)draws->stream.snr_id;
    const uint32_t frame_high = (uint32_t)(draws->first_frame >> 32);
    const int blocks = draws->blocks, spare_blocks = draws->spare_blocks;
    stbc_slot *words = draws->gaussians, *spares = draws->spares;

    vword lane_high[TOGETHER], lane_low[TOGETHER];
    EACH_OF (i, TOGETHER) {
        const uint32_t first =
            (uint32_t)draws->first_frame + (uint32_t)((first_vector + i) * LANES);
        const vword round1_x0 = (first + vlane_numbers()) ^ high_half(snr, m1) ^ key0;
        vmultiply_wide(round1_x0, m0, &lane_high[i], &lane_low[i]);
    }
    for (int block = 0; block < blocks; block++) {
        const uint32_t counter = (uint32_t)purpose << 16 | (uint32_t)block;
        const uint32_t round1_x2 = high_half(counter, m0) ^ frame_high ^ key1;
        const uint32_t round2_x0 = high_half(round1_x2, m1) ^ snr * m1 ^ (key0 + w0);
        philox p[TOGETHER];
        EACH_OF (i, TOGETHER) {
            vword high, low;
            vmultiply_wide(lane_high[i] ^ (counter * m0 ^ (key1 + w1)), m1, &high, &low);
            p[i] = (philox){high ^ (round1_x2 * m1 ^ (key0 + 2 * w0)), low,
                            lane_low[i] ^ (high_half(round2_x0, m0) ^ (key1 + 2 * w1)),
                            vsplat_word(round2_x0 * m0)};
        }
        UNROLLED
        for (uint32_t round = 3; round < ROUNDS; round++)
            EACH_OF (i, TOGETHER)
                p[i] = philox_round(p[i], keys[2 * round], keys[2 * round + 1]);

        EACH_OF (i, TOGETHER) {
            const int v = first_vector + i;
            WORDS(words + 4 * block, v) = p[i].x0;
            WORDS(words + 4 * block + 1, v) = p[i].x1;
            WORDS(words + 4 * block + 2, v) = vexchange(p[i].x2);
            WORDS(words + 4 * block + 3, v) = vexchange(p[i].x3);
            if (block < spare_blocks) {
                WORDS(spares + 2 * block, v) = p[i].x1;
                WORDS(spares + 2 * block + 1, v) = vexchange(p[i].x3);
            }
        }
    }
}

static void draw_batch(const stbc_draws *draws, stbc_purpose purpose)
{
    vword keys[2 * ROUNDS];
    for (uint32_t round = 0; round < ROUNDS; round++) {
        keys[2 * round] = vsplat_word((uint32_t)draws->stream.seed + round * w0);
        keys[2 * round + 1] = vsplat_word((uint32_t)(draws->stream.seed >> 32) + round * w1);
    }
    for (int v = 0; v < VECTORS; v += TOGETHER)
        draw_vectors(draws, purpose, keys, v);
}

void KERNEL(stbc_draw_words)(stbc_stream stream, stbc_purpose purpose, uint64_t first_frame,
                             int blocks, stbc_slot *words)
{
    draw_batch(&(stbc_draws){stream, first_frame, blocks, .gaussians = words}, purpose);
}

void KERNEL(stbc_draw)(const stbc_draws *draws)
{
    draw_batch(draws, STBC_PURPOSE_FRAME);
    KERNEL(stbc_gaussian)(draws->gaussians, 2 * draws->blocks);
}

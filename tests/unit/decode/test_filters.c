/* zf, mmse, sic and k-best: the library against plain references, and batches against the library.
 */
#include <stdlib.h>

#include "agreement.h"
#include "frames.h"

enum { MOST = 16 }; /* equations, unknowns and levels, in the references */

/* Solves a x = b by Gauss's method, for a positive definite a, and gives b^H x. */
static double solve(int size, stbc_complex a[][MOST], const stbc_complex *b, stbc_complex *x)
{
    stbc_complex rows[MOST][MOST + 1];
    for (int i = 0; i < size; i++) {
        memcpy(rows[i], a[i], sizeof a[i]);
        rows[i][size] = b[i];
    }
    for (int i = 0; i < size; i++)
        for (int r = 0; r < size; r++)
            for (int c = size; r != i && c >= i; c--)
                rows[r][c] -= rows[r][i] / rows[i][i] * rows[i][c];
    double form = 0;
    for (int i = 0; i < size; i++) {
        x[i] = rows[i][size] / rows[i][i];
        form += creal(conj(b[i]) * x[i]);
    }
    return form;
}

/* y = the sum of column i times unknown i, plus noise. */
typedef struct {
    int equations, unknowns;
    stbc_complex columns[MOST][MOST], y[MOST];
    double noise_over_signal;
} model;

/* b^H C^-1 b, and C^-1 b, where C is the covariance of the noise and of the unknowns in `open`. */
static double whiten(const model *m, uint32_t open, const stbc_complex *b, stbc_complex *x)
{
    stbc_complex c[MOST][MOST] = {{0}};
    for (int p = 0; p < m->equations; p++) {
        c[p][p] = m->noise_over_signal;
        for (int i = 0; i < m->unknowns; i++)
            for (int q = 0; open >> i & 1 && q < m->equations; q++)
                c[p][q] += m->columns[i][p] * conj(m->columns[i][q]);
    }
    return solve(m->equations, c, b, x);
}

/* The open symbol, of `width` unknowns, that has the least MMSE error. */
static int surest(const model *m, uint32_t open, int width)
{
    int chosen = 0;
    double least = INFINITY;
    for (int k = 0; k < m->unknowns / width; k++) {
        stbc_complex unused[MOST];
        double error = 0;
        for (int i = k * width; i < (k + 1) * width; i++)
            error += (1 - whiten(m, open, m->columns[i], unused)) * (1 + k * STBC_ORDER_BIAS);
        if (open >> k * width & 1 && error < least) {
            least = error;
            chosen = k;
        }
    }
    return chosen;
}

/* V-BLAST on the complex model: null, slice the unbiased estimate, cancel. */
static void textbook_sic(const stbc_link *link, const frame *f, double variance, uint8_t *labels)
{
    const int tx = link->code->tx_antennas;
    model m = {link->rx_antennas, tx,
               .noise_over_signal = variance / stbc_constellation_energy(link->constellation)};
    for (int e = 0; e < m.equations * tx; e++)
        m.columns[e % tx][e / tx] = f->h[e];
    memcpy(m.y, f->y, sizeof m.y);
    for (uint32_t open = (1U << tx) - 1; open;) {
        const int k = surest(&m, open, 1);
        stbc_complex w[MOST], estimate = 0;
        const double gain = whiten(&m, open, m.columns[k], w);
        for (int r = 0; r < m.equations; r++)
            estimate += conj(w[r]) * m.y[r] / gain;
        labels[k] = (uint8_t)stbc_constellation_nearest(link->constellation, estimate);
        for (int r = 0; r < m.equations; r++)
            m.y[r] -= m.columns[k][r] * link->constellation->points[labels[k]];
        open &= ~(1U << k);
    }
}

TEST(sic_is_the_textbooks_on_spatial_multiplexing)
{
    static const char *const modulations[] = {"qpsk", "8psk", "16qam", "32apsk"};
    rng random = {.seed = 1};
    for (size_t i = 0; i < 2 * STBC_COUNT(modulations); i++) {
        stbc_link link = {.constellation = builtin_constellation(modulations[i / 2]),
                          .rx_antennas = 3 + (int)i % 2};
        stbc_complex weights[8][4] = {{0}};
        for (int k = 0; k < 8; k++)
            weights[k][k / 2] = k % 2 ? I : 1;
        stbc_error error;
        assert_ok(stbc_code_create(&link.code, "layers", 4, 1, 4, weights[0], &error));
        stbc_decoder *decoder = decoder_for(&link, STBC_DECODER_SIC);
        stbc_decoder_set_noise_variance(decoder, 0.64);
        for (int trial = 0; trial < 300; trial++) {
            const frame f = random_frame(&link, &random, 0.8);
            uint8_t labels[4], expected[4];
            stbc_decoder_decide(decoder, f.h, f.y, labels);
            textbook_sic(&link, &f, 0.64, expected);
            assert_memory_equal(labels, expected, sizeof labels);
        }
        stbc_decoder_destroy(decoder);
        stbc_link_release(&link);
    }
}

static model real_model(const stbc_link *link, const frame *f, double variance)
{
    model m = {2 * link->rx_antennas * link->code->time_slots, 2 * link->code->symbols,
               .noise_over_signal = variance / stbc_constellation_energy(link->constellation)};
    for (int i = 0; i < m.unknowns; i++) {
        stbc_complex column[MOST];
        stbc_through_channel(&(stbc_frame_view){link->code, link->rx_antennas, f->h, NULL},
                             stbc_code_weight(link->code, i), column);
        for (int e = 0; e < m.equations; e++) {
            m.columns[i][e] = e % 2 ? cimag(column[e / 2]) : creal(column[e / 2]);
            m.y[e] = e % 2 ? cimag(f->y[e / 2]) : creal(f->y[e / 2]);
        }
    }
    return m;
}

typedef struct {
    double metric;
    stbc_complex symbols[MOST / 2]; /* 0 where open */
} partial_answer;

static int by_metric(const void *a, const void *b)
{
    const double difference =
        ((const partial_answer *)a)->metric - ((const partial_answer *)b)->metric;
    return (difference > 0) - (difference < 0);
}

/* Less its log-likelihood, if the open unknowns were Gaussian. */
static double unlikelihood(const model *m, uint32_t open, const stbc_complex *symbols)
{
    stbc_complex rest[MOST], unused[MOST];
    memcpy(rest, m->y, sizeof rest);
    for (int i = 0; i < m->unknowns; i++)
        for (int e = 0; e < m->equations; e++)
            rest[e] -= m->columns[i][e] * (i % 2 ? cimag(symbols[i / 2]) : creal(symbols[i / 2]));
    return whiten(m, open, rest, unused);
}

static partial_answer plain_k_best(const model *m, const stbc_constellation *constellation,
                                   int size)
{
    const int levels = constellation->levels, values = levels ? levels : constellation->size;
    partial_answer list[MOST * MOST] = {{0}};
    int count = 1;
    for (uint32_t open = (1U << m->unknowns) - 1; open;) {
        const int k = surest(m, open, 2);
        for (int axis = levels ? 1 : 0; axis >= 0; axis--) {
            open &= ~(levels ? 1U << (2 * k + axis) : 3U << 2 * k);
            for (int i = count * values - 1; i >= 0; i--) {
                list[i] = list[i / values];
                list[i].symbols[k] += levels ? (2 * (i % levels) + 1 - levels) * (axis ? I : 1)
                                             : constellation->points[i % values];
                list[i].metric = unlikelihood(m, open, list[i].symbols);
            }
            qsort(list, (size_t)count * (size_t)values, sizeof *list, by_metric);
            count = count * values < size ? count * values : size;
        }
    }
    return list[0];
}

TEST(k_best_keeps_the_likeliest_partial_answers)
{
    static const char *const codes[] = {"golden", "ifs", "ciod", "liu"};
    static const char *const modulations[] = {"qpsk", "8psk", "16qam"};
    rng random = {.seed = 2};
    for (int i = 0; i < 24; i++) {
        stbc_link link = builtin_link(codes[i % 4], modulations[i % 3], 1 + i / 12);
        stbc_decoder *decoder = decoder_for(&link, STBC_DECODER_K_BEST);
        stbc_error error;
        assert_ok(stbc_decoder_set_list_size(decoder, 1 + i % 7, &error));
        stbc_decoder_set_noise_variance(decoder, 2.25);
        for (int trial = 0; trial < (link.code->symbols > 4 ? 8 : 50); trial++) {
            const frame f = random_frame(&link, &random, 1.5);
            const model m = real_model(&link, &f, 2.25);
            const partial_answer expected = plain_k_best(&m, link.constellation, 1 + i % 7);
            uint8_t labels[STBC_MAX_SYMBOLS];
            stbc_decoder_decide(decoder, f.h, f.y, labels);
            for (int k = 0; k < link.code->symbols; k++)
                assert_true(link.constellation->points[labels[k]] == expected.symbols[k]);
        }
        stbc_decoder_destroy(decoder);
        stbc_link_release(&link);
    }
}

TEST(a_list_that_drops_nothing_is_ml_with_any_constellation)
{
    rng random = {.seed = 3};
    for (int i = 0; i < 12; i++) {
        stbc_link link = {.code = builtin_code("golden"),
                          .constellation = random_constellation(&random, 2 << i % 3, i % 4 == 0),
                          .rx_antennas = 1 + i % 2};
        stbc_decoder *list = decoder_for(&link, STBC_DECODER_K_BEST),
                     *ml = decoder_for(&link, STBC_DECODER_EXHAUSTIVE);
        stbc_error error;
        assert_ok(stbc_decoder_set_list_size(list, 512, &error));
        stbc_decoder_set_noise_variance(list, 0.25);
        for (int trial = 0; trial < 20; trial++) {
            const frame f = random_frame(&link, &random, 0.5);
            uint8_t labels[4], expected[4];
            stbc_decoder_decide(list, f.h, f.y, labels);
            stbc_decoder_decide(ml, f.h, f.y, expected);
            assert_memory_equal(labels, expected, sizeof labels);
        }
        assert_refused(stbc_decoder_set_list_size(list, 0, &error), "from 1 to 1024");
        assert_refused(stbc_decoder_set_list_size(ml, 4, &error), "no list size");
        stbc_decoder_destroy(list);
        stbc_decoder_destroy(ml);
        stbc_link_release(&link);
    }
}

enum { LINKS = 42 };

/* Among the random constellations are lines, and none is centred or circular. */
static stbc_link varied_link(int i, stbc_decoder_kind decoder)
{
    static const char *const codes[] = {"liu", "ifs", "golden", "vblast", "ciod", "srinath-rajan"};
    static const char *const modulations[] = {"qpsk", "8psk", "64qam", "4pam", "16hex"};
    rng random = {.seed = (uint64_t)i};
    return (stbc_link){.code = builtin_code(codes[i % 6]),
                       .constellation = i % 7 < 5
                                            ? builtin_constellation(modulations[i % 7])
                                            : random_constellation(&random, 2 << i % 4, false),
                       .rx_antennas = 2,
                       .channel = {.tx_correlation = i % 5 ? 0 : 0.9},
                       .decoder = decoder,
                       .list_size = 2 + i % 11};
}

TEST(zf_and_mmse_decide_a_batch_as_in_double_precision)
{
    uint64_t redone = 0;
    for (int i = 0; i < 2 * LINKS; i++) {
        const comparison found = compare_with_single_frames(
            varied_link(i / 2, i % 2 ? STBC_DECODER_ZF : STBC_DECODER_MMSE), 5 + i % 9 * 4, 2048);
        assert_int_equal(found.differing, 0);
        redone += found.in_double_precision;
    }
    assert_in_range(redone, 1, 2 * LINKS * 2048 / 5);
}

/* They may differ where two partial answers tie within single precision. */
TEST(sic_and_k_best_decide_nearly_every_frame_as_in_double_precision)
{
    comparison all = {0};
    for (int i = 0; i < 2 * LINKS; i++) {
        const comparison found = compare_with_single_frames(
            varied_link(i / 2, i % 2 ? STBC_DECODER_SIC : STBC_DECODER_K_BEST), 3 + i % 9 * 3, 512);
        all.differing += found.differing;
        all.in_double_precision += found.in_double_precision;
    }
    assert_in_range(all.differing, 0, 2 * LINKS * 512 / 2000);
    assert_in_range(all.in_double_precision, 0, 2 * LINKS * 512 / 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sic_is_the_textbooks_on_spatial_multiplexing),
        cmocka_unit_test(k_best_keeps_the_likeliest_partial_answers),
        cmocka_unit_test(a_list_that_drops_nothing_is_ml_with_any_constellation),
        cmocka_unit_test(zf_and_mmse_decide_a_batch_as_in_double_precision),
        cmocka_unit_test(sic_and_k_best_decide_nearly_every_frame_as_in_double_precision),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

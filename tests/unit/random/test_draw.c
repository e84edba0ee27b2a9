#include "fixtures.h"
#include "random/draw.h"

/* The vectors that Random123 publishes for Philox4x32-10. */
TEST(philox_gives_its_known_answers)
{
    static const struct {
        uint32_t counter[4], key[2], answer[4];
    } rows[] = {
        {{0, 0, 0, 0}, {0, 0}, {0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}},
        {{~0U, ~0U, ~0U, ~0U}, {~0U, ~0U}, {0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd}},
        {{0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344},
         {0xa4093822, 0x299f31d0},
         {0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}},
    };
    for (size_t i = 0; i < STBC_COUNT(rows); i++) {
        const uint32_t *counter = rows[i].counter;
        const stbc_stream stream = {(uint64_t)rows[i].key[1] << 32 | rows[i].key[0],
                                    (int32_t)counter[2]};
        uint32_t words[4];
        stbc_stream_block(stream, (stbc_purpose)(counter[0] >> 16),
                          (uint64_t)counter[3] << 32 | counter[1], counter[0] & 0xffff, words);
        assert_memory_equal(words, rows[i].answer, sizeof words);
    }
}

TEST(an_snr_keeps_its_id_through_rounding)
{
    assert_int_equal(stbc_snr_id(0.1 + 0.2), stbc_snr_id(0.3));
    assert_int_not_equal(stbc_snr_id(0.3), stbc_snr_id(0.300001));
    assert_near(stbc_snr_db(stbc_snr_id(STBC_MAX_SNR_DB)), STBC_MAX_SNR_DB, 0);
    assert_near(stbc_snr_db(stbc_snr_id(STBC_MIN_SNR_DB)), STBC_MIN_SNR_DB, 0);
}

enum { BLOCKS = 8, DRAWS = 2 * BLOCKS, BATCHES = 20000, BINS = 22, DECADES = 6 };

typedef struct {
    double sizes[BINS];    /* real values, by quarter of a standard deviation; the last is open */
    double fades[DECADES]; /* powers below 0.1, 0.01, ... */
    double cells[16][256]; /* by sector and spare bits */
    double neighbours[2];  /* products of powers less one: next draw, next frame */
    double moments[5];
} census;

static void count_draw(census *c, const stbc_slot *gaussian, const stbc_slot *spare, int lane)
{
    const double re = gaussian[0].real[lane], im = gaussian[1].real[lane],
                 power = re * re + im * im;
    for (int part = 0; part < 2; part++) {
        const double x = M_SQRT2 * (part ? im : re);
        const int bin = (int)(4 * fabs(x));
        c->sizes[bin < BINS ? bin : BINS - 1]++;
        c->moments[1] += x;
        c->moments[2] += x * x;
        c->moments[3] += x * x * x;
        c->moments[4] += x * x * x * x;
    }
    double threshold = 0.1;
    for (int decade = 0; decade < DECADES && power < threshold; decade++) {
        c->fades[decade]++;
        threshold /= 10;
    }
    const int sector = (re < 0) + 2 * (im < 0) + 4 * (fabs(re) < fabs(im)) + 8 * (power < M_LN2);
    c->cells[sector][spare->word[lane] >> STBC_SPARE_BITS_SHIFT & 255]++;

    stbc_complex next_draw, next_frame;
    stbc_slots_read(gaussian + 2, 1, lane, &next_draw);
    stbc_slots_read(gaussian, 1, (lane + 1) % STBC_BATCH, &next_frame);
    c->neighbours[0] += (power - 1) * (stbc_abs2(next_draw) - 1);
    c->neighbours[1] += (power - 1) * (stbc_abs2(next_frame) - 1);
}

static void assert_share(double count, double trials, double probability)
{
    assert_near(count, trials * probability, 4 * sqrt(trials * probability * (1 - probability)));
}

TEST(gaussians_have_their_distribution_into_the_tails)
{
    static census c;
    stbc_slot gaussians[2 * DRAWS + 4], spares[DRAWS];
    for (uint64_t batch = 0; batch < BATCHES; batch++) {
        STBC_PICK_KERNEL(stbc_draw, stbc_simd_best())
        (&(stbc_draws){{1, 0}, batch * STBC_BATCH, BLOCKS + 1, gaussians, BLOCKS, spares});
        for (int i = 0; i < DRAWS; i++)
            for (int lane = 0; lane < STBC_BATCH; lane++)
                count_draw(&c, gaussians + 2 * i, spares + i, lane);
    }
    const double draws = (double)BATCHES * DRAWS * STBC_BATCH, values = 2 * draws;
    for (int bin = 0; bin < BINS; bin++)
        assert_share(c.sizes[bin], values,
                     erfc(bin / 4.0 / M_SQRT2) -
                         (bin + 1 < BINS ? erfc((bin + 1) / 4.0 / M_SQRT2) : 0));
    for (int decade = 0; decade < DECADES; decade++)
        assert_share(c.fades[decade], draws, -expm1(-pow(10, -1 - decade)));

    static const double mean[] = {1, 0, 1, 0, 3}, variance[] = {0, 1, 2, 15, 96};
    for (int order = 1; order <= 4; order++)
        assert_near(c.moments[order] / values, mean[order], 4 * sqrt(variance[order] / values));
    for (int i = 0; i < 2; i++)
        assert_near(c.neighbours[i] / draws, 0, 4 / sqrt(draws));

    const double cells = 16 * 256, expected = draws / cells;
    double chi_squared = 0;
    for (int i = 0; i < 16 * 256; i++)
        chi_squared += pow(c.cells[i / 256][i % 256] - expected, 2) / expected;
    assert_near(chi_squared, cells - 1, 4 * sqrt(2 * (cells - 1)));
}

TEST(the_tails_end_where_the_manual_says)
{
    stbc_slot gaussians[2] = {{.word = {0, UINT32_MAX}}};
    STBC_PICK_KERNEL(stbc_gaussian, stbc_simd_best())(gaussians, 1);
    stbc_complex largest, smallest;
    stbc_slots_read(gaussians, 1, 0, &largest);
    stbc_slots_read(gaussians, 1, 1, &smallest);
    assert_near(M_SQRT2 * cabs(largest), 6.76, 0.005);
    assert_near(10 * log10(stbc_abs2(smallest)), -99.3, 0.05);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(philox_gives_its_known_answers),
        cmocka_unit_test(an_snr_keeps_its_id_through_rounding),
        cmocka_unit_test(gaussians_have_their_distribution_into_the_tails),
        cmocka_unit_test(the_tails_end_where_the_manual_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

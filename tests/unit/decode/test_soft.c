#include "base/deadline.h"
#include "soft_rig.h"
#include "spacetime/builtin_codes.h"

static soft_batch batch;

typedef struct {
    stbc_complex parts[STBC_MAX_SYMBOLS][STBC_MAX_POINTS][MAX_SAMPLES];
    label_metrics least;
} census;

/* Tries every value of the symbols from k on, and gives the least metric. */
static double try_all(census *c, int k, const stbc_complex *rest)
{
    double least = INFINITY;
    for (int label = 0; label < batch.link.constellation->size; label++) {
        stbc_complex less[MAX_SAMPLES];
        double energy = 0;
        for (int i = 0; i < batch.samples; i++) {
            less[i] = rest[i] - c->parts[k][label][i];
            energy += stbc_abs2(less[i]);
        }
        const double metric = k + 1 < batch.link.code->symbols ? try_all(c, k + 1, less)
                                                               : energy / batch.noise_variance;
        c->least[k][label] = metric < c->least[k][label] ? metric : c->least[k][label];
        least = metric < least ? metric : least;
    }
    return least;
}

static void search_exhaustively(census *c, int lane)
{
    for (int k = 0; k < batch.link.code->symbols; k++)
        for (int label = 0; label < batch.link.constellation->size; label++) {
            pass_symbol(&batch, lane, k, batch.link.constellation->points[label],
                        c->parts[k][label]);
            c->least[k][label] = INFINITY;
        }
    stbc_complex y[MAX_SAMPLES];
    stbc_slots_read(batch.received, batch.samples, lane, y);
    try_all(c, 0, y);
}

/* Frees the link. Larger codebooks get fewer lanes. */
static void assert_exact(stbc_link link, rng *random)
{
    static const double snrs_db[] = {-20, 3, 12, 25, 50, 100}, clips[] = {6, INFINITY, 20, 1e30};
    static census c;
    const int bits = link.code->symbols * link.constellation->bits;
    const int lanes = bits <= 8 ? 24 : bits <= 12 ? 12 : ODD_LANES + 2;
    const double clip = clips[random_below(random, STBC_COUNT(clips))];
    stbc_soft_detector *detector =
        soft_detector(link, (stbc_soft_options){STBC_DECODER_FAST, 0, clip}, stbc_simd_best());
    for (size_t i = 0; i < STBC_COUNT(snrs_db); i++) {
        if (bits > 12 && random_below(random, 3))
            continue;
        draw_batch(&batch, link, snrs_db[i], ODD_LANES, random);
        assert_true(detect(detector, &batch, ((stbc_lanes)1 << lanes) - 1) > 0);
        for (int lane = 0; lane < lanes; lane++) {
            search_exhaustively(&c, lane);
            assert_max_log(&batch, lane, c.least, clip);
        }
    }
    stbc_soft_destroy(detector);
    free_link(link);
}

TEST(every_small_builtin_code_is_exact)
{
    static const char *const modulations[] = {"bpsk", "qpsk", "8psk", "16qam", "64qam", "256qam"};
    rng random = {.seed = 1};
    for (size_t i = 0; stbc_builtin_code_at(i); i++)
        for (size_t m = 0; m < STBC_COUNT(modulations); m++) {
            const stbc_link link = builtin_link(stbc_builtin_code_at(i)->name, modulations[m],
                                                1 + random_below(&random, 3));
            if (link.code->symbols * link.constellation->bits <= 16)
                assert_exact(link, &random);
            else
                free_link(link);
        }
}

TEST(random_codes_and_constellations_are_exact)
{
    rng random = {.seed = 2};
    for (int trial = 0; trial < 60; trial++) {
        const int symbols = 2 + random_below(&random, 5),
                  size = 1 << 12 / symbols / (1 + trial % 2);
        stbc_link link = {.rx_antennas = 1 + random_below(&random, 3)};
        link.code = trial % 5 ? random_sparse_code(&random, 2, 8, symbols)
                              : random_dense_code(&random, 3, 2, symbols);
        link.constellation = trial % 3 ? random_constellation(&random, size, trial % 3 == 1)
                                       : builtin_constellation(symbols > 3 ? "qpsk" : "16qam");
        assert_exact(link, &random);
    }
}

/* Too large for exhaustive search, which has vouched for the search in double precision. */
TEST(large_links_agree_with_double_precision)
{
    static const struct {
        const char *code, *modulation;
        int rx_antennas;
        double snr_db, clip;
    } cases[] = {
        {"liu", "16qam", 2, 10, 8},
        {"liu", "16qam", 2, 16, INFINITY},
        {"liu", "8psk", 2, 10, 12},
        {"liu", "64qam", 3, 19, 20},
        {"liu", "256qam", 4, 22, 8},
        {"3d-mimo", "16qam", 2, 13, 20},
        {"srinath-rajan", "16qam", 2, 60, 20},
        {"golden", "64qam", 1, 20, 8},
        {"golden", "256qam", 2, 22, INFINITY},
        {"golden", "64qam", 2, -20, 6},
    };
    rng random = {.seed = 3};
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        const stbc_link link =
            builtin_link(cases[i].code, cases[i].modulation, cases[i].rx_antennas);
        const double clip = fmin(cases[i].clip, FLT_MAX);
        stbc_soft_detector *detector = soft_detector(
            link, (stbc_soft_options){STBC_DECODER_FAST, 0, cases[i].clip}, stbc_simd_best());
        draw_batch(&batch, link, cases[i].snr_db, 0, &random);
        detect(detector, &batch, 0xffff);
        assert_in_range(stbc_soft_scalar_frames(detector), 0, 4);
        stbc_structure structure;
        stbc_structure_find(link.code, stbc_step_for(link.constellation), &structure);
        stbc_tree tree = {.constellation = link.constellation, .structure = &structure};
        for (int lane = 0; lane < 16; lane++) {
            stbc_complex h[STBC_MAX_RX * STBC_MAX_TX], y[MAX_SAMPLES];
            stbc_slots_read(batch.channel, link.rx_antennas * link.code->tx_antennas, lane, h);
            stbc_slots_read(batch.received, batch.samples, lane, y);
            double gaps[STBC_MAX_CODEWORD_BITS];
            stbc_soft_search_tree(&tree, &(stbc_frame_view){link.code, link.rx_antennas, h, y},
                                  clip * batch.noise_variance, gaps);
            for (int bit = 0; bit < batch.bits; bit++)
                assert_llr(&batch, lane, bit, gaps[bit] / batch.noise_variance, clip);
        }
        stbc_soft_destroy(detector);
        free_link(link);
    }
}

/* The sweep takes most links that are small enough to check; these go to the search. */
TEST(the_search_is_exact)
{
    rng random = {.seed = 4};
    for (int trial = 0; trial < 12; trial++) {
        static const int symbols[] = {3, 9, 2, 6};
        stbc_link link = {.rx_antennas = 1 + trial % 3};
        link.code = random_dense_code(&random, 3, 3, symbols[trial % 4]);
        link.constellation = trial % 4 == 0   ? builtin_constellation("64qam")
                             : trial % 4 == 1 ? builtin_constellation("qpsk")
                             : trial % 4 == 2 ? random_constellation(&random, 256, false)
                                              : random_constellation(&random, 8, trial > 4);
        assert_exact(link, &random);
    }
}

static void keep_nearest(double *metrics, int count, int kept)
{
    for (int left = count; left > kept; left--) {
        int worst = 0;
        for (int i = 1; i < count; i++)
            if (isinf(metrics[worst]) || (metrics[i] < INFINITY && metrics[i] > metrics[worst]))
                worst = i;
        metrics[worst] = INFINITY;
    }
}

/* With one symbol, a list is the nearest points; with room for all codewords, it is exact. */
TEST(k_best_is_max_log_over_its_list)
{
    static census c;
    rng random = {.seed = 7};
    for (int trial = 0; trial < 24; trial++) {
        const bool whole = trial % 2;
        const int list_size = whole ? 256 : 1 + trial / 4;
        const stbc_link link = {
            .code = random_dense_code(&random, 2, 2, whole ? 2 : 1),
            .constellation = whole && trial % 3 ? builtin_constellation("16qam")
                                                : random_constellation(&random, 16, trial % 4 == 0),
            .rx_antennas = 1 + trial % 3};
        const stbc_soft_options options = {STBC_DECODER_K_BEST, list_size,
                                           trial % 5 ? 9 : INFINITY};
        stbc_soft_detector *detector = soft_detector(link, options, stbc_simd_best());
        draw_batch(&batch, link, -20 + 5 * trial, whole ? ODD_LANES : 0, &random);
        detect(detector, &batch, 0xffff);
        for (int lane = 0; lane < 16; lane++) {
            search_exhaustively(&c, lane);
            keep_nearest(c.least[0], 16, list_size);
            assert_max_log(&batch, lane, c.least, options.llr_clip);
        }
        stbc_soft_destroy(detector);
        free_link(link);
    }
}

/* Detects every fourth lane among spoilt ones, and gives the nodes. */
static uint64_t assert_same_quarter(stbc_soft_detector *detector, const soft_batch *whole, int part)
{
    batch = *whole;
    for (int lane = 0; lane < STBC_BATCH; lane++)
        if (lane % 4 != part)
            batch.channel[0].real[lane] = lane % 8 < 4 ? NAN : 7;
    const uint64_t nodes = detect(detector, &batch, UINT64_C(0x1111111111111111) << part);
    for (int bit = 0; bit < batch.bits; bit++)
        for (int lane = part; lane < STBC_BATCH; lane += 4)
            assert_int_equal(batch.llrs[bit].word[lane], whole->llrs[bit].word[lane]);
    return nodes;
}

TEST(a_lane_depends_on_no_other_lane_and_no_vector_path)
{
    static const struct {
        const char *code, *modulation;
        stbc_decoder_kind kind;
    } cases[] = {
        {"alamouti", "8psk", STBC_DECODER_FAST}, {"liu", "qpsk", STBC_DECODER_FAST},
        {"liu", "16qam", STBC_DECODER_FAST},     {"golden", "64qam", STBC_DECODER_FAST},
        {"liu", "8psk", STBC_DECODER_FAST},      {"liu", "16qam", STBC_DECODER_MMSE},
        {"golden", "8psk", STBC_DECODER_ZF},
    };
    static soft_batch whole;
    rng random = {.seed = 5};
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        const stbc_link link = builtin_link(cases[i].code, cases[i].modulation, 2);
        const stbc_soft_options options = {cases[i].kind, 4, 10};
        draw_batch(&batch, link, 13, ODD_LANES, &random);
        whole = batch;
        stbc_soft_detector *detector = soft_detector(link, options, stbc_simd_best());
        const uint64_t all_nodes = detect(detector, &whole, STBC_ALL_LANES);
        stbc_soft_destroy(detector);
        for (stbc_simd simd = 0; simd <= stbc_simd_best(); simd++) {
            detector = soft_detector(link, options, simd);
            uint64_t nodes = 0;
            for (int part = 0; part < 4; part++)
                nodes += assert_same_quarter(detector, &whole, part);
            assert_int_equal(nodes, all_nodes);
            stbc_soft_destroy(detector);
        }
        free_link(link);
    }
}

/* Across lanes, then in double precision. */
TEST(a_deadline_ends_a_hopeless_search)
{
    rng random = {.seed = 6};
    for (int symbols = 8; symbols <= 16; symbols += 8) {
        const stbc_link link = {.code = random_dense_code(&random, 4, 4, symbols),
                                .constellation = builtin_constellation("16qam"),
                                .rx_antennas = 1};
        stbc_soft_detector *detector =
            soft_detector(link, (stbc_soft_options){STBC_DECODER_FAST, 0, 20}, stbc_simd_best());
        draw_batch(&batch, link, -20, 0, &random);
        stbc_deadline deadline;
        stbc_error error;
        assert_ok(stbc_deadline_start(&deadline, 0.02, &error));
        stbc_soft_detect(detector, batch.channel, batch.received, batch.noise_variance,
                         STBC_ALL_LANES, batch.llrs, &deadline.passed);
        assert_true(stbc_cancelled(&deadline.passed));
        stbc_deadline_end(&deadline);
        stbc_soft_destroy(detector);
        free_link(link);
    }
}

TEST(refusals_name_the_cause)
{
    const stbc_link link = builtin_link("liu", "qpsk", 1);
    static const struct {
        stbc_soft_options options;
        const char *words;
    } cases[] = {
        {{STBC_DECODER_SPHERE, 0, 8}, "the sphere decoder has no soft output; use \"fast\""},
        {{STBC_DECODER_SIC, 0, 8}, "the sic decoder has no soft output"},
        {{STBC_DECODER_K_BEST, 0, 8}, "list_size must be"},
        {{STBC_DECODER_ZF, 0, 8}, "fewer equations"},
        {{STBC_DECODER_FAST, 0, 0}, "llr_clip must be above 0"},
        {{STBC_DECODER_FAST, 0, NAN}, "llr_clip must be above 0"},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        stbc_error error;
        assert_refused(stbc_soft_check(cases[i].options, link.code, link.constellation, 1, &error),
                       cases[i].words);
    }
    free_link(link);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_small_builtin_code_is_exact),
        cmocka_unit_test(random_codes_and_constellations_are_exact),
        cmocka_unit_test(large_links_agree_with_double_precision),
        cmocka_unit_test(the_search_is_exact),
        cmocka_unit_test(k_best_is_max_log_over_its_list),
        cmocka_unit_test(a_lane_depends_on_no_other_lane_and_no_vector_path),
        cmocka_unit_test(a_deadline_ends_a_hopeless_search),
        cmocka_unit_test(refusals_name_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "agreement.h"
#include "spacetime/builtin_codes.h"

static const stbc_decoder_kind all_ml[] = {STBC_DECODER_FAST, STBC_DECODER_CONDITIONAL,
                                           STBC_DECODER_SPHERE, STBC_DECODER_EXHAUSTIVE};

TEST(fast_decides_as_sphere_on_the_papers_code)
{
    assert_fast_is_sphere_on("liu", 400);
}

TEST(all_ml_decoders_agree_on_the_built_in_codes)
{
    for (size_t i = 0; stbc_builtin_code_at(i); i++)
        for (int rx = 1; rx <= 2; rx++) {
            const char *name = stbc_builtin_code_at(i)->name;
            stbc_code *code = builtin_code(name);
            const bool affordable = code->symbols <= 8;
            stbc_code_destroy(code);
            if (!affordable)
                continue;
            assert_agreement(builtin_link(name, "qpsk", rx), 6, 32, all_ml, 4);
            assert_agreement(builtin_link(name, "bpsk", rx), 0, 64, all_ml, 4);
            assert_fast_is_sphere(builtin_link(name, "16qam", rx + 1), 16, 256);
            assert_fast_is_sphere(builtin_link(name, "8psk", rx + 1), 12, 64);
        }
}

TEST(fast_decides_as_sphere_off_the_grid)
{
    static const char *const modulations[] = {"8psk",   "16psk", "32qam", "128qam", "16apsk",
                                              "32apsk", "4hex",  "8hex",  "16hex"};
    static const char *const codes[] = {"liu", "golden", "jafarkhani", "vblast"};
    for (size_t i = 0; i < STBC_COUNT(modulations) * STBC_COUNT(codes); i++) {
        const stbc_link link =
            builtin_link(codes[i % STBC_COUNT(codes)], modulations[i / STBC_COUNT(codes)], 2);
        assert_fast_is_sphere(link, 4 + 4 * link.constellation->bits, 1024);
    }
}

/* A path of these takes several words. */
TEST(the_longest_paths_are_searched_whole)
{
    static const char *const modulations[] = {"8psk", "32qam", "64qam", "128qam", "256qam"};
    rng random = {.seed = 3};
    for (size_t i = 0; i < STBC_COUNT(modulations); i++) {
        const stbc_link link = {.code = random_dense_code(&random, 8, 8, 16),
                                .constellation = builtin_constellation(modulations[i]),
                                .rx_antennas = 8};
        const double snr_db = 3 * link.constellation->bits;
        assert_int_equal(compare_with_single_frames(link, snr_db, 128).differing, 0);
    }
}

/* A few of these frames are nearly singular, and take long searches in both precisions. */
TEST(long_searches_are_exact)
{
    assert_int_equal(
        compare_with_single_frames(builtin_link("ifs", "256qam", 2), 44, 2048).differing, 0);
    assert_fast_is_sphere(builtin_link("ifs", "64qam", 2), 24, 256);
    assert_fast_is_sphere(builtin_link("liu", "16qam", 2), 2, 64);
}

/* Where codewords tie, only the same search in double precision makes the same choice. */
TEST(a_batch_is_decided_as_its_frames_are_alone)
{
    static const char *const modulations[] = {"qpsk", "8psk", "16qam"};
    static const char *const codes[] = {"liu", "ifs", "golden", "vblast"};
    for (size_t i = 0; i < 2 * STBC_COUNT(modulations) * STBC_COUNT(codes); i++) {
        const char *code = codes[i / 2 % STBC_COUNT(codes)];
        stbc_link link = builtin_link(code, modulations[i / 2 / STBC_COUNT(codes)], 1 + (int)i % 2);
        link.channel.tx_correlation = (double)(i % 2);
        const uint64_t frames = stbc_link_bits_per_frame(&link) > 16 ? 16 : 512;
        assert_int_equal(compare_with_single_frames(link, 25, frames).differing, 0);
    }
}

static stbc_constellation *any_constellation(rng *random)
{
    static const char *const names[] = {"bpsk",  "qpsk",  "8psk",  "16qam",
                                        "32qam", "64qam", "256qam"};
    const int choice = random_below(random, STBC_COUNT(names) + 2);
    if (choice < (int)STBC_COUNT(names))
        return builtin_constellation(names[choice]);
    return random_constellation(random, 2 << random_below(random, 4), choice % 2);
}

/* Fewer equations than unknowns are among these. */
TEST(all_ml_decoders_agree_on_random_links)
{
    rng random = {.seed = 1};
    for (int trial = 0; trial < 400; trial++) {
        stbc_link link = {.constellation = any_constellation(&random),
                          .rx_antennas = 1 + random_below(&random, trial % 3 ? 2 : 8)};
        const int tx = 1 + random_below(&random, 8), slots = 1 + random_below(&random, 8);
        const int affordable = 1 + random_below(&random, 12 / link.constellation->bits);
        const int symbols = affordable < tx * slots / 2 ? affordable : (tx * slots + 1) / 2;
        link.code = trial % 2 ? random_dense_code(&random, tx, slots, symbols)
                              : random_sparse_code(&random, tx, slots, symbols);
        assert_agreement(link, -5 + 30 * random_uniform(&random), 32, all_ml, 4);
    }
}

TEST(fast_decides_as_sphere_on_the_largest_codes)
{
    rng random = {.seed = 2};
    for (int trial = 0; trial < 8; trial++) {
        stbc_link link = {.code = trial % 2 ? random_dense_code(&random, 8, 8, 16)
                                            : random_sparse_code(&random, 8, 8, 16),
                          .constellation = builtin_constellation(trial < 4 ? "qpsk" : "16qam"),
                          .rx_antennas = 4 + trial / 2};
        assert_fast_is_sphere(link, trial < 4 ? 4 : 11, 64);
    }
}

TEST(fast_decides_as_sphere_on_ill_conditioned_channels)
{
    static const stbc_channel channels[] = {{.tx_correlation = 0.999},
                                            {.rx_correlation = 0.9999},
                                            {.tx_gain_db = {0, 0, -40, -40}},
                                            {.model = STBC_RICIAN, .k_factor_db = 25}};
    for (size_t i = 0; i < 2 * STBC_COUNT(channels); i++)
        for (int snr_db = 50; snr_db <= 80; snr_db += 30) {
            stbc_link link = builtin_link(i % 2 ? "liu" : "srinath-rajan", "16qam", 2);
            link.channel = channels[i / 2];
            assert_fast_is_sphere(link, snr_db, 256);
        }
}

/* Y lies a hair's breadth from halfway between two codewords, closer than single precision sees. */
TEST(near_ties_go_to_double_precision)
{
    stbc_link link = builtin_link("liu", "16qam", 2);
    stbc_transmitter t;
    stbc_batch_decoder fast, sphere;
    stbc_error error;
    assert_ok(stbc_transmitter_init(&t, link.code, link.constellation, 2, &link.channel,
                                    stbc_simd_best(), &error));
    assert_ok(stbc_batch_decoder_init(&fast, STBC_DECODER_FAST, 0, link.code, link.constellation, 2,
                                      stbc_simd_best(), &error));
    assert_ok(stbc_batch_decoder_init(&sphere, STBC_DECODER_SPHERE, 0, link.code,
                                      link.constellation, 2, stbc_simd_best(), &error));
    enum { BATCHES = 64 };
    for (int batch = 0; batch < BATCHES; batch++) {
        stbc_transmitter_run(&t, (stbc_stream){1, 0}, (uint64_t)batch * STBC_BATCH, 1e-7F);
        const int real = batch % 16;
        for (int lane = 0; lane < STBC_BATCH; lane++) {
            stbc_complex h[8], y[8];
            stbc_slots_read(t.channel, 8, lane, h);
            stbc_slots_read(t.received, 8, lane, y);
            const double inwards = t.symbols[real].real[lane] > 0 ? -1 : 1;
            for (int i = 0; i < 32; i++)
                y[i / 4] += inwards * h[i / 16 * 4 + i % 4] *
                            stbc_code_weight(link.code, real)[i % 4 * 4 + i / 4 % 4];
            for (int i = 0; i < 8; i++)
                stbc_slots_write(t.received + 2 * i, lane, y[i]);
        }
        stbc_batch_decode(&fast, t.channel, t.received, STBC_ALL_LANES, NULL);
        stbc_batch_decode(&sphere, t.channel, t.received, STBC_ALL_LANES, NULL);
        assert_int_equal(stbc_slots_compare_portable(fast.decided, sphere.decided, 16), 0);
    }
    assert_true(fast.scalar_frames > BATCHES * STBC_BATCH / 2);
    stbc_batch_decoder_release(&fast);
    stbc_batch_decoder_release(&sphere);
    stbc_transmitter_release(&t);
    stbc_link_release(&link);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fast_decides_as_sphere_on_the_papers_code),
        cmocka_unit_test(all_ml_decoders_agree_on_the_built_in_codes),
        cmocka_unit_test(fast_decides_as_sphere_off_the_grid),
        cmocka_unit_test(the_longest_paths_are_searched_whole),
        cmocka_unit_test(long_searches_are_exact),
        cmocka_unit_test(a_batch_is_decided_as_its_frames_are_alone),
        cmocka_unit_test(all_ml_decoders_agree_on_random_links),
        cmocka_unit_test(fast_decides_as_sphere_on_the_largest_codes),
        cmocka_unit_test(fast_decides_as_sphere_on_ill_conditioned_channels),
        cmocka_unit_test(near_ties_go_to_double_precision),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "decode/batch_decoder.h"
#include "frames.h"

TEST(every_decoder_recovers_a_clean_frame_at_any_scale)
{
    rng random = {.seed = 1};
    stbc_link link = builtin_link("golden", "8psk", 2);
    for (int kind = 0; kind < STBC_DECODER_KINDS; kind++) {
        stbc_decoder *decoder = decoder_for(&link, (stbc_decoder_kind)kind);
        for (int exponent = -120; exponent <= 120; exponent += 60) {
            frame f = random_frame(&link, &random, 0);
            for (int i = 0; i < 4; i++) {
                f.h[i] *= pow(10, exponent);
                f.y[i] *= pow(10, exponent);
            }
            uint8_t labels[4];
            stbc_error error;
            assert_ok(stbc_decoder_decode(decoder, f.h, f.y, labels, &error));
            assert_memory_equal(labels, f.sent, sizeof labels);
        }
        stbc_decoder_destroy(decoder);
    }
    stbc_link_release(&link);
}

static void decode_on_lanes(const stbc_link *link, const frame *f, uint8_t *labels)
{
    stbc_batch_decoder decoder;
    stbc_error error;
    assert_ok(stbc_batch_decoder_init(&decoder, STBC_DECODER_FAST, 0, link->code,
                                      link->constellation, 2, stbc_simd_best(), &error));
    stbc_slot h[16] = {0}, y[16] = {0};
    for (int i = 0; i < 8; i++) {
        stbc_slots_write(h + 2 * i, 0, f->h[i]);
        stbc_slots_write(y + 2 * i, 0, f->y[i]);
    }
    stbc_batch_decode(&decoder, h, y, 1, NULL);
    for (int k = 0; k < 8; k++) {
        stbc_complex point;
        stbc_slots_read(decoder.decided + 2 * k, 1, 0, &point);
        labels[k] = (uint8_t)stbc_constellation_nearest(link->constellation, point);
    }
    stbc_batch_decoder_release(&decoder);
}

/* Zero; one entry; a dead antenna; equal rows; equal columns. */
static void degrade(frame *f, int way)
{
    for (int e = 0; e < 8; e++) {
        const stbc_complex ways[] = {0, e == 0 ? f->h[0] : 0, e % 4 ? f->h[e] : 0, f->h[e % 4],
                                     f->h[e / 4 * 4]};
        f->h[e] = ways[way];
    }
}

/* Ties abound, so the decisions may differ, but not their distance. */
TEST(a_zero_or_rank_deficient_channel_is_decoded)
{
    rng random = {.seed = 2};
    for (int trial = 0; trial < 10; trial++) {
        stbc_link link = builtin_link("liu", trial < 5 ? "qpsk" : "16qam", 2);
        frame f = random_frame(&link, &random, 1);
        degrade(&f, trial % 5);
        uint8_t labels[8];
        decode_on_lanes(&link, &f, labels);
        const double least = distance(&link, &f, labels);
        for (int kind = 0; kind < STBC_DECODER_KINDS; kind++) {
            if (kind == STBC_DECODER_EXHAUSTIVE && trial >= 5)
                continue;
            stbc_decoder *decoder = decoder_for(&link, (stbc_decoder_kind)kind);
            stbc_decoder_decide(decoder, f.h, f.y, labels);
            if (stbc_decoder_is_ml((stbc_decoder_kind)kind))
                assert_near(distance(&link, &f, labels), least, 1e-5 * least);
            else
                assert_true(distance(&link, &f, labels) >= least * (1 - 1e-5));
            stbc_decoder_destroy(decoder);
        }
        stbc_link_release(&link);
    }
}

TEST(a_zero_channel_ends_the_largest_search_at_once)
{
    stbc_link link = builtin_link("liu", "256qam", 2);
    const frame f = {.y = {1, I, -3}};
    uint8_t labels[8];
    decode_on_lanes(&link, &f, labels);
    stbc_decoder *decoder = decoder_for(&link, STBC_DECODER_SPHERE);
    stbc_decoder_decide(decoder, f.h, f.y, labels);
    assert_in_range(stbc_decoder_take_nodes(decoder), 16, 32);
    stbc_decoder_destroy(decoder);
    stbc_link_release(&link);
}

static double nodes_of_conditional(const char *code, const char *modulation)
{
    rng random = {.seed = 3};
    stbc_link link = builtin_link(code, modulation, 2);
    stbc_decoder *decoder = decoder_for(&link, STBC_DECODER_CONDITIONAL);
    const frame f = random_frame(&link, &random, 1);
    uint8_t labels[8];
    stbc_decoder_decide(decoder, f.h, f.y, labels);
    const uint64_t nodes = stbc_decoder_take_nodes(decoder);
    stbc_decoder_destroy(decoder);
    stbc_link_release(&link);
    return (double)nodes;
}

TEST(conditional_work_grows_as_m_to_the_4_5)
{
    /* Per outer candidate, four groups try sqrt(M) levels and round one more; above is the tree. */
    const double qpsk = nodes_of_conditional("liu", "qpsk"),
                 qam = nodes_of_conditional("liu", "16qam");
    assert_near(qpsk, 8 * pow(4, 4.5) + 510, 0);
    assert_near(qam, 8 * pow(16, 4.5) + 87380, 0);
    assert_near(log(qam / qpsk) / log(4), 4.5, 0.06);
    assert_near(nodes_of_conditional("ifs", "16qam"), qam, 0);
    /* Off the grid, two groups try M values of one symbol and M of the other. */
    assert_near(nodes_of_conditional("liu", "8psk"), 2 * (pow(8, 6) + pow(8, 5)) + 4680, 0);
}

TEST(only_the_ml_decision_is_confirmed)
{
    rng random = {.seed = 4};
    stbc_link link = builtin_link("ifs", "16qam", 2);
    stbc_decoder *decoder = decoder_for(&link, STBC_DECODER_FAST);
    int wrong = 0;
    for (int trial = 0; trial < 400; trial++) {
        const frame f = random_frame(&link, &random, trial % 2 ? 1.2 : 1e-7);
        uint8_t labels[8];
        stbc_decoder_decide(decoder, f.h, f.y, labels);
        const bool right = memcmp(labels, f.sent, sizeof labels) == 0;
        assert_true(stbc_decoder_confirms(decoder, f.h, f.y, labels));
        assert_int_equal(stbc_decoder_confirms(decoder, f.h, f.y, f.sent), right);
        wrong += !right;
    }
    assert_true(wrong > 0);
    stbc_decoder_destroy(decoder);
    stbc_link_release(&link);
}

/* For one symbol against one interferer, the unbiased MMSE estimate is w^H y / w^H h, with
 * w = (g g^H + N0/Es)^-1 h. */
TEST(mmse_is_the_textbook_filter)
{
    rng random = {.seed = 5};
    stbc_link link = builtin_link("vblast", "16qam", 2);
    stbc_decoder *decoder = decoder_for(&link, STBC_DECODER_MMSE);
    stbc_decoder_set_noise_variance(decoder, 2.25);
    for (int trial = 0; trial < 1000; trial++) {
        const frame f = random_frame(&link, &random, 1.5);
        uint8_t labels[2];
        stbc_decoder_decide(decoder, f.h, f.y, labels);
        const int k = trial % 2;
        const stbc_complex h[2] = {f.h[k], f.h[2 + k]}, g[2] = {f.h[1 - k], f.h[3 - k]};
        const stbc_complex share = (conj(g[0]) * h[0] + conj(g[1]) * h[1]) /
                                   (stbc_abs2(g[0]) + stbc_abs2(g[1]) + 2.25 / 10);
        const stbc_complex w[2] = {conj(h[0] - share * g[0]), conj(h[1] - share * g[1])};
        const stbc_complex estimate = (w[0] * f.y[0] + w[1] * f.y[1]) / (w[0] * h[0] + w[1] * h[1]);
        assert_int_equal(labels[k], stbc_constellation_nearest(link.constellation, estimate));
    }
    stbc_decoder_destroy(decoder);
    stbc_link_release(&link);
}

TEST(what_a_decoder_cannot_do_is_refused)
{
    stbc_link link = builtin_link("liu", "16qam", 2);
    stbc_decoder *decoder;
    stbc_error error;
    assert_refused(
        stbc_decoder_create(&decoder, STBC_DECODER_ZF, link.code, link.constellation, 1, &error),
        "fewer equations (8) than unknowns (16)");
    assert_refused(stbc_decoder_create(&decoder, STBC_DECODER_EXHAUSTIVE, link.code,
                                       link.constellation, 2, &error),
                   "16^8");
    assert_refused(
        stbc_decoder_create(&decoder, STBC_DECODER_FAST, link.code, link.constellation, 9, &error),
        "rx_antennas");
    assert_null(decoder);

    decoder = decoder_for(&link, STBC_DECODER_FAST);
    uint8_t labels[8];
    const frame f = {.h = {1, NAN}};
    assert_refused(stbc_decoder_decode(decoder, f.h, f.y, labels, &error), "not finite");
    stbc_decoder_destroy(decoder);
    stbc_link_release(&link);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_decoder_recovers_a_clean_frame_at_any_scale),
        cmocka_unit_test(a_zero_or_rank_deficient_channel_is_decoded),
        cmocka_unit_test(a_zero_channel_ends_the_largest_search_at_once),
        cmocka_unit_test(conditional_work_grows_as_m_to_the_4_5),
        cmocka_unit_test(only_the_ml_decision_is_confirmed),
        cmocka_unit_test(mmse_is_the_textbook_filter),
        cmocka_unit_test(what_a_decoder_cannot_do_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

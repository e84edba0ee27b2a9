/* Tallies, intervals and stop rules of counted points. */
#include "estimate/monte_carlo.h"
#include "sampling.h"

TEST(any_cut_of_a_range_gives_the_same_tally)
{
    stbc_link link = builtin_link("bhv", "16qam", 2);
    stbc_simulator *simulator = simulator_for(link, STBC_MONTE_CARLO);
    const uint64_t first = UINT64_C(10000000000) + 5, count = 3000;
    const stbc_tally whole = tally_of(simulator, 7, 19, first, count);
    assert_true(whole.frame_errors > STBC_KEPT_FAILURES);

    rng random = {.seed = 1};
    stbc_tally pieces = {0};
    while (pieces.frames < count) {
        const uint64_t wish = 1 + (uint64_t)random_below(&random, 90), left = count - pieces.frames;
        const stbc_tally piece =
            tally_of(simulator, 7, 19, first + pieces.frames, wish < left ? wish : left);
        stbc_tally_add(&pieces, &piece);
    }
    assert_memory_equal(&pieces, &whole, sizeof whole);
    assert_int_not_equal(tally_of(simulator, 8, 19, first, count).nodes, whole.nodes);
    assert_int_not_equal(tally_of(simulator, 7, 19, (uint32_t)first, count).nodes, whole.nodes);
    stbc_simulator_destroy(simulator);
    stbc_link_release(&link);
}

TEST(a_tally_is_the_sum_of_its_frames)
{
    stbc_link link = builtin_link("golden", "32qam", 2);
    stbc_monte_carlo *counter;
    stbc_error error;
    assert_ok(stbc_monte_carlo_create(&counter, &link, stbc_simd_best(), &error));
    const stbc_range range = {{1, stbc_snr_id(18)}, 0, 200};
    stbc_tally tally = {0}, expected = {0};
    stbc_monte_carlo_run(counter, range, NULL, &tally);
    for (uint64_t number = 0; number < range.count; number++) {
        stbc_frame frame;
        stbc_monte_carlo_frame(counter, range.stream, number, &frame);
        stbc_tally one = {.frames = 1, .failed_frames = {number}};
        for (int k = 0; k < 4; k++) {
            one.symbol_errors += frame.sent[k] != frame.decided[k];
            one.bit_errors += (uint64_t)__builtin_popcount(frame.sent[k] ^ frame.decided[k]);
        }
        one.frame_errors = one.bit_errors > 0;
        one.symbol_errors_squared = one.symbol_errors * one.symbol_errors;
        one.bit_errors_squared = one.bit_errors * one.bit_errors;
        stbc_tally_add(&expected, &one);
    }
    expected.nodes = tally.nodes;
    assert_true(tally.frame_errors > 0);
    assert_memory_equal(&tally, &expected, sizeof tally);
    stbc_monte_carlo_destroy(counter);
    stbc_link_release(&link);
}

TEST(scale_and_name_change_neither_counts_nor_fingerprint)
{
    stbc_link link = builtin_link("liu", "8psk", 2), scaled = builtin_link("liu", "8psk", 2);
    for (int i = 0; i < 16 * 16; i++)
        scaled.code->weights[i] *= 37.1;
    for (int i = 0; i < 8; i++)
        scaled.constellation->points[i] *= 0.03;
    scaled.code->name[0] = 'x';
    assert_int_equal(stbc_link_fingerprint(&scaled), stbc_link_fingerprint(&link));

    stbc_simulator *first = simulator_for(link, STBC_MONTE_CARLO),
                   *second = simulator_for(scaled, STBC_MONTE_CARLO);
    const stbc_tally one = tally_of(first, 1, 12, 0, 500), other = tally_of(second, 1, 12, 0, 500);
    assert_memory_equal(&one, &other, sizeof one);

    scaled.code->weights[0] *= 1.00001;
    assert_int_not_equal(stbc_link_fingerprint(&scaled), stbc_link_fingerprint(&link));
    stbc_simulator_destroy(first);
    stbc_simulator_destroy(second);
    stbc_link_release(&link);
    stbc_link_release(&scaled);
}

TEST(the_noise_follows_the_mean_codeword_energy)
{
    rng random = {.seed = 2};
    stbc_link link = {.code = random_dense_code(&random, 3, 2, 2),
                      .constellation = random_constellation(&random, 4, false)};
    double energy = 0;
    for (int both = 0; both < 16; both++) {
        stbc_complex x[6];
        stbc_code_encode(link.code,
                         (stbc_complex[]){link.constellation->points[both / 4],
                                          link.constellation->points[both % 4]},
                         x);
        energy += stbc_code_inner_product(link.code, x, x) / 16;
    }
    assert_near(stbc_link_noise_variance(&link, stbc_snr_id(20)), energy / (2 * 100), 1e-14);
    assert_near(stbc_link_snr_over_ebn0_db(&link), 3.0103, 1e-4);
    stbc_link_release(&link);
}

TEST(intervals_follow_frames_not_bits)
{
    stbc_link link = builtin_link("liu", "qpsk", 2);
    /* Newcombe's (1998) example for the corrected score interval. */
    stbc_tally tally = {
        .frames = 263, .frame_errors = 81, .bit_errors = 81 * 16, .bit_errors_squared = 81 * 256};
    stbc_rates rates = stbc_tally_rates(&tally, &link);
    assert_near(rates.fer.low, 0.2535, 5e-5);
    assert_near(rates.fer.high, 0.3682, 5e-5);
    /* Where a failed frame loses every bit, the bits tell no more than the frames. */
    assert_near(rates.ber.low, rates.fer.low, 1e-12);
    assert_near(rates.ber.high, rates.fer.high, 1e-12);

    /* Bursts of 1 and 7 bits: the variance per frame is 25 times the FER. */
    tally = (stbc_tally){.frames = 100000000,
                         .frame_errors = 10000,
                         .bit_errors = 40000,
                         .bit_errors_squared = 250000};
    rates = stbc_tally_rates(&tally, &link);
    assert_near((rates.ber.high - rates.ber.low) / 2 / rates.ber.value, 1.96 * 500 / 40000, 1e-4);

    rates = stbc_tally_rates(&(stbc_tally){.frames = UINT64_C(10000000000)}, &link);
    assert_near(rates.ber.value + rates.ber.low, 0, 0);
    assert_near(rates.ber.high, 3.689e-10, 1e-13);
    assert_true(isnan(stbc_tally_rates(&(stbc_tally){0}, &link).ber.value));
    stbc_link_release(&link);
}

TEST(the_rule_is_tested_at_the_same_counts_for_any_target)
{
    stbc_link link = builtin_link("liu", "qpsk", 2);
    const stbc_stop_rule rule = {.frame_errors = 1},
                         capped = {.frame_errors = 1, .max_frames = 1000};
    stbc_tally tally = {.frames = 256, .frame_errors = 1, .bit_errors = 1, .bit_errors_squared = 1};
    assert_int_equal(stbc_stop_next_test(&rule, 0), 256);
    while (tally.frames < UINT64_C(1) << 63) {
        const uint64_t last = tally.frames, next = stbc_stop_next_test(&rule, last);
        assert_int_equal(stbc_stop_test(&rule, &tally, &link), STBC_STOP_FRAME_ERRORS);
        assert_true(next - last == 32 || (next - last <= last / 32 && next % 32 == 0));
        assert_int_equal(stbc_stop_next_test(&rule, next - 1), next);
        tally.frames = next - 1;
        assert_int_equal(stbc_stop_test(&rule, &tally, &link), STBC_STOP_NOT_YET);
        tally.frames = next;
    }
    assert_int_equal(stbc_stop_next_test(&capped, 991), 992);
    assert_int_equal(stbc_stop_next_test(&capped, 992), 1000);
    assert_int_equal(stbc_stop_test(&capped, &(stbc_tally){.frames = 1000}, &link),
                     STBC_STOP_MAX_FRAMES);
    stbc_link_release(&link);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_cut_of_a_range_gives_the_same_tally),
        cmocka_unit_test(a_tally_is_the_sum_of_its_frames),
        cmocka_unit_test(scale_and_name_change_neither_counts_nor_fingerprint),
        cmocka_unit_test(the_noise_follows_the_mean_codeword_energy),
        cmocka_unit_test(intervals_follow_frames_not_bits),
        cmocka_unit_test(the_rule_is_tested_at_the_same_counts_for_any_target),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Sampling after a partial search, at length. */
#include "sampling.h"

/* Of 40 seeds, at least 35 must cover. True 95% intervals fail that once in 72 times. */
static void assert_forty_cover(stbc_link link, double snr_db, double ber)
{
    stbc_simulator *simulator = simulator_for(link, STBC_RARE_EVENT);
    int covered = 0;
    double mean = 0, square = 0;
    for (uint64_t seed = 1; seed <= 40; seed++) {
        const stbc_rates rates =
            rates_at_stop(simulator, &link, seed, snr_db, (stbc_stop_rule){.frame_errors = 200});
        covered += rates.ber.low <= ber && ber <= rates.ber.high;
        mean += rates.ber.value / 40;
        square += rates.ber.value * rates.ber.value / 40;
    }
    print_message("# %s, %g dB: %d of 40 cover; their mean is %.4g +- %.2g\n", link.code->name,
                  snr_db, covered, mean, sqrt((square - mean * mean) / 39));
    assert_in_range(covered, 35, 40);
    stbc_simulator_destroy(simulator);
    stbc_link_release(&link);
}

/* The union bounds of tests/data/deep-floors.csv, which are within 2% of the BER here. */
TEST(intervals_cover_where_long_differences_dominate)
{
    assert_forty_cover(builtin_link("3d-mimo", "16qam", 2), 50, 3.516e-19);
    assert_forty_cover(builtin_link("ifs", "16qam", 2), 50, 7.630e-19);
}

/* Against long runs of the sampler without its sieve, to 2%. */
TEST(intervals_cover_with_unequal_gains)
{
    stbc_link link = builtin_link("liu", "16qam", 2);
    link.channel = (stbc_channel){.tx_gain_db = {0, 0, -30, -30}};
    assert_forty_cover(link, 55, 6.189e-19);
}

TEST(intervals_cover_a_floor_of_the_channel)
{
    stbc_link link = builtin_link("liu", "qpsk", 2);
    link.channel = (stbc_channel){.doppler = 0.01};
    assert_coverage(&link, STBC_RARE_EVENT, 60, (stbc_stop_rule){.frame_errors = 200}, 5.553e-11,
                    NAN);
    stbc_link_release(&link);
}

TEST(sieved_draws_depend_on_neither_cuts_nor_vector_path)
{
    stbc_error error;
    stbc_link link = builtin_link("3d-mimo", "16qam", 2);
    link.estimator = STBC_RARE_EVENT;
    stbc_simulator *simulator = simulator_for(link, STBC_RARE_EVENT);
    const stbc_tally whole = tally_of(simulator, 7, 48, 0, 500000);
    stbc_simulator_destroy(simulator);

    assert_ok(stbc_simulator_create(&simulator, &link, STBC_SIMD_PORTABLE, &error));
    stbc_tally pieces = {0};
    for (uint64_t size = 1; pieces.frames < whole.frames; size += 13) {
        const uint64_t left = whole.frames - pieces.frames;
        const stbc_tally piece =
            tally_of(simulator, 7, 48, pieces.frames, size < left ? size : left);
        stbc_tally_add(&pieces, &piece);
    }
    assert_memory_equal(&pieces, &whole, sizeof whole);
    stbc_simulator_destroy(simulator);
    stbc_link_release(&link);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_cover_where_long_differences_dominate),
        cmocka_unit_test(intervals_cover_with_unequal_gains),
        cmocka_unit_test(intervals_cover_a_floor_of_the_channel),
        cmocka_unit_test(sieved_draws_depend_on_neither_cuts_nor_vector_path),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

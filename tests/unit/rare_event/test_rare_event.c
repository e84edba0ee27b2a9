#include "sampling.h"

static const stbc_stop_rule three_percent = {.precision = 0.03};

/* P(Q(sqrt(2 g |H|^2))) over `branches` entries of unit power and Rice factor k, in Craig's form.
 */
static double faded_tail(double g, int branches, double k)
{
    enum { STEPS = 2000 };
    double sum = 0;
    for (int i = 0; i < STEPS; i++) {
        const double s = g / pow(sin((i + 0.5) * M_PI_2 / STEPS), 2);
        sum += pow((1 + k) / (1 + k + s) * exp(-k * s / (1 + k + s)), branches);
    }
    return sum / (2 * STEPS);
}

/* With QPSK, each bit of Alamouti's code is BPSK over 2 Nr branches. */
static double alamouti_ber(double snr_db, int rx_antennas, double k)
{
    return faded_tail(pow(10, snr_db / 10) / 4, 2 * rx_antennas, k);
}

TEST(alamouti_follows_its_closed_form)
{
    static const struct {
        int rx_antennas;
        double k, snr_db;
    } rows[] = {{2, 0, 10},  {2, 0, 40}, {2, 0, 54}, {1, 0, 104},
                {8, 0, 120}, {2, 4, 10}, {2, 4, 50}, {1, 30, 25}};
    assert_near(alamouti_ber(40, 2, 0), 3.49496e-15, 1e-20);
    for (size_t i = 0; i < STBC_COUNT(rows); i++) {
        stbc_link link = builtin_link("alamouti", "qpsk", rows[i].rx_antennas);
        if (rows[i].k > 0)
            link.channel = (stbc_channel){STBC_RICIAN, .k_factor_db = 10 * log10(rows[i].k)};
        stbc_simulator *simulator = simulator_for(link, STBC_RARE_EVENT);
        const stbc_rates rates = rates_at_stop(simulator, &link, i, rows[i].snr_db, three_percent);
        assert_near(rates.ber.value, alamouti_ber(rows[i].snr_db, link.rx_antennas, rows[i].k),
                    4 * standard_error(rates.ber));
        stbc_simulator_destroy(simulator);
        stbc_link_release(&link);
    }
}

/* Of the four bits, any w may flip, at w times the squared distance of one. */
TEST(the_union_bound_is_the_sum_over_pairs)
{
    static const double ways[] = {0, 4, 6, 4, 1};
    double ber = 0, fer = 0;
    for (int w = 1; w <= 4; w++) {
        fer += ways[w] * faded_tail(w / 4.0, 4, 0);
        ber += ways[w] * faded_tail(w / 4.0, 4, 0) * w / 4;
    }
    stbc_link link = builtin_link("alamouti", "qpsk", 2);
    stbc_simulator *simulator = simulator_for(link, STBC_RARE_EVENT);
    const stbc_rates rates = rates_at_stop(simulator, &link, 1, 0, three_percent);
    /* The bound takes all draws, so it is at least as precise as the BER. */
    assert_near(rates.union_fer, fer, 4 * 0.03 / 1.96 * fer);
    assert_near(rates.union_ber, ber, 4 * 0.03 / 1.96 * ber);
    assert_true(rates.union_ber > 1.5 * rates.ber.value);
    stbc_simulator_destroy(simulator);
    stbc_link_release(&link);
}

/* Releases the link. */
static void assert_agrees_with_counting(stbc_link link, double snr_db)
{
    stbc_rates rates[2];
    for (stbc_estimator estimator = STBC_MONTE_CARLO; estimator <= STBC_RARE_EVENT; estimator++) {
        stbc_simulator *simulator = simulator_for(link, estimator);
        rates[estimator] =
            rates_at_stop(simulator, &link, 1, snr_db, (stbc_stop_rule){.precision = 0.04});
        stbc_simulator_destroy(simulator);
    }
    const double ber_error = hypot(standard_error(rates[0].ber), standard_error(rates[1].ber));
    const double fer_error = hypot(standard_error(rates[0].fer), standard_error(rates[1].fer));
    assert_near(rates[1].ber.value, rates[0].ber.value, 4 * ber_error);
    assert_near(rates[1].fer.value, rates[0].fer.value, 4 * fer_error);
    assert_near(rates[1].ser.value, rates[0].ser.value,
                4 * ber_error / rates[0].ber.value * rates[0].ser.value);
    stbc_link_release(&link);
}

TEST(every_channel_model_agrees_with_counting)
{
    static const stbc_channel channels[] = {
        {.tx_correlation = 0.8},
        {.rx_correlation = -0.9},
        {.rx_correlation = 1},
        {.tx_gain_db = {0, -12}},
        {STBC_RICIAN, .k_factor_db = 8},
        {STBC_RICIAN, .k_factor_db = 3, .rx_correlation = -1},
        {STBC_RICIAN, 3, .tx_correlation = -0.5, .rx_correlation = 0.7, .tx_gain_db = {-5, 2}},
    };
    for (size_t i = 0; i < STBC_COUNT(channels); i++) {
        stbc_link link = builtin_link("golden", "qpsk", 3);
        link.channel = channels[i];
        assert_agrees_with_counting(link, 10);
    }
}

static const stbc_antenna_matrix some_sight = {
    3, 2, {{{1, 0.5 * I}, {-0.3, 1 + I}, {0.2 * I, -1}}}};

TEST(complex_correlations_and_lines_of_sight_agree_with_counting)
{
    const stbc_antenna_matrix tx = stbc_correlation_of(0.5 + 0.6 * I, 2),
                              rx = stbc_correlation_of(-0.2 + 0.8 * I, 3);
    const stbc_channel channels[] = {
        {STBC_RICIAN, 4, .tx_correlation_matrix = tx, .rx_correlation_matrix = rx},
        {STBC_RICIAN, 6, .rx_correlation_matrix = rx, .line_of_sight = some_sight},
        {STBC_AWGN, .tx_gain_db = {0, -4}, .line_of_sight = some_sight},
    };
    for (size_t i = 0; i < STBC_COUNT(channels); i++) {
        stbc_link link = builtin_link("golden", "qpsk", 3);
        link.channel = channels[i];
        assert_agrees_with_counting(link, 8);
    }
}

TEST(a_wrong_estimate_agrees_with_counting)
{
    const stbc_channel channels[] = {
        {.csi_error = 0.05},
        {.doppler = 0.1},
        {.pilots = 2},
        {.tx_correlation = 1, .csi_error = 0.02},
        {STBC_AWGN, .csi_error = 0.1, .line_of_sight = some_sight},
        {STBC_RICIAN, 3, -0.5, 0.7, {-5, 2}, .csi_error = 0.02, .doppler = 0.08},
        {STBC_RICIAN, 0, .doppler = 0.3, .pilots = 4, .line_of_sight = some_sight,
         .tx_correlation_matrix = stbc_correlation_of(0.7 * I, 2),
         .rx_correlation_matrix = stbc_correlation_of(0.3 - 0.6 * I, 3)},
    };
    for (size_t i = 0; i < STBC_COUNT(channels); i++) {
        stbc_link link = builtin_link("golden", "qpsk", 3);
        link.channel = channels[i];
        assert_agrees_with_counting(link, 13);
    }
    stbc_link link = builtin_link("cod34", "16qam", 1);
    link.channel = (stbc_channel){.doppler = 0.04};
    assert_agrees_with_counting(link, 200);
}

TEST(any_code_and_constellation_agree_with_counting)
{
    assert_agrees_with_counting(builtin_link("golden", "bpsk", 1), 12);
    assert_agrees_with_counting(builtin_link("golden", "8psk", 2), 16);
    assert_agrees_with_counting(builtin_link("alamouti", "32qam", 1), 22);

    rng random = {.seed = 5};
    const int shapes[][3] = {{3, 1, 2}, {2, 3, 3}, {8, 8, 2}}; /* antennas, slots, symbols */
    for (size_t i = 0; i < STBC_COUNT(shapes); i++)
        assert_agrees_with_counting(
            (stbc_link){random_dense_code(&random, shapes[i][0], shapes[i][1], shapes[i][2]),
                        random_constellation(&random, 4, false), .rx_antennas = 2},
            shapes[i][1] == 8 ? 2 : 14);
}

TEST(intervals_cover_the_truth)
{
    stbc_link link = builtin_link("alamouti", "qpsk", 2);
    const stbc_stop_rule rule = {.frame_errors = 100};
    assert_coverage(&link, STBC_MONTE_CARLO, 6, rule, alamouti_ber(6, 2, 0), NAN);
    assert_coverage(&link, STBC_RARE_EVENT, 40, rule, alamouti_ber(40, 2, 0), NAN);
    stbc_link_release(&link);
}

static void assert_tally_is_fixed(stbc_channel channel)
{
    stbc_error error;
    stbc_link link = builtin_link("golden", "qpsk", 2);
    link.estimator = STBC_RARE_EVENT;
    link.channel = channel;
    stbc_simulator *simulator = simulator_for(link, STBC_RARE_EVENT);
    const stbc_tally whole = tally_of(simulator, 7, 25, 0, 20000);
    assert_true(whole.frame_errors > 50);

    for (int other = 0; other < 25; other++) /* more SNRs than are kept */
        tally_of(simulator, 7, 1.1 * other, 0, 1);
    stbc_tally pieces = {0};
    for (uint64_t size = 1; pieces.frames < whole.frames; size = 2 * size + 1) {
        const uint64_t left = whole.frames - pieces.frames;
        const stbc_tally piece =
            tally_of(simulator, 7, 25, pieces.frames, size < left ? size : left);
        stbc_tally_add(&pieces, &piece);
    }
    assert_memory_equal(&pieces, &whole, sizeof whole);

    const stbc_tally other_seed = tally_of(simulator, 8, 25, 0, 20000);
    assert_true(other_seed.score_unit == whole.score_unit);
    assert_memory_not_equal(other_seed.sums, whole.sums, sizeof whole.sums);
    stbc_simulator_destroy(simulator);

    for (stbc_simd simd = STBC_SIMD_PORTABLE; simd < stbc_simd_best(); simd++) {
        assert_ok(stbc_simulator_create(&simulator, &link, simd, &error));
        const stbc_tally narrower = tally_of(simulator, 7, 25, 0, 20000);
        assert_memory_equal(&narrower, &whole, sizeof whole);
        stbc_simulator_destroy(simulator);
    }
    stbc_link_release(&link);
}

TEST(a_tally_depends_on_neither_cuts_nor_history_nor_vector_path)
{
    assert_tally_is_fixed((stbc_channel){STBC_RICIAN, .k_factor_db = 2, .rx_correlation = 0.5});
    assert_tally_is_fixed((stbc_channel){.csi_error = 1e-3, .doppler = 0.01});
}

TEST(a_cancelled_set_up_is_not_kept)
{
    stbc_error error;
    stbc_link link = builtin_link("golden", "qpsk", 2);
    stbc_simulator *interrupted = simulator_for(link, STBC_RARE_EVENT);
    stbc_simulator *fresh = simulator_for(link, STBC_RARE_EVENT);
    stbc_cancel cancel = true;
    stbc_tally tally;
    const stbc_range range = {{1, stbc_snr_id(30)}, 0, 5000};
    assert_int_equal(stbc_simulator_run(interrupted, range, &cancel, &tally, &error),
                     STBC_CANCELLED);
    tally = tally_of(interrupted, 1, 30, 0, 5000);
    const stbc_tally expected = tally_of(fresh, 1, 30, 0, 5000);
    assert_memory_equal(&tally, &expected, sizeof tally);
    stbc_simulator_destroy(interrupted);
    stbc_simulator_destroy(fresh);
    stbc_link_release(&link);
}

static bool is_sampled(stbc_simulator *simulator, uint64_t seed, double snr_db)
{
    const stbc_tally tally = tally_of(simulator, seed, snr_db, 0, 32);
    return stbc_tally_is_sampled(&tally);
}

TEST(auto_counts_the_waterfall_and_samples_the_floor)
{
    stbc_link link = builtin_link("golden", "qpsk", 2);
    stbc_simulator *upwards = simulator_for(link, STBC_AUTO);
    stbc_simulator *downwards = simulator_for(link, STBC_AUTO);
    bool sampled[11];
    for (int i = 0; i <= 10; i++)
        sampled[i] = is_sampled(upwards, 1, 3 * i);
    for (int i = 10; i >= 0; i--)
        assert_int_equal(is_sampled(downwards, 2, 3 * i), sampled[i]);
    assert_false(sampled[4]); /* FER 3e-2 */
    assert_true(sampled[10]);
    stbc_simulator_destroy(upwards);
    stbc_simulator_destroy(downwards);
    stbc_link_release(&link);
}

TEST(where_sampling_is_invalid_it_is_refused_and_auto_counts)
{
    static const struct {
        stbc_decoder_kind decoder;
        stbc_channel channel;
        const char *reason;
    } rows[] = {{STBC_DECODER_MMSE, .reason = "maximum-likelihood"},
                {.channel = {.tx_correlation = 1}, .reason = "tie"}};
    stbc_error error;
    stbc_link link = builtin_link("golden", "qpsk", 2);
    link.estimator = STBC_RARE_EVENT;
    for (size_t i = 0; i < STBC_COUNT(rows); i++) {
        link.decoder = rows[i].decoder;
        link.channel = rows[i].channel;
        stbc_simulator *simulator;
        assert_refused(stbc_simulator_create(&simulator, &link, stbc_simd_best(), &error),
                       rows[i].reason);
        simulator = simulator_for(link, STBC_AUTO);
        assert_false(is_sampled(simulator, 1, 40));
        stbc_simulator_destroy(simulator);
    }
    stbc_link_release(&link);
}

TEST(a_point_that_one_draw_dominates_has_not_converged)
{
    stbc_link link = builtin_link("alamouti", "qpsk", 2);
    stbc_simulator *simulator = simulator_for(link, STBC_RARE_EVENT);
    stbc_tally tally = tally_of(simulator, 1, 40, 0, 65536);
    stbc_stop_rule rule = {.frame_errors = 20, .precision = 0.5};
    assert_int_equal(stbc_stop_test(&rule, &tally, &link), STBC_STOP_FRAME_ERRORS);

    const double outlier = stbc_sum_value(tally.sums[STBC_SUM_BER]) / 7;
    stbc_sum_add(&tally.sums[STBC_SUM_BER], outlier);
    stbc_sum_add(&tally.sums[STBC_SUM_BER_SQUARED], outlier * outlier);
    tally.largest_ber_score = outlier;
    assert_near(stbc_tally_rates(&tally, &link).largest_share, 0.125, 1e-9);
    assert_int_equal(stbc_stop_test(&rule, &tally, &link), STBC_STOP_NOT_YET);
    rule.max_frames = tally.frames;
    assert_int_equal(stbc_stop_test(&rule, &tally, &link), STBC_STOP_UNRELIABLE);
    stbc_simulator_destroy(simulator);
    stbc_link_release(&link);
}

TEST(a_rate_below_the_range_of_doubles_ends_with_an_upper_limit)
{
    stbc_link link = builtin_link("alamouti", "qpsk", 4);
    link.channel = (stbc_channel){STBC_RICIAN, .k_factor_db = 25};
    stbc_simulator *simulator = simulator_for(link, STBC_AUTO);
    const stbc_rates rates = rates_at_stop(simulator, &link, 1, 40, three_percent);
    assert_true(rates.ber.value == 0 && rates.ber.high > 0 && rates.ber.high < 1e-270);
    stbc_simulator_destroy(simulator);
    stbc_link_release(&link);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(alamouti_follows_its_closed_form),
        cmocka_unit_test(the_union_bound_is_the_sum_over_pairs),
        cmocka_unit_test(every_channel_model_agrees_with_counting),
        cmocka_unit_test(complex_correlations_and_lines_of_sight_agree_with_counting),
        cmocka_unit_test(a_wrong_estimate_agrees_with_counting),
        cmocka_unit_test(any_code_and_constellation_agree_with_counting),
        cmocka_unit_test(intervals_cover_the_truth),
        cmocka_unit_test(a_tally_depends_on_neither_cuts_nor_history_nor_vector_path),
        cmocka_unit_test(a_cancelled_set_up_is_not_kept),
        cmocka_unit_test(auto_counts_the_waterfall_and_samples_the_floor),
        cmocka_unit_test(where_sampling_is_invalid_it_is_refused_and_auto_counts),
        cmocka_unit_test(a_point_that_one_draw_dominates_has_not_converged),
        cmocka_unit_test(a_rate_below_the_range_of_doubles_ends_with_an_upper_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The keys of a campaign file, and overrides. */
#include "loading.h"

TEST(defaults_are_filled_in)
{
    campaign *plan = load(BASICS, NULL);
    const campaign_curve *curve = plan->curves;
    assert_int_equal(plan->seed, 1);
    assert_string_equal(plan->output, "a.h5");
    assert_string_equal(plan->text, BASICS);
    assert_string_equal(curve->label, "liu qpsk");
    assert_false(curve->own_label);
    assert_int_equal(curve->link.rx_antennas, 2);
    assert_int_equal(curve->link.decoder, STBC_DECODER_FAST);
    assert_int_equal(curve->link.estimator, STBC_MONTE_CARLO);
    assert_int_equal(curve->link.channel.model, STBC_RAYLEIGH);
    assert_int_equal(curve->stop.frame_errors, 200);
    assert_int_equal(curve->stop.max_frames, 1000000000);
    campaign_destroy(plan);
}

TEST(every_setting_reaches_the_curve)
{
    campaign *plan = load(BASICS "rx_antennas = 3; decoder = \"mmse\"; estimator = \"auto\";"
                                 "output = \"b/c.h5\"; stop = { precision = 0.1; min_ber = 1e-7; };"
                                 "channel = { model = \"rician\"; k_factor_db = 6; csi_error = 0.3;"
                                 "tx_correlation = 0.1; rx_correlation = 0.2; doppler = 0.4;"
                                 "tx_gain_db = [1, 2, 3, -4]; };",
                          NULL);
    const campaign_curve *curve = plan->curves;
    const stbc_channel *channel = &curve->link.channel;
    assert_string_equal(plan->output, "b/c.h5");
    assert_int_equal(curve->link.rx_antennas, 3);
    assert_int_equal(curve->link.decoder, STBC_DECODER_MMSE);
    assert_int_equal(curve->link.estimator, STBC_AUTO);
    assert_true(curve->stop.precision == 0.1 && curve->min_ber == 1e-7);
    assert_true(curve->stop.frame_errors == 0 && curve->stop.max_frames == 0);
    assert_true(channel->model == STBC_RICIAN && channel->k_factor_db == 6);
    assert_true(channel->tx_correlation == 0.1 && channel->rx_correlation == 0.2);
    assert_true(channel->csi_error == 0.3 && channel->doppler == 0.4);
    assert_true(channel->tx_gain_db[0] == 1 && channel->tx_gain_db[3] == -4);
    campaign_destroy(plan);
}

static void assert_labels(const char *text, const char *expected)
{
    campaign *plan = load(text, NULL);
    char labels[1024] = "";
    for (size_t c = 0; c < plan->curve_count; c++)
        snprintf(labels + strlen(labels), sizeof labels - strlen(labels), "%s|",
                 plan->curves[c].label);
    assert_string_equal(labels, expected);
    campaign_destroy(plan);
}

TEST(lists_multiply_and_labels_name_what_differs)
{
    assert_labels(
        "code = (\"golden\", { name = \"liu\"; rho = { from = 0.1; to = 0.3; step = 0.1; }; });"
        "modulation = \"qpsk\"; snr_db = 0; rx_antennas = [1, 2];",
        "golden qpsk rx=1|golden qpsk rx=2|liu rho=0.1 qpsk rx=1|liu rho=0.1 qpsk rx=2|"
        "liu rho=0.2 qpsk rx=1|liu rho=0.2 qpsk rx=2|liu rho=0.3 qpsk rx=1|"
        "liu rho=0.3 qpsk rx=2|");
    assert_labels(
        BASICS "channel = (\"rician\", { doppler = [0, 0.01]; });",
        "liu qpsk rician k_factor_db=0|liu qpsk rayleigh|liu qpsk rayleigh doppler=0.01|");
    assert_labels(
        BASICS
        "curves = ({ label = \"A\"; decoder = [\"zf\", \"mmse\"]; }, { label = \"B\"; }, {});",
        "A zf|A mmse|B|liu qpsk|");
}

TEST(a_curve_replaces_top_level_keys)
{
    campaign *plan = load(
        BASICS "stop = { frame_errors = 5; };"
               "curves = ({ ebn0_db = 10; stop = { max_frames = 7; }; }, { label = \"twin\"; });",
        NULL);
    const campaign_curve *own = &plan->curves[0], *twin = &plan->curves[1];
    assert_near(own->snr_db[0], 10 + 10 * log10(4), 1e-6);
    assert_true(own->stop.frame_errors == 0 && own->stop.max_frames == 7);
    assert_true(twin->snr_db[0] == 10 && twin->stop.frame_errors == 5);
    assert_int_not_equal(campaign_curve_fingerprint(own), campaign_curve_fingerprint(twin));
    campaign_destroy(plan);
}

TEST(the_nearest_min_ber_counts_wherever_it_stands)
{
    static const char clean[] = BASICS "min_ber = 0.1;";
    assert_equivalent(BASICS "stop = { min_ber = 0.5 }; curves = ({ min_ber = 0.1 });", NULL,
                      clean);
    assert_equivalent(BASICS "min_ber = 0.5; curves = ({ stop = { min_ber = 0.1 } });", NULL,
                      clean);
    assert_equivalent(BASICS "curves = ({ stop = { min_ber = 0.5 } });", "min_ber=0.1", clean);
    assert_equivalent(BASICS "curves = ({ min_ber = 0.5 });", "stop.min_ber=0.1", clean);
    assert_equivalent(BASICS "min_ber = 0.5;", "stop.min_ber=0.1", clean);
}

TEST(snrs_are_sorted_and_ranges_reach_their_end)
{
    static const char clean[] = "code = liu; modulation = qpsk; snr_db = [0, 0.1, 0.2, 0.3];";
    assert_equivalent(BASICS, "snr_db=[0.3, 0, 0.2, 0.1, 0.2, -0.0]", clean);
    assert_equivalent(BASICS, "snr_db={from=0; to=0.3; step=0.1}", clean);
    assert_equivalent(BASICS, "snr_db={from=0; to=0.39; step=0.1}", clean);
    assert_equivalent(BASICS, "snr_db={from=0.3; to=0; step=-0.1}", clean);
    assert_equivalent(BASICS, "snr_db=(0.3, {from=0; to=0.2; step=0.1})", clean);
}

TEST(integers_are_exact)
{
    static const struct {
        const char *override;
        uint64_t seed;
    } cases[] = {
        {"seed=0", 0},
        {"seed=010", 10},
        {"seed=+2.0", 2},
        {"seed=1_000", 1000},
        {"seed=1200e-2", 12},
        {"seed=10^6", 1000000},
        {"seed=3000000000", 3000000000},
        {"seed=10000000000L", 10000000000},
        {"seed=1.5E+10", 15000000000},
        {"seed=9007199254740993", 9007199254740993},
        {"seed=1.8446744073709551615e19", UINT64_MAX},
        {"seed=18446744073709551615", UINT64_MAX},
        {"seed=0xFFFFFFFFFFFFFFFF", UINT64_MAX},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        campaign *plan = load(BASICS, cases[i].override);
        assert_int_equal(plan->seed, cases[i].seed);
        campaign_destroy(plan);
    }
}

TEST(an_override_is_an_edit_of_the_file)
{
    assert_equivalent(BASICS "stop = { frame_errors = 9; MAX_FRAMES = 1; };", "stop.max_frames=1e6",
                      BASICS "stop = { frame_errors = 9; max_frames = 1000000; };");
    assert_equivalent(BASICS, "channel.doppler=0,0.01",
                      BASICS "channel = ({}, { doppler = 0.01; });");
    assert_equivalent(BASICS "channel = [\"rician\", \"rayleigh\"];", "channel.doppler = 0.1",
                      BASICS "channel = ({ model = rician; doppler = 0.1 }, { doppler = 0.1 });");
    assert_equivalent(
        BASICS, "code.rho=atan(2)/2",
        "code = { name = liu; rho = 0.5535743588970452 }; modulation = qpsk; snr_db = 10");
    assert_equivalent(BASICS, "modulation=16qam,8-PSK",
                      "code = liu; modulation = [\"16qam\", \"8psk\"]; snr_db = 10");
    assert_equivalent(BASICS, "ebn0_db=3", "code = liu; modulation = qpsk; ebn0_db = 3");
    assert_equivalent("code = liu; modulation = qpsk; ebn0_db = 3", "snr_db=10", BASICS);
    assert_equivalent(BASICS "curves = ({}, { code = ciod; ebn0_db = 1 });", "snr_db=4",
                      "code = [liu, ciod]; modulation = qpsk; snr_db = 4");
    assert_equivalent(BASICS "curves = ({}, {});", "curves.2.decoder=zf",
                      BASICS "decoder = [fast, zf];");
    assert_equivalent(BASICS "channel = { model = rician; k_factor_db = 3 }; curves = ({}, {});",
                      "curves.2.channel.doppler=0.1",
                      BASICS "channel = { model = rician; k_factor_db = 3; doppler = [0, 0.1] };");
    assert_equivalent(BASICS "stop = { frame_errors = 9 }; curves = ({});",
                      "curves.1.stop.max_frames=5",
                      BASICS "stop = { frame_errors = 9; max_frames = 5 };");

    campaign *plan = load(BASICS, "label=[a] \"b\", $\\rho$ # c");
    assert_string_equal(plan->curves[0].label, "[a] \"b\", $\\rho$ # c");
    assert_non_null(strstr(plan->text, "# --set label=[a]"));
    campaign_destroy(plan);
}

TEST(an_override_of_let_is_checked_and_named)
{
    static const char text[] = "modulation = qpsk; snr_db = 1; code = { let = { angle = 0.4 };"
                               "matrix = ((\"exp(j*angle) s1\")) }";
    campaign *plan = load(text, "code.let.angle=0.9");
    assert_string_equal(plan->curves[0].label, "own angle=0.9 qpsk");
    campaign_destroy(plan);
    assert_refusals(&(refusal){text, 0, "did you mean \"angle\"", "code.let.angel=0.9"}, 1);
}

TEST(wrong_settings_are_refused_at_their_line)
{
    static const refusal cases[] = {
        {"# nothing\n", 1, "no settings", NULL},
        {"code = liu; snr_db = 1;", 1, "modulation is missing", NULL},
        {"snr_db = 1; modulation = qpsk; curves = (\n{ code = liu },\n{ label = a });", 3,
         "code is missing", NULL},
        {"code = liu;\nmodulation = qpsk;\nsnr = 1;", 3, "did you mean \"snr_db\"", NULL},
        {"code = [\"liu\",\n\"djaba\"\n];", 2, "did you mean \"djabba\"", NULL},
        {"code = { name = \"lui\"; rho = 1; };", 1, "did you mean \"liu\"", NULL},
        {"code = { name = \"liu\";\nrh = 1; };", 2, "did you mean \"rho\"", NULL},
        {"code = { name = \"golden\";\nrho = 1; };", 2, "unknown key \"rho\"", NULL},
        {"code = { name = \"vblast\";\ntx_antennas = 2.7; };", 2, "whole number", NULL},
        {"code = [];", 1, "empty list", NULL},
        {BASICS "SNR_DB = 3;", 4, "set twice", NULL},
        {BASICS "ebn0_db = 3;", 4, "not both", NULL},
        {BASICS "rx_antennas = 2.7;", 4, "whole number from 1 to 8, not 2.7", NULL},
        {BASICS "rx_antennas = [2,\n9];", 5, "not 9", NULL},
        {BASICS "rx_antennas = [2, 2];", 4, "listed twice", NULL},
        {BASICS "seed = -1;", 4, "whole number", NULL},
        {BASICS "seed = 18446744073709551616;", 4, "whole number", NULL},
        {BASICS "seed = [1, 2];", 4, "single value", NULL},
        {BASICS "output = \"\";", 4, "empty", NULL},
        {BASICS "stop = 5;", 4, "must be a group", NULL},
        {BASICS "stop = {\nmax_frames = 0; };", 5, "whole number from 1", NULL},
        {BASICS "stop = { precision = 5; };", 4, "between 0 and 1", NULL},
        {BASICS "min_ber = 1e-5; stop = { min_ber = 1e-6; };", 4, "again in stop", NULL},
        {BASICS "channel = {\nk_factor_db = 3; };", 5, "no effect on rayleigh", NULL},
        {BASICS "channel = { doppler = 0;\ntx_correlation = 2; };", 5, "tx_correlation must be",
         NULL},
        {BASICS "channel = { tx_gain_db = [0, 3]; };", 4, "has 4 transmit antennas", NULL},
        {BASICS "rx_antennas = 1;\ndecoder = [\"fast\",\n\"zf\"];", 6, "fewer equations", NULL},
        {BASICS "estimator = \"rare-event\";\ndecoder = \"zf\";", 4, "does not apply", NULL},
        {BASICS "curves = ({\nseed = 2; });", 5, "top level", NULL},
        {BASICS "decoder = \"fats\";\ncurves = ({ decoder = \"zf\"; });", 4,
         "did you mean \"fast\"", NULL},
    };
    assert_refusals(cases, STBC_COUNT(cases));
}

TEST(wrong_overrides_are_refused_by_name)
{
    static const char *const cases[][2] = {
        {"seed", "KEY=VALUE"},
        {"=3", "KEY=VALUE"},
        {"seed=", "no value"},
        {"seed=1; rx_antennas=1", "one setting"},
        {"seed=\"1", "not closed"},
        {"modulaton=qpsk", "did you mean \"modulation\""},
        {"stop.max_frame=1", "did you mean \"max_frames\""},
        {"snr_db.step=1", "not a group"},
        {"snr_db=2,5", "comma"},
        {"snr_db=0-20", "range"},
        {"snr_db=0-10-20", "range"},
        {"decoder=MRC", "\"MRC\" (known: fast"},
        {"seed=0:2:20", "range"},
        {"snr_db=301", "outside"},
        {"snr_db=1+2j", "must be real"},
        {"snr_db={from=0; to=9}", "lacks \"step\""},
        {"snr_db={from=0; to=9; step=0}", "never leads"},
        {"snr_db={from=9; to=0; step=1}", "never leads"},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++)
        assert_refusals(&(refusal){BASICS, 0, cases[i][1], cases[i][0]}, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defaults_are_filled_in),
        cmocka_unit_test(every_setting_reaches_the_curve),
        cmocka_unit_test(lists_multiply_and_labels_name_what_differs),
        cmocka_unit_test(a_curve_replaces_top_level_keys),
        cmocka_unit_test(the_nearest_min_ber_counts_wherever_it_stands),
        cmocka_unit_test(snrs_are_sorted_and_ranges_reach_their_end),
        cmocka_unit_test(integers_are_exact),
        cmocka_unit_test(an_override_is_an_edit_of_the_file),
        cmocka_unit_test(an_override_of_let_is_checked_and_named),
        cmocka_unit_test(wrong_settings_are_refused_at_their_line),
        cmocka_unit_test(wrong_overrides_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

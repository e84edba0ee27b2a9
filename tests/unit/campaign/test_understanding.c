/* Notes on input that looks like something else, and hints for unknown names. */
#include "base/names.h"
#include "loading.h"
#include "spacetime/builtin_codes.h"

#define REST "\nmodulation = \"qpsk\"; snr_db = 10;"
#define H3 "matrix = [s1 s2 s3; -s2* s1* 0; -s3* 0 s1*; 0 -s3* s2*];"
#define WEIGHTS "code = { weights_file = w.txt; tx_antennas = 1; time_slots = 2; };"

/* With NULL for the words, there is no note. */
static void assert_note(const char *text, const char *override, const char *words)
{
    campaign *plan = load(text, override);
    campaign_note_run(plan, plan->output);
    if (plan->notes.count != (words != NULL) || (words && !strstr(plan->notes.list->text, words)))
        fail_msg("%s has %zu notes: %s", text, plan->notes.count, plan->notes.list->text);
    campaign_destroy(plan);
}

TEST(a_tall_matrix_is_noted_until_its_rows_are_stated)
{
    assert_note("code = { " H3 " };" REST, NULL, "set rows = \"time\"");
    assert_note("code = { " H3 " };" REST, "code.rows=time", NULL);
    assert_note("code = { " H3 " };" REST, "code.rows=antennas", NULL);
    assert_note("code = { " H3 " };" REST, "code.tx_antennas=4", NULL);
    assert_note("code = { matrix = [s1 -s2*; s2 s1*; s3 -s4*; s4 s3*] };" REST, NULL, NULL);
    assert_note("code = { matrix = [s1; s1] };" REST, NULL, NULL);
    assert_note("code = { matrix = [s1 s1; s2 s2; s1+s2 s1+s2] };" REST, NULL, NULL);

    campaign *plan = load("code = { rows = time; " H3 " };" REST, NULL);
    char shape[STBC_SHAPE_SIZE];
    stbc_describe_shape(&plan->curves->link, shape);
    assert_string_equal(shape, "3 antennas, 4 time slots, 3 symbols, 1.5 bits per channel use");
    campaign_destroy(plan);
}

TEST(no_built_in_code_has_a_note)
{
    for (size_t i = 0; stbc_builtin_code_at(i); i++) {
        stbc_code *code;
        stbc_error error;
        assert_ok(stbc_code_create_builtin(&code, stbc_builtin_code_at(i)->name, NULL, 0, &error));
        stbc_notes notes = {0};
        stbc_notes_on_code(&notes, code);
        assert_int_equal(notes.count, 0);
        stbc_code_destroy(code);
    }
}

TEST(doubtful_weights_are_noted)
{
    static const char *const cases[][3] = {
        {"[1 0]\n[0 1]", NULL, "write j* before each B"},
        {"[1 0]\nj*[0 1]", NULL, NULL},
        {"[1 0]", "modulation=bpsk", "odd number"},
        {"X1 = [1 0]\nX2 = [0 1]\nY1 = [j 0]\nY2 = [0 j]", NULL, "two halves"},
        {"X1 = [1 0]\nY1 = [j 0]\nX2 = [0 1]\nY2 = [0 j]", NULL, NULL},
        {"# A matrices\n[1 0]\n[0 1]\n# B matrices\n[j 0]\n[0 j]", NULL, "outside comments"},
        {"% A1\n[1 0]\n% B1\n[j 0]\n% A2\n[0 1]\n% B2\n[0 j]", NULL, NULL},
        {"# A code\n# B follows A\n[1 0]\n[j 0]\n[0 1]\n[0 j]", NULL, NULL},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        FILE *file = fopen("w.txt", "w");
        assert_true(file && fputs(cases[i][0], file) >= 0 && fclose(file) == 0);
        assert_note(WEIGHTS REST, cases[i][1], cases[i][2]);
    }
    assert_int_equal(unlink("w.txt"), 0);
}

#define ANGLE(value, factor) \
    "code = { let = { a = " value " }; matrix = ((s1, \"" factor "*s2\")) };"

TEST(an_angle_in_degrees_is_noted_once)
{
    assert_note(ANGLE("58.28", "cos(a)") REST, NULL, "\"58.28*pi/180\"");
    assert_note(ANGLE("0:15:90", "exp(j*a)") REST, NULL, "radians");
    assert_note(ANGLE("45", "e^(-j a)") REST, NULL, "radians");
    assert_note(ANGLE("45", "exp(j*a*pi/180)") REST, NULL, NULL);
    assert_note(ANGLE("45", "exp(2j*pi*a/7)") REST, NULL, NULL);
    assert_note(ANGLE("45", "a") REST, NULL, NULL);
    assert_note(ANGLE("0:0.1:6.3", "exp(j*a)") REST, NULL, NULL);
}

TEST(a_correlation_list_that_may_be_a_row_is_noted)
{
    assert_note(BASICS, "channel.rx_correlation=[1 0.8]", "rx_correlation = [1 0.8; 0.8 1]");
    assert_note(BASICS, "channel.tx_correlation=[1, 0.8, 0.5, 0.3]", "0.3; 0.8 1 0.8 0.5;");
    assert_note(BASICS, "channel.tx_correlation=[0, 0.3, 0.6, 0.9]", NULL);
    assert_note(BASICS, "channel.tx_correlation=[1, 0.5]", NULL);
}

TEST(points_beyond_counting_are_noted)
{
    static const char text[] = "code = alamouti; modulation = qpsk; snr_db = 0:10:50;";
    assert_note(text, NULL, "from 30 dB on");
    assert_note(text, "estimator=auto", NULL);
    assert_note(text, "decoder=zf", NULL);
    assert_note(text, "min_ber=1e-3", NULL);
    assert_note(text, "stop={ max_frames = 1e6 }", NULL);
    assert_note(text, "snr_db=20", NULL);
}

TEST(an_output_named_like_a_table_is_noted)
{
    assert_note(BASICS, "output=results.CSV", "--csv");
    assert_note(BASICS, "output=results.hdf5", NULL);
}

TEST(a_misplaced_key_is_sent_to_its_group)
{
    static const refusal cases[] = {
        {BASICS "csi_error = 0.1;", 4, "channel = { csi_error = ...; }", NULL},
        {BASICS "max_frames = 9;", 4, "stop = { max_frames = ...; }", NULL},
        {BASICS "max_frame = 9;", 4, "stop = { max_frames = ...; }", NULL},
        {BASICS "tx_antennas = 4;", 4, "belongs in the group code", NULL},
        {BASICS "curves = ({ rho = 1; });", 4, "belongs in the group code", NULL},
        {BASICS "labels = [0, 1];", 4, "belongs in the group modulation", NULL},
        {BASICS "channel = { rx_antennas = 1; };", 4, "at the top level", NULL},
        {BASICS, 0, "--set channel.doppler=", "doppler=0.1"},
        {BASICS "channel = { model = rician; k_factor = 10; };", 4, "k_factor_db = 10", NULL},
        {BASICS "K = 4;", 4, "k_factor_db = 6.02", NULL},
    };
    assert_refusals(cases, STBC_COUNT(cases));
}

TEST(only_a_slip_gets_a_suggestion)
{
    static const char *const names[] = {
        "rx_antennas", "ebn0_db", "min_ber", "max_frames", "qpsk",   "bpsk",     "8pam", "32apsk",
        "16qam",       "rician",  "golden",  "tarokh-g3",  "djabba", "alamouti", "seed", "mmse"};
    static const char *const cases[][2] = {
        {"rx_antenas", "rx_antennas"},
        {"ebno_db", "ebn0_db"},
        {"ebn0", "ebn0_db"},
        {"ricean", "rician"},
        {"goldan", "golden"},
        {"alamuoty", "alamouti"},
        {"16qma", "16qam"},
        {"16qan", "16qam"},
        {"16pam"},
        {"tx_antennas"},
        {"esn0_db"},
        {"min_fer"},
        {"min_frames"},
        {"8qam"},
        {"32psk"},
        {"128qam"},
        {"dqpsk"},
        {"tarokh-g8"},
        {"qostbc"},
        {"threads"},
        {"mmse-sic"},
        {""},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        const char *nearest = stbc_name_nearest(cases[i][0], names, STBC_COUNT(names));
        assert_string_equal(nearest ? nearest : "none", cases[i][1] ? cases[i][1] : "none");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tall_matrix_is_noted_until_its_rows_are_stated),
        cmocka_unit_test(no_built_in_code_has_a_note),
        cmocka_unit_test(doubtful_weights_are_noted),
        cmocka_unit_test(an_angle_in_degrees_is_noted_once),
        cmocka_unit_test(a_correlation_list_that_may_be_a_row_is_noted),
        cmocka_unit_test(points_beyond_counting_are_noted),
        cmocka_unit_test(an_output_named_like_a_table_is_noted),
        cmocka_unit_test(a_misplaced_key_is_sent_to_its_group),
        cmocka_unit_test(only_a_slip_gets_a_suggestion),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

/* Codes typed as matrices, and constellations typed as points. */
#include "loading.h"

#define REST "modulation = \"qpsk\"; snr_db = 10;"

TEST(a_typed_code_equals_the_built_in)
{
    assert_equivalent(
        "code = { let = { θ = \"(1+√5)/2\"; t = \"1 − θ\"; α = \"1 + j t\"; b = \"1 + j·θ\" };"
        "matrix = ((\"α(s1 + θ s2)\", \"α(s3 + θ s4)\"), (\"j b(s3 + t s4)\", \"b(s1 + t s2)\")); "
        "};" REST,
        NULL, "code = \"golden\";" REST);
    assert_equivalent("code = { matrix = [[s1, \"2 s2 - \"\n\"s2\"], [-s2^*, conj(S1)]]; "
                      "tx_antennas = 2; };" REST,
                      NULL, "code = \"alamouti\";" REST);
}

TEST(an_overridden_definition_keeps_its_place)
{
#define CODE(a) \
    "code = { let = { A = 5; a = " a "; b = \"a/A\"; }; matrix = ((s1, \"b*s2\")); };" REST
    assert_equivalent(CODE("1"), "code.let.a=2", CODE("2"));
}

TEST(rows_are_antennas_and_a_definition_may_be_swept)
{
    campaign *plan = load("code = { name = \"mine\"; let = { g = [2, 3]; v = \"g*im(s1)\"; };"
                          "matrix = ((\"re(s1)\", 0, 0), (0, \"cos(pi/2)\", \"j*v\")); };" REST,
                          NULL);
    const stbc_code *code = plan->curves[1].link.code;
    assert_string_equal(plan->curves[1].label, "mine g=3 qpsk");
    assert_true(code->tx_antennas == 2 && code->time_slots == 3 && code->symbols == 1);
    for (int i = 0; i < 12; i++)
        assert_true(code->weights[i] == (i == 0 ? 1 : i == 11 ? 3 * I : 0));
    campaign_destroy(plan);
}

#define MATRIX(second_row) REST "code = { matrix = (\n(\"s1\", \"s2\"),\n(" second_row ")); };"

TEST(a_wrong_code_is_refused_at_its_entry)
{
    static const refusal cases[] = {
        {MATRIX("\"s1\",\n\"s1*s2\""), 4, "row 2, column 2, \"s1*s2\": it is not linear", NULL},
        {MATRIX("\"s1 + 1\", \"s2\""), 3, "row 2, column 1, \"s1 + 1\": it is not linear", NULL},
        {MATRIX("1, \"s2\""), 3, "constant term", NULL},
        {MATRIX("\"s4\", \"s2\""), 3, "s3 is unused", NULL},
        {MATRIX("\"s1\", \"re(s3)\""), 3, "imaginary part of s3 is unused", NULL},
        {MATRIX("0, \"s3 + 2*s4\""), 3,
         "row 2, column 2, \"s3 + 2*s4\": the weights are linearly dependent", NULL},
        {MATRIX("\"s1\""), 3, "ragged: row 2 has 1", NULL},
        {MATRIX("\"c*s1\", 0"), 3, "unknown name \"c\"", NULL},
        {MATRIX("0, 0, 0, 0, 0, 0, 0, 0, 0"), 3, "1 to 8 entries", NULL},
        {"code = { matrix = (\"s1\", \"s2\"); };", 1, "row 1 must be a list", NULL},
        {"code = { matrix = ((0)); };", 1, "none of the symbols", NULL},
        {"code = { matrix = ((s1));\ntime_slots = 2; };", 2, "has 1 columns", NULL},
        {"code = { name = \"mine\";\nmatirx = ((s1)); };", 2, "did you mean \"matrix\"", NULL},
        {"code = { matrix = ((s1)); let = {\nj = 2; }; };", 2, "already has a meaning", NULL},
        {"code = { matrix = ((s1)); let = {\na = \"b\"; b = 1; }; };", 2, "unknown name \"b\"",
         NULL},
        {"code = { matrix = ((s1));\nweights_file = \"w\"; };", 2, "not both", NULL},
        {"code = { weights_file = \"w\"; };", 1, "needs tx_antennas and time_slots", NULL},
        {"code = { weights_file = \"w\"; tx_antennas = 1; time_slots = 1; };", 1,
         "w: cannot be read", NULL},
    };
    assert_refusals(cases, STBC_COUNT(cases));
}

TEST(points_go_to_their_labels)
{
    static const char *const spellings[] = {
        "modulation={ points = [\"-1-j\", \"-1+j\", \"1-j\", \"1+j\"] }",
        "modulation={ points = ([1, 1], [-1, 1], [-1, -1], [1, -1]); labels = [3, 1, 0, 2] }",
        "modulation={ points = [1+j, -1+j, -1-j, 1-j]; labels = [\"11\", \"01\", \"00\", \"10\"] }",
        "modulation={ name = \"4-QAM\" }",
    };
    for (size_t i = 0; i < STBC_COUNT(spellings); i++)
        assert_equivalent(BASICS, spellings[i], BASICS);
}

TEST(a_wrong_constellation_is_refused)
{
    static const char *const cases[][2] = {
        {"modulation={ points = [1, 2, 3] }", "power of two"},
        {"modulation={ points = [1, 1] }", "coincide"},
        {"modulation={ points = ([1, 2, 3], [2]) }", "pair"},
        {"modulation={ points = [1, -1]; labels = [0] }", "one per point"},
        {"modulation={ points = [1, -1]; labels = [0, 2] }", "from 0 to 1"},
        {"modulation={ points = [1, -1]; labels = [1, 1] }", "two points"},
        {"modulation={ name = qpsk; labels = [0, 1, 2, 3] }", "needs its points"},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++)
        assert_refusals(&(refusal){BASICS, 0, cases[i][1], cases[i][0]}, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_typed_code_equals_the_built_in),
        cmocka_unit_test(an_overridden_definition_keeps_its_place),
        cmocka_unit_test(rows_are_antennas_and_a_definition_may_be_swept),
        cmocka_unit_test(a_wrong_code_is_refused_at_its_entry),
        cmocka_unit_test(points_go_to_their_labels),
        cmocka_unit_test(a_wrong_constellation_is_refused),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

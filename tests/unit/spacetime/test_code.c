#include "fixtures.h"
#include "spacetime/builtin_codes.h"

/* Equation (12) of Liu et al., entry by entry. */
TEST(liu_is_the_papers_codeword)
{
    rng random = {.seed = 1};
    stbc_complex s[9], k[9], x[16];
    for (int i = 1; i <= 8; i++) {
        s[i] = random_gaussian(&random);
        k[i] = conj(s[i]);
    }
    const double rho = atan((1 + sqrt(5)) / 2), a = cos(rho), b = sin(rho);
    const stbc_complex printed[4][4] = {
        {a * s[1] + b * s[3], a * s[2] + b * s[4], a * s[5] + b * s[7], a * s[6] + b * s[8]},
        {-a * k[2] - b * k[4], a * k[1] + b * k[3], -a * k[6] - b * k[8], a * k[5] + b * k[7]},
        {I * (b * s[5] - a * s[7]), I * (b * s[6] - a * s[8]), b * s[1] - a * s[3],
         b * s[2] - a * s[4]},
        {-I * (b * k[6] - a * k[8]), I * (b * k[5] - a * k[7]), -b * k[2] + a * k[4],
         b * k[1] - a * k[3]},
    };
    stbc_code *code = builtin_code("liu");
    stbc_code_encode(code, s + 1, x);
    for (int e = 0; e < 16; e++)
        assert_near(cabs(x[e] - printed[e / 4][e % 4]), 0, 1e-15);
    stbc_code_destroy(code);
}

TEST(built_in_codes_have_unit_energy_per_entry)
{
    for (size_t i = 0; stbc_builtin_code_at(i); i++) {
        stbc_code *code = builtin_code(stbc_builtin_code_at(i)->name);
        assert_near(stbc_code_unit_scale(code), 1, 1e-14);
        stbc_code_destroy(code);
    }
}

TEST(parameters_are_set_by_name)
{
    stbc_code *code;
    stbc_error error;
    assert_ok(stbc_code_create_builtin(&code, "LIU", &(stbc_parameter){"Rho", 0.9}, 1, &error));
    assert_string_equal(code->name, "liu");
    assert_string_equal(code->parameters, "rho=0.9");
    assert_near(creal(code->weights[0]), cos(0.9), 1e-16);
    stbc_code_destroy(code);

    assert_ok(
        stbc_code_create_builtin(&code, "vblast", &(stbc_parameter){"tx_antennas", 8}, 1, &error));
    assert_int_equal(stbc_code_tx_antennas(code), 8);
    assert_int_equal(stbc_code_symbols(code), 8);
    assert_int_equal(stbc_code_time_slots(code), 1);
    stbc_code_destroy(code);
}

TEST(wrong_names_and_parameters_are_refused)
{
    stbc_code *code;
    stbc_error error;
    assert_refused(stbc_code_create_builtin(&code, "djaba", NULL, 0, &error),
                   "did you mean \"djabba\"");
    assert_null(code);
    assert_refused(stbc_code_create_builtin(&code, "liu", &(stbc_parameter){"roh", 1}, 1, &error),
                   "\"rho\"");
    assert_refused(stbc_code_create_builtin(&code, "bhv", &(stbc_parameter){"rho", 1}, 1, &error),
                   "there are none");
    assert_refused(stbc_code_create_builtin(&code, "liu", &(stbc_parameter){"rho", NAN}, 1, &error),
                   "finite");
    assert_refused(
        stbc_code_create_builtin(&code, "vblast", &(stbc_parameter){"tx_antennas", 2.5}, 1, &error),
        "whole number");
}

TEST(weights_that_cannot_be_decoded_are_refused)
{
    stbc_code *code;
    stbc_error error;
    assert_refused(
        stbc_code_create(&code, "c", 2, 1, 2, (stbc_complex[]){1, 0, I, 0, 0, 1, 0, 0}, &error),
        "imaginary part of s2 is unused");
    assert_refused(
        stbc_code_create(&code, "c", 2, 1, 2, (stbc_complex[]){1, 0, I, 0, 1 + I, 0, 0, 1}, &error),
        "real part of s2 (weight matrix 3)");
    assert_refused(stbc_code_create(&code, "c", 1, 1, 1, (stbc_complex[]){1, NAN}, &error),
                   "finite");
    assert_refused(stbc_code_create(&code, "c", 9, 1, 1, NULL, &error), "transmit antennas");
    assert_refused(stbc_code_create(&code, "c", 1, 1, 17, NULL, &error), "symbols");
    assert_null(code);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(liu_is_the_papers_codeword),
        cmocka_unit_test(built_in_codes_have_unit_energy_per_entry),
        cmocka_unit_test(parameters_are_set_by_name),
        cmocka_unit_test(wrong_names_and_parameters_are_refused),
        cmocka_unit_test(weights_that_cannot_be_decoded_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

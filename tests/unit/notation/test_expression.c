#include <stdio.h>
#include <stdlib.h>

#include "dice.h"
#include "notation/expression.h"
#include "unit.h"

TEST(constants_have_their_usual_values)
{
    const struct {
        const char *text;
        stbc_complex value;
    } cases[] = {
        {"1 + 2*3 - 4/8", 6.5},
        {"8/4/2", 1},
        {"-2^2", -4},
        {"2^3^2", 512},
        {"2**-1", 0.5},
        {"2*-3", -6},
        {"1.5e-3 + .5E+1i", 0.0015 + 5 * I},
        {"1.5*^-3 I", 0.0015 * I},
        {"0.25`15.9*I", 0.25 * I},
        {"1/2j", -0.5 * I},
        {"2 pi", 2 * M_PI},
        {"j(1 + i)", I - 1},
        {"j^3", -I},
        {"1 + j2 + e^(j 2 pi)", 2 + 2 * I},
        {"sqrt(-4)", 2 * I},
        {"(-4)^0.5", 2 * I},
        {"sqrt 4*3", 6},
        {"1+sqrt 4j", 1 + 2 * I},
        {"2*10 - 3 + sqrt(10-2*3)", 19},
        {"E^(I Pi/2)/Sqrt[4]", 0.5 * I},
        {"e^{j pi} (2j)^*", 2 * I},
        {"cos(atan(2)/2)", cos(atan(2) / 2)},
        {"acos(0.5) + asin(0.5) + tan(1) + sin(1)", M_PI / 2 + tan(1) + sin(1)},
        {"log(e) + log10(100) + log2(8) + exp(0)", 7},
        {"abs(3+4j) + arg(j) + re(2+j) + im(3j)", 10 + M_PI / 2},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        stbc_complex value;
        stbc_error error;
        assert_ok(stbc_expression_constant(cases[i].text, &value, &error));
        if (cabs(value - cases[i].value) > 1e-14)
            fail_msg("%s is %g%+gj", cases[i].text, creal(value), cimag(value));
    }
}

TEST(mistakes_are_refused_with_their_cause)
{
    static const char *const cases[][2] = {
        {"s1*s2", "multiplies symbols"},
        {"s1 conj(s1)", "multiplies symbols"},
        {"1/s1", "divides by a symbol"},
        {"s1^2", "power"},
        {"2^s1", "power"},
        {"abs(s1)", "only conj, re and im"},
        {"s1/0", "by zero"},
        {"log(0)", "not finite"},
        {"1e308*10*s1", "not finite"},
        {"s0 + s16", "s0 to s15"},
        {"s17", "s1 to s16"},
        {"cnoj(s1)", "did you mean \"conj\""},
        {"pie*s1", "did you mean \"pi\""},
        {"-2*", "a factor is missing"},
        {"1/2 s1", "ambiguous"},
        {"e^j pi", "ambiguous"},
        {"1.5*10-3", "power of ten"},
        {"cos 2", "parentheses"},
        {"(s1", "\")\" is missing"},
        {"s1)", "an operator"},
        {"s1 +", "missing at the end"},
        {"j 0", "an operator"},
        {"1 2", "an operator"},
        {"1e", "exponent"},
        {"0,5*s1", "point"},
        {"((((((((((((((((((((((((((((((((((1))))))))))))))))))))))))))))))))))", "nested"},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        stbc_form value;
        stbc_error error;
        assert_refused(stbc_expression_evaluate(cases[i][0], &(stbc_scope){.has_symbols = true},
                                                &value, &error),
                       cases[i][1]);
    }
}

/* Prints a random linear expression, and gives its value at the symbols by plain arithmetic. */
static stbc_complex print_linear(FILE *out, const stbc_complex *symbols, int depth)
{
    static const char *const openings[] = {"conj(", "re(", "im(", "-(", "(", "(", "(", "("};
    if (depth == 0) {
        const size_t k = roll(STBC_MAX_SYMBOLS);
        fprintf(out, "s%zu", k + 1);
        return symbols[k];
    }
    const size_t kind = roll(STBC_COUNT(openings));
    fputs(openings[kind], out);
    stbc_complex value = print_linear(out, symbols, depth - 1);
    const stbc_complex factor = roll_complex() + 3;
    fputs(kind == 4 ? " + " : kind == 5 ? "-" : "", out);
    if (kind == 4 || kind == 5)
        value += (kind == 4 ? 1 : -1) * print_linear(out, symbols, depth - 1);
    fputc(')', out);
    if (kind >= 6)
        fprintf(out, "%c(%g%+gj)", kind == 6 ? '*' : '/', creal(factor), cimag(factor));
    const stbc_complex results[] = {conj(value), creal(value), cimag(value),   -value,
                                    value,       value,        value * factor, value / factor};
    return results[kind];
}

TEST(a_form_agrees_with_plain_arithmetic)
{
    for (int trial = 0; trial < 2000; trial++) {
        stbc_complex symbols[STBC_MAX_SYMBOLS];
        for (int k = 0; k < STBC_MAX_SYMBOLS; k++)
            symbols[k] = roll_complex();
        char text[4096];
        FILE *out = fmemopen(text, sizeof text, "w");
        stbc_complex rest = print_linear(out, symbols, 1 + (int)roll(6));
        assert_int_equal(fclose(out), 0);
        stbc_form form;
        stbc_error error;
        assert_ok(
            stbc_expression_evaluate(text, &(stbc_scope){.has_symbols = true}, &form, &error));
        for (int k = 0; k < STBC_MAX_SYMBOLS; k++)
            rest -= creal(symbols[k]) * form.weights[2 * k] +
                    cimag(symbols[k]) * form.weights[2 * k + 1];
        assert_true(form.constant == 0);
        assert_near(cabs(rest), 0, 1e-10);
    }
}

TEST(letter_case_counts_only_between_two_definitions)
{
    const stbc_named_form names[] = {{"a", {.constant = 1}},
                                     {"A", {.constant = 10}},
                                     {"Rho", {.constant = 100}},
                                     {"e", {.constant = 1000}}};
    stbc_form value;
    stbc_error error;
    assert_ok(stbc_expression_evaluate("a + A + rho + e",
                                       &(stbc_scope){false, names, STBC_COUNT(names), .letter = 0},
                                       &value, &error));
    assert_true(value.constant == 1111);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(constants_have_their_usual_values),
        cmocka_unit_test(mistakes_are_refused_with_their_cause),
        cmocka_unit_test(a_form_agrees_with_plain_arithmetic),
        cmocka_unit_test(letter_case_counts_only_between_two_definitions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

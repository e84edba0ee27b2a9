#include "notation/form.h"

#include <math.h>

#include "base/error.h"
#include "notation/text.h"

static stbc_complex real_part(stbc_complex z)
{
    return creal(z);
}

static stbc_complex imaginary_part(stbc_complex z)
{
    return cimag(z);
}

static stbc_complex magnitude(stbc_complex z)
{
    return cabs(z);
}

static stbc_complex phase(stbc_complex z)
{
    return carg(z);
}

static stbc_complex decimal_log(stbc_complex z)
{
    return cimag(z) == 0 && creal(z) > 0 ? log10(creal(z)) : clog(z) / M_LN10;
}

static stbc_complex binary_log(stbc_complex z)
{
    return cimag(z) == 0 && creal(z) > 0 ? log2(creal(z)) : clog(z) / M_LN2;
}

static const stbc_form_function functions[] = {
    {"conj", true, conj},      {"re", true, real_part},        {"im", true, imaginary_part},
    {"real", true, real_part}, {"imag", true, imaginary_part}, {"conjugate", true, conj},
    {"sqrt", false, csqrt},    {"exp", false, cexp},           {"log", false, clog},
    {"ln", false, clog},       {"log10", false, decimal_log},  {"log2", false, binary_log},
    {"abs", false, magnitude}, {"arg", false, phase},          {"cos", false, ccos},
    {"sin", false, csin},      {"tan", false, ctan},           {"acos", false, cacos},
    {"asin", false, casin},    {"atan", false, catan},         {"arccos", false, cacos},
    {"arcsin", false, casin},  {"arctan", false, catan},       {"cosh", false, ccosh},
    {"sinh", false, csinh},    {"tanh", false, ctanh},
};

const stbc_form_function *stbc_form_function_at(size_t index)
{
    return index < STBC_COUNT(functions) ? &functions[index] : NULL;
}

const stbc_form_function *stbc_form_function_named(const char *name)
{
    for (size_t i = 0; i < STBC_COUNT(functions); i++)
        if (stbc_text_same_word(name, functions[i].name))
            return &functions[i];
    return NULL;
}

stbc_form stbc_form_symbol(int k)
{
    stbc_form symbol = {.symbols = 1U << k};
    symbol.weights[2 * k] = 1;
    symbol.weights[2 * k + 1] = stbc_cartesian(0, 1);
    return symbol;
}

/* Drops the sign of a zero, which would put sqrt(-1) on the wrong side of its cut. */
static bool settle_number(stbc_complex *z)
{
    *z = stbc_cartesian(creal(*z) + 0.0, cimag(*z) + 0.0);
    return isfinite(creal(*z)) && isfinite(cimag(*z));
}

static stbc_status settle(stbc_form *value, stbc_error *error)
{
    bool finite = settle_number(&value->constant);
    for (int i = 0; value->symbols && i < STBC_MAX_REALS; i++)
        finite &= settle_number(&value->weights[i]);
    return finite ? STBC_OK : stbc_fail(error, STBC_ERROR_INPUT, "the value is not finite");
}

static stbc_complex power(stbc_complex base, stbc_complex exponent)
{
    const double n = creal(exponent);
    const bool whole = cimag(exponent) == 0 && n == floor(n);
    if (cimag(base) == 0 && cimag(exponent) == 0 && (whole || creal(base) >= 0))
        return pow(creal(base), n);
    if (!whole || fabs(n) > 64)
        return cpow(base, exponent);
    stbc_complex product = 1; /* so that j^2 is exactly -1 */
    for (int i = 0; i < (int)fabs(n); i++)
        product *= base;
    return n < 0 ? 1 / product : product;
}

static stbc_complex divide(stbc_complex dividend, stbc_complex divisor)
{
    return cimag(divisor) == 0 ? dividend / creal(divisor) : dividend / divisor;
}

static void add(stbc_form *sum, double sign, const stbc_form *term)
{
    sum->constant += sign * term->constant;
    for (int i = 0; term->symbols && i < STBC_MAX_REALS; i++)
        sum->weights[i] += sign * term->weights[i];
    sum->symbols |= term->symbols;
}

static void scale(stbc_form *value, char operation, stbc_complex by)
{
    value->constant = operation == '*' ? value->constant * by : divide(value->constant, by);
    for (int i = 0; value->symbols && i < STBC_MAX_REALS; i++)
        value->weights[i] =
            operation == '*' ? value->weights[i] * by : divide(value->weights[i], by);
}

static stbc_status not_linear(const char *reason, stbc_error *error)
{
    return stbc_fail(error, STBC_ERROR_INPUT, "it is not linear in the symbols: %s", reason);
}

stbc_status stbc_form_combine(stbc_form *left, char operation, const stbc_form *right,
                              stbc_error *error)
{
    const stbc_complex first = left->constant, second = right->constant;
    if (operation == '+' || operation == '-') {
        add(left, operation == '+' ? 1 : -1, right);
    } else if (operation == '^') {
        if (right->symbols || (left->symbols && second != 1))
            return not_linear("a symbol stands in a power", error);
        left->constant = power(first, second);
    } else if (!right->symbols) {
        if (operation == '/' && second == 0)
            return stbc_fail(error, STBC_ERROR_INPUT, "it divides by zero");
        scale(left, operation, second);
    } else if (operation == '*' && !left->symbols) {
        *left = *right;
        scale(left, '*', first);
    } else {
        return not_linear(operation == '*' ? "it multiplies symbols" : "it divides by a symbol",
                          error);
    }
    return settle(left, error);
}

stbc_status stbc_form_apply(const stbc_form_function *function, stbc_form *value, stbc_error *error)
{
    if (value->symbols && !function->linear)
        return not_linear("only conj, re and im can be applied to a symbol", error);
    value->constant = function->apply(value->constant);
    for (int i = 0; value->symbols && i < STBC_MAX_REALS; i++)
        value->weights[i] = function->apply(value->weights[i]);
    return settle(value, error);
}

stbc_status stbc_form_conjugate(stbc_form *value, stbc_error *error)
{
    return stbc_form_apply(stbc_form_function_named("conj"), value, error);
}

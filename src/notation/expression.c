/* sum     = product { (+ | -) product }
 * product = signed { (* | /) signed | power }        side by side is a product, as in 2 s1
 * signed  = { + | - } power
 * power   = atom [ ^* ] [ (^ | **) signed ]          ^* conjugates
 * atom    = number [ i | j ] | name | function atom | sqrt number | ( sum ) | [ sum ] | { sum } */
#include "notation/expression.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "base/names.h"
#include "notation/limits.h"
#include "notation/text.h"

enum { LONGEST_WORD = 127 };

typedef struct {
    const char *at;
    const stbc_expression_definition *definitions;
    size_t definition_count;
    int depth;
    const char *end_of_exponent; /* of the last power read */
    stbc_error *error;
} parser;

static const struct {
    const char *name;
    double re, im;
} constants[] = {{"j", 0, 1}, {"i", 0, 1}, {"pi", M_PI, 0}, {"e", M_E, 0}};

static stbc_status parse_sum(parser *in, stbc_form *value);
static stbc_status parse_signed(parser *in, stbc_form *value);
static stbc_status parse_atom(parser *in, stbc_form *value);

static char peek(parser *in)
{
    in->at += strspn(in->at, " \n");
    return *in->at;
}

static bool accept(parser *in, const char *text)
{
    if (!peek(in) || strncmp(in->at, text, strlen(text)) != 0)
        return false;
    in->at += strlen(text);
    return true;
}

static stbc_status expected(parser *in, const char *what)
{
    if (!peek(in))
        return stbc_fail(in->error, STBC_ERROR_INPUT, "%s is missing at the end", what);
    return stbc_fail(in->error, STBC_ERROR_INPUT, "expected %s at \"%.24s\"", what, in->at);
}

static bool is_name_character(char c)
{
    return stbc_text_is_letter(c) || stbc_text_is_digit(c) || c == '_';
}

static bool is_lone_letter(const char *at, const char *letters)
{
    return stbc_text_is_one_of(at[0], letters) && !is_name_character(at[1]);
}

/* Copies digits, with the point if `point`, leaving out the underscores of 1_000. */
static const char *copy_digits(const char *at, bool point, char **end)
{
    for (; stbc_text_is_digit(*at) || (point && *at == '.') ||
           (*at == '_' && stbc_text_is_digit(at[1]));
         at++) {
        point = point && *at != '.';
        if (*at != '_')
            *(*end)++ = *at;
    }
    return at;
}

/* Mathematica writes 1.5e-3 as 1.5*^-3, and may mark its precision as in 1.5`16. */
static stbc_status parse_number(parser *in, stbc_form *value)
{
    char digits[STBC_MAX_VALUE_BYTES + 1], *end = digits;
    const char *at = copy_digits(in->at, true, &end);
    if (*at == '`')
        at += strspn(at, "`0123456789.");
    const char *exponent = strncmp(at, "*^", 2) == 0 ? at + 2 : at + stbc_text_is_one_of(*at, "eE");
    if (exponent > at && stbc_text_is_digit(exponent[stbc_text_is_one_of(*exponent, "+-")])) {
        *end++ = 'e';
        *end++ = *exponent;
        at = copy_digits(exponent + 1, false, &end);
    } else if (is_lone_letter(at, "eE") && at[1] != '^') {
        return stbc_fail(in->error, STBC_ERROR_INPUT, "a number lacks its exponent");
    }
    *end = '\0';
    const double number = strtod(digits, NULL);
    if (!isfinite(number))
        return stbc_fail(in->error, STBC_ERROR_INPUT, "%.40s is too large", digits);
    *value = (stbc_form){.constant = number};
    in->at = at;
    return STBC_OK;
}

static bool at_number(parser *in)
{
    return stbc_text_is_digit(peek(in)) || (peek(in) == '.' && stbc_text_is_digit(in->at[1]));
}

static stbc_status parse_real_or_imaginary(parser *in, stbc_form *value)
{
    const stbc_status status = parse_number(in, value);
    if (status == STBC_OK && is_lone_letter(in->at, "ijIJ")) {
        value->constant = stbc_cartesian(0, creal(value->constant));
        in->at++;
    }
    return status;
}

/* The number of s1 or s_1, or -1 for any other name. */
static long symbol_number(const char *name)
{
    if (!stbc_text_is_one_of(name[0], "sS"))
        return -1;
    const char *digits = name + 1 + (name[1] == '_');
    return *digits && !digits[strspn(digits, "0123456789")] ? strtol(digits, NULL, 10) : -1;
}

/* Letter case counts only where it tells two names apart. */
static bool look_up(const parser *in, const char *name, int (*compare)(const char *, const char *),
                    stbc_form *value)
{
    for (size_t i = 0; i < in->definition_count; i++)
        if (compare(name, in->definitions[i].name) == 0) {
            *value = in->definitions[i].value;
            return true;
        }
    for (size_t i = 0; i < STBC_COUNT(constants); i++)
        if (compare(name, constants[i].name) == 0) {
            *value = (stbc_form){.constant = stbc_cartesian(constants[i].re, constants[i].im)};
            return true;
        }
    return false;
}

static stbc_status refuse_name(parser *in, const char *name)
{
    const char *known[STBC_MAX_DEFINITIONS + STBC_COUNT(constants)];
    size_t count = 0, index;
    const bool call = peek(in) == '(' && strlen(name) > 1;
    for (size_t i = 0; call && stbc_form_function_at(i); i++)
        known[count++] = stbc_form_function_at(i)->name;
    for (size_t i = 0; !call && i < in->definition_count && i < STBC_MAX_DEFINITIONS; i++)
        known[count++] = in->definitions[i].name;
    for (size_t i = 0; !call && i < STBC_COUNT(constants); i++)
        known[count++] = constants[i].name;
    if (stbc_name_lookup(call ? "function" : "name", name, known, count, &index, in->error) ==
        STBC_OK)
        stbc_error_set(in->error, "unknown name \"%s\"; did you mean \"%s\"?", name, known[index]);
    return STBC_ERROR_INPUT;
}

static stbc_status parse_call(parser *in, const stbc_form_function *function, stbc_form *value)
{
    /* A pasted root sign needs no brackets; cos 2 x would be ambiguous. */
    if (!stbc_text_is_one_of(peek(in), "([{") && function != stbc_form_function_named("sqrt"))
        return stbc_fail(in->error, STBC_ERROR_INPUT, "%s needs its argument in parentheses",
                         function->name);
    /* The j of sqrt 3j stands outside the root. */
    const stbc_status status = at_number(in) ? parse_number(in, value) : parse_atom(in, value);
    return status == STBC_OK ? stbc_form_apply(function, value, in->error) : status;
}

static stbc_status parse_name(parser *in, stbc_form *value)
{
    char name[LONGEST_WORD + 1] = "";
    size_t length = 0;
    while (is_name_character(*in->at) && length < LONGEST_WORD)
        name[length++] = *in->at++;
    const long number = symbol_number(name);
    if (number == 0 || number > STBC_MAX_SYMBOLS)
        return stbc_fail(in->error, STBC_ERROR_INPUT,
                         "the symbols are s1 to s%d, so there is no %s", STBC_MAX_SYMBOLS, name);
    if (number > 0) {
        *value = stbc_form_symbol((int)number - 1);
        return STBC_OK;
    }
    if (stbc_form_function_named(name))
        return parse_call(in, stbc_form_function_named(name), value);
    if (look_up(in, name, strcmp, value) || look_up(in, name, strcasecmp, value))
        return STBC_OK;
    return refuse_name(in, name);
}

static stbc_status parse_brackets(parser *in, stbc_form *value)
{
    static const char pairs[] = "()[]{}";
    const char closer = strchr(pairs, *in->at++)[1];
    const stbc_status status = parse_sum(in, value);
    if (status != STBC_OK || accept(in, (const char[]){closer, '\0'}))
        return status;
    return expected(in, (const char[]){'"', closer, '"', '\0'});
}

/* Every cycle of the grammar passes through here. */
static stbc_status descend(parser *in, stbc_status (*parse)(parser *, stbc_form *),
                           stbc_form *value)
{
    if (in->depth > STBC_MAX_NESTING)
        return stbc_fail(in->error, STBC_ERROR_INPUT, "it is nested deeper than the limit of %d",
                         STBC_MAX_NESTING);
    in->depth++;
    const stbc_status status = parse(in, value);
    in->depth--;
    return status;
}

static stbc_status parse_atom(parser *in, stbc_form *value)
{
    const char c = peek(in);
    if (at_number(in))
        return parse_real_or_imaginary(in, value);
    if (stbc_text_is_letter(c))
        return descend(in, parse_name, value);
    if (stbc_text_is_one_of(c, "([{"))
        return descend(in, parse_brackets, value);
    return expected(in, "a number or a name");
}

static stbc_status parse_power(parser *in, stbc_form *value)
{
    stbc_status status = parse_atom(in, value);
    if (status == STBC_OK && (accept(in, "^*") || accept(in, "^{*}")))
        status = stbc_form_apply(stbc_form_function_named("conj"), value, in->error);
    if (status != STBC_OK || !(accept(in, "^") || accept(in, "**")))
        return status;
    stbc_form exponent;
    const bool bracketed = stbc_text_is_one_of(peek(in), "([{");
    status = descend(in, parse_signed, &exponent);
    in->end_of_exponent = bracketed ? NULL : in->at;
    return status == STBC_OK ? stbc_form_combine(value, '^', &exponent, in->error) : status;
}

static stbc_status parse_signed(parser *in, stbc_form *value)
{
    static const stbc_form minus_one = {.constant = -1};
    bool negative = false;
    while (stbc_text_is_one_of(peek(in), "+-"))
        negative ^= *in->at++ == '-';
    const stbc_status status = parse_power(in, value);
    return status == STBC_OK && negative ? stbc_form_combine(value, '*', &minus_one, in->error)
                                         : status;
}

/* Pasting flattens the exponent in 2 x 10^-3, which would then read as 20 - 3. */
static bool at_flattened_power(parser *in)
{
    return peek(in) == '1' && strncmp(in->at, "10-", 3) == 0 && stbc_text_is_digit(in->at[3]);
}

static stbc_status parse_product(parser *in, stbc_form *value)
{
    stbc_status status = parse_signed(in, value);
    for (char operation = '*'; status == STBC_OK;) {
        const char c = peek(in);
        if (c == '*' || c == '/')
            operation = *in->at++;
        else if (!stbc_text_is_letter(c) && !stbc_text_is_one_of(c, "([{"))
            break;
        else if (operation == '/' || in->at == in->end_of_exponent)
            return stbc_fail(in->error, STBC_ERROR_INPUT,
                             "a/b c and a^b c are ambiguous: add * or parentheses at \"%.24s\"",
                             in->at);
        if (c == '*' && (!peek(in) || *in->at == ')'))
            return stbc_fail(in->error, STBC_ERROR_INPUT,
                             "a factor is missing after *; write a conjugate as conj(s1)");
        if (c == '*' && at_flattened_power(in))
            return stbc_fail(in->error, STBC_ERROR_INPUT,
                             "write a power of ten as 2e-3 or 2*10^-3, and a difference with "
                             "spaces, at \"%.24s\"",
                             in->at);
        stbc_form factor;
        status = parse_signed(in, &factor);
        if (status == STBC_OK)
            status = stbc_form_combine(value, operation, &factor, in->error);
    }
    return status;
}

static stbc_status parse_sum(parser *in, stbc_form *value)
{
    stbc_status status = parse_product(in, value);
    while (status == STBC_OK && stbc_text_is_one_of(peek(in), "+-")) {
        const char operation = *in->at++;
        stbc_form term;
        status = parse_product(in, &term);
        if (status == STBC_OK)
            status = stbc_form_combine(value, operation, &term, in->error);
    }
    return status;
}

stbc_status stbc_expression_evaluate(const char *text,
                                     const stbc_expression_definition *definitions,
                                     size_t definition_count, stbc_form *value, stbc_error *error)
{
    if (strlen(text) > STBC_MAX_VALUE_BYTES)
        return stbc_fail(error, STBC_ERROR_INPUT, "it is longer than the limit of %d bytes",
                         STBC_MAX_VALUE_BYTES);
    parser in = {.at = text,
                 .definitions = definitions,
                 .definition_count = definition_count,
                 .error = error};
    const stbc_status status = parse_sum(&in, value);
    if (status != STBC_OK || !peek(&in))
        return status;
    if (in.at[0] == ',' && stbc_text_is_digit(in.at[1]))
        return stbc_fail(error, STBC_ERROR_INPUT, "write decimals with a point, not a comma");
    return expected(&in, "an operator");
}

stbc_status stbc_expression_constant(const char *text, stbc_complex *value, stbc_error *error)
{
    stbc_form form;
    const stbc_status status = stbc_expression_evaluate(text, NULL, 0, &form, error);
    if (status != STBC_OK)
        return status;
    if (form.symbols)
        return stbc_fail(error, STBC_ERROR_INPUT, "symbols belong in a code's matrix");
    *value = form.constant;
    return STBC_OK;
}

stbc_status stbc_expression_check_name(const char *name, stbc_error *error)
{
    if (strchr(name, '-'))
        return stbc_fail(error, STBC_ERROR_INPUT, "the name %s would read as a difference", name);
    bool taken = symbol_number(name) >= 0 || stbc_form_function_named(name);
    for (size_t i = 0; i < STBC_COUNT(constants); i++) /* papers often have an e of their own */
        taken |= strcmp(name, constants[i].name) == 0 && strcmp(name, "e") != 0;
    return taken ? stbc_fail(error, STBC_ERROR_INPUT,
                             "%s already has a meaning in expressions; choose another name", name)
                 : STBC_OK;
}

/* sum     = product { (+ | -) product }
 * product = signed { (* | /) signed | power }        side by side is a product, as in 2 s1
 * signed  = { + | - } power
 * power   = atom { suffix } [ (^ | **) signed ]
 * suffix  = ^* | * | ' | .conj() | .real | .imag
 * atom    = number [ i | j ] | name | function atom | sqrt number | ( sum ) | [ sum ] | { sum } */
#include "notation/expression.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "notation/decimal.h"
#include "notation/latex.h"
#include "notation/limits.h"
#include "notation/name.h"
#include "notation/text.h"

typedef struct {
    const char *at;
    stbc_scope *scope;
    int depth;
    const char *end_of_exponent; /* of the last power read */
    const char *end_of_unit;     /* of the last j, which a number may follow */
    bool scouting, met_symbol;   /* a scout only looks for a symbol, and stops there */
    stbc_error *error;
} parser;

static stbc_status parse_product(parser *in, stbc_form *value);
static stbc_status parse_sum(parser *in, stbc_form *value);
static stbc_status parse_signed(parser *in, stbc_form *value);
static stbc_status parse_atom(parser *in, stbc_form *value);

static char peek(parser *in)
{
    in->at += strspn(in->at, " \n");
    in->at += in->at[0] == '.' && stbc_text_is_one_of(in->at[1], "*/^"); /* MATLAB's .* */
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

static bool is_lone_letter(const char *at, const char *letters)
{
    return stbc_text_is_one_of(at[0], letters) && !stbc_text_is_in_name(at[1]);
}

static stbc_status parse_number(parser *in, stbc_form *value)
{
    double number;
    const char *end = stbc_decimal_read(in->at, &number);
    if (is_lone_letter(end, "eE") && end[1] != '^')
        return stbc_fail(in->error, STBC_ERROR_INPUT, "a number lacks its exponent");
    if (!isfinite(number))
        return stbc_fail(in->error, STBC_ERROR_INPUT, "%.*s is too large",
                         (int)fmin(40, (double)(end - in->at)), in->at);
    *value = (stbc_form){.constant = number};
    in->at = end;
    return STBC_OK;
}

static bool at_number(parser *in)
{
    return peek(in) && stbc_decimal_starts(in->at);
}

static stbc_status parse_real_or_imaginary(parser *in, stbc_form *value)
{
    const stbc_status status = parse_number(in, value);
    const bool is_factor = in->scope->in_mathematica && in->scope->in_pasted_code; /* 1/2I */
    if (status == STBC_OK && is_lone_letter(in->at, is_factor ? "ij" : "ijIJ")) {
        value->constant = stbc_cartesian(0, creal(value->constant));
        in->at++;
    }
    return status;
}

static stbc_status parse_call(parser *in, const stbc_form_function *function, stbc_form *value)
{
    /* A pasted root sign needs no brackets; cos 2 x would be ambiguous. */
    if (!stbc_text_is_one_of(peek(in), "([{") && function != stbc_form_function_named("sqrt"))
        return stbc_fail(in->error, STBC_ERROR_INPUT, "%s needs its argument in parentheses",
                         function->name);
    /* The j of sqrt 3j stands outside the root. */
    const stbc_status status = at_number(in) ? parse_number(in, value) : parse_atom(in, value);
    if (status != STBC_OK)
        return status;
    if (function->apply == cexp)
        stbc_scope_watch_angle(in->scope, cimag(value->constant));
    else if (function->apply == ccos || function->apply == csin || function->apply == ctan)
        stbc_scope_watch_angle(in->scope, creal(value->constant));
    return stbc_form_apply(function, value, in->error);
}

static stbc_status parse_name(parser *in, stbc_form *value)
{
    char name[STBC_LONGEST_NAME + 1];
    in->at = stbc_name_read(in->at, in->scope, name);
    if (stbc_form_function_named(name))
        return parse_call(in, stbc_form_function_named(name), value);
    const bool joined = stbc_decimal_starts(in->at) || in->depth > 1; /* 1 + j2, or e^(j 2 pi) */
    const stbc_status status =
        stbc_scope_look_up(in->scope, name, peek(in) == '(', value, in->error);
    if (joined && is_lone_letter(name, "ij"))
        in->end_of_unit = in->at;
    in->met_symbol |= status == STBC_OK && value->symbols;
    return in->scouting && in->met_symbol ? STBC_ERROR_INPUT : status;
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

/* At a star after a symbol: it conjugates where it cannot multiply, as in s1* - 2 s2. */
static bool star_conjugates(const parser *in)
{
    stbc_scope scope = *in->scope;
    parser scout = {.at = in->at + 1, .scope = &scope, .depth = in->depth, .scouting = true};
    const char next = peek(&scout);
    if (!stbc_text_is_one_of(next, "+-"))
        return !next || (stbc_text_is_one_of(next, ")]}/*") && in->at[1] != '*');
    stbc_form ignored;
    parse_product(&scout, &ignored);
    return scout.met_symbol;
}

/* Once a bare star conjugates, the one of a* s1 might too. */
static stbc_status parse_star(parser *in, stbc_form *value, bool *found)
{
    stbc_scope *scope = in->scope;
    *found = value->symbols && star_conjugates(in);
    scope->bare_star |= *found;
    scope->loose_star |= !*found && in->at[-1] != ' ' && in->at[1] == ' ' &&
                         (value->symbols || cimag(value->constant) != 0);
    if (scope->bare_star && scope->loose_star)
        return stbc_fail(in->error, STBC_ERROR_INPUT,
                         "where s1* is a conjugate, a* b is ambiguous: write a*b or conj(a)*b");
    in->at += *found;
    return *found ? stbc_form_conjugate(value, in->error) : STBC_OK;
}

static stbc_status parse_suffix(parser *in, stbc_form *value, bool *found)
{
    static const char *const suffixes[][2] = {
        {"^*", "conj"},           {"^{*}", "conj"}, {"'", "conj"},   {".conj()", "conj"},
        {".conjugate()", "conj"}, {".real", "re"},  {".imag", "im"},
    };
    if (peek(in) == '*')
        return parse_star(in, value, found);
    if (peek(in) == '\'' && !value->symbols)
        return stbc_fail(in->error, STBC_ERROR_INPUT,
                         "a prime or a bar on a constant need not be the complex conjugate: write "
                         "conj(a), or define another name in let");
    for (size_t i = 0; i < STBC_COUNT(suffixes); i++)
        if ((*found = accept(in, suffixes[i][0])))
            return stbc_form_apply(stbc_form_function_named(suffixes[i][1]), value, in->error);
    return STBC_OK;
}

static stbc_status parse_power(parser *in, stbc_form *value)
{
    stbc_status status = parse_atom(in, value);
    for (bool found = true; status == STBC_OK && found;)
        status = parse_suffix(in, value, &found);
    if (status != STBC_OK || !(accept(in, "^") || accept(in, "**")))
        return status;
    stbc_form exponent;
    const bool bracketed = stbc_text_is_one_of(peek(in), "([{");
    status = descend(in, parse_signed, &exponent);
    in->end_of_exponent = bracketed ? NULL : in->at;
    if (status != STBC_OK)
        return status;
    if (value->constant == M_E)
        stbc_scope_watch_angle(in->scope, cimag(exponent.constant));
    return stbc_form_combine(value, '^', &exponent, in->error);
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

/* As in s_1(2), for the second symbol of a first stream. */
static bool at_index(const parser *in)
{
    const size_t digits = strspn(in->at + 1, "0123456789");
    return in->scope->in_pasted_code && digits > 0 && stbc_text_is_one_of(in->at[0], "([") &&
           stbc_text_is_one_of(in->at[1 + digits], ")]");
}

static stbc_status parse_product(parser *in, stbc_form *value)
{
    stbc_status status = parse_signed(in, value);
    for (char operation = '*'; status == STBC_OK;) {
        const char c = peek(in);
        if (c == '*' || c == '/')
            operation = *in->at++;
        else if (!stbc_text_is_letter(c) && !stbc_text_is_one_of(c, "([{") &&
                 !(in->at == in->end_of_unit && at_number(in)))
            break;
        else if (value->symbols && at_index(in))
            return stbc_fail(in->error, STBC_ERROR_INPUT,
                             "\"%.8s\" after a symbol could be an index or a factor: give each "
                             "symbol one number, or write * before a factor",
                             in->at);
        else if (in->scope->in_mathematica)
            operation = '*';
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

static stbc_status parse_all(parser *in, stbc_form *value)
{
    const stbc_status status = parse_sum(in, value);
    if (status != STBC_OK || !peek(in))
        return status;
    if (in->at[0] == ',' && stbc_text_is_digit(in->at[1]))
        return stbc_fail(in->error, STBC_ERROR_INPUT, "write decimals with a point, not a comma");
    return expected(in, "an operator");
}

stbc_status stbc_expression_evaluate(const char *text, stbc_scope *scope, stbc_form *value,
                                     stbc_error *error)
{
    if (strlen(text) > STBC_MAX_VALUE_BYTES)
        return stbc_fail(error, STBC_ERROR_INPUT, "it is longer than the limit of %d bytes",
                         STBC_MAX_VALUE_BYTES);
    char *plain = stbc_text_plain(text);
    int line;
    stbc_status status =
        plain ? stbc_latex_translate(&plain, &line, error) : stbc_out_of_memory(error);
    if (status == STBC_OK)
        status = parse_all(&(parser){.at = plain, .scope = scope, .error = error}, value);
    free(plain);
    return status;
}

stbc_status stbc_expression_constant(const char *text, stbc_complex *value, stbc_error *error)
{
    stbc_form form;
    const stbc_status status = stbc_expression_evaluate(text, &(stbc_scope){0}, &form, error);
    if (status == STBC_OK)
        *value = form.constant;
    return status;
}

#include "notation/series.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "notation/entry.h"
#include "notation/expression.h"
#include "notation/text.h"

enum { MOST_ARGUMENTS = 3 };

/* Of a step, for the rounding in a range that is meant to land on its end. */
static const double slack = 1e-9;

typedef enum { COLONS, LINSPACE, LOGSPACE, ARANGE, MATHEMATICA } manner;

/* How the range is written, and where its arguments start. */
static manner find_manner(const char *text, const char **arguments)
{
    static const struct {
        const char *call;
        manner kind;
    } calls[] = {{"linspace(", LINSPACE},
                 {"logspace(", LOGSPACE},
                 {"arange(", ARANGE},
                 {"range(", ARANGE},
                 {"Range[", MATHEMATICA}};
    *arguments = text += strspn(text, " ");
    text = stbc_text_after_module(text);
    for (size_t i = 0; i < STBC_COUNT(calls); i++)
        if (strncmp(text, calls[i].call, strlen(calls[i].call)) == 0) {
            *arguments = text + strlen(calls[i].call);
            return calls[i].kind;
        }
    return COLONS;
}

/* The bracket that closes one which opened before `at`, or else the end. */
static const char *closer(const char *at)
{
    for (int depth = 1; *at; at++)
        if ((depth += stbc_text_is_one_of(*at, "([") - stbc_text_is_one_of(*at, ")]")) == 0)
            break;
    return at;
}

/* As in pi/180*(0:5:90) and pi*linspace(0, 1, 5). Without a factor, the text itself. */
static const char *after_factor(const char *text)
{
    for (const char *at = text, *start; *at && *at != ':'; at++) {
        if (stbc_text_is_one_of(*at, "([") && !*(at = closer(at + 1)))
            break;
        if (*at == '*' && (find_manner(at + 1, &start) != COLONS ||
                           (stbc_text_is_one_of(*start, "([") &&
                            memchr(start, ':', (size_t)(closer(start + 1) - start)))))
            return at + 1;
    }
    return text;
}

bool stbc_series_is_written(const char *text)
{
    const char *arguments;
    return find_manner(after_factor(text), &arguments) != COLONS || strchr(text, ':');
}

stbc_status stbc_series_between(double from, double to, double step, stbc_series *series,
                                stbc_error *error)
{
    if (step == 0 || (to - from) / step < 0)
        return stbc_fail(error, STBC_ERROR_INPUT, "a step of %g never leads from %g to %g", step,
                         from, to);
    *series = (stbc_series){from, step, .count = floor((to - from) / step + slack) + 1};
    return STBC_OK;
}

static stbc_status read_argument(const char *text, bool last, double *number, stbc_error *error)
{
    text += strspn(text, " ");
    if (last && strchr(text, '=') &&
        (stbc_text_starts_with(text, "num") || stbc_text_starts_with(text, "step")))
        text = strchr(text, '=') + 1;
    stbc_complex value = 0;
    const stbc_status status = stbc_expression_constant(text, &value, error);
    *number = creal(value) + 0.0;
    if (status == STBC_OK && cimag(value) != 0)
        return stbc_fail(error, STBC_ERROR_INPUT, "a range is real");
    return status;
}

/* Cuts up the text. */
static stbc_status read_arguments(char *text, char separator, double numbers[MOST_ARGUMENTS],
                                  int *count, stbc_error *error)
{
    stbc_status status = STBC_OK;
    for (*count = 0; status == STBC_OK && text; ++*count) {
        if (*count == MOST_ARGUMENTS)
            return stbc_fail(error, STBC_ERROR_INPUT, "a range has at most three numbers");
        char *next = strchr(text, separator);
        if (next)
            *next++ = '\0';
        status = read_argument(text, *count == MOST_ARGUMENTS - 1, &numbers[*count], error);
        text = next;
    }
    return status;
}

static stbc_status divide(const double *numbers, int count, bool logarithmic, stbc_series *series,
                          stbc_error *error)
{
    if (count != 3 || numbers[2] < 2 || numbers[2] != floor(numbers[2]))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "it takes the first number, the last, and how many, from 2 on");
    *series = (stbc_series){numbers[0], (numbers[1] - numbers[0]) / (numbers[2] - 1), numbers[2],
                            logarithmic};
    return isfinite(series->step) ? STBC_OK : stbc_fail(error, STBC_ERROR_INPUT, "it is too wide");
}

static stbc_status step_through(manner kind, const double *numbers, int count, stbc_series *series,
                                stbc_error *error)
{
    const bool step_in_middle = kind == COLONS && count == 3;
    const double from = count > 1 ? numbers[0] : kind == MATHEMATICA;
    const double to = numbers[step_in_middle ? 2 : count > 1];
    const double step = count < 3 ? 1 : numbers[step_in_middle ? 1 : 2];
    const stbc_status status = stbc_series_between(from, to, step, series, error);
    if (status != STBC_OK)
        return status;
    if (count == 3 && series->count == 1 && from != to)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "its first step of %g passes the end; the order is %s", step,
                         step_in_middle ? "from:step:to" : "from, to, step");
    if (kind == ARANGE && (series->count = ceil((to - from) / step - slack)) < 1)
        return stbc_fail(error, STBC_ERROR_INPUT, "it is empty, since it leaves out its end");
    return STBC_OK;
}

static stbc_status read_enclosed(manner kind, const char *start, const char *end,
                                 stbc_series *series, stbc_error *error)
{
    char *copy = strndup(start, (size_t)(end - start));
    if (!copy)
        return stbc_out_of_memory(error);
    double numbers[MOST_ARGUMENTS] = {0};
    int count = 0;
    const stbc_status status =
        read_arguments(copy, kind == COLONS ? ':' : ',', numbers, &count, error);
    free(copy);
    if (status != STBC_OK)
        return status;
    if (kind == LINSPACE || kind == LOGSPACE)
        return divide(numbers, count, kind == LOGSPACE, series, error);
    return step_through(kind, numbers, count, series, error);
}

static stbc_status apply_factor(const char *text, const char *end, bool before, stbc_series *series,
                                stbc_error *error)
{
    stbc_form factor = {.constant = 1};
    text = stbc_text_after_blanks(text);
    if (text >= end)
        return STBC_OK;
    if (stbc_entry_read_factor(&factor, text, end, before, &(stbc_scope){0}, error))
        return STBC_ERROR_INPUT;
    if (cimag(factor.constant) != 0 || series->logarithmic)
        return stbc_fail(error, STBC_ERROR_INPUT, "it cannot take the factor %.*s",
                         (int)fmin(40, (double)(end - text)), text);
    series->from *= creal(factor.constant);
    series->step *= creal(factor.constant);
    return STBC_OK;
}

stbc_status stbc_series_read(const char *text, stbc_series *series, stbc_error *error)
{
    const char *start, *range = after_factor(text);
    const manner kind = find_manner(range, &start);
    const bool bracketed = kind == COLONS && stbc_text_is_one_of(*start, "([") &&
                           closer(start + 1) > start + strcspn(start, ":");
    if (kind == COLONS && !bracketed)
        return read_enclosed(kind, start, start + strlen(start), series, error);
    start += bracketed;
    const char *end = closer(start);
    if (!*end)
        return stbc_fail(error, STBC_ERROR_INPUT, "its bracket is never closed");
    stbc_status status = read_enclosed(kind, start, end, series, error);
    if (status == STBC_OK)
        status = apply_factor(text, range, true, series, error);
    end += end[1] == '\'' && !end[2]; /* a column has the same numbers */
    return status == STBC_OK ? apply_factor(end + 1, end + strlen(end), false, series, error)
                             : status;
}

/* Rounds to 14 digits of `magnitude`, so that three steps of 0.1 give the number typed as 0.3. */
static double round_decimal(double value, double magnitude)
{
    const double digits = 13 - floor(log10(magnitude));
    if (!(digits >= 0 && digits <= 22)) /* the powers of ten that a double holds exactly */
        return value;
    return round(value * pow(10, digits)) / pow(10, digits) + 0.0;
}

double stbc_series_at(const stbc_series *series, int index)
{
    const double way = index * series->step;
    const double number = round_decimal(series->from + way, fmax(fabs(series->from), fabs(way)));
    return series->logarithmic ? round_decimal(pow(10, number), pow(10, number)) : number;
}

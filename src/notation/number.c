#include "notation/number.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "notation/expression.h"
#include "notation/series.h"
#include "notation/text.h"

static bool ends_literal(const char *at)
{
    at += strspn(at, "Ll"); /* the mark of a 64-bit integer */
    return !at[strspn(at, " ")];
}

/* Multiplies by 10^exponent, for an exponent of at least 0. */
static bool scale_up(uint64_t *number, long exponent)
{
    for (; *number && exponent > 0; exponent--)
        if (__builtin_mul_overflow(*number, 10, number))
            return false;
    return true;
}

stbc_literal stbc_number_exact(const char *at, uint64_t *number)
{
    char *end;
    at += strspn(at, " +");
    if (at[0] == '0' && stbc_text_is_one_of(at[1], "xX")) {
        errno = 0;
        *number = strtoull(at, &end, 16);
        return !ends_literal(end) ? STBC_NO_LITERAL : errno ? STBC_TOO_LARGE : STBC_WHOLE;
    }
    if (!stbc_text_is_digit(*at))
        return STBC_NO_LITERAL;
    long zeros = 0, exponent = 0; /* the value is *number x 10^(zeros + exponent) */
    bool fits = true, fraction = false;
    for (*number = 0;; at++) {
        if (*at == '.' && !fraction) {
            fraction = true;
        } else if (stbc_text_is_digit(*at)) {
            exponent -= fraction;
            zeros++;
            if (*at == '0')
                continue;
            fits = fits && scale_up(number, zeros) &&
                   !__builtin_add_overflow(*number, (uint64_t)(*at - '0'), number);
            zeros = 0;
        } else if (*at != '_' || !stbc_text_is_digit(at[1])) {
            break;
        }
    }
    if (stbc_text_is_one_of(*at, "eE") &&
        stbc_text_is_digit(at[1 + stbc_text_is_one_of(at[1], "+-")])) {
        exponent += (long)fmax(-1e6, fmin(1e6, (double)strtol(at + 1, &end, 10)));
        at = end;
    }
    if (!ends_literal(at))
        return STBC_NO_LITERAL;
    if (*number && zeros + exponent < 0)
        return STBC_FRACTIONAL;
    return fits && scale_up(number, zeros + exponent) ? STBC_WHOLE : STBC_TOO_LARGE;
}

/* 0-20 is a range or a pasted power of ten, and hardly ever a difference. Nor is 0-2-20. */
static bool is_hyphenated(const char *text)
{
    for (int numbers = 1;; numbers++) {
        text += strspn(text, " ");
        text += stbc_text_is_one_of(*text, "+-");
        if (!stbc_decimal_starts(text))
            return false;
        double ignored;
        const char *end = stbc_decimal_read(text, &ignored);
        text = end + strspn(end, " ");
        if (*text++ != '-')
            return numbers > 1 && ends_literal(end);
    }
}

stbc_status stbc_number_read(const char *text, stbc_complex *number, stbc_error *error)
{
    uint64_t whole;
    if (stbc_number_exact(text, &whole) == STBC_WHOLE) {
        *number = (double)whole;
        return STBC_OK;
    }
    if (is_hyphenated(text))
        return stbc_fail(error, STBC_ERROR_INPUT, "write a range as 0:2:20 and a power as 1e-6");
    if (stbc_series_is_written(text))
        return stbc_fail(error, STBC_ERROR_INPUT, "a range cannot stand here");
    return stbc_expression_constant(text, number, error);
}

void stbc_number_write(double value, char text[STBC_NUMBER_SIZE])
{
    for (int digits = 15; digits <= 17; digits++) {
        stbc_decimal_write(isnan(value) ? fabs(value) : value, digits, text);
        double size;
        stbc_decimal_read(text + (text[0] == '-'), &size);
        if (size == fabs(value))
            return;
    }
}

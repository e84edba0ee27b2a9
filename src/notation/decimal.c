#include "notation/decimal.h"

#include <stdlib.h>

#include "notation/limits.h"
#include "notation/text.h"

enum { LARGEST_EXPONENT = 1000000 };

bool stbc_decimal_starts(const char *at)
{
    return stbc_text_is_digit(at[at[0] == '.']);
}

static bool continues_digits(const char *at)
{
    return stbc_text_is_digit(at[at[0] == '_']);
}

/* Adds the exponent, if one stands at `at`, and gives its end. */
static const char *read_exponent(const char *at, long *exponent)
{
    const char *sign = strncmp(at, "*^", 2) == 0 ? at + 2 : at + stbc_text_is_one_of(*at, "eE");
    const char *digit = sign + stbc_text_is_one_of(*sign, "+-");
    if (sign == at || !stbc_text_is_digit(*digit))
        return at;
    long size = 0;
    for (; continues_digits(digit); digit++)
        if (*digit != '_' && size < LARGEST_EXPONENT)
            size = 10 * size + (*digit - '0');
    *exponent += *sign == '-' ? -size : size;
    return digit;
}

/* strtod() is given 1.5 as 15e-1, which every locale reads alike. */
const char *stbc_decimal_read(const char *at, double *number)
{
    char digits[STBC_MAX_VALUE_BYTES + STBC_NUMBER_SIZE];
    size_t length = 0;
    long exponent = 0;
    for (bool fraction = false;
         length < STBC_MAX_VALUE_BYTES && (continues_digits(at) || (*at == '.' && !fraction));
         at++) {
        fraction |= *at == '.';
        if (stbc_text_is_digit(*at)) {
            digits[length++] = *at;
            exponent -= fraction;
        }
    }
    if (*at == '`')
        at += strspn(at, "`0123456789.");
    at = read_exponent(at, &exponent);
    snprintf(digits + length, STBC_NUMBER_SIZE, "e%ld", exponent);
    *number = strtod(digits, NULL);
    return at;
}

void stbc_decimal_write(double value, int digits, char text[STBC_NUMBER_SIZE])
{
    snprintf(text, STBC_NUMBER_SIZE, "%.*g", digits, value);
    char *point = text + strspn(text, "0123456789+-einfa");
    if (!*point)
        return;
    const char *fraction = point + strcspn(point, "0123456789");
    memmove(point + 1, fraction, strlen(fraction) + 1);
    *point = '.';
}

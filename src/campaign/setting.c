#include "campaign/setting.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "campaign/expression.h"
#include "campaign/text.h"

const char *setting_key(const setting *value)
{
    while (!config_setting_name(value))
        value = config_setting_parent(value);
    return config_setting_name(value);
}

setting *setting_member(const setting *group, const char *key)
{
    if (!config_setting_is_group(group))
        return NULL;
    setting *member = config_setting_get_member(group, key);
    for (int i = 0; !member && i < config_setting_length(group); i++)
        if (stbc_names_match(config_setting_name(setting_at(group, i)), key))
            member = setting_at(group, i);
    return member;
}

stbc_status setting_members(const setting *group, const char *const *keys, size_t count,
                            const setting **members, stbc_error *error)
{
    for (size_t k = 0; k < count; k++)
        members[k] = NULL;
    if (!config_setting_is_group(group))
        return setting_fail(group, error, "%s must be a group such as { %s = ...; }",
                            setting_key(group), keys[0]);
    for (int i = 0; i < config_setting_length(group); i++) {
        const setting *member = setting_at(group, i);
        size_t k;
        const stbc_status status =
            stbc_name_lookup("key", config_setting_name(member), keys, count, &k, error);
        if (status != STBC_OK)
            return setting_blame(member, status, error);
        if (members[k])
            return setting_fail(member, error, "%s is set twice", keys[k]);
        members[k] = member;
    }
    return STBC_OK;
}

stbc_status setting_text(const setting *value, const char **text, stbc_error *error)
{
    *text = config_setting_get_string(value);
    if (!*text)
        return setting_fail(value, error, "%s takes a single value here, not a %s",
                            setting_key(value), config_setting_is_group(value) ? "group" : "list");
    if (!(*text)[strspn(*text, " ")])
        return setting_fail(value, error, "%s is empty", setting_key(value));
    return STBC_OK;
}

stbc_status setting_plain(const setting *value, char **text, stbc_error *error)
{
    const char *typed;
    const stbc_status status = setting_text(value, &typed, error);
    *text = status == STBC_OK ? text_plain(typed) : NULL;
    return status == STBC_OK && !*text ? stbc_out_of_memory(error) : status;
}

stbc_status setting_own_name(const setting *value, const char **name, stbc_error *error)
{
    const stbc_status status = setting_text(value, name, error);
    if (status == STBC_OK && strlen(*name) >= STBC_NAME_SIZE)
        return setting_fail(value, error, "the name is longer than the limit of %d bytes",
                            STBC_NAME_SIZE - 1);
    return status;
}

stbc_status setting_choice(const setting *value, const char *const *names, size_t count,
                           size_t *index, stbc_error *error)
{
    char *name;
    stbc_status status = setting_plain(value, &name, error);
    if (status == STBC_OK)
        status = setting_blame(
            value, stbc_name_lookup(setting_key(value), name, names, count, index, error), error);
    free(name);
    return status;
}

typedef enum { WHOLE, FRACTIONAL, TOO_LARGE, NO_LITERAL } literal_kind;

static bool ends_literal(const char *at)
{
    at += strspn(at, "Ll"); /* libconfig's mark of a 64-bit integer */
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

/* Reads 12, 1_000, 0xff, 2.0 and 1.5e10 without the rounding of a double. */
static literal_kind read_literal(const char *at, uint64_t *number)
{
    char *end;
    at += strspn(at, " +");
    if (at[0] == '0' && text_is_one_of(at[1], "xX")) {
        errno = 0;
        *number = strtoull(at, &end, 16);
        return !ends_literal(end) ? NO_LITERAL : errno ? TOO_LARGE : WHOLE;
    }
    if (!text_is_digit(*at))
        return NO_LITERAL;
    long zeros = 0, exponent = 0; /* the value is *number x 10^(zeros + exponent) */
    bool fits = true, fraction = false;
    for (*number = 0;; at++) {
        if (*at == '.' && !fraction) {
            fraction = true;
        } else if (text_is_digit(*at)) {
            exponent -= fraction;
            zeros++;
            if (*at == '0')
                continue;
            fits = fits && scale_up(number, zeros) &&
                   !__builtin_add_overflow(*number, (uint64_t)(*at - '0'), number);
            zeros = 0;
        } else if (*at != '_' || !text_is_digit(at[1])) {
            break;
        }
    }
    if (text_is_one_of(*at, "eE") && text_is_digit(at[1 + text_is_one_of(at[1], "+-")])) {
        exponent += (long)fmax(-1e6, fmin(1e6, (double)strtol(at + 1, &end, 10)));
        at = end;
    }
    if (!ends_literal(at))
        return NO_LITERAL;
    if (*number && zeros + exponent < 0)
        return FRACTIONAL;
    return fits && scale_up(number, zeros + exponent) ? WHOLE : TOO_LARGE;
}

/* 0-20 is a range or a pasted power of ten, and hardly ever a difference. Nor is 0-2-20. */
static bool is_hyphenated(const char *text)
{
    for (int numbers = 1;; numbers++) {
        char *end;
        strtod(text, &end);
        if (end == text)
            return false;
        text = end + strspn(end, " ");
        if (*text++ != '-')
            return numbers > 1 && ends_literal(end);
    }
}

static stbc_status evaluate(const char *text, stbc_complex *number, stbc_error *error)
{
    uint64_t whole;
    if (read_literal(text, &whole) == WHOLE) {
        *number = (double)whole;
        return STBC_OK;
    }
    if (is_hyphenated(text) || strchr(text, ':'))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "write a range as { from = 0; to = 20; step = 2; } and a power as 1e-6");
    return expression_constant(text, number, error);
}

stbc_status setting_complex(const setting *value, stbc_complex *number, stbc_error *error)
{
    char *text;
    stbc_status status = setting_plain(value, &text, error);
    if (status == STBC_OK && (status = evaluate(text, number, error)) != STBC_OK) {
        stbc_error_prefix(error, "%s needs a number, not \"%.80s\": ", setting_key(value), text);
        origin_prefix(setting_origin(value), error);
    }
    free(text);
    return status;
}

stbc_status setting_real(const setting *value, double *number, stbc_error *error)
{
    stbc_complex z = 0;
    const stbc_status status = setting_complex(value, &z, error);
    if (status == STBC_OK && cimag(z) != 0)
        return setting_fail(value, error, "%s must be real, not %.80s", setting_key(value),
                            config_setting_get_string(value));
    *number = creal(z) + 0.0; /* never -0 */
    return status;
}

stbc_status setting_integer(const setting *value, uint64_t least, uint64_t most, uint64_t *number,
                            stbc_error *error)
{
    char *text;
    stbc_status status = setting_plain(value, &text, error);
    if (status != STBC_OK)
        return status;
    literal_kind kind = read_literal(text, number);
    double real;
    if (kind == NO_LITERAL && (status = setting_real(value, &real, error)) == STBC_OK &&
        real >= 0 && real <= 0x1p53 && real == floor(real)) {
        *number = (uint64_t)real;
        kind = WHOLE;
    }
    if (status == STBC_OK && (kind != WHOLE || *number < least || *number > most))
        status = setting_fail(
            value, error, "%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not %.80s",
            setting_key(value), least, most, text);
    free(text);
    return status;
}

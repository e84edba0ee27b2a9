#include "link/settings.h"

#include <stdio.h>
#include <string.h>

#include "base/append.h"
#include "base/error.h"
#include "notation/number.h"

const stbc_setting *stbc_setting_named(const char *name)
{
    STBC_EACH_SETTING (row)
        if (strcmp(row->name, name) == 0)
            return row;
    return NULL;
}

bool stbc_setting_is_in(const stbc_setting *row, const char *group)
{
    return row->group && strcmp(row->group, group) == 0;
}

static bool is_integer(const stbc_setting *row)
{
    return row->type == STBC_SETTING_CHOICE || row->type == STBC_SETTING_COUNT;
}

int stbc_setting_size(const stbc_setting *row, const stbc_link *link)
{
    if (row->type != STBC_SETTING_PER_ANTENNA)
        return row->type != STBC_SETTING_MATRIX;
    return link->code ? link->code->tx_antennas : STBC_MAX_TX;
}

double stbc_setting_get(const stbc_setting *row, const stbc_link *link, int index)
{
    const void *member = (const char *)link + row->offset;
    return is_integer(row) ? ((const int *)member)[index] : ((const double *)member)[index];
}

void stbc_setting_put(const stbc_setting *row, stbc_link *link, int index, double value)
{
    void *member = (char *)link + row->offset;
    if (is_integer(row))
        ((int *)member)[index] = (int)value;
    else
        ((double *)member)[index] = value;
}

stbc_antenna_matrix *stbc_setting_matrix(const stbc_setting *row, const stbc_link *link)
{
    return (stbc_antenna_matrix *)((const char *)link + row->offset);
}

stbc_link stbc_link_defaults(void)
{
    stbc_link link = {0};
    STBC_EACH_SETTING (row)
        for (int i = 0; i < stbc_setting_size(row, &link); i++)
            stbc_setting_put(row, &link, i, row->initial);
    return link;
}

bool stbc_setting_applies(const stbc_setting *row, const stbc_link *link)
{
    return !row->needs.name ||
           row->needs.choices >>
                   (int)stbc_setting_get(stbc_setting_named(row->needs.name), link, 0) &
               1;
}

bool stbc_setting_is_default(const stbc_setting *row, const stbc_link *link)
{
    for (int i = 0; stbc_setting_applies(row, link) && i < stbc_setting_size(row, link); i++)
        if (stbc_setting_get(row, link, i) != row->initial)
            return false;
    return row->type != STBC_SETTING_MATRIX || stbc_setting_matrix(row, link)->rows == 0;
}

stbc_status stbc_setting_check_range(const stbc_setting *row, double value, stbc_error *error)
{
    if (value >= row->least && value <= row->most)
        return STBC_OK;
    return stbc_fail(error, STBC_ERROR_INPUT, "%s must be from %g to %g, not %g; it is %s",
                     row->name, row->least, row->most, value, row->help);
}

stbc_status stbc_setting_check_needs(const stbc_setting *row, const stbc_link *link,
                                     stbc_error *error)
{
    /* A key of the top level is also read alone, without the one that it needs, or a code. */
    if (stbc_setting_applies(row, link) || (!row->group && !link->code))
        return STBC_OK;
    const stbc_setting *other = stbc_setting_named(row->needs.name);
    const int chosen = (int)stbc_setting_get(other, link, 0);
    return stbc_fail(error, STBC_ERROR_INPUT, "%s has no effect on %s; set %s = \"%s\"", row->name,
                     other->choices[chosen], other->name,
                     other->choices[__builtin_ctz(row->needs.choices)]);
}

static bool is_shown(const stbc_setting *row, const stbc_link *link)
{
    if (row->needs.always_shown)
        return stbc_setting_applies(row, link);
    return (row->fixed_place && is_integer(row)) || !stbc_setting_is_default(row, link);
}

/* A correlation with one coefficient goes by that, and any other matrix by a hash. */
static void describe_matrix(const stbc_setting *row, const stbc_link *link,
                            char text[STBC_SETTING_TEXT_SIZE])
{
    stbc_complex r;
    if (stbc_correlation_is_exponential(stbc_setting_matrix(row, link), &r) && cimag(r) != 0)
        stbc_append(text, STBC_SETTING_TEXT_SIZE, "=%.10g%+.10gj", creal(r), cimag(r));
    else
        stbc_append(text, STBC_SETTING_TEXT_SIZE, "=#%08x",
                    (unsigned)(stbc_setting_fingerprint(row, link) >> 32));
}

void stbc_setting_describe(const stbc_setting *row, const stbc_link *link, bool exact,
                           char text[STBC_SETTING_TEXT_SIZE])
{
    text[0] = '\0';
    if (!is_shown(row, link))
        return;
    if (row->type == STBC_SETTING_CHOICE) {
        stbc_append(text, STBC_SETTING_TEXT_SIZE, "%s",
                    row->choices[(int)stbc_setting_get(row, link, 0)]);
        return;
    }
    stbc_append(text, STBC_SETTING_TEXT_SIZE, "%s", row->short_name ? row->short_name : row->name);
    if (row->type == STBC_SETTING_MATRIX)
        describe_matrix(row, link, text);
    for (int i = 0; i < stbc_setting_size(row, link); i++) {
        char number[STBC_NUMBER_SIZE];
        if (exact)
            stbc_number_write(stbc_setting_get(row, link, i), number);
        else
            snprintf(number, sizeof number, "%.10g", stbc_setting_get(row, link, i));
        stbc_append(text, STBC_SETTING_TEXT_SIZE, "%c%s", i ? '/' : '=', number);
    }
}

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
    switch (row->type) {
    case STBC_SETTING_PER_ANTENNA:
        return link->code ? link->code->tx_antennas : STBC_MAX_TX;
    case STBC_SETTING_PER_TAP:
        return stbc_setting_taps(row, link)->count;
    default:
        return row->type != STBC_SETTING_MATRIX && row->type != STBC_SETTING_PARITY;
    }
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

stbc_tap_list *stbc_setting_taps(const stbc_setting *row, const stbc_link *link)
{
    return (stbc_tap_list *)((const char *)link + row->offset);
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
    if (row->type == STBC_SETTING_PER_TAP)
        return stbc_setting_size(row, link) == 0;
    if (row->type == STBC_SETTING_PARITY)
        return !link->outer.parity;
    return row->type != STBC_SETTING_MATRIX || stbc_setting_matrix(row, link)->rows == 0;
}

stbc_status stbc_setting_check_range(const stbc_setting *row, double value, stbc_error *error)
{
    if (value >= row->least && value <= row->most)
        return STBC_OK;
    return stbc_fail(error, STBC_ERROR_INPUT, "%s must be from %g to %g, not %g; it is %s",
                     row->name, row->least, row->most, value, row->help);
}

static const char *label_of(const stbc_setting *row)
{
    return row->short_name ? row->short_name : row->name;
}

stbc_status stbc_setting_check_needs(const stbc_setting *row, const stbc_link *link,
                                     stbc_error *error)
{
    /* A key of the top level is also read alone, without the one that it needs, or a code. */
    if (stbc_setting_applies(row, link) || (!row->group && !link->code))
        return STBC_OK;
    const stbc_setting *other = stbc_setting_named(row->needs.name);
    const int chosen = (int)stbc_setting_get(other, link, 0);
    const bool one_choice = (row->needs.choices & (row->needs.choices - 1)) == 0;
    if (strcmp(other->choices[chosen], "none") == 0 && one_choice)
        return stbc_fail(error, STBC_ERROR_INPUT, "%s has no effect unless %s = \"%s\"", row->name,
                         other->name, other->choices[__builtin_ctz(row->needs.choices)]);
    if (strcmp(other->choices[chosen], "none") == 0)
        return stbc_fail(error, STBC_ERROR_INPUT, "%s has no effect unless %s is set", row->name,
                         label_of(other));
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

/* What is one word: a choice, a named count, or a matrix. That goes by its coefficient if it is a
 * correlation that has one, and else by a hash. */
static bool describe_word(const stbc_setting *row, const stbc_link *link,
                          char text[STBC_SETTING_TEXT_SIZE])
{
    enum { SIZE = STBC_SETTING_TEXT_SIZE };
    stbc_complex r;
    if (row->type == STBC_SETTING_CHOICE)
        stbc_append(text, SIZE, "%s", row->choices[(int)stbc_setting_get(row, link, 0)]);
    else if (row->alias.name && stbc_setting_get(row, link, 0) == row->alias.choice)
        stbc_append(text, SIZE, "%s", row->alias.name);
    else if (row->type == STBC_SETTING_MATRIX &&
             stbc_correlation_is_exponential(stbc_setting_matrix(row, link), &r) && cimag(r) != 0)
        stbc_append(text, SIZE, "%.10g%+.10gj", creal(r), cimag(r));
    else if (stbc_setting_size(row, link) == 0)
        stbc_append(text, SIZE, "#%08x", (unsigned)(stbc_setting_fingerprint(row, link) >> 32));
    else
        return false;
    return true;
}

void stbc_setting_describe_value(const stbc_setting *row, const stbc_link *link, bool exact,
                                 char text[STBC_SETTING_TEXT_SIZE])
{
    text[0] = '\0';
    if (!stbc_setting_applies(row, link))
        return;
    if (row->type != STBC_SETTING_CHOICE || !row->fixed_place)
        stbc_append(text, STBC_SETTING_TEXT_SIZE, "%s=", label_of(row));
    if (describe_word(row, link, text))
        return;
    for (int i = 0; i < stbc_setting_size(row, link); i++) {
        char number[STBC_NUMBER_SIZE];
        if (exact)
            stbc_number_write(stbc_setting_get(row, link, i), number);
        else
            snprintf(number, sizeof number, "%.10g", stbc_setting_get(row, link, i));
        stbc_append(text, STBC_SETTING_TEXT_SIZE, "%s%s", i ? "/" : "", number);
    }
}

void stbc_setting_describe(const stbc_setting *row, const stbc_link *link, bool exact,
                           char text[STBC_SETTING_TEXT_SIZE])
{
    text[0] = '\0';
    if (is_shown(row, link))
        stbc_setting_describe_value(row, link, exact, text);
}

void stbc_settings_describe(const char *group, const stbc_link *link, char *text, size_t size)
{
    text[0] = '\0';
    STBC_EACH_SETTING (row) {
        if (!stbc_setting_is_in(row, group))
            continue;
        char words[STBC_SETTING_TEXT_SIZE];
        stbc_setting_describe(row, link, true, words);
        stbc_append(text, size, "%s%s", *text && *words ? " " : "", words);
    }
}

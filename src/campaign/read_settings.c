/* The settings that link/settings.h lists. */
#include <math.h>

#include "base/names.h"
#include "campaign/parts.h"

static stbc_status put_checked(const stbc_setting *row, const setting *value, int index,
                               double number, stbc_link *link, stbc_error *error)
{
    const stbc_status status = stbc_setting_check_range(row, number, error);
    if (status == STBC_OK)
        stbc_setting_put(row, link, index, number);
    return setting_blame(value, status, error);
}

static stbc_status read_values(const stbc_setting *row, const setting *list, stbc_link *link,
                               stbc_error *error)
{
    stbc_status status = STBC_OK;
    for (int i = 0; status == STBC_OK && i < config_setting_length(list); i++) {
        double number;
        status = setting_real(setting_at(list, i), &number, error);
        if (status == STBC_OK)
            status = put_checked(row, list, i, number, link, error);
    }
    return status;
}

static stbc_status read_per_antenna(const stbc_setting *row, const setting *list, stbc_link *link,
                                    stbc_error *error)
{
    const int count = config_setting_is_list(list) ? config_setting_length(list) : 0;
    if (count < 1 || count > STBC_MAX_TX)
        return setting_fail(list, error,
                            "%s must be a list of 1 to %d values, one per transmit antenna",
                            row->name, STBC_MAX_TX);
    if (link->code && count != link->code->tx_antennas)
        return setting_fail(list, error,
                            "%s has %d values, but code \"%s\" has %d transmit antennas", row->name,
                            count, link->code->name, link->code->tx_antennas);
    return read_values(row, list, link, error);
}

static stbc_status read_per_tap(const stbc_setting *row, const setting *list, stbc_link *link,
                                stbc_error *error)
{
    const int count = config_setting_is_list(list) ? config_setting_length(list) : 0;
    if (count < 1 || count > STBC_MAX_TAPS)
        return setting_fail(list, error, "%s must be a list of 1 to %d values, one per path",
                            row->name, STBC_MAX_TAPS);
    stbc_setting_taps(row, link)->count = count;
    return read_values(row, list, link, error);
}

static stbc_status read_whole(const stbc_setting *row, const setting *value, stbc_link *link,
                              stbc_error *error)
{
    const char *text = config_setting_get_string(value);
    if (text && row->alias.name && stbc_names_match(text, row->alias.name)) {
        stbc_setting_put(row, link, 0, row->alias.choice);
        return STBC_OK;
    }
    uint64_t count = 0;
    size_t index = 0;
    const bool is_choice = row->type == STBC_SETTING_CHOICE;
    const stbc_status status =
        is_choice
            ? setting_choice(value, row->choices, (size_t)row->most + 1, &index, error)
            : setting_integer(value, (uint64_t)row->least, (uint64_t)row->most, &count, error);
    if (status == STBC_OK)
        stbc_setting_put(row, link, 0, (double)(is_choice ? index : count));
    return status;
}

static stbc_status read_antenna_matrix(const setting *value, stbc_antenna_matrix *matrix,
                                       stbc_error *error)
{
    setting_numbers typed;
    const stbc_status status = setting_matrix(value, &typed, error);
    if (status != STBC_OK)
        return status;
    *matrix = (stbc_antenna_matrix){.rows = typed.rows, .columns = typed.columns};
    for (int i = 0; i < typed.rows; i++)
        for (int j = 0; j < typed.columns; j++)
            matrix->entries.at[i][j] = typed.at[i][j];
    return STBC_OK;
}

static stbc_status read_real(sweep *lists, const stbc_setting *row, const setting *value,
                             stbc_link *link, stbc_error *error)
{
    double number;
    const stbc_status status = sweep_number(lists, value, &number, error);
    return status == STBC_OK ? put_checked(row, value, 0, number, link, error) : status;
}

/* A real coefficient, or else a complex one or a matrix. A matrix that a real coefficient would
 * give becomes that coefficient, so that both ways to write it are one link. */
static stbc_status read_correlation(sweep *lists, const stbc_setting *row, const setting *value,
                                    stbc_link *link, stbc_error *error)
{
    stbc_antenna_matrix *matrix = stbc_setting_matrix(stbc_setting_named(row->as_matrix), link);
    const int tx = link->code ? link->code->tx_antennas : 1;
    const int antennas = matrix == &link->channel.tx_correlation_matrix ? tx : link->rx_antennas;
    stbc_complex r = 0;
    stbc_error ignored;
    if (setting_is_matrix(value)) {
        const stbc_status status = read_antenna_matrix(value, matrix, error);
        if (status != STBC_OK || matrix->rows != antennas ||
            !stbc_correlation_is_exponential(matrix, &r) || cimag(r) != 0)
            return status;
        *matrix = (stbc_antenna_matrix){0};
        return put_checked(row, value, 0, creal(r) + 0.0, link, error);
    }
    if (!setting_is_text(value) || setting_complex(value, &r, &ignored) != STBC_OK || cimag(r) == 0)
        return read_real(lists, row, value, link, error);
    if (cabs(r) > 1 + 1e-15)
        return setting_fail(value, error, "%s must be at most 1 in size, not %g", row->name,
                            cabs(r));
    *matrix = stbc_correlation_of(r, antennas);
    return STBC_OK;
}

/* Whole numbers in a range, or in a group, are swept like other numbers. */
static stbc_status read_count(sweep *lists, const stbc_setting *row, const setting *value,
                              stbc_link *link, stbc_error *error)
{
    if (row->alias.name && setting_is_text(value) &&
        stbc_names_match(config_setting_get_string(value), row->alias.name))
        return put_checked(row, value, 0, row->alias.choice, link, error);
    double number;
    const stbc_status status = sweep_number(lists, value, &number, error);
    if (status == STBC_OK && (number != floor(number) || number < 0))
        return setting_fail(value, error, "%s must be a whole number, not %g", row->name, number);
    return status == STBC_OK ? put_checked(row, value, 0, number, link, error) : status;
}

/* Whether it lists values for several curves, and is not one matrix. */
static bool is_swept(const stbc_setting *row, const setting *value)
{
    if (!config_setting_is_list(value))
        return false;
    if (setting_is_matrix(value)) /* or a list of lists, of values per antenna or per path */
        return row->type == STBC_SETTING_PER_ANTENNA || row->type == STBC_SETTING_PER_TAP;
    if (row->type == STBC_SETTING_CHOICE || row->type == STBC_SETTING_PARITY || row->alias.name)
        return true;
    return row->as_matrix ||
           (config_setting_length(value) > 0 && setting_is_matrix(setting_at(value, 0)));
}

/* profile = { delays = ...; powers_db = ...; } stands for the own profile and the two rows after
 * it.
 */
static stbc_status read_own_profile(sweep *lists, const stbc_setting *row, const setting *group,
                                    stbc_link *link, stbc_error *error)
{
    const char *const keys[] = {row[1].name, row[2].name};
    const setting *members[STBC_COUNT(keys)];
    stbc_setting_put(row, link, 0, STBC_PROFILE_OWN);
    stbc_status status = setting_members(group, keys, STBC_COUNT(keys), members, error);
    for (size_t k = 0; status == STBC_OK && k < STBC_COUNT(keys); k++)
        if (members[k])
            status = read_row(lists, row + 1 + k, members[k], link, error);
    return status;
}

stbc_status read_row(sweep *lists, const stbc_setting *row, const setting *value, stbc_link *link,
                     stbc_error *error)
{
    stbc_status status = setting_blame(value, stbc_setting_check_needs(row, link, error), error);
    if (status == STBC_OK && is_swept(row, value))
        status = sweep_element(lists, value, &value, error);
    if (status != STBC_OK)
        return status;
    if (row->choices == stbc_profile_names && config_setting_is_group(value))
        return read_own_profile(lists, row, value, link, error);
    switch (row->type) {
    case STBC_SETTING_PER_TAP:
        return read_per_tap(row, value, link, error);
    case STBC_SETTING_PARITY:
        return read_parity(value, &link->outer, error);
    case STBC_SETTING_PER_ANTENNA:
        return read_per_antenna(row, value, link, error);
    case STBC_SETTING_MATRIX:
        return read_antenna_matrix(value, stbc_setting_matrix(row, link), error);
    case STBC_SETTING_REAL:
        return (row->as_matrix ? read_correlation : read_real)(lists, row, value, link, error);
    default:
        return row->type == STBC_SETTING_COUNT && (row->group || sweep_is_several(value))
                   ? read_count(lists, row, value, link, error)
                   : read_whole(row, value, link, error);
    }
}

size_t group_keys(const stbc_setting *first, const char *keys[STBC_MOST_SETTINGS])
{
    size_t count = 0;
    for (; stbc_setting_is_in(&first[count], first->group); count++)
        keys[count] = first[count].name;
    return count;
}

stbc_status read_setting(sweep *lists, const stbc_setting *first, const setting *value,
                         stbc_link *link, stbc_error *error)
{
    if (first->choices == stbc_outer_family_names)
        return read_outer_code(lists, first, value, link, error);
    if (!first->group || !config_setting_is_group(value))
        return read_row(lists, first, value, link, error);
    const char *keys[STBC_MOST_SETTINGS];
    const size_t count = group_keys(first, keys);
    const setting *members[STBC_MOST_SETTINGS];
    stbc_status status = setting_members(value, keys, count, members, error);
    for (size_t k = 0; status == STBC_OK && k < count; k++)
        if (members[k])
            status = read_row(lists, &first[k], members[k], link, error);
    return status;
}

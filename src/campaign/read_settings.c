/* The settings that link/settings.h lists. */
#include "campaign/parts.h"

static stbc_status put_checked(const stbc_setting *row, const setting *value, int index,
                               double number, stbc_link *link, stbc_error *error)
{
    stbc_setting_put(row, link, index, number);
    return setting_blame(value, stbc_setting_check_range(row, number, error), error);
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
    stbc_status status = STBC_OK;
    for (int i = 0; status == STBC_OK && i < count; i++) {
        double number;
        status = setting_real(setting_at(list, i), &number, error);
        if (status == STBC_OK)
            status = put_checked(row, list, i, number, link, error);
    }
    return status;
}

static stbc_status read_whole(const stbc_setting *row, const setting *value, stbc_link *link,
                              stbc_error *error)
{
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

static stbc_status read_row(sweep *lists, const stbc_setting *row, const setting *value,
                            stbc_link *link, stbc_error *error)
{
    stbc_status status = setting_blame(value, stbc_setting_check_needs(row, link, error), error);
    if (status != STBC_OK)
        return status;
    if (row->type == STBC_SETTING_PER_ANTENNA)
        return read_per_antenna(row, value, link, error);
    if (row->type != STBC_SETTING_REAL)
        return read_whole(row, value, link, error);
    double number;
    status = sweep_number(lists, value, &number, error);
    return status == STBC_OK ? put_checked(row, value, 0, number, link, error) : status;
}

stbc_status read_setting(sweep *lists, const stbc_setting *first, const setting *value,
                         stbc_link *link, stbc_error *error)
{
    if (!first->group || !config_setting_is_group(value))
        return read_row(lists, first, value, link, error);
    const char *keys[STBC_MOST_SETTINGS];
    size_t count = 0;
    for (; stbc_setting_is_in(&first[count], first->group); count++)
        keys[count] = first[count].name;
    const setting *members[STBC_MOST_SETTINGS];
    stbc_status status = setting_members(value, keys, count, members, error);
    for (size_t k = 0; status == STBC_OK && k < count; k++)
        if (members[k])
            status = read_row(lists, &first[k], members[k], link, error);
    return status;
}

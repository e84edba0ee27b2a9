#include "campaign/sweep.h"

#include <math.h>

bool sweep_advance(sweep *lists)
{
    while (lists->met > 0) {
        const int last = --lists->met;
        if (++lists->index[last] < lists->count[last]) {
            lists->met = 0;
            return true;
        }
        lists->index[last] = 0;
    }
    return false;
}

static stbc_status choose(sweep *lists, const setting *list, int count, int *index,
                          stbc_error *error)
{
    if (count == 0)
        return setting_fail(list, error, "%s is an empty list", setting_key(list));
    if (lists->met == SWEEP_MAX_LISTS)
        return setting_fail(list, error, "a curve sweeps more than the limit of %d lists",
                            SWEEP_MAX_LISTS);
    lists->count[lists->met] = count;
    *index = lists->index[lists->met++];
    return STBC_OK;
}

stbc_status sweep_element(sweep *lists, const setting *value, const setting **element,
                          stbc_error *error)
{
    *element = value;
    if (!config_setting_is_list(value))
        return STBC_OK;
    int index;
    const stbc_status status = choose(lists, value, config_setting_length(value), &index, error);
    if (status == STBC_OK)
        *element = setting_at(value, index);
    return status;
}

enum { FROM, TO, STEP, RANGE_KEYS };

static stbc_status read_range(const setting *group, double range[RANGE_KEYS], stbc_error *error)
{
    static const char *const keys[RANGE_KEYS] = {"from", "to", "step"};
    const setting *members[RANGE_KEYS];
    stbc_status status = setting_members(group, keys, RANGE_KEYS, members, error);
    for (int k = 0; status == STBC_OK && k < RANGE_KEYS; k++)
        status = members[k] ? setting_real(members[k], &range[k], error)
                            : setting_fail(group, error, "the range of %s lacks \"%s\"",
                                           setting_key(group), keys[k]);
    if (status == STBC_OK && (range[STEP] == 0 || (range[TO] - range[FROM]) / range[STEP] < 0))
        return setting_fail(members[STEP], error, "a step of %g never leads from %g to %g",
                            range[STEP], range[FROM], range[TO]);
    return status;
}

/* Rounds to 14 digits of `magnitude`, so that three steps of 0.1 give the number typed as 0.3. */
static double round_decimal(double value, double magnitude)
{
    const double digits = 13 - floor(log10(magnitude));
    if (!(digits >= 0 && digits <= 22)) /* the powers of ten that a double holds exactly */
        return value;
    return round(value * pow(10, digits)) / pow(10, digits) + 0.0;
}

static stbc_status range_number(sweep *lists, const setting *group, double *number,
                                stbc_error *error)
{
    double range[RANGE_KEYS];
    stbc_status status = read_range(group, range, error);
    if (status != STBC_OK)
        return status;
    const double count = floor((range[TO] - range[FROM]) / range[STEP] + 1e-9) + 1;
    if (!(count <= CAMPAIGN_MAX_POINTS))
        return setting_fail(group, error, "the range of %s has more than the limit of %d points",
                            setting_key(group), CAMPAIGN_MAX_POINTS);
    int index;
    status = choose(lists, group, (int)count, &index, error);
    if (status == STBC_OK)
        *number = round_decimal(range[FROM] + index * range[STEP],
                                fmax(fabs(range[FROM]), fabs(index * range[STEP])));
    return status;
}

stbc_status sweep_number(sweep *lists, const setting *value, double *number, stbc_error *error)
{
    const stbc_status status = sweep_element(lists, value, &value, error);
    if (status != STBC_OK)
        return status;
    return config_setting_is_group(value) ? range_number(lists, value, number, error)
                                          : setting_real(value, number, error);
}

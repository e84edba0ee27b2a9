#include "campaign/sweep.h"

#include <math.h>
#include <string.h>

#include "notation/cutter.h"
#include "notation/number.h"
#include "notation/series.h"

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

static stbc_status read_group(const setting *group, stbc_series *series, stbc_error *error)
{
    static const char *const keys[RANGE_KEYS] = {"from", "to", "step"};
    const setting *members[RANGE_KEYS];
    double range[RANGE_KEYS] = {0};
    stbc_status status = setting_members(group, keys, RANGE_KEYS, members, error);
    for (int k = 0; status == STBC_OK && k < RANGE_KEYS; k++)
        status = members[k] ? setting_real(members[k], &range[k], error)
                            : setting_fail(group, error, "the range of %s lacks \"%s\"",
                                           setting_key(group), keys[k]);
    if (status != STBC_OK)
        return status;
    return setting_blame(members[STEP],
                         stbc_series_between(range[FROM], range[TO], range[STEP], series, error),
                         error);
}

static stbc_status read_written(const setting *value, stbc_series *series, stbc_error *error)
{
    const char *text = config_setting_get_string(value);
    const stbc_status status = stbc_series_read(text, series, error);
    if (status != STBC_OK)
        stbc_error_prefix(error, "the range %.80s of %s: ", text, setting_key(value));
    return setting_blame(value, status, error);
}

static bool is_range(const setting *value)
{
    return setting_is_text(value) ? stbc_series_is_written(config_setting_get_string(value))
                                  : config_setting_is_group(value);
}

static stbc_status range_number(sweep *lists, const setting *range, double *number,
                                stbc_error *error)
{
    stbc_series series;
    stbc_status status =
        (setting_is_text(range) ? read_written : read_group)(range, &series, error);
    if (status != STBC_OK)
        return status;
    if (!(series.count <= CAMPAIGN_MAX_POINTS))
        return setting_fail(range, error, "the range of %s has more than the limit of %d points",
                            setting_key(range), CAMPAIGN_MAX_POINTS);
    int index;
    status = choose(lists, range, (int)series.count, &index, error);
    if (status == STBC_OK && !isfinite(*number = stbc_series_at(&series, index)))
        return setting_fail(range, error, "the range of %s is not finite", setting_key(range));
    return status;
}

/* "[0 5 10]" or np.array([0, 5, 10]), unlike "[1 + 2]/2", which is a number. */
static bool is_pasted_list(const setting *value)
{
    const char *text = config_setting_get_string(value);
    stbc_complex number;
    return text && stbc_cutter_opener(text) && strpbrk(text, ",; ") &&
           stbc_number_read(text, &number, NULL) != STBC_OK;
}

static stbc_status pasted_number(sweep *lists, const setting *list, double *number,
                                 stbc_error *error)
{
    stbc_matrices table = {0};
    stbc_status status = setting_table(list, &table, error);
    if (status == STBC_OK && table.rows > 1 && table.columns > 1)
        status = setting_fail(list, error,
                              "%s takes no matrix: a list's elements are separated by commas, and "
                              "decimals have a point",
                              setting_key(list));
    int index = 0;
    if (status == STBC_OK)
        status = choose(lists, list, table.count, &index, error);
    if (status == STBC_OK && cimag(table.entries[index].value.constant) != 0)
        status = setting_fail(list, error, "%s must be real", setting_key(list));
    if (status == STBC_OK)
        *number = creal(table.entries[index].value.constant);
    stbc_matrices_release(&table);
    return status;
}

bool sweep_is_several(const setting *value)
{
    return config_setting_is_list(value) || is_range(value) || is_pasted_list(value);
}

stbc_status sweep_number(sweep *lists, const setting *value, double *number, stbc_error *error)
{
    const stbc_status status = sweep_element(lists, value, &value, error);
    if (status != STBC_OK)
        return status;
    if (is_range(value))
        return range_number(lists, value, number, error);
    return is_pasted_list(value) ? pasted_number(lists, value, number, error)
                                 : setting_real(value, number, error);
}

#include <stdlib.h>
#include <string.h>

#include "campaign/keys.h"
#include "campaign/parts.h"
#include "notation/limits.h"
#include "notation/points.h"

static stbc_status read_builtin(const setting *name, stbc_constellation **constellation,
                                stbc_error *error)
{
    char *text;
    stbc_status status = setting_plain(name, &text, error);
    if (status == STBC_OK)
        status = setting_blame(name, stbc_constellation_create_builtin(constellation, text, error),
                               error);
    free(text);
    return status;
}

/* A complex number, which Python prints in parentheses, or the pair [re, im]. */
static stbc_status read_point(const setting *value, stbc_complex *point, stbc_error *error)
{
    if (!config_setting_is_list(value))
        return setting_complex(value, point, error);
    if (config_setting_length(value) == 1)
        return setting_complex(setting_at(value, 0), point, error);
    if (config_setting_length(value) != 2)
        return setting_fail(value, error, "a point is a number such as \"1+3j\", or a pair [1, 3]");
    double parts[2] = {0};
    stbc_status status = STBC_OK;
    for (int i = 0; status == STBC_OK && i < 2; i++)
        status = setting_real(setting_at(value, i), &parts[i], error);
    *point = stbc_cartesian(parts[0], parts[1]);
    return status;
}

/* Whether every label is a string of `bits` binary digits. Decimal labels never all look so. */
static bool labels_are_binary(const setting *labels, size_t bits)
{
    for (int i = 0; i < config_setting_length(labels); i++) {
        const char *text = config_setting_get_string(setting_at(labels, i));
        if (!text || strlen(text) != bits || strspn(text, "01") != bits)
            return false;
    }
    return true;
}

static stbc_status read_labels(const setting *list, int size, uint64_t *labels, stbc_error *error)
{
    if (!config_setting_is_list(list) || config_setting_length(list) != size)
        return setting_fail(list, error, "labels must be a list of %d, one per point", size);
    const bool binary = labels_are_binary(list, (size_t)__builtin_ctz((unsigned)size));
    bool used[STBC_MAX_POINTS] = {false};
    for (int i = 0; i < size; i++) {
        const setting *label = setting_at(list, i);
        if (binary)
            labels[i] = strtoul(config_setting_get_string(label), NULL, 2);
        else if (setting_integer(label, 0, (uint64_t)size - 1, &labels[i], error) != STBC_OK)
            return STBC_ERROR_INPUT;
        if (used[labels[i]])
            return setting_fail(label, error, "the label %s is given to two points",
                                config_setting_get_string(label));
        used[labels[i]] = true;
    }
    return STBC_OK;
}

static stbc_status read_list(const setting *list, stbc_points *points, stbc_error *error)
{
    points->count = config_setting_is_list(list) ? config_setting_length(list) : 0;
    stbc_status status = STBC_OK;
    for (int i = 0; status == STBC_OK && i < points->count && i < STBC_MAX_POINTS; i++)
        status = read_point(setting_at(list, i), &points->at[i], error);
    return status;
}

static stbc_status read_pasted(const setting *value, stbc_points *points, stbc_error *error)
{
    const stbc_status status = stbc_points_read(points, config_setting_get_string(value), error);
    if (status != STBC_OK)
        stbc_error_prefix(error, "points: ");
    return setting_blame_line(value, points->line, status, error);
}

static stbc_status read_file(const setting *value, stbc_points *points, stbc_error *error)
{
    char *path, *text;
    stbc_status status = read_named_file(value, STBC_MAX_TEXT_BYTES, &path, &text, error);
    if (status == STBC_OK && (status = stbc_points_read(points, text, error)) != STBC_OK) {
        stbc_error_prefix(error, "%s:%d: ", path, points->line);
        origin_prefix(setting_origin(value), error);
    }
    free(text);
    free(path);
    return status;
}

static stbc_status read_own(const setting *const members[MODULATION_KEYS],
                            stbc_constellation **constellation, stbc_error *error)
{
    const setting *file = members[MODULATION_POINTS_FILE], *given_name = members[MODULATION_NAME];
    const setting *source = file ? file : members[MODULATION_POINTS];
    if (file && members[MODULATION_POINTS])
        return setting_fail(file, error, "a modulation has points or a points_file, not both");
    stbc_points listed;
    stbc_status status = file                      ? read_file(file, &listed, error)
                         : setting_is_text(source) ? read_pasted(source, &listed, error)
                                                   : read_list(source, &listed, error);
    if (status != STBC_OK)
        return status;
    const int size = listed.count;
    if (size < 2 || size > STBC_MAX_POINTS || (size & (size - 1)) != 0)
        return setting_fail(source, error,
                            "the number of points must be a power of two from 2 to %d, not %d",
                            STBC_MAX_POINTS, size);
    const char *name = "own";
    uint64_t labels[STBC_MAX_POINTS];
    for (int i = 0; i < size; i++)
        labels[i] = (uint64_t)i;
    status = given_name ? setting_own_name(given_name, &name, error) : STBC_OK;
    if (status == STBC_OK && members[MODULATION_LABELS])
        status = read_labels(members[MODULATION_LABELS], size, labels, error);
    if (status != STBC_OK)
        return status;
    stbc_complex points[STBC_MAX_POINTS];
    for (int i = 0; i < size; i++)
        points[labels[i]] = listed.at[i];
    return setting_blame(
        source, stbc_constellation_create(constellation, name, size, points, error), error);
}

stbc_status read_modulation(const setting *value, stbc_constellation **constellation,
                            stbc_error *error)
{
    *constellation = NULL;
    if (!config_setting_is_group(value))
        return read_builtin(value, constellation, error);
    const setting *members[MODULATION_KEYS];
    const stbc_status status =
        setting_members(value, modulation_keys, MODULATION_KEYS, members, error);
    if (status != STBC_OK)
        return status;
    if (members[MODULATION_POINTS] || members[MODULATION_POINTS_FILE])
        return read_own(members, constellation, error);
    if (members[MODULATION_NAME] && !members[MODULATION_LABELS])
        return read_builtin(members[MODULATION_NAME], constellation, error);
    return setting_fail(value, error, "an own modulation needs its points or a points_file");
}

#include <stdlib.h>

#include "campaign/keys.h"
#include "campaign/parts.h"
#include "notation/limits.h"
#include "notation/text.h"
#include "spacetime/builtin_codes.h"
#include "spacetime/weights_file.h"

static stbc_status find_builtin(const setting *name, const stbc_builtin_code **about,
                                stbc_error *error)
{
    char *text;
    size_t index = 0;
    stbc_status status = setting_plain(name, &text, error);
    if (status == STBC_OK)
        status = setting_blame(name, stbc_builtin_code_find(text, &index, error), error);
    free(text);
    *about = stbc_builtin_code_at(index);
    return status;
}

/* `group` is NULL for a bare name. */
static stbc_status read_builtin(sweep *lists, const setting *name, const setting *group,
                                stbc_code **code, stbc_error *error)
{
    const stbc_builtin_code *about;
    stbc_status status = find_builtin(name, &about, error);
    const char *keys[1 + STBC_MAX_PARAMETERS] = {"name"};
    const setting *members[1 + STBC_MAX_PARAMETERS] = {0}, *blamed = name;
    size_t key_count = 1, given = 0;
    for (; key_count < STBC_COUNT(keys) && about->parameters[key_count - 1].name; key_count++)
        keys[key_count] = about->parameters[key_count - 1].name;
    if (status == STBC_OK && group)
        status = setting_members(group, keys, key_count, members, error);

    stbc_parameter parameters[STBC_MAX_PARAMETERS];
    for (size_t k = 1; status == STBC_OK && k < key_count; k++)
        if (members[k]) {
            blamed = members[k];
            parameters[given].name = keys[k];
            status = sweep_number(lists, members[k], &parameters[given++].value, error);
        }
    if (status != STBC_OK)
        return status;
    return setting_blame(
        blamed, stbc_code_create_builtin(code, about->name, parameters, given, error), error);
}

stbc_status read_named_file(const setting *value, size_t limit, char **path, char **text,
                            stbc_error *error)
{
    *path = *text = NULL;
    const char *typed;
    const stbc_status status = setting_text(value, &typed, error);
    if (status != STBC_OK)
        return status;
    const origin place = setting_origin(value);
    *path = stbc_text_path(place.line > 0 ? place.file : "", typed);
    return setting_blame(
        value, *path ? stbc_text_read(text, *path, limit, error) : stbc_out_of_memory(error),
        error);
}

static stbc_status read_weights_file(const setting *const members[CODE_KEYS],
                                     stbc_weights_file file, stbc_code **code, stbc_error *error)
{
    const setting *value = members[CODE_WEIGHTS_FILE];
    if (members[CODE_MATRIX] || members[CODE_LET])
        return setting_fail(value, error,
                            "a code has a weights_file, or a matrix and let, not both");
    if (!members[CODE_TX_ANTENNAS] || !members[CODE_TIME_SLOTS])
        return setting_fail(value, error, "a weights_file needs tx_antennas and time_slots");
    char *path, *text;
    stbc_status status = read_named_file(value, STBC_MAX_TEXT_BYTES, &path, &text, error);
    file.path = path;
    file.text = text;
    if (status == STBC_OK)
        status = setting_blame(value, stbc_weights_file_parse(code, &file, error), error);
    free(text);
    free(path);
    return status;
}

/* A matrix has its own shape; sizes that are given too must agree with it, and so confirm it. */
static stbc_status check_shape(const setting *const members[CODE_KEYS],
                               const uint64_t size[CODE_KEYS], bool transposed, stbc_code *code,
                               stbc_error *error)
{
    const int actual[CODE_KEYS] = {
        [CODE_TX_ANTENNAS] = code->tx_antennas, [CODE_TIME_SLOTS] = code->time_slots};
    for (int k = CODE_TX_ANTENNAS; k <= CODE_TIME_SLOTS; k++) {
        const bool swapped =
            !members[CODE_ROWS] && (int)size[k] == actual[CODE_TX_ANTENNAS + CODE_TIME_SLOTS - k];
        if (members[k] && (int)size[k] != actual[k])
            return setting_fail(members[k], error, "%s is %d, but the matrix has %d %s%s",
                                code_keys[k], (int)size[k], actual[k],
                                (k == CODE_TX_ANTENNAS) != transposed ? "rows" : "columns",
                                swapped ? "; if its rows are time slots, set rows = \"time\"" : "");
        code->reading.rows_assumed &= !members[k];
    }
    return STBC_OK;
}

/* The keys that a matrix and a weights file share. */
static stbc_status read_manner(const setting *const members[CODE_KEYS], stbc_typed_code *typed,
                               stbc_error *error)
{
    static const char *const rows[] = {"antennas", "time"}, *const symbols[] = {"complex", "real"};
    size_t by_time = 0, real = 0;
    stbc_status status =
        members[CODE_NAME] ? setting_own_name(members[CODE_NAME], &typed->name, error) : STBC_OK;
    if (status == STBC_OK && members[CODE_ROWS])
        status = setting_choice(members[CODE_ROWS], rows, STBC_COUNT(rows), &by_time, error);
    if (status == STBC_OK && members[CODE_SYMBOLS])
        status = setting_choice(members[CODE_SYMBOLS], symbols, STBC_COUNT(symbols), &real, error);
    if (members[CODE_ROWS])
        typed->rows = by_time ? STBC_ROWS_TIME : STBC_ROWS_ANTENNAS;
    typed->real_symbols = real;
    return status;
}

static stbc_status read_own(sweep *lists, const setting *group, stbc_code **code, stbc_error *error)
{
    const setting *members[CODE_KEYS];
    stbc_typed_code typed = {.name = "own"};
    uint64_t size[CODE_KEYS] = {0};
    stbc_status status = setting_members(group, code_keys, CODE_KEYS, members, error);
    if (status == STBC_OK)
        status = read_manner(members, &typed, error);
    for (int k = CODE_TX_ANTENNAS; status == STBC_OK && k <= CODE_TIME_SLOTS; k++)
        if (members[k])
            status =
                setting_integer(members[k], 1, k == CODE_TX_ANTENNAS ? STBC_MAX_TX : STBC_MAX_SLOTS,
                                &size[k], error);
    if (status != STBC_OK)
        return status;
    if (members[CODE_WEIGHTS_FILE])
        return read_weights_file(members,
                                 (stbc_weights_file){.name = typed.name,
                                                     .tx_antennas = (int)size[CODE_TX_ANTENNAS],
                                                     .time_slots = (int)size[CODE_TIME_SLOTS],
                                                     .rows = typed.rows,
                                                     .real_symbols = typed.real_symbols},
                                 code, error);
    if (!members[CODE_MATRIX])
        return setting_fail(group, error,
                            "a code needs a matrix or a weights_file, unless it is built in and "
                            "has only its name and parameters");
    status = read_matrix(lists, members[CODE_MATRIX], members[CODE_LET], typed, code, error);
    if (status == STBC_OK &&
        (status = check_shape(members, size, typed.rows == STBC_ROWS_TIME, *code, error))) {
        stbc_code_destroy(*code);
        *code = NULL;
    }
    return status;
}

/* A group with an unknown name and an unknown key is more likely an own code with a misspelt key
 * than a misspelt built-in. */
static bool is_builtin(const setting *group)
{
    const setting *name = setting_member(group, code_keys[CODE_NAME]);
    for (int k = CODE_MATRIX; k < CODE_KEYS; k++)
        if (k != CODE_TX_ANTENNAS && setting_member(group, code_keys[k]))
            return false;
    if (!name)
        return false;
    stbc_error ignored;
    const stbc_builtin_code *about;
    if (find_builtin(name, &about, &ignored) == STBC_OK || config_setting_length(group) == 1)
        return true;
    for (size_t i = 0; (about = stbc_builtin_code_at(i)); i++)
        if (about->parameters[0].name && setting_member(group, about->parameters[0].name))
            return true;
    return false;
}

stbc_status read_code(sweep *lists, const setting *value, stbc_code **code, stbc_error *error)
{
    *code = NULL;
    if (!config_setting_is_group(value))
        return read_builtin(lists, value, NULL, code, error);
    if (is_builtin(value))
        return read_builtin(lists, setting_member(value, code_keys[CODE_NAME]), value, code, error);
    return read_own(lists, value, code, error);
}

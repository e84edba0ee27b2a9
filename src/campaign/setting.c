#include "campaign/setting.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "campaign/keys.h"
#include "notation/number.h"
#include "notation/text.h"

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

/* "" for the top level. */
static const char *group_key(const setting *group)
{
    return config_setting_is_root(config_setting_parent(group)) ? "" : setting_key(group);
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
        const char *key = config_setting_name(member);
        size_t k;
        if (stbc_name_lookup("key", key, keys, count, &k, NULL) != STBC_OK) {
            key_refuse(key, config_setting_get_string(member), group_key(group), keys, count,
                       setting_origin(member).line == 0, error);
            return setting_blame(member, STBC_ERROR_INPUT, error);
        }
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
    *text = status == STBC_OK ? stbc_text_plain(typed) : NULL;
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

stbc_status setting_complex(const setting *value, stbc_complex *number, stbc_error *error)
{
    char *text;
    stbc_status status = setting_plain(value, &text, error);
    if (status == STBC_OK && (status = stbc_number_read(text, number, error)) != STBC_OK) {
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
    stbc_literal kind = stbc_number_exact(text, number);
    double real;
    if (kind == STBC_NO_LITERAL && (status = setting_real(value, &real, error)) == STBC_OK &&
        real >= 0 && real <= 0x1p53 && real == floor(real)) {
        *number = (uint64_t)real;
        kind = STBC_WHOLE;
    }
    if (status == STBC_OK && (kind != STBC_WHOLE || *number < least || *number > most))
        status = setting_fail(
            value, error, "%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not %.80s",
            setting_key(value), least, most, text);
    free(text);
    return status;
}

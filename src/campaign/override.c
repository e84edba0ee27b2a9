#include "campaign/override.h"

#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "campaign/keys.h"
#include "link/settings.h"
#include "notation/text.h"

enum { LONGEST_KEY = 127 };

/* The first comma outside quotes and brackets, or NULL. */
static const char *outer_comma(const char *at)
{
    char quote = '\0';
    for (int depth = 0; *at; at = stbc_text_next(at)) {
        const char c = stbc_text_peek(at);
        if (quote && c == '\\' && at[1])
            at++;
        else if (quote ? c == quote : depth == 0 && stbc_text_is_one_of(c, "\"'"))
            quote = (char)(quote ? '\0' : c);
        else if (!quote && depth == 0 && c == ',')
            return at;
        else if (!quote)
            depth += stbc_text_is_one_of(c, "([{") - stbc_text_is_one_of(c, ")]}");
    }
    return NULL;
}

/* liu,djabba and 0,5,10 are lists; 2,5 is left for the mender to refuse. */
static bool is_bare_list(const char *value)
{
    const char *comma = outer_comma(value);
    if (!comma || stbc_text_is_one_of(value[0], "([{\\"))
        return false;
    return comma != value + strspn(value, "+-0123456789") || !stbc_text_is_digit(comma[1]) ||
           strpbrk(comma + 1, ",.");
}

static void write_quoted(FILE *out, const char *text)
{
    fputc('"', out);
    for (; *text; text++)
        fprintf(out, "%s%c", stbc_text_is_one_of(*text, "\"\\") ? "\\" : "", *text);
    fputc('"', out);
}

stbc_status override_as_settings(char **settings, const char *typed, stbc_error *error)
{
    const size_t length = strcspn(typed, "=");
    size_t plain = 0;
    while (stbc_text_is_letter(typed[plain]) || stbc_text_is_digit(typed[plain]) ||
           stbc_text_is_one_of(typed[plain], "_-. "))
        plain++;
    if (!stbc_text_is_letter(typed[0]) || plain != length || length > LONGEST_KEY || !typed[length])
        return stbc_fail(error, STBC_ERROR_INPUT, "expected KEY=VALUE, as in stop.max_frames=1e6");
    char key[LONGEST_KEY + 1];
    snprintf(key, sizeof key, "%.*s", (int)length, typed);
    const char *value = typed + length + 1;
    value += strspn(value, " ");
    size_t size;
    FILE *out = open_memstream(settings, &size);
    if (!out)
        return stbc_out_of_memory(error);
    const char *last = strrchr(key, '.') ? strrchr(key, '.') + 1 : key;
    fputs("full-key = ", out);
    write_quoted(out, key);
    fprintf(out, "; %s = ", last);
    /* The shell has taken the quotes off, unless there were two pairs. */
    if (key_takes_free_text(last) && !stbc_text_is_one_of(value[0], "\"'"))
        write_quoted(out, value);
    else
        fprintf(out, is_bare_list(value) ? "[%s]" : "%s", value);
    return stbc_text_finish(out, settings) ? STBC_OK : stbc_out_of_memory(error);
}

/* NULL if memory runs out or libconfig dislikes the name. */
static setting *add(setting *parent, const char *name, int type, const setting *source)
{
    setting *added = config_setting_add(parent, name, type);
    if (added)
        config_setting_set_hook(added, config_setting_get_hook(source));
    return added;
}

static bool add_copy(setting *parent, const char *name, const setting *source)
{
    setting *copy = add(parent, name, config_setting_type(source), source);
    if (!copy)
        return false;
    if (setting_is_text(source))
        return config_setting_set_string(copy, config_setting_get_string(source));
    for (int i = 0; i < config_setting_length(source); i++)
        if (!add_copy(copy, config_setting_name(setting_at(source, i)), setting_at(source, i)))
            return false;
    return true;
}

static void remove_setting(setting *member)
{
    if (member)
        config_setting_remove_elem(config_setting_parent(member),
                                   (unsigned)config_setting_index(member));
}

/* What else an override of `key` replaces: snr_db and ebn0_db exclude each other, and min_ber may
 * stand in stop or beside it. */
static setting *rival(const setting *group, const char *key)
{
    if (stbc_names_match(key, "snr_db"))
        return setting_member(group, "ebn0_db");
    if (stbc_names_match(key, "ebn0_db"))
        return setting_member(group, "snr_db");
    if (!stbc_names_match(key, "min_ber"))
        return NULL;
    const setting *other = stbc_names_match(setting_key(group), "stop")
                               ? config_setting_parent(group)
                               : setting_member(group, "stop");
    return other ? setting_member(other, key) : NULL;
}

/* The new value takes the old one's place, since order matters in `let`. libconfig only appends. */
static bool replace(setting *group, const char *key, const setting *value)
{
    setting *old = setting_member(group, key);
    const int place = old ? config_setting_index(old) : config_setting_length(group);
    remove_setting(old);
    if (!add_copy(group, key, value))
        return false;
    setting **members = group->value.list->elements;
    for (int i = config_setting_length(group) - 1; i > place; i--) {
        setting *moved = members[i];
        members[i] = members[i - 1];
        members[i - 1] = moved;
    }
    return true;
}

/* code = "liu" is short for code = { name = "liu"; }, and likewise for the groups of a link's
 * settings. Gives that inner key, or NULL. */
static const char *implied_key(const char *key)
{
    STBC_EACH_SETTING (row)
        if (row->group && stbc_names_match(key, row->group))
            return row->name;
    return stbc_names_match(key, "code") ? "name" : NULL;
}

/* Adds the long form, of a value or of each element of a list. */
static bool add_long_form(setting *parent, const char *name, const setting *source, const char *key)
{
    if (config_setting_is_group(source))
        return add_copy(parent, name, source);
    const bool text = setting_is_text(source);
    setting *added = add(parent, name, text ? CONFIG_TYPE_GROUP : CONFIG_TYPE_LIST, source);
    if (!added || text)
        return added && add_copy(added, implied_key(key), source);
    for (int i = 0; i < config_setting_length(source); i++)
        if (!add_long_form(added, NULL, setting_at(source, i), key))
            return false;
    return true;
}

/* What a group in `curves` takes from the top level for this key, or NULL. */
static const setting *inherited(const setting *group, const char *key)
{
    if (!stbc_names_match(setting_key(group), "curves"))
        return NULL;
    while (!config_setting_name(group))
        group = config_setting_parent(group);
    return setting_member(config_setting_parent(group), key);
}

/* The member of `group` that a dotted key descends into, made if need be. */
static setting *enter(setting *group, const char *key, const setting *value)
{
    if (!setting_member(group, key) && inherited(group, key) &&
        !add_copy(group, key, inherited(group, key)))
        return NULL;
    setting *member = setting_member(group, key);
    if (!member)
        return add(group, key, CONFIG_TYPE_GROUP, value);
    if (!implied_key(key))
        return member;
    static const char scratch[] = "*scratch"; /* no user's key has a star */
    if (!add_long_form(group, scratch, member, key))
        return NULL;
    setting *long_form = config_setting_get_member(group, scratch);
    const bool copied = replace(group, key, long_form);
    remove_setting(long_form);
    return copied ? setting_member(group, key) : NULL;
}

static stbc_status assign(setting *target, const char *path, const setting *value,
                          stbc_error *error);

/* curves.2.decoder names one element of a list, and channel.doppler every element. */
static stbc_status assign_in_list(setting *list, const char *path, const setting *value,
                                  stbc_error *error)
{
    const int count = config_setting_length(list);
    if (stbc_text_is_digit(path[0])) {
        char *rest;
        const long number = strtol(path, &rest, 10);
        if (number < 1 || number > count || *rest != '.')
            return setting_fail(value, error, "expected a number from 1 to %d and a key after %s",
                                count, setting_key(list));
        return assign(setting_at(list, (int)number - 1), rest + 1, value, error);
    }
    stbc_status status = STBC_OK;
    for (int i = 0; status == STBC_OK && i < count; i++)
        status = assign(setting_at(list, i), path, value, error);
    return status;
}

/* Copies the first part of a dotted key, and gives the rest or NULL. */
static const char *split_key(const char *path, char key[LONGEST_KEY + 1])
{
    path += strspn(path, " ");
    int length = (int)strcspn(path, ".");
    const char *rest = path[length] ? path + length + 1 : NULL;
    while (length > 0 && path[length - 1] == ' ')
        length--;
    snprintf(key, LONGEST_KEY + 1, "%.*s", length, path);
    return rest;
}

/* Any name is valid in `let`, so a misspelt one would go unnoticed. */
static stbc_status check_defined(const setting *let, const char *name, stbc_error *error)
{
    const char *names[CAMPAIGN_MAX_KEYS];
    size_t count = 0, index;
    for (; count < STBC_COUNT(names) && (int)count < config_setting_length(let); count++)
        names[count] = config_setting_name(setting_at(let, (int)count));
    return stbc_name_lookup("name in let", name, names, count, &index, error);
}

static stbc_status assign(setting *target, const char *path, const setting *value,
                          stbc_error *error)
{
    if (config_setting_is_list(target))
        return assign_in_list(target, path, value, error);
    char key[LONGEST_KEY + 1];
    const char *rest = split_key(path, key);
    if (setting_is_text(target))
        return setting_fail(value, error, "%s is not a group, so it has no %s", setting_key(target),
                            key);
    if (stbc_names_match(setting_key(target), "let") &&
        check_defined(target, key, error) != STBC_OK)
        return setting_blame(value, STBC_ERROR_INPUT, error);
    if (rest) {
        setting *member = enter(target, key, value);
        if (member)
            return assign(member, rest, value, error);
    } else {
        remove_setting(rival(target, key));
        if (replace(target, key, value))
            return STBC_OK;
    }
    return setting_fail(value, error, "\"%s\" cannot be a key", key);
}

stbc_status override_apply(setting *root, const setting *override, stbc_error *error)
{
    const char *path = config_setting_get_string(setting_at(override, 0));
    const setting *value = setting_at(override, 1);
    if (config_setting_length(override) > 2)
        return setting_fail(value, error, "one --set takes one setting");
    char key[LONGEST_KEY + 1];
    const char *rest = split_key(path, key);
    const setting *curves = setting_member(root, "curves");
    const int count = curves && config_setting_is_list(curves) ? config_setting_length(curves) : 0;
    int overridden = 0;
    for (int i = 0; i < count; i++) {
        setting *curve = setting_at(curves, i);
        if (rest && stbc_names_match(rest, "min_ber"))
            remove_setting(setting_member(curve, rest));
        if (!setting_member(curve, key) && (rest || !rival(curve, key)))
            continue;
        const stbc_status status = assign(curve, path, value, error);
        if (status != STBC_OK)
            return status;
        overridden++;
    }
    return count > 0 && overridden == count ? STBC_OK : assign(root, path, value, error);
}

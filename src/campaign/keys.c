#include "campaign/keys.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/names.h"
#include "campaign/curve.h"
#include "notation/number.h"
#include "spacetime/builtin_codes.h"

const char *const code_keys[CODE_KEYS] = {"name",    "matrix",       "let",         "rows",
                                          "symbols", "weights_file", "tx_antennas", "time_slots"};
const char *const modulation_keys[MODULATION_KEYS] = {"name", "points", "points_file", "labels"};
const char *const stop_keys[STOP_KEYS] = {"frame_errors", "precision", "max_frames", "min_ber"};

bool key_takes_free_text(const char *key)
{
    static const char *const keys[] = {"label",       "output",     "name",    "weights_file",
                                       "points_file", "alist_file", "full-key"};
    return stbc_name_is_among(key, keys, STBC_COUNT(keys));
}

bool key_takes_table(const char *key)
{
    return stbc_names_match(key, code_keys[CODE_MATRIX]) ||
           stbc_names_match(key, modulation_keys[MODULATION_POINTS]);
}

enum { MOST_KEYS = 256 };

/* Every key once, in the first group that has it. */
typedef struct {
    size_t count;
    const char *keys[MOST_KEYS], *groups[MOST_KEYS];
} directory;

static void enter(directory *all, const char *group, const char *const *keys, size_t count)
{
    for (size_t k = 0; k < count && all->count < MOST_KEYS; k++)
        if (keys[k] && !stbc_name_is_among(keys[k], all->keys, all->count)) {
            all->keys[all->count] = keys[k];
            all->groups[all->count++] = group;
        }
}

static directory list_keys(void)
{
    directory all = {0};
    const char *top[CAMPAIGN_KEYS];
    campaign_keys(top);
    enter(&all, "", top, CAMPAIGN_KEYS);
    STBC_EACH_SETTING (row)
        enter(&all, row->group, &row->name, row->group != NULL);
    enter(&all, "stop", stop_keys, STOP_KEYS);
    enter(&all, "code", code_keys, CODE_KEYS);
    enter(&all, "modulation", modulation_keys, MODULATION_KEYS);
    for (size_t i = 0; stbc_builtin_code_at(i); i++)
        for (size_t p = 0; p < STBC_MAX_PARAMETERS; p++)
            enter(&all, "code", &stbc_builtin_code_at(i)->parameters[p].name, 1);
    return all;
}

static size_t place_of(const directory *all, const char *key)
{
    size_t k = 0;
    while (k < all->count && !stbc_names_match(key, all->keys[k]))
        k++;
    return k;
}

const char *key_group(const char *key)
{
    const directory all = list_keys();
    const size_t k = place_of(&all, key);
    return k < all.count ? all.groups[k] : NULL;
}

static void point_to(const char *key, const char *group, bool in_override, stbc_error *error)
{
    if (!*group)
        stbc_error_append(error, "%s belongs at the top level, outside this group", key);
    else if (in_override)
        stbc_error_append(error, "%s belongs in the group %s, as in --set %s.%s=...", key, group,
                          group, key);
    else
        stbc_error_append(error, "%s belongs in the group %s, as in %s = { %s%s = ...; }", key,
                          group, group, strcmp(group, "code") == 0 ? "...; " : "", key);
}

/* The nearest key would take the same number for another quantity. */
static bool explain_units(const char *typed, const char *value, stbc_error *error)
{
    static const char *const linear[] = {"k_factor", "k", "rician_k", "rician_factor",
                                         "rice_factor"};
    if (!stbc_name_is_among(typed, linear, STBC_COUNT(linear)))
        return false;
    stbc_complex k = 0;
    const bool known = value && stbc_number_read(value, &k, NULL) == STBC_OK && creal(k) > 0;
    const double ratio = known ? creal(k) : 4;
    stbc_error_append(error,
                      "the channel takes its Rician factor in dB, so convert a linear K with "
                      "10*log10(K): K = %g is k_factor_db = %.6g",
                      ratio, 10 * log10(ratio));
    return true;
}

void key_refuse(const char *typed, const char *value, const char *group, const char *const *keys,
                size_t count, bool in_override, stbc_error *error)
{
    stbc_error_set(error, "unknown key \"%.80s\": ", typed);
    if (explain_units(typed, value, error))
        return;
    const directory all = list_keys();
    size_t k = place_of(&all, typed), ignored;
    if (k == all.count && !stbc_name_nearest(typed, keys, count)) {
        const char *nearest = stbc_name_nearest(typed, all.keys, all.count);
        k = nearest ? place_of(&all, nearest) : all.count;
    }
    if (k < all.count && !stbc_names_match(all.groups[k], group))
        point_to(all.keys[k], all.groups[k], in_override, error);
    else
        stbc_name_lookup("key", typed, keys, count, &ignored, error);
}

#include "campaign/curve.h"

#include <stdlib.h>
#include <string.h>

#include "campaign/parts.h"
#include "link/revision.h"

enum { LONGEST_LABEL = 1000 };

void campaign_keys(const char *keys[CAMPAIGN_KEYS])
{
    static const char *const fixed[CAMPAIGN_KEYS] = {
        [KEY_CODE] = "code",     [KEY_MODULATION] = "modulation",
        [KEY_SNR_DB] = "snr_db", [KEY_EBN0_DB] = "ebn0_db",
        [KEY_STOP] = "stop",     [KEY_MIN_BER] = "min_ber",
        [KEY_LABEL] = "label",   [KEY_SEED] = "seed",
        [KEY_OUTPUT] = "output", [KEY_CURVES] = "curves",
    };
    memcpy(keys, fixed, sizeof fixed);
    STBC_EACH_SETTING (row)
        if (!row->group || row == stbc_settings || !stbc_setting_is_in(row - 1, row->group))
            keys[KEY_SETTINGS + (row - stbc_settings)] = row->group ? row->group : row->name;
}

stbc_status campaign_members(const setting *group, const setting *members[CAMPAIGN_KEYS],
                             stbc_error *error)
{
    const char *keys[CAMPAIGN_KEYS];
    campaign_keys(keys);
    return setting_members(group, keys, CAMPAIGN_KEYS, members, error);
}

static stbc_status read_label(const setting *value, campaign_curve *curve, stbc_error *error)
{
    const char *text;
    const stbc_status status = setting_text(value, &text, error);
    if (status != STBC_OK)
        return status;
    if (strlen(text) > LONGEST_LABEL)
        return setting_fail(value, error, "the label is longer than the limit of %d bytes",
                            LONGEST_LABEL);
    curve->own_label = true;
    curve->label = strdup(text);
    return curve->label ? STBC_OK : stbc_out_of_memory(error);
}

static stbc_status read_link_key(stbc_link *link, sweep *lists, int key, const setting *value,
                                 stbc_error *error)
{
    if (key == KEY_CODE)
        return read_code(lists, value, &link->code, error);
    if (key == KEY_MODULATION)
        return read_modulation(value, &link->constellation, error);
    return read_setting(lists, &stbc_settings[key - KEY_SETTINGS], value, link, error);
}

static bool has_signal(const stbc_link *link)
{
    return link->code && link->constellation;
}

static stbc_status read_key(campaign_curve *curve, sweep *lists, int key, const setting *value,
                            stbc_error *error)
{
    stbc_link *link = &curve->link;
    switch (key) {
    case KEY_SNR_DB:
        return read_snrs(value, 0, curve, error);
    case KEY_EBN0_DB:
        return read_snrs(value, has_signal(link) ? stbc_link_snr_over_ebn0_db(link) : 0, curve,
                         error);
    case KEY_MIN_BER:
        return read_min_ber(value, curve, error);
    case KEY_STOP:
        return read_stop(value, curve, error);
    case KEY_LABEL:
        return read_label(value, curve, error);
    default:
        break;
    }
    /* The defaults fit any code, so the first setting after which the parts clash is to blame. */
    stbc_status status = sweep_element(lists, value, &value, error);
    if (status == STBC_OK)
        status = read_link_key(link, lists, key, value, error);
    if (status != STBC_OK || !has_signal(link))
        return status;
    return setting_blame(value, stbc_link_check(link, error), error);
}

static stbc_status check_presence(const setting *group, const setting *const settings[CURVE_KEYS],
                                  stbc_error *error)
{
    if (!settings[KEY_CODE])
        return setting_fail(group, error,
                            "code is missing, as in code = \"liu\"; `stbcsim codes` lists them");
    if (!settings[KEY_MODULATION])
        return setting_fail(group, error, "modulation is missing, as in modulation = \"qpsk\";");
    if (!settings[KEY_SNR_DB] && !settings[KEY_EBN0_DB])
        return setting_fail(group, error,
                            "snr_db or ebn0_db is missing, as in snr_db = [0, 5, 10];");
    return STBC_OK;
}

int campaign_key_of(const char *setting_name)
{
    return KEY_SETTINGS + (int)(stbc_setting_named(setting_name) - stbc_settings);
}

const stbc_setting *campaign_unused_setting(int key, const stbc_link *link)
{
    if (key < KEY_SETTINGS || key >= KEY_SETTINGS + STBC_MOST_SETTINGS)
        return NULL;
    const stbc_setting *row = &stbc_settings[key - KEY_SETTINGS];
    return stbc_setting_applies(row, link) ? NULL : row;
}

stbc_status campaign_curve_read(campaign_curve *curve, sweep *lists, const setting *group,
                                const setting *const settings[CURVE_KEYS], stbc_error *error)
{
    curve->link = stbc_link_defaults();
    stbc_status status = read_stop(NULL, curve, error);
    for (int key = 0; status == STBC_OK && key < CURVE_KEYS; key++)
        if (settings[key] && !campaign_unused_setting(key, &curve->link))
            status = read_key(curve, lists, key, settings[key], error);
    if (status == STBC_OK)
        status = check_presence(group, settings, error);
    if (status == STBC_OK && stbc_link_is_coded(&curve->link) &&
        !settings[campaign_key_of("llr_clip")])
        curve->link.llr_clip = stbc_link_usual_clip(&curve->link);
    return status;
}

stbc_status campaign_check_key(int key, const setting *value, size_t *variants, stbc_error *error)
{
    sweep lists = {0};
    stbc_status status;
    *variants = 0;
    do {
        campaign_curve scratch = {.link = stbc_link_defaults()};
        status = read_key(&scratch, &lists, key, value, error);
        campaign_curve_release(&scratch);
    } while (status == STBC_OK && ++*variants <= CAMPAIGN_MAX_CURVES && sweep_advance(&lists));
    return status;
}

/* Large and odd, so that a damaged byte of a fingerprint does not pass for a twin. */
static const uint64_t twin_spacing = UINT64_C(0x9e3779b97f4a7c15);

uint64_t campaign_curve_fingerprint(const campaign_curve *curve)
{
    return stbc_link_fingerprint(&curve->link) + curve->twin * twin_spacing;
}

bool campaign_fingerprint_fits(uint64_t fingerprint, int revision, const stbc_link *link)
{
    const uint64_t offset =
        fingerprint - stbc_revision_offset(revision) -
        (stbc_link_fingerprint(link) - stbc_revision_offset(stbc_link_revision(link)));
    for (uint64_t twin = 0; twin < CAMPAIGN_MAX_CURVES; twin++)
        if (offset == twin * twin_spacing)
            return true;
    return false;
}

void campaign_curve_release(campaign_curve *curve)
{
    stbc_link_release(&curve->link);
    free(curve->label);
    free(curve->snr_db);
}

/* One curve from the settings that apply to it. */
#ifndef CAMPAIGN_CURVE_H
#define CAMPAIGN_CURVE_H

#include "campaign/campaign.h"
#include "campaign/sweep.h"
#include "link/settings.h"

/* The keys that a curve may set, in the order they are read, then those of the top level alone. */
enum {
    KEY_CODE,
    KEY_MODULATION,
    KEY_SETTINGS, /* plus the index of a row of stbc_settings; a group goes by its first row */
    KEY_SNR_DB = KEY_SETTINGS + STBC_MOST_SETTINGS,
    KEY_EBN0_DB,
    KEY_STOP,
    KEY_MIN_BER,
    KEY_LABEL,
    CURVE_KEYS,
    KEY_SEED = CURVE_KEYS,
    KEY_OUTPUT,
    KEY_CURVES,
    CAMPAIGN_KEYS
};

/* The name of each, or NULL for a number that no key has. */
void campaign_keys(const char *keys[CAMPAIGN_KEYS]);

/* Sets members[key] to what the group has for each key, or to NULL. Refuses any other member. */
stbc_status campaign_members(const setting *group, const setting *members[CAMPAIGN_KEYS],
                             stbc_error *error);

/* Reads the current combination of `lists` into a curve of all zeros, to be released whether or not
 * this succeeds. `group` is blamed for what is missing. Only a label that the user gave is set. */
stbc_status campaign_curve_read(campaign_curve *curve, sweep *lists, const setting *group,
                                const setting *const settings[CURVE_KEYS], stbc_error *error);

/* Checks one key alone and counts its variants, up to one past CAMPAIGN_MAX_CURVES. */
stbc_status campaign_check_key(int key, const setting *value, size_t *variants, stbc_error *error);

void campaign_curve_release(campaign_curve *curve);

/* The key of a row of the table of settings, or of the group that this row begins. */
int campaign_key_of(const char *setting_name);

/* The row of a key that is given, if it needs a choice that the link lacks, as list_size needs
 * k-best; else NULL. Such a curve is read, and swept, without the key. */
const stbc_setting *campaign_unused_setting(int key, const stbc_link *link);

#endif

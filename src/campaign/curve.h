/* One curve from the settings that apply to it. */
#ifndef CAMPAIGN_CURVE_H
#define CAMPAIGN_CURVE_H

#include "campaign/campaign.h"
#include "campaign/sweep.h"

/* The keys that a curve may set, in the order they are read, then those of the top level alone. */
enum {
    KEY_CODE,
    KEY_MODULATION,
    KEY_RX_ANTENNAS,
    KEY_CHANNEL,
    KEY_DECODER,
    KEY_ESTIMATOR,
    KEY_SNR_DB,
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

extern const char *const campaign_keys[CAMPAIGN_KEYS];

/* Reads the current combination of `lists` into a curve of all zeros, to be released whether or not
 * this succeeds. `group` is blamed for what is missing. Only a label that the user gave is set. */
stbc_status campaign_curve_read(campaign_curve *curve, sweep *lists, const setting *group,
                                const setting *const settings[CURVE_KEYS], stbc_error *error);

/* Checks one key alone and counts its variants, up to one past CAMPAIGN_MAX_CURVES. */
stbc_status campaign_check_key(int key, const setting *value, size_t *variants, stbc_error *error);

void campaign_curve_release(campaign_curve *curve);

#endif

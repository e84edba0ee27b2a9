#include "campaign/curve.h"

#include <stdlib.h>
#include <string.h>

#include "campaign/parts.h"

enum { LONGEST_LABEL = 1000 };

const char *const campaign_keys[CAMPAIGN_KEYS] = {
    "code",    "modulation", "rx_antennas", "channel", "decoder", "estimator", "snr_db",
    "ebn0_db", "stop",       "min_ber",     "label",   "seed",    "output",    "curves",
};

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
    stbc_status status;
    uint64_t count = 0;
    size_t index = 0;
    switch (key) {
    case KEY_CODE:
        return read_code(lists, value, &link->code, error);
    case KEY_MODULATION:
        return read_modulation(value, &link->constellation, error);
    case KEY_CHANNEL:
        return read_channel(lists, value, link->code, &link->channel, error);
    case KEY_RX_ANTENNAS:
        status = setting_integer(value, 1, STBC_MAX_RX, &count, error);
        link->rx_antennas = (int)count;
        return status;
    case KEY_DECODER:
        status = setting_choice(value, stbc_decoder_names, STBC_DECODER_KINDS, &index, error);
        link->decoder = (stbc_decoder_kind)index;
        return status;
    default:
        status = setting_choice(value, stbc_estimator_names, STBC_ESTIMATORS, &index, error);
        link->estimator = (stbc_estimator)index;
        return status;
    }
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

stbc_status campaign_curve_read(campaign_curve *curve, sweep *lists, const setting *group,
                                const setting *const settings[CURVE_KEYS], stbc_error *error)
{
    curve->link =
        (stbc_link){.rx_antennas = 2, .decoder = STBC_DECODER_FAST, .estimator = STBC_MONTE_CARLO};
    stbc_status status = read_stop(NULL, curve, error);
    for (int key = 0; status == STBC_OK && key < CURVE_KEYS; key++)
        if (settings[key])
            status = read_key(curve, lists, key, settings[key], error);
    return status == STBC_OK ? check_presence(group, settings, error) : status;
}

stbc_status campaign_check_key(int key, const setting *value, size_t *variants, stbc_error *error)
{
    sweep lists = {0};
    stbc_status status;
    *variants = 0;
    do {
        campaign_curve scratch = {0};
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

bool campaign_fingerprint_fits(uint64_t fingerprint, const stbc_link *link)
{
    const uint64_t offset = fingerprint - stbc_link_fingerprint(link);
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

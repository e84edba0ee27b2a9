#include "campaign/parts.h"

enum { MODEL = CHANNEL_NUMBERS, TX_GAIN_DB, KEYS };

const char *const channel_keys[KEYS] = {
    "k_factor_db", "tx_correlation", "rx_correlation", "csi_error",
    "doppler",     "model",          "tx_gain_db",
};

static const size_t offsets[CHANNEL_NUMBERS] = {
    offsetof(stbc_channel, k_factor_db),    offsetof(stbc_channel, tx_correlation),
    offsetof(stbc_channel, rx_correlation), offsetof(stbc_channel, csi_error),
    offsetof(stbc_channel, doppler),
};

double channel_number(const stbc_channel *channel, int index)
{
    return *(const double *)((const char *)channel + offsets[index]);
}

static stbc_status read_model(const setting *value, stbc_channel *channel, stbc_error *error)
{
    size_t model = STBC_RAYLEIGH;
    const stbc_status status =
        setting_choice(value, stbc_fading_names, STBC_FADING_MODELS, &model, error);
    channel->model = (stbc_fading)model;
    return status;
}

static stbc_status read_number(sweep *lists, const setting *value, int index, stbc_channel *channel,
                               stbc_error *error)
{
    if (index == CHANNEL_K_FACTOR && channel->model != STBC_RICIAN)
        return setting_fail(value, error,
                            "k_factor_db has no effect on rayleigh fading; set model = \"rician\"");
    const stbc_status status =
        sweep_number(lists, value, (double *)((char *)channel + offsets[index]), error);
    return status == STBC_OK ? setting_blame(value, stbc_channel_check(channel, error), error)
                             : status;
}

static stbc_status read_gains(const setting *list, const stbc_code *code, stbc_channel *channel,
                              stbc_error *error)
{
    const int count = config_setting_is_list(list) ? config_setting_length(list) : 0;
    if (count < 1 || count > STBC_MAX_TX)
        return setting_fail(list, error,
                            "tx_gain_db must be a list of 1 to %d gains, one per transmit antenna",
                            STBC_MAX_TX);
    if (code && count != code->tx_antennas)
        return setting_fail(list, error,
                            "tx_gain_db has %d gains, but code \"%s\" has %d transmit antennas",
                            count, code->name, code->tx_antennas);
    stbc_status status = STBC_OK;
    for (int i = 0; status == STBC_OK && i < count; i++)
        status = setting_real(setting_at(list, i), &channel->tx_gain_db[i], error);
    return status == STBC_OK ? setting_blame(list, stbc_channel_check(channel, error), error)
                             : status;
}

stbc_status read_channel(sweep *lists, const setting *value, const stbc_code *code,
                         stbc_channel *channel, stbc_error *error)
{
    *channel = (stbc_channel){0};
    if (!config_setting_is_group(value))
        return read_model(value, channel, error);
    const setting *members[KEYS];
    stbc_status status = setting_members(value, channel_keys, KEYS, members, error);
    if (status == STBC_OK && members[MODEL])
        status = read_model(members[MODEL], channel, error);
    for (int k = 0; status == STBC_OK && k < CHANNEL_NUMBERS; k++)
        if (members[k])
            status = read_number(lists, members[k], k, channel, error);
    if (status == STBC_OK && members[TX_GAIN_DB])
        status = read_gains(members[TX_GAIN_DB], code, channel, error);
    return status;
}

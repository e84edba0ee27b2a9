/* The rows of link/settings.h. docs/campaign-file.md has each of them. */
#include "link/settings.h"

#define AT(member) offsetof(stbc_link, member)

enum {
    FADING = 1 << STBC_RAYLEIGH | 1 << STBC_RICIAN,
    SIGHTED = 1 << STBC_RICIAN | 1 << STBC_AWGN
};

const stbc_setting stbc_settings[] = {
    {"rx_antennas", NULL, STBC_SETTING_COUNT, AT(rx_antennas), 1, STBC_MAX_RX, 2,
     "the number of receive antennas", .short_name = "rx", .fixed_place = 4},
    {"model", "channel", STBC_SETTING_CHOICE, AT(channel.model), 0, STBC_FADING_MODELS - 1,
     STBC_RAYLEIGH, "the fading", stbc_fading_names, .stored_name = "channel_model",
     .fixed_place = 3},
    {"k_factor_db", "channel", STBC_SETTING_REAL, AT(channel.k_factor_db), -100, 100, 0,
     "the Rician factor, in dB", .needs = {"model", 1 << STBC_RICIAN, true}, .fixed_place = 5},
    {"tx_correlation", "channel", STBC_SETTING_REAL, AT(channel.tx_correlation), -1, 1, 0,
     "the correlation of neighbouring transmit antennas", .as_matrix = "tx_correlation_matrix",
     .needs = {"model", FADING}, .fixed_place = 6},
    {"rx_correlation", "channel", STBC_SETTING_REAL, AT(channel.rx_correlation), -1, 1, 0,
     "the correlation of neighbouring receive antennas", .as_matrix = "rx_correlation_matrix",
     .needs = {"model", FADING}, .fixed_place = 7},
    {"csi_error", "channel", STBC_SETTING_REAL, AT(channel.csi_error), 0, 100, 0,
     "the variance of the error in the receiver's H", .fixed_place = 8},
    {"doppler", "channel", STBC_SETTING_REAL, AT(channel.doppler), 0, 10, 0,
     "the Doppler frequency times the length of a channel use", .needs = {"model", FADING},
     .fixed_place = 9},
    {"tx_gain_db", "channel", STBC_SETTING_PER_ANTENNA, AT(channel.tx_gain_db), -200, 200, 0,
     "the power of each transmit antenna, in dB", .fixed_place = 10},
    {"pilots", "channel", STBC_SETTING_COUNT, AT(channel.pilots), 0, 1e9, 0,
     .help = "the number of slots from which the receiver estimates H"},
    {"tx_correlation_matrix", "channel", STBC_SETTING_MATRIX, AT(channel.tx_correlation_matrix),
     .help = "the correlations of the transmit antennas", .needs = {"model", FADING}},
    {"rx_correlation_matrix", "channel", STBC_SETTING_MATRIX, AT(channel.rx_correlation_matrix),
     .help = "the correlations of the receive antennas", .needs = {"model", FADING}},
    {"line_of_sight", "channel", STBC_SETTING_MATRIX, AT(channel.line_of_sight),
     .help = "the part of H that does not fade", .needs = {"model", SIGHTED}},
    {"decoder", NULL, STBC_SETTING_CHOICE, AT(decoder), 0, STBC_DECODER_KINDS - 1,
     STBC_DECODER_FAST, "how the receiver decides", stbc_decoder_names,
     .alias = {"ml", STBC_DECODER_FAST}, .fixed_place = 1},
    {"list_size", NULL, STBC_SETTING_COUNT, AT(list_size), 1, STBC_MAX_LIST_SIZE,
     STBC_DEFAULT_LIST_SIZE, "the number of partial answers that k-best keeps", .short_name = "K",
     .needs = {"decoder", 1U << STBC_DECODER_K_BEST, .always_shown = true}},
    {"estimator", NULL, STBC_SETTING_CHOICE, AT(estimator), 0, STBC_ESTIMATORS - 1,
     STBC_MONTE_CARLO, "whether errors are counted or sampled", stbc_estimator_names,
     .fixed_place = 2},
    {0},
};

_Static_assert(STBC_COUNT(stbc_settings) <= STBC_MOST_SETTINGS, "raise STBC_MOST_SETTINGS");
_Static_assert(sizeof(stbc_fading) == sizeof(int), "a choice is read as an int");

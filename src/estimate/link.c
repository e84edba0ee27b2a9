#include "estimate/link.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "phy/energy.h"
#include "phy/stream.h"

const char *const stbc_estimator_names[STBC_ESTIMATORS] = {"monte-carlo", "rare-event", "auto"};

stbc_status stbc_link_copy(stbc_link *copy, const stbc_link *link, stbc_error *error)
{
    *copy = *link;
    copy->code = stbc_code_copy(link->code);
    copy->constellation = stbc_constellation_copy(link->constellation);
    if (copy->code && copy->constellation)
        return STBC_OK;
    stbc_link_release(copy);
    return stbc_out_of_memory(error);
}

void stbc_link_release(stbc_link *link)
{
    stbc_code_destroy(link->code);
    stbc_constellation_destroy(link->constellation);
    link->code = NULL;
    link->constellation = NULL;
}

/* Scales z, and clears what is left of a zero such as cos(pi/2). */
static stbc_complex rescale(stbc_complex z, double scale)
{
    const double re = creal(z) * scale, im = cimag(z) * scale;
    return stbc_cartesian(fabs(re) < 1e-13 ? 0 : re, fabs(im) < 1e-13 ? 0 : im);
}

static int weight_count(const stbc_code *code)
{
    return 2 * code->symbols * code->tx_antennas * code->time_slots;
}

/* A grid stays on the odd integers; any other constellation gets the energy of QPSK. */
static double point_scale(const stbc_constellation *constellation)
{
    return constellation->levels ? 1 : sqrt(2 / stbc_constellation_energy(constellation));
}

stbc_status stbc_link_normalise(stbc_link *copy, const stbc_link *link, stbc_error *error)
{
    const stbc_status status = stbc_link_copy(copy, link, error);
    if (status != STBC_OK)
        return status;
    const double for_weights = stbc_code_unit_scale(link->code);
    for (int i = 0; i < weight_count(link->code); i++)
        copy->code->weights[i] = rescale(link->code->weights[i], for_weights);
    const double for_points = point_scale(link->constellation);
    for (int i = 0; i < link->constellation->size; i++)
        copy->constellation->points[i] = rescale(link->constellation->points[i], for_points);
    return STBC_OK;
}

const char *stbc_link_rare_event_obstacle(const stbc_link *link)
{
    if (!stbc_decoder_is_ml(link->decoder))
        return "it needs a maximum-likelihood decoder, which zf and mmse are not";
    if (link->channel.csi_error > 0)
        return "it needs a receiver that knows the channel, but csi_error is set";
    if (link->channel.doppler > 0)
        return "it needs a channel that is constant over the codeword, but doppler is set";
    if (fabs(link->channel.tx_correlation) == 1)
        return "it needs one nearest codeword, but several tie where tx_correlation is 1 or -1";
    return NULL;
}

stbc_status stbc_link_check(const stbc_link *link, stbc_error *error)
{
    if (stbc_channel_check(&link->channel, error) ||
        stbc_decoder_check(link->decoder, link->code, link->constellation, link->rx_antennas,
                           error))
        return STBC_ERROR_INPUT;
    const char *obstacle = stbc_link_rare_event_obstacle(link);
    if (link->estimator == STBC_RARE_EVENT && obstacle)
        return stbc_fail(error, STBC_ERROR_INPUT, "the rare-event estimator does not apply: %s",
                         obstacle);
    return STBC_OK;
}

/* The fingerprint is FNV-1a over text, and over numbers from their lowest byte up. Results files
 * rely on it: a new setting may enter it only where it differs from its default. */

static void hash_byte(uint64_t *hash, uint8_t byte)
{
    *hash = (*hash ^ byte) * UINT64_C(0x100000001b3);
}

static void hash_text(uint64_t *hash, const char *text)
{
    for (size_t i = 0; i <= strlen(text); i++)
        hash_byte(hash, (uint8_t)text[i]);
}

static void hash_number(uint64_t *hash, double number)
{
    number += 0.0; /* -0 becomes 0 */
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    for (int shift = 0; shift < 64; shift += 8)
        hash_byte(hash, (uint8_t)(bits >> shift));
}

/* In the single precision that frames are made in, so that a last-digit difference between two
 * ways to write a code does not count. */
static void hash_values(uint64_t *hash, const stbc_complex *values, int count, double scale)
{
    hash_number(hash, count);
    for (int i = 0; i < count; i++) {
        const stbc_complex z = rescale(values[i], scale);
        hash_number(hash, (float)creal(z));
        hash_number(hash, (float)cimag(z));
    }
}

uint64_t stbc_link_fingerprint(const stbc_link *link)
{
    const stbc_code *code = link->code;
    const stbc_channel *channel = &link->channel;
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    hash_text(&hash, STBC_STREAM_DEFINITION);
    hash_text(&hash, stbc_decoder_names[link->decoder]);
    hash_text(&hash, stbc_estimator_names[link->estimator]);
    hash_text(&hash, stbc_fading_names[channel->model]);
    const double settings[] = {
        code->tx_antennas,       code->time_slots,        link->rx_antennas,  channel->k_factor_db,
        channel->tx_correlation, channel->rx_correlation, channel->csi_error, channel->doppler};
    for (size_t i = 0; i < STBC_COUNT(settings); i++)
        hash_number(&hash, settings[i]);
    for (int i = 0; i < code->tx_antennas; i++)
        hash_number(&hash, channel->tx_gain_db[i]);
    hash_values(&hash, code->weights, weight_count(code), stbc_code_unit_scale(code));
    hash_values(&hash, link->constellation->points, link->constellation->size,
                point_scale(link->constellation));
    return hash;
}

int stbc_link_bits_per_frame(const stbc_link *link)
{
    return link->code->symbols * link->constellation->bits;
}

double stbc_link_snr_over_ebn0_db(const stbc_link *link)
{
    return 10 * log10((double)stbc_link_bits_per_frame(link) / link->code->time_slots);
}

double stbc_link_noise_variance(const stbc_link *link, int32_t snr_id)
{
    return stbc_codeword_energy(link->code, link->constellation) /
           (link->code->time_slots * pow(10, stbc_snr_db(snr_id) / 10));
}

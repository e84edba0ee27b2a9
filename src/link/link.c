#include "link/link.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "channel/block_fading.h"
#include "link/scale.h"
#include "link/settings.h"
#include "random/stream.h"
#include "spacetime/energy.h"

const char *const stbc_estimator_names[STBC_ESTIMATORS] = {"monte-carlo", "rare-event", "auto"};

stbc_status stbc_link_copy(stbc_link *copy, const stbc_link *link, stbc_error *error)
{
    *copy = *link;
    copy->code = stbc_code_copy(link->code);
    copy->constellation = stbc_constellation_copy(link->constellation);
    const stbc_parity *parity = link->outer.parity;
    if (parity && (copy->outer.parity = malloc(stbc_parity_bytes(parity))))
        memcpy(copy->outer.parity, parity, stbc_parity_bytes(parity));
    if (copy->code && copy->constellation && (copy->outer.parity || !parity))
        return STBC_OK;
    stbc_link_release(copy);
    return stbc_out_of_memory(error);
}

void stbc_link_release(stbc_link *link)
{
    stbc_code_destroy(link->code);
    stbc_constellation_destroy(link->constellation);
    free(link->outer.parity);
    link->outer.parity = NULL;
    link->code = NULL;
    link->constellation = NULL;
}

stbc_status stbc_link_normalise(stbc_link *copy, const stbc_link *link, stbc_error *error)
{
    const stbc_status status = stbc_link_copy(copy, link, error);
    if (status != STBC_OK)
        return status;
    const double for_weights = stbc_code_unit_scale(link->code);
    for (int i = 0; i < stbc_weight_count(link->code); i++)
        copy->code->weights[i] = stbc_rescale(link->code->weights[i], for_weights);
    const double for_points = stbc_point_scale(link->constellation);
    for (int i = 0; i < link->constellation->size; i++)
        copy->constellation->points[i] = stbc_rescale(link->constellation->points[i], for_points);
    return STBC_OK;
}

/* An error in the estimate breaks all ties. Gains only scale what the channel shows. */
static bool may_tie(const stbc_link *link)
{
    const stbc_channel *given = &link->channel;
    if (stbc_channel_is_estimated(given) ||
        (given->model != STBC_AWGN && !given->tx_correlation_matrix.rows &&
         fabs(given->tx_correlation) < 1))
        return false;
    stbc_link even = *link;
    memset(even.channel.tx_gain_db, 0, sizeof even.channel.tx_gain_db);
    return stbc_link_least_gain(&even, true) == 0;
}

const char *stbc_link_rare_event_obstacle(const stbc_link *link)
{
    if (stbc_link_is_coded(link))
        return "it needs errors that are one codeword beating another, and those behind an "
               "outer_code are not";
    if (!stbc_decoder_is_ml(link->decoder))
        return "it needs a maximum-likelihood decoder, which zf, mmse, sic and k-best are not";
    if (may_tie(link))
        return "it needs one nearest codeword, but several may tie on a channel that hides some "
               "combination of the symbols, as where tx_correlation is 1 or -1";
    return NULL;
}

stbc_status stbc_link_check_symbols(const stbc_link *link, stbc_error *error)
{
    for (int i = 0; link->code->real_symbols && i < link->constellation->size; i++)
        if (fabs(cimag(link->constellation->points[i])) >
            1e-13 * cabs(link->constellation->points[i]))
            return stbc_fail(error, STBC_ERROR_INPUT,
                             "code \"%s\" has real symbols%s, so it needs a real constellation "
                             "such as bpsk, not %s",
                             link->code->name,
                             link->code->reading.odd_count
                                 ? " (or its odd number of weight matrices lacks one)"
                                 : "",
                             link->constellation->name);
    return STBC_OK;
}

static stbc_status check_coding(const stbc_link *link, stbc_error *error)
{
    const stbc_channel *channel = &link->channel;
    const stbc_code *code = link->code;
    if (stbc_link_is_coded(link))
        return stbc_outer_check(&link->outer, error) ||
                       stbc_block_fading_check(channel, code->tx_antennas, code->time_slots,
                                               error) ||
                       stbc_soft_check(stbc_link_soft_options(link), code, link->constellation,
                                       link->rx_antennas, error)
                   ? STBC_ERROR_INPUT
                   : STBC_OK;
    if (channel->coherence || channel->multipath.profile != STBC_NO_PROFILE)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "%s has no effect without an outer_code: each codeword meets one flat "
                         "fade, and is decided alone",
                         channel->coherence ? "coherence" : "profile");
    return STBC_OK;
}

stbc_status stbc_link_check(const stbc_link *link, stbc_error *error)
{
    STBC_EACH_SETTING (row)
        for (int i = 0; stbc_setting_applies(row, link) && i < stbc_setting_size(row, link); i++)
            if (stbc_setting_check_range(row, stbc_setting_get(row, link, i), error))
                return STBC_ERROR_INPUT;
    if (stbc_link_check_symbols(link, error) ||
        stbc_channel_check(&link->channel, link->code->tx_antennas, link->rx_antennas, error) ||
        stbc_decoder_check(link->decoder, link->code, link->constellation, link->rx_antennas,
                           error))
        return STBC_ERROR_INPUT;
    if (check_coding(link, error))
        return STBC_ERROR_INPUT;
    const char *obstacle = stbc_link_rare_event_obstacle(link);
    if (link->estimator == STBC_RARE_EVENT && obstacle)
        return stbc_fail(error, STBC_ERROR_INPUT, "the rare-event estimator does not apply: %s",
                         obstacle);
    return STBC_OK;
}

int stbc_link_bits_per_frame(const stbc_link *link)
{
    return stbc_link_is_coded(link) ? link->outer.k
                                    : link->code->symbols * link->constellation->bits;
}

/* Exact LLRs of long codewords take a search whose time grows steeply with the clip, and k-best
 * gives the clip to bits that it knows little of. A code of a higher rate works with surer bits,
 * and needs a higher clip for the same small loss. */
double stbc_link_usual_clip(const stbc_link *link)
{
    const bool long_codewords = link->code->symbols * link->constellation->bits > 16;
    if (link->decoder != STBC_DECODER_K_BEST &&
        (link->decoder != STBC_DECODER_FAST || !long_codewords))
        return stbc_setting_named("llr_clip")->initial;
    const int k = link->outer.k, n = link->outer.n;
    return 2 * k <= n ? 5 : 4 * k <= 3 * n ? 8 : 10;
}

double stbc_link_bits_per_channel_use(const stbc_link *link)
{
    const double sent =
        (double)(link->code->symbols * link->constellation->bits) / link->code->time_slots;
    return stbc_link_is_coded(link) ? sent * link->outer.k / link->outer.n : sent;
}

double stbc_link_snr_over_ebn0_db(const stbc_link *link)
{
    return 10 * log10(stbc_link_bits_per_channel_use(link));
}

double stbc_link_noise_variance(const stbc_link *link, int32_t snr_id)
{
    return stbc_codeword_energy(link->code, link->constellation) /
           (link->code->time_slots * pow(10, stbc_snr_db(snr_id) / 10));
}

double stbc_link_mismatch(const stbc_link *link, int32_t snr_id)
{
    const stbc_channel *channel = &link->channel;
    const int slots = link->code->time_slots;
    double drift = 0;
    for (int lag = 1; lag < slots; lag++)
        drift += 2 * (slots - lag) * stbc_channel_decorrelation(channel, lag) / (slots * slots);
    return stbc_channel_error_variance(channel, link->code->tx_antennas, stbc_snr_db(snr_id)) +
           drift * stbc_channel_scattered_share(channel);
}

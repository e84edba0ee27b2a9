#include "tally/caveat.h"

#include <math.h>

#include "base/append.h"
#include "link/revision.h"
#include "random/stream.h"

enum { PARTIAL_SEARCH, SINGLE_PRECISION, DOUBLE_PRECISION, SHORT_TAILS, OLD_FILTER };

const stbc_caveat stbc_caveats[STBC_CAVEATS] = {
    [PARTIAL_SEARCH] = {"partial search",
                        "a heavy difference may have been missed, and the rates be too low"},
    [SINGLE_PRECISION] = {"beyond single precision",
                          "rounding rivals the noise and makes errors; sample the point"},
    [DOUBLE_PRECISION] = {"beyond double precision",
                          "unless the code has full rank, rounding decides its errors"},
    [SHORT_TAILS] = {"beyond the generator's tails",
                     "the rarest noise and fades are never drawn; sample the point"},
    [OLD_FILTER] = {"superseded filter",
                    "it ignored the constellation's mean or shape; run the campaign again"},
};

/* The signal over noise and mismatch, up to which frames are made and decoded precisely enough. */
static const double most_counted_db = 110, most_sampled_db = 140;

/* A complex Gaussian of the counted frames lacks this much probability, at either end. */
static const double missing_tail = 1.2e-10;

static double clarity_db(const stbc_link *link, int32_t snr_id)
{
    const double mismatch = stbc_link_mismatch(link, snr_id), snr_db = stbc_snr_db(snr_id);
    return mismatch > 0 ? -10 * log10(pow(10, -snr_db / 10) + mismatch) : snr_db;
}

/* Three such draws could be missing by chance. They matter from a tenth of the sum. */
static bool may_lack_heavy_draws(const stbc_tally *tally)
{
    return 3 * tally->unmet_score > 0.1 * stbc_sum_value(tally->sums[STBC_SUM_FER]);
}

/* One extreme draw makes an error only where the channel hardly fades, or has no diversity. */
static bool rests_on_tails(const stbc_tally *tally, const stbc_link *link)
{
    const bool steady = stbc_channel_scattered_share(&link->channel) < 0.1;
    const bool undiverse =
        link->rx_antennas == 1 && (link->code->tx_antennas == 1 || link->code->time_slots == 1);
    const double draws = link->rx_antennas * (steady ? link->code->time_slots : 1);
    const double errors = fmax((double)tally->frame_errors, 3);
    return (steady || undiverse) && draws * missing_tail * (double)tally->frames > 0.05 * errors;
}

void stbc_caveats_find(const stbc_tally *tally, const stbc_link *link, int32_t snr_id, int missed,
                       char text[STBC_CAVEAT_TEXT_SIZE])
{
    const bool sampled = stbc_tally_is_sampled(tally), counted = !sampled && tally->frames > 0;
    const double clarity = clarity_db(link, snr_id);
    const bool applies[STBC_CAVEATS] = {
        [PARTIAL_SEARCH] = sampled && (missed & STBC_REVISED_SEARCH || may_lack_heavy_draws(tally)),
        [SINGLE_PRECISION] = counted && tally->frame_errors > 0 && clarity > most_counted_db,
        [DOUBLE_PRECISION] = sampled && clarity > most_sampled_db,
        [SHORT_TAILS] = counted && !stbc_link_is_coded(link) && rests_on_tails(tally, link),
        [OLD_FILTER] = counted && missed & STBC_REVISED_FILTER,
    };
    text[0] = '\0';
    for (int i = 0; i < STBC_CAVEATS; i++)
        if (applies[i])
            stbc_append(text, STBC_CAVEAT_TEXT_SIZE, "%s%s", *text ? "; " : "",
                        stbc_caveats[i].name);
}

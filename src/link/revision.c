#include "link/revision.h"

#include <math.h>

#include "differences/search.h"

int stbc_link_revision(const stbc_link *link)
{
    if (stbc_link_is_coded(link))
        return 0;
    int revision = 0;
    if (stbc_decoder_needs_moments(link->decoder, link->code, link->constellation,
                                   link->rx_antennas))
        revision |= STBC_REVISED_FILTER;
    if (link->estimator != STBC_MONTE_CARLO && !stbc_link_rare_event_obstacle(link)) {
        if (!stbc_search_covers(link->constellation, link->code->symbols))
            revision |= STBC_REVISED_SEARCH;
        const stbc_channel *channel = &link->channel;
        if (link->estimator == STBC_AUTO &&
            (channel->csi_error > 0 || channel->doppler > 0 || fabs(channel->tx_correlation) == 1))
            revision |= STBC_REVISED_CHOICE;
    }
    return revision;
}

uint64_t stbc_revision_offset(int revision)
{
    return (uint64_t)revision * UINT64_C(0xd6e8feb86659fd93);
}

bool stbc_revision_keeps(int later, int old, bool sampled)
{
    const int voiding = sampled ? STBC_REVISED_SEARCH : STBC_REVISED_FILTER;
    return (old & ~later) == 0 && (later & ~old & voiding) == 0;
}

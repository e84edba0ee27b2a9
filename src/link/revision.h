/* The changes to what a seed gives. A link's revision is the set of those that touch it, and is
 * part of its fingerprint, so tallies from before a change never pool with those after it. */
#ifndef LINK_REVISION_H
#define LINK_REVISION_H

#include "link/link.h"

/* Results files hold these numbers. */
enum {
    STBC_REVISED_FILTER = 1, /* zf and mmse use the constellation's mean and covariance */
    STBC_REVISED_SEARCH = 2, /* after a partial search, the sampler sieves for what was missed */
    STBC_REVISED_CHOICE = 4, /* auto samples with csi_error, doppler and a full tx_correlation */
};

int stbc_link_revision(const stbc_link *link);

/* What a revision adds to a fingerprint. */
uint64_t stbc_revision_offset(int revision);

/* Whether a counted or sampled tally of revision `old` still holds in the later one. */
bool stbc_revision_keeps(int later, int old, bool sampled);

#endif

/* What is known to put a point's rates in doubt, beyond their intervals. */
#ifndef TALLY_CAVEAT_H
#define TALLY_CAVEAT_H

#include "tally/tally.h"

typedef struct {
    const char *name, *meaning;
} stbc_caveat;

enum { STBC_CAVEATS = 5, STBC_CAVEAT_TEXT_SIZE = 128 };

extern const stbc_caveat stbc_caveats[STBC_CAVEATS];

/* Writes the names of those that apply, joined by "; ". `missed` is the set of the link's
 * revisions that the tally was made before. */
void stbc_caveats_find(const stbc_tally *tally, const stbc_link *link, int32_t snr_id, int missed,
                       char text[STBC_CAVEAT_TEXT_SIZE]);

#endif

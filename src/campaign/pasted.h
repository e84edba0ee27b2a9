/* Values that are pasted without quotes, such as [s1 s2; -s2' s1'] or 0 : 2 : 20. */
#ifndef CAMPAIGN_PASTED_H
#define CAMPAIGN_PASTED_H

#include "campaign/scanner.h"

/* At the value of a key: its end, if it is to be taken whole, as if it stood in quotes. NULL for
 * all that is a campaign's own syntax, and for what is better refused as a mistake in that. */
const char *pasted_end(const scanner *source);

#endif

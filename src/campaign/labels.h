/* Telling a campaign's curves apart. */
#ifndef CAMPAIGN_LABELS_H
#define CAMPAIGN_LABELS_H

#include "campaign/campaign.h"

/* Names each curve that has no label by its code and modulation, then extends equal labels by the
 * settings in which their curves differ. If two remain equal, *culprit is the later curve. */
stbc_status label_curves(campaign *plan, size_t *culprit, stbc_error *error);

enum { LABEL_DESCRIPTION_SIZE = 1024 };

/* Every setting of the link, in the words that labels use. */
void label_describe(const stbc_link *link, char text[LABEL_DESCRIPTION_SIZE]);

#endif

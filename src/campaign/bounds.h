/* How large a campaign may be. docs/campaign-file.md lists these. */
#ifndef CAMPAIGN_BOUNDS_H
#define CAMPAIGN_BOUNDS_H

#include "notation/limits.h"

enum {
    CAMPAIGN_MAX_INCLUDES = 100,
    CAMPAIGN_MAX_VALUES = 250000,
    CAMPAIGN_MAX_KEYS = STBC_MAX_DEFINITIONS, /* of a group; libconfig's time goes as its square */
    CAMPAIGN_MAX_CURVES = 10000,
    CAMPAIGN_MAX_POINTS = 100000,
};

#endif

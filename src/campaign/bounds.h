/* How large a campaign may be. docs/campaign-file.md lists these. */
#ifndef CAMPAIGN_BOUNDS_H
#define CAMPAIGN_BOUNDS_H

enum {
    CAMPAIGN_MAX_BYTES = 4 << 20, /* of a campaign with its includes, or of a weights file */
    CAMPAIGN_MAX_INCLUDES = 100,
    CAMPAIGN_MAX_NESTING = 32, /* of brackets, of includes, and within an expression */
    CAMPAIGN_MAX_VALUES = 250000,
    CAMPAIGN_MAX_VALUE_BYTES = 4096,
    CAMPAIGN_MAX_KEYS = 256, /* of one group; libconfig's time grows with its square */
    CAMPAIGN_MAX_CURVES = 10000,
    CAMPAIGN_MAX_POINTS = 100000,
};

#endif

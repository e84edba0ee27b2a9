/* Power-delay profiles: one Rayleigh tap per delay. */
#ifndef CHANNEL_PROFILE_H
#define CHANNEL_PROFILE_H

#include "base/common.h"

typedef enum {
    STBC_NO_PROFILE,
    STBC_PROFILE_TDL_A,
    STBC_PROFILE_TDL_B,
    STBC_PROFILE_TDL_C,
    STBC_PROFILE_EPA,
    STBC_PROFILE_EVA,
    STBC_PROFILE_ETU,
    STBC_PROFILE_TU6,
    STBC_PROFILE_TU6_FIRST,
    STBC_PROFILE_FLAT,
    STBC_PROFILE_OWN,
    STBC_PROFILES
} stbc_profile;

extern const char *const stbc_profile_names[STBC_PROFILES];

enum { STBC_MAX_TAPS = 32 };

typedef struct {
    double values[STBC_MAX_TAPS];
    int count; /* 0 if it is not given */
} stbc_tap_list;

/* OFDM with a long enough guard. All zeros is flat fading. Times are in seconds. */
typedef struct {
    stbc_profile profile;
    stbc_tap_list delays, powers_db; /* of STBC_PROFILE_OWN */
    double delay_spread;             /* scales the TDL profiles */
    double subcarrier_spacing;
    int subcarriers; /* after which a block starts again at the first; 0 if it never does */
    double tx_delay[STBC_MAX_TX];
} stbc_multipath;

/* The error names the key. */
stbc_status stbc_multipath_check(const stbc_multipath *multipath, stbc_error *error);

/* Gives the number of taps. The powers add up to 1. */
int stbc_multipath_taps(const stbc_multipath *multipath, double delays[STBC_MAX_TAPS],
                        double powers[STBC_MAX_TAPS]);

#endif

/* The keys of a campaign's groups, but for those in link/settings.h, and where each belongs. */
#ifndef CAMPAIGN_KEYS_H
#define CAMPAIGN_KEYS_H

#include <stdbool.h>

#include <stbc/common.h>

enum {
    CODE_NAME,
    CODE_MATRIX,
    CODE_LET,
    CODE_ROWS,
    CODE_SYMBOLS,
    CODE_WEIGHTS_FILE,
    CODE_TX_ANTENNAS,
    CODE_TIME_SLOTS,
    CODE_KEYS
};
extern const char *const code_keys[CODE_KEYS];

enum {
    MODULATION_NAME,
    MODULATION_POINTS,
    MODULATION_POINTS_FILE,
    MODULATION_LABELS,
    MODULATION_KEYS
};
extern const char *const modulation_keys[MODULATION_KEYS];

enum { STOP_FRAME_ERRORS, STOP_PRECISION, STOP_MAX_FRAMES, STOP_MIN_BER, STOP_KEYS };
extern const char *const stop_keys[STOP_KEYS];

/* A label, a name or a path, as opposed to mathematics. */
bool key_takes_free_text(const char *key);

/* Even a single row is read as a matrix. */
bool key_takes_table(const char *key);

/* The group that has the key, "" for the top level, or NULL if there is no such key. */
const char *key_group(const char *key);

/* Says why `typed` is none of the `keys` of its group. `in_override` suits the remedy to --set. */
void key_refuse(const char *typed, const char *value, const char *group, const char *const *keys,
                size_t count, bool in_override, stbc_error *error);

#endif
